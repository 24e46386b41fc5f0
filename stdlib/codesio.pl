% Reading from and writing to lists of codes.
:- module(codesio, [
    format_to_codes/3, write_to_codes/2, with_output_to_codes/2, read_from_codes/2,
    open_codes_stream/2, read_from_chars/2, format_to_chars/3, write_to_chars/2, atom_to_chars/2,
    number_to_chars/2, with_output_to_chars/2
]).

:- meta_predicate with_output_to_codes(0, -), with_output_to_chars(0, -).

%! format_to_codes(+Format, +Args, -Codes): As format/3 to codes.
format_to_codes(Format, Args, Codes) :- format(codes(Codes), Format, Args).

%! write_to_codes(+Term, -Codes): Codes is what write/1 gives.
write_to_codes(Term, Codes) :- format(codes(Codes), "~w", [Term]).

%! with_output_to_codes(:Goal, -Codes): Codes is what Goal writes.
with_output_to_codes(Goal, Codes) :- with_output_to(codes(Codes), Goal).

%! read_from_codes(+Codes, -Term): Term is read from Codes.
read_from_codes(Codes, Term) :- string_codes(Text, Codes), term_string(Term, Text).

%! open_codes_stream(+Codes, -Stream): Stream reads Codes.
open_codes_stream(Codes, Stream) :- string_codes(Text, Codes), open_string(Text, Stream).

%! read_from_chars(+Codes, -Term): As read_from_codes/2.
read_from_chars(Codes, Term) :- read_from_codes(Codes, Term).

%! format_to_chars(+Format, +Args, -Codes): As format_to_codes/3.
format_to_chars(Format, Args, Codes) :- format_to_codes(Format, Args, Codes).

%! write_to_chars(+Term, -Codes): As write_to_codes/2.
write_to_chars(Term, Codes) :- write_to_codes(Term, Codes).

%! atom_to_chars(+Term, -Codes): As write_to_codes/2.
atom_to_chars(Term, Codes) :- write_to_codes(Term, Codes).

%! number_to_chars(+Number, -Codes): As write_to_codes/2.
number_to_chars(Number, Codes) :- write_to_codes(Number, Codes).

%! with_output_to_chars(:Goal, -Codes): As with_output_to_codes/2.
with_output_to_chars(Goal, Codes) :- with_output_to_codes(Goal, Codes).
