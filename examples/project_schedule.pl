% Build a house as early as possible with a crew of five.
%
%     clp examples/project_schedule.pl -g main

:- use_module(library(clpfd)).

crew(5).

% job(Name, Days, Workers, Prerequisites)
job(foundation, 4, 4, []).
job(drains,     3, 2, []).
job(walls,      6, 3, [foundation]).
job(roof,       3, 3, [walls]).
job(plumbing,   4, 2, [walls, drains]).
job(wiring,     3, 2, [walls]).
job(windows,    2, 3, [walls]).
job(plaster,    3, 3, [plumbing, wiring, roof]).
job(garden,     5, 2, [drains]).
job(paint,      2, 4, [plaster, windows]).

schedule(Tasks, Makespan) :-
    findall(task(_, Days, _, Workers, Name), job(Name, Days, Workers, _), Tasks),
    maplist(arg(1), Tasks, Starts),
    maplist(arg(2), Tasks, Durations),
    sum_list(Durations, Horizon),
    Starts ins 0..Horizon,
    crew(Crew),
    cumulative(Tasks, [limit(Crew)]),
    maplist(after_prerequisites(Tasks), Tasks),
    foldl(later_end, Tasks, 0, Last),
    Makespan #= Last,
    once(labeling([min, min(Makespan)], Starts)).

after_prerequisites(Tasks, task(Start, _, _, _, Name)) :-
    job(Name, _, _, Prerequisites),
    maplist(ends_by(Tasks, Start), Prerequisites).

ends_by(Tasks, Time, Name) :-
    memberchk(task(_, _, End, _, Name), Tasks),
    End #=< Time.

later_end(task(_, _, End, _, _), Latest, max(Latest, End)).

main :-
    schedule(Tasks, Makespan),
    msort(Tasks, InOrder),
    forall(member(task(Start, _, End, Workers, Name), InOrder),
           format("~w~t~12|days ~w to ~w, ~w workers~n", [Name, Start, End, Workers])),
    format("Optimal makespan: ~w days~n", [Makespan]).
