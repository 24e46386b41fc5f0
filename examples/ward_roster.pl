% A four-week roster for a ward, which grants as many wishes as it can. If the rules and the leave
% allow no roster, it says which of them clash.
%
%     clp examples/ward_roster.pl -g main
%     clp examples/ward_roster.pl \
%         -g "plan('examples/wishes.csv', [leave('Ana', 8, 14), leave('Ben', 9, 15)])"

:- use_module(library(clpfd)).

staff(['Ana', 'Ben', 'Cleo', 'Dev', 'Eva']).
shifts([off, early, late, night]).
days(28).

% Rows has Name-Shifts for each nurse, with a variable for each day.
grid(Rows) :-
    staff(Names), days(Days), shifts(Shifts),
    findall(Name-Row, ( member(Name, Names), length(Row, Days) ), Rows),
    pairs_values(Rows, Grid),
    Grid :: Shifts.

% Each rule is Name-Goal, so that a conflict can be told in words.
rules(Rows, Leave, Rules) :-
    days(Days),
    findall(cover(Day), between(1, Days, Day), Cover),
    findall(Rule, ( member(Name-_, Rows), member(Rule, [rest(Name), share(Name)]) ), Personal),
    append([Cover, Personal, Leave], Names),
    maplist(named(Rows), Names, Rules).

named(Rows, Name, Name-rule(Name, Rows)).

rule(cover(Day), Rows) :-
    pairs_values(Rows, Grid),
    maplist(nth1(Day), Grid, Column),
    global_cardinality(Column, [early-1, late-1, night-1, off-_]).
rule(rest(Name), Rows) :-
    row(Rows, Name, Row),
    findall(arc(From, Shift, To), may_follow(From, Shift, To), Arcs),
    findall(sink(State), may_follow(State, off, _), Sinks),
    automaton(Row, [source(rested)|Sinks], Arcs).
rule(share(Name), Rows) :-
    row(Rows, Name, Row),
    count(off, Row, #>=, 10),
    count(night, Row, #=<, 7).
rule(leave(Name, From, To), Rows) :-
    period(Rows, Name, From, To, Shifts),
    maplist(#=(off), Shifts).

% A state is rested, or worked(DaysRunning, LastShift).
may_follow(rested, off, rested).
may_follow(rested, Shift, worked(1, Shift)) :- forward(early, Shift).
may_follow(worked(Run, Last), off, rested) :- between(1, 5, Run), forward(early, Last).
may_follow(worked(Run, Last), Shift, worked(Longer, Shift)) :-
    between(1, 4, Run), forward(Last, Shift), Longer is Run + 1.

forward(Last, Shift) :- append(_, [Last|Later], [early, late, night]), member(Shift, [Last|Later]).

row(Rows, Name, Row) :- ( memberchk(Name-Row, Rows) -> true ; existence_error(nurse, Name) ).

period(Rows, Name, From, To, Shifts) :-
    days(Last), must_be(between(1, Last), From), must_be(between(From, Last), To),
    row(Rows, Name, Row),
    numlist(From, To, Days),
    maplist(on_day(Row), Days, Shifts).

on_day(Row, Day, Shift) :- nth1(Day, Row, Shift).

% A wish costs its weight for each day on which it is not met.
penalty(Rows, wish(Name, From, To, Wanted, Weight), Weight * sum(Misses)) :-
    period(Rows, Name, From, To, Shifts),
    maplist(miss(Wanted), Shifts, Misses).

miss(Wanted, Shift, Shift #\= Wanted).

read_wishes(File, Wishes) :-
    staff(Names), shifts(Shifts),
    Columns = [name:oneof(Names), from:positive_integer, to:positive_integer, shift:oneof(Shifts),
               weight:default(nonneg, 1)],
    csv_read_file(File, Wishes, [header(Columns), functor(wish)]).

% Result is roster(Rows, Cost, Status), or clash(Names) with the names of the rules that clash.
roster(Wishes, Leave, Result) :-
    grid(Rows),
    rules(Rows, Leave, Rules),
    (   pairs_values(Rules, Goals),
        maplist(call, Goals),
        maplist(penalty(Rows), Wishes, Penalties),
        Cost #= sum(Penalties),
        term_variables(Rows, Shifts),
        labeling([minimize(Cost), time_limit(60), status(Status)], Shifts)
    ->  Result = roster(Rows, Cost, Status)
    ;   conflict(Rules, Core, [time_limit(60)]),
        pairs_keys(Core, Names),
        Result = clash(Names)
    ).

plan(File, Leave) :-
    read_wishes(File, Wishes),
    roster(Wishes, Leave, Result),
    report(Result, Wishes).

report(roster(Rows, Cost, Status), Wishes) :-
    format("~t~6|MTWTFSS MTWTFSS MTWTFSS MTWTFSS~n"),
    forall(member(Name-Row, Rows), ( format("~w~t~5|", [Name]), foldl(put_shift, Row, 0, _), nl )),
    forall(( member(wish(Name, From, To, Wanted, _), Wishes),
             between(From, To, Day),
             period(Rows, Name, Day, Day, [Shift]),
             Shift \== Wanted
           ),
           format("~w wished for ~w on day ~w, and has ~w.~n", [Name, Wanted, Day, Shift])),
    format("Cost ~w (~w)~n", [Cost, Status]).
report(clash(Names), _) :-
    format("No roster keeps all of these:~n"),
    forall(( member(Name, Names), wording(Name, Text), Name =.. [_|Arguments] ),
           ( write('  '), format(Text, Arguments), nl )).

put_shift(Shift, Day, Next) :-
    (   Day mod 7 =:= 0 -> write(' ') ; true ),
    memberchk(Shift-Letter, [off-'.', early-'E', late-'L', night-'N']),
    write(Letter),
    Next is Day + 1.

wording(cover(_), "Day ~w needs a nurse on each shift.").
wording(rest(_), "~w works at most five days running, and never an earlier shift the next day.").
wording(share(_), "~w has at least ten days off, and at most seven nights.").
wording(leave(_, _, _), "~w is on leave from day ~w to day ~w.").

:- prolog_load_context(directory, Folder), assertz(folder(Folder)).

main :-
    folder(Folder),
    directory_file_path(Folder, 'wishes.csv', File),
    plan(File, [leave('Ana', 8, 14)]).
