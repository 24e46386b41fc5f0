% Both solutions of Broyden's tridiagonal system with 10 unknowns in [-100, 100], to 1e-8.
bench(Count) :-
    length(Xs, 10),
    Xs :: -100.0..100.0,
    append([0|Xs], [0], Padded),
    equations(Padded),
    aggregate_all(count, locate(Xs, 1.0e-8, [proved(true)]), Count).

equations([_, _]).
equations([Before, X, After|Xs]) :-
    (3 - 2*X)*X - Before - 2*After + 1 #= 0,
    equations([X, After|Xs]).
