% The shortest round trip from place 1 that keeps its appointments.
% distances(Rows), opening(From, To)
model(Vars, Cost) :-
    distances(Rows), same_length(Rows, Next), circuit(Next),
    maplist(element, Next, Rows, Legs), sum(Legs, #=, Cost),
    findall(From-To, opening(From, To), Hours), maplist(visit, Hours, Times),
    Times = [Back|Visits], maplist(travel(Times), Next, [0|Visits], Legs),
    append(Next, [Back|Visits], Vars).

visit(From-To, T) :- T in From..To.

travel(Times, Next, Leaves, Leg) :- element(Next, Times, Arrives), Arrives #>= Leaves + Leg.
