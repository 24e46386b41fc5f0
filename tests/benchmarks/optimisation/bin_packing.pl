% The fewest bins. sizes(Sizes), bins(Count, Capacity)
model(Places, Cost) :-
    sizes(Sizes), bins(Count, Capacity),
    same_length(Sizes, Places), Places ins 1..Count, length(Loads, Count), Loads ins 0..Capacity,
    bin_packing(Places, Sizes, Loads),
    maplist(in_use, Loads, Used), sum(Used, #=, Cost).

in_use(Load, B) :- B #<==> Load #> 0.
