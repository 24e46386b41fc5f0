% Grammar rules for white space, words and numbers in lists of codes.
:- module(dcg_basics,
          [ alpha_to_lower//1, atom//1, blank//0, blanks//0, blanks_to_nl//0, digit//1, digits//1,
            eol//0, eos//0, float//1, integer//1, nonblank//1, nonblanks//1, number//1,
            prolog_var_name//1, remainder//1, string//1, string_without//2, white//0, whites//0,
            xdigit//1, xdigits//1, xinteger//1
          ]).

%! eos//: The end of the input.
eos([], []).

%! remainder(-Rest)//: All that is left of the input.
remainder(Rest, Rest, []).

%! eol//: The end of a line or of the input.
eol --> ( "\n" -> [] ; "\r\n" -> [] ; eos ).

%! string(-Codes)//: Any codes, the fewest first.
string([]) --> [].
string([C|Cs]) --> [C], string(Cs).

%! string_without(+Stops, -Codes)//: All codes up to one of Stops, a string or a list of codes.
string_without(Stops, Codes) -->
    { string(Stops) -> string_codes(Stops, List) ; List = Stops },
    until(List, Codes).

until(Stops, Codes) -->
    (   [C], { \+ memberchk(C, Stops) } -> { Codes = [C|Cs] }, until(Stops, Cs) ; { Codes = [] } ).

typed(Type, C) --> [C], { code_type(C, Type) }.

run_of(Type, [C|Cs]) --> typed(Type, C), !, run_of(Type, Cs).
run_of(_, []) --> [].

%! white//: A space or a tab.
white --> [C], { nonvar(C), code_type(C, white) }.

%! whites//: Any spaces and tabs.
whites --> ( white -> whites ; [] ).

%! blank//: One character of white space, which may be a newline.
blank --> [C], { nonvar(C), code_type(C, space) }.

%! blanks//: Any white space.
blanks --> ( blank -> blanks ; [] ).

%! blanks_to_nl//: White space up to and with the end of the line, or to the end of the input.
blanks_to_nl --> ( "\n" -> [] ; blank -> blanks_to_nl ; eos ).

%! nonblank(-Code)//: One visible character.
nonblank(C) --> typed(graph, C).

%! nonblanks(-Codes)//: As many visible characters as there are.
nonblanks(Codes) --> run_of(graph, Codes).

%! alpha_to_lower(?Lower)//: A letter, whose lower case is Lower.
alpha_to_lower(Lower) -->
    [C],
    (   { var(C) }
    ->  { C = Lower }
    ;   { code_type(C, alpha),
          \+ code_type(C, digit),
          char_code(Char, C),
          downcase_atom(Char, Down),
          atom_codes(Down, [Lower|_])
        }
    ).

%! digit(?Code)//: One decimal digit.
digit(C) --> typed(digit, C).

%! digits(?Codes)//: As many decimal digits as there are.
digits(Codes) --> run_of(digit, Codes).

%! integer(?N)//: An integer, with an optional sign. Writes N if it is bound.
integer(N) --> { nonvar(N) }, !, { must_be(integer, N) }, atom(N).
integer(N) --> signed_digits(Codes), { number_codes(N, Codes) }.

signed_digits(Codes) -->
    (   "-" -> { Codes = [0'-, D|Ds] } ; ( "+" -> [] ; [] ), { Codes = [D|Ds] } ),
    digit(D),
    digits(Ds).

%! number(?N)//: An integer or a float. Writes N if it is bound.
number(N) --> { nonvar(N) }, !, { must_be(number, N) }, atom(N).
number(N) -->
    signed_digits(Whole),
    (   ".", digit(D) -> digits(Ds), { Fraction = [0'., D|Ds] } ; { Fraction = [] } ),
    (   ( "e" ; "E" ) -> signed_digits(Power), { Exponent = [0'e|Power] } ; { Exponent = [] } ),
    { append([Whole, Fraction, Exponent], Codes), number_codes(N, Codes) }.

%! float(?X)//: A number with a fraction or an exponent. Writes X if it is bound.
float(X) --> number(X), { float(X) }.

%! xdigit(-Weight)//: One hexadecimal digit.
xdigit(Weight) --> typed(xdigit(Weight), _).

%! xdigits(-Weights)//: As many hexadecimal digits as there are.
xdigits([Weight|Weights]) --> xdigit(Weight), !, xdigits(Weights).
xdigits([]) --> [].

%! xinteger(?N)//: A hexadecimal integer. Writes N if it is bound.
xinteger(N) --> { integer(N) }, !, { format(atom(Text), "~16r", [N]) }, atom(Text).
xinteger(N) --> xdigit(First), xdigits(Weights), { foldl(shift_in, Weights, First, N) }.

shift_in(Weight, N0, N) :- N is N0 * 16 + Weight.

%! prolog_var_name(-Name)//: The name of a Prolog variable.
prolog_var_name(Name) -->
    [C],
    { C == 0'_ -> true ; code_type(C, upper) },
    run_of(csym, Cs),
    { atom_codes(Name, [C|Cs]) }.

%! atom(+Atomic)//: The text of Atomic.
atom(Atomic, Codes, Tail) :-
    must_be(nonvar, Atomic),
    format(codes(Text), "~w", [Atomic]),
    append(Text, Tail, Codes).
