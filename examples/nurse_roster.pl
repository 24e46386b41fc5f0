% Roster seven nurses for a week. Each day needs three on the day shift and two at night.
% Nobody works more than four days running, or a day shift straight after a night, and all
% work five shifts, of which two are nights.
%
%     clp examples/nurse_roster.pl -g main

:- use_module(library(clpfd)).

shift(0, '.').
shift(1, 'D').
shift(2, 'N').

% Rows has the shifts of each nurse, day by day.
roster(Rows) :-
    length(Rows, 7),
    findall(arc(From, Shift, To), may_follow(From, Shift, To), Arcs),
    findall(sink(State), may_follow(State, 0, _), Sinks),
    maplist(nurse([source(rested)|Sinks], Arcs), Rows),
    transpose(Rows, Days),
    maplist(covered, Days),
    append(Days, Shifts),
    labeling([down], Shifts).

nurse(States, Arcs, Row) :-
    length(Row, 7),
    global_cardinality(Row, [0-2, 1-3, 2-2]),
    automaton(Row, States, Arcs).

covered(Day) :- global_cardinality(Day, [0-2, 1-3, 2-2]).

% A state is rested, or worked(DaysRunning, LastShift).
may_follow(rested, 0, rested).
may_follow(rested, Shift, worked(1, Shift)) :- between(1, 2, Shift).
may_follow(worked(Run, Last), 0, rested) :- between(1, 4, Run), between(1, 2, Last).
may_follow(worked(Run, Last), Shift, worked(Longer, Shift)) :-
    between(1, 3, Run),
    between(1, 2, Last),
    between(Last, 2, Shift),
    Longer is Run + 1.

main :-
    once(roster(Rows)),
    forall(nth1(Nurse, Rows, Row), print_row(Nurse, Row)).

print_row(Nurse, Row) :-
    maplist(shift, Row, Letters),
    atomic_list_concat(Letters, ' ', Line),
    format("Nurse ~w: ~w~n", [Nurse, Line]).
