% The shortest routes, joined in one circuit. The first places are a copy of the depot for each van.
% fleet(Vans, Capacity), demands(Demands), distances(Rows)
model(Next, Cost) :-
    fleet(Vans, Capacity), demands(Demands), distances(Rows), same_length(Rows, Next), circuit(Next),
    maplist(element, Next, Rows, Legs), sum(Legs, #=, Cost),
    same_length(Demands, Served), Served ins 0..Capacity,
    length(Empty, Vans), maplist(=(0), Empty), length(Full, Vans), maplist(=(Capacity), Full),
    append(Empty, Served, Leaving), maplist(arriving, Served, Demands, Before),
    append(Full, Before, Arriving), maplist(carried(Arriving), Next, Leaving).

arriving(After, Demand, Before) :- Before #= After - Demand, Before #>= 0.

carried(Arriving, Next, Load) :- element(Next, Arriving, Then), Then #>= Load.
