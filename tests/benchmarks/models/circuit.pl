% All closed knight's tours of a board of 3 by 12 squares.
:- use_module(library(clpfd)).

bench(Count) :- findall(x, tour(_), Xs), length(Xs, Count).

tour(Next) :- numlist(0, 35, Squares), maplist(jumps, Squares, Next), circuit(Next), label(Next).

jumps(From, X) :-
    findall(To, jump(From, To), [First|Others]), foldl(or, Others, First, Domain), X in Domain.

jump(From, Number) :-
    between(0, 35, To), abs((From // 3 - To // 3) * (From mod 3 - To mod 3)) =:= 2, Number is To + 1.

or(Value, Domain, Domain \/ Value).
