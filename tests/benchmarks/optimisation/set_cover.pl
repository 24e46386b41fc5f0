% The cheapest sets that cover every item. prices(Prices), covered_by(Sets)
model(Chosen, Cost) :-
    prices(Prices), same_length(Prices, Chosen), Chosen ins 0..1, Table =.. [sets|Chosen],
    findall(Sets, covered_by(Sets), Items), maplist(covered(Table), Items),
    scalar_product(Prices, Chosen, #=, Cost).

covered(Table, Sets) :- maplist(choice(Table), Sets, Bs), sum(Bs, #>=, 1).

choice(Table, Set, B) :- arg(Set, Table, B).
