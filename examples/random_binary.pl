% Random binary problems. As the constraints tighten, they turn abruptly from nearly all soluble
% to nearly all insoluble, and the search is longest in between: the phase transition.
%
%     clp examples/random_binary.pl -g main
%     clp examples/random_binary.pl --query "problem(1, 8, 4, 0.5, 0.3, P), solution(P, Xs)"

:- use_module(library(clpfd)).

% N variables range over 1..D. Density is the share of the pairs of variables that have a
% constraint, and Tightness the share of the pairs of values that each constraint forbids.
problem(Seed, N, D, Density, Tightness, problem(N, D, Constraints)) :-
    set_random(seed(Seed)),
    findall(I-J, (between(1, N, J), between(1, J, I), I < J), Scopes),
    findall([A, B], (between(1, D, A), between(1, D, B)), Pairs),
    random_share(Density, Scopes, Chosen, _),
    maplist(random_constraint(Tightness, Pairs), Chosen, Constraints).

random_constraint(Tightness, Pairs, I-J, allowed(I, J, Allowed)) :-
    random_share(Tightness, Pairs, _, Allowed).

random_share(Share, Items, Chosen, Others) :-
    length(Items, Total),
    Count is round(Share * Total),
    length(Chosen, Count),
    random_permutation(Items, Shuffled),
    append(Chosen, Others, Shuffled).

solution(problem(N, D, Constraints), Xs) :-
    length(Xs, N),
    Xs ins 1..D,
    maplist(post(Xs), Constraints),
    maplist(decide, Xs).

post(Xs, allowed(I, J, Allowed)) :-
    nth1(I, Xs, X),
    nth1(J, Xs, Y),
    tuples_in([[X, Y]], Allowed).

% Like indomain/1, but it counts the values that fail.
decide(X) :- integer(X), !.
decide(X) :-
    fd_inf(X, Least),
    (   X = Least
    ;   flag(backtracks, Count, Count + 1),
        X #\= Least,
        decide(X)
    ).

main :-
    writeln('Tightness  Soluble  Backtracks'),
    forall(member(Tightness, [0.1, 0.2, 0.3, 0.4, 0.5, 0.7]), sample(5, Tightness)).

sample(Size, Tightness) :-
    flag(backtracks, _, 0),
    aggregate_all(count, (between(1, Size, Seed), soluble(Seed, Tightness)), Soluble),
    flag(backtracks, Backtracks, 0),
    format("~t~1f~9|~t~w/~w~18|~t~w~30|~n", [Tightness, Soluble, Size, Backtracks]).

soluble(Seed, Tightness) :-
    problem(Seed, 12, 5, 0.6, Tightness, Problem),
    once(solution(Problem, _)).
