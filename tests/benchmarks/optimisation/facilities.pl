% Which depots to open, and which serves each customer. depot(Rent, Capacity), customer(Demand, Fares)
model(Vars, Cost) :-
    findall(R, depot(R, _), Rents), findall(C, depot(_, C), Capacities),
    findall(D, customer(D, _), Demands), findall(F, customer(_, F), Tariffs),
    maplist(element, Suppliers, Tariffs, Fares),
    maplist(within_capacity, Capacities, Open, Loads), bin_packing(Suppliers, Demands, Loads),
    scalar_product(Rents, Open, #=, Rent), sum([Rent|Fares], #=, Cost),
    append(Suppliers, Open, Vars).

within_capacity(Capacity, Open, Load) :- Open in 0..1, Load #>= 0, Load #=< Capacity * Open.
