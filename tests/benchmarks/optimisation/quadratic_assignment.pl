% A site for each plant, with the least flow times distance. distances(Rows), flow(I, J, Amount)
model(Sites, Cost) :-
    distances(Rows), length(Rows, N), length(Sites, N), Sites ins 1..N, all_different(Sites),
    append(Rows, Table), findall(I-J, flow(I, J, _), Pairs), findall(A, flow(_, _, A), Amounts),
    maplist(apart(Sites, N, Table), Pairs, Distances), scalar_product(Amounts, Distances, #=, Cost).

apart(Sites, N, Table, I-J, D) :-
    nth1(I, Sites, X), nth1(J, Sites, Y), At #= (X - 1) * N + Y, element(At, Table, D).
