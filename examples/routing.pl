% The shortest round trip for a van that leaves the depot and calls at every customer.
%
%     clp examples/routing.pl -g main

:- use_module(library(clpfd)).

% place(Name, X, Y), on a grid of streets. The first is where the trip starts.
place(depot,    5, 5).
place(bakery,   1, 8).
place(school,   9, 1).
place(clinic,   4, 0).
place(library,  8, 9).
place(market,   0, 3).
place(station, 11, 6).
place(museum,   3, 6).

distance(From, To, Blocks) :-
    place(From, X1, Y1),
    place(To, X2, Y2),
    Blocks is abs(X1 - X2) + abs(Y1 - Y2).

% The I-th of Successors is the number of the place that follows place I.
tour(Route, Length) :-
    findall(Name, place(Name, _, _), Places),
    same_length(Places, Successors),
    circuit(Successors),
    maplist(leg(Places), Places, Successors, Legs),
    sum(Legs, #=, Length),
    once(labeling([ff, min(Length)], Successors)),
    route(1, Successors, Places, Route).

leg(Places, From, Successor, Blocks) :-
    maplist(distance(From), Places, Distances),
    element(Successor, Distances, Blocks).

route(Here, Successors, Places, [Name|Names]) :-
    nth1(Here, Places, Name),
    nth1(Here, Successors, Next),
    (   Next =:= 1
    ->  Places = [Start|_],
        Names = [Start]
    ;   route(Next, Successors, Places, Names)
    ).

main :-
    tour(Route, Length),
    atomic_list_concat(Route, ' -> ', Text),
    format("~w~nOptimal length: ~w blocks~n", [Text, Length]).
