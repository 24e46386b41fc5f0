% The best choice of 22 items under two capacities, by branch and bound.
:- use_module(library(clpfd)).

bench(Gain) :-
    length(Xs, 22), Xs ins 0..1,
    weighted(37, Xs, #=<, 420), weighted(59, Xs, #=<, 430), weighted(83, Xs, #=, Gain),
    once(labeling([max(Gain)], Xs)).

weighted(Seed, Xs, Relation, Total) :-
    findall(W, (between(1, 22, I), W is (I*I*Seed + I*11) mod 97 + 3), Ws),
    scalar_product(Ws, Xs, Relation, Total).
