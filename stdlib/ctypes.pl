% Tests of character classes, by name.
:- module(ctypes, [
    is_alnum/1, is_alpha/1, is_ascii/1, is_cntrl/1, is_csym/1, is_csymf/1, is_digit/1, is_graph/1,
    is_lower/1, is_newline/1, is_period/1, is_print/1, is_punct/1, is_quote/1, is_space/1,
    is_upper/1, is_white/1, is_endline/1, is_digit/3, to_lower/2, to_upper/2, upper_lower/2
]).

%! is_alnum(?Char): Char is of the class alnum of code_type/2.
is_alnum(Char) :- code_type(Char, alnum).

%! is_alpha(?Char): Char is of the class alpha of code_type/2.
is_alpha(Char) :- code_type(Char, alpha).

%! is_ascii(?Char): Char is of the class ascii of code_type/2.
is_ascii(Char) :- code_type(Char, ascii).

%! is_cntrl(?Char): Char is of the class cntrl of code_type/2.
is_cntrl(Char) :- code_type(Char, cntrl).

%! is_csym(?Char): Char is of the class csym of code_type/2.
is_csym(Char) :- code_type(Char, csym).

%! is_csymf(?Char): Char is of the class csymf of code_type/2.
is_csymf(Char) :- code_type(Char, csymf).

%! is_digit(?Char): Char is of the class digit of code_type/2.
is_digit(Char) :- code_type(Char, digit).

%! is_graph(?Char): Char is of the class graph of code_type/2.
is_graph(Char) :- code_type(Char, graph).

%! is_lower(?Char): Char is of the class lower of code_type/2.
is_lower(Char) :- code_type(Char, lower).

%! is_newline(?Char): Char is of the class newline of code_type/2.
is_newline(Char) :- code_type(Char, newline).

%! is_period(?Char): Char is of the class period of code_type/2.
is_period(Char) :- code_type(Char, period).

%! is_print(?Char): Char is of the class print of code_type/2.
is_print(Char) :- code_type(Char, print).

%! is_punct(?Char): Char is of the class punct of code_type/2.
is_punct(Char) :- code_type(Char, punct).

%! is_quote(?Char): Char is of the class quote of code_type/2.
is_quote(Char) :- code_type(Char, quote).

%! is_space(?Char): Char is of the class space of code_type/2.
is_space(Char) :- code_type(Char, space).

%! is_upper(?Char): Char is of the class upper of code_type/2.
is_upper(Char) :- code_type(Char, upper).

%! is_white(?Char): Char is of the class white of code_type/2.
is_white(Char) :- code_type(Char, white).

%! is_endline(?Char): Char ends a line.
is_endline(Char) :- code_type(Char, end_of_line).

%! is_digit(+Code, +Base, -Weight): Code is a digit in Base.
is_digit(Code, Base, Weight) :-
    to_lower(Code, Lower),
    (   between(0'0, 0'9, Lower)
    ->  Weight is Lower - 0'0
    ;   between(0'a, 0'z, Lower),
        Weight is Lower - 0'a + 10
    ),
    Weight < Base.

%! to_lower(+Char, -Lower): Lower is the code of Char in lower case.
to_lower(Char, Lower) :- recased(downcase_atom, Char, Lower).

%! to_upper(+Char, -Upper): Upper is the code of Char in upper case.
to_upper(Char, Upper) :- recased(upcase_atom, Char, Upper).

%! upper_lower(?Upper, ?Lower): They are the codes of one letter in its two cases.
upper_lower(Upper, Lower) :-
    (   nonvar(Lower)
    ->  is_lower(Lower),
        to_upper(Lower, Upper)
    ;   is_upper(Upper),
        to_lower(Upper, Lower)
    ).

recased(Convert, Char, Code) :-
    ( integer(Char) -> char_code(Atom, Char) ; Atom = Char ),
    call(Convert, Atom, Converted),
    ( atom_codes(Converted, [Single]) -> Code = Single ; char_code(Atom, Code) ).
