% The shortest round trip. distances(Rows)
model(Next, Cost) :-
    distances(Rows), same_length(Rows, Next), circuit(Next),
    maplist(element, Next, Rows, Legs), sum(Legs, #=, Cost).
