% All 4 by 4 squares of digits in which each three neighbours in a line are a row of a table.
:- use_module(library(clpfd)).

bench(Count) :- findall(x, square(_), Xs), length(Xs, Count).

square(Cells) :-
    findall([A,B,C], row(A, B, C), Table),
    length(Rows, 4), maplist(same_length(Rows), Rows), append(Rows, Cells), Cells ins 0..9,
    transpose(Rows, Columns), append(Rows, Columns, Lines), foldl(triples, Lines, Tuples, []),
    tuples_in(Tuples, Table),
    label(Cells).

row(A, B, C) :-
    between(0, 9, A), between(0, 9, B), between(0, 9, C),
    (A*A*31 + B*B*B*17 + C*C*7 + A*B*C*13 + A*C*5 + B*3) mod 101 < 13.

triples([A,B,C,D], [[A,B,C],[B,C,D]|Tuples], Tuples).
