% The most profit within several limits, as the least profit forgone.
% profits(Profits), resource(Weights, Limit)
model(Taken, Cost) :-
    profits(Profits), same_length(Profits, Taken), Taken ins 0..1,
    findall(Weights-Limit, resource(Weights, Limit), Resources), maplist(fits(Taken), Resources),
    scalar_product(Profits, Taken, #=, Profit), sum_list(Profits, All), Cost #= All - Profit.

fits(Taken, Weights-Limit) :- scalar_product(Weights, Taken, #=<, Limit).
