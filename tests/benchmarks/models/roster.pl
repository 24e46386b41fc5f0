% All rosters of 3 people over 9 days, by automaton and global_cardinality.
:- use_module(library(clpfd)).

bench(Count) :- findall(x, roster(_), Xs), length(Xs, Count).

roster(Shifts) :-
    length(People, 3), maplist(person, People), transpose(People, Days), maplist(day, Days),
    append(People, Shifts), label(Shifts).

% 1 is off, 2 a day shift and 3 a night, which no day shift follows. No shift comes three times.
person(Shifts) :-
    length(Shifts, 9), Shifts ins 1..3,
    automaton(Shifts, [source(1), sink(1), sink(2), sink(3), sink(4), sink(5)],
              [arc(1,1,1), arc(1,2,2), arc(1,3,4), arc(2,1,1), arc(2,2,3), arc(2,3,4),
               arc(3,1,1), arc(3,3,4), arc(4,1,1), arc(4,3,5), arc(5,1,1)]).

day(Shifts) :- global_cardinality(Shifts, [1-1, 2-1, 3-1]).
