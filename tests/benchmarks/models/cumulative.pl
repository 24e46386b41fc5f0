% All schedules of seven tasks on one resource within a horizon.
:- use_module(library(clpfd)).

bench(Count) :- findall(x, schedule(_), Xs), length(Xs, Count).

schedule(Starts) :-
    maplist(task, Starts, [4,3,3,2,2,4,1], [2,3,1,2,3,1,2], Tasks),
    cumulative(Tasks, [limit(4)]),
    label(Starts).

task(Start, Length, Use, task(Start, Length, _, Use, _)) :- Last is 10 - Length, Start in 0..Last.
