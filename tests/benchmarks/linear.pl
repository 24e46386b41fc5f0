% Problems for library(clpq) or library(clpr), whichever is loaded first. See linear.py.

loan(P, T, _, _) :- {T = 0, P = 0}.
loan(P, T, I, R) :- {T >= 1, Q = P*(1 + I) - R, U = T - 1}, loan(Q, U, I, R).

problem(principal, P) :- loan(P, 360, 1/200, 1000).
problem(payment, R) :- loan(100000, 360, 1/200, R).
problem(lp, Best) :-
    length(Xs, 50),
    maplist(nonnegative, Xs),
    length(Rows, 50),
    foldl(limit(Xs), Rows, 1, Seed),
    foldl(weighted, Xs, 0-Seed, Profit-_),
    sup(Profit, Best).

nonnegative(X) :- {X >= 0}.

limit(Xs, _, Seed0, Seed) :- foldl(weighted, Xs, 0-Seed0, Sum-Seed), {Sum =< 1000}.

weighted(X, Sum-Seed0, (Sum + K*X)-Seed) :-
    Seed is Seed0 * 48271 mod 2147483647,
    K is 1 + Seed mod 20.

timed(Name) :-
    {_ >= 0},
    statistics(cputime, Start),
    once(problem(Name, Value)),
    statistics(cputime, End),
    Seconds is End - Start,
    format("~6f ~4f~n", [Seconds, Value]).
