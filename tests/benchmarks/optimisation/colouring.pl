% The fewest colours. vertices(Count), edge(I, J)
model(Colours, Cost) :-
    vertices(Count), length(Colours, Count), Colours ins 1..Count,
    findall(I-J, edge(I, J), Edges), maplist(contrast(Colours), Edges), maximum(Cost, Colours).

contrast(Colours, I-J) :- nth1(I, Colours, X), nth1(J, Colours, Y), X #\= Y.
