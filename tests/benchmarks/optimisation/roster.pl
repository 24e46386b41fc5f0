% A cell is 0 (off), 1 (day), 2 (evening) or 3 (night). The cost is that of the wishes not granted.
% nurse(Least, Most) shifts, demand([Day, Evening, Night]), wish(Nurse, Day, Shift, Weight)
model(Cells, Cost) :-
    findall(Needs, demand(Needs), Days), findall(Least-Most, nurse(Least, Most), Contracts),
    maplist(line(Days), Contracts, Rows), transpose(Rows, Columns),
    maplist(staffed, Columns, Days), append(Rows, Cells),
    findall(w(N, D, S), wish(N, D, S, _), Wishes), findall(W, wish(_, _, _, W), Weights),
    maplist(refused(Rows), Wishes, Refusals), scalar_product(Weights, Refusals, #=, Cost).

line(Days, Least-Most, Row) :-
    same_length(Days, Row), Row ins 0..3, maplist(on_duty, Row, Duties),
    Shifts in Least..Most, sum(Duties, #=, Shifts), count(3, Row, #=<, 5),
    rested(Row), stretches(Duties).

on_duty(X, B) :- B #<==> X #> 0.

rested([_]).
rested([X, Y|Xs]) :- Y #= 0 #\/ Y #>= X, rested([Y|Xs]).

% Two to five days running.
stretches([]).
stretches([A|Bs]) :-
    ( Bs = [B, C|_] -> B #==> A #\/ C ; true ),
    ( length(Five, 5), append(Five, _, Bs) -> sum([A|Five], #=<, 5) ; true ),
    stretches(Bs).

staffed(Column, Needs) :-
    global_cardinality(Column, [0-_, 1-D, 2-E, 3-N]), maplist(#>=, [D, E, N], Needs).

refused(Rows, w(N, D, S), B) :- nth1(N, Rows, Row), nth1(D, Row, X), B #<==> X #\= S.
