% One machine, and the least weighted lateness. job(Release, Duration, Due, Weight)
model(Starts, Cost) :-
    findall(job(R, D, Due, W), job(R, D, Due, W), Jobs),
    maplist(arg(2), Jobs, Durations), maplist(arg(4), Jobs, Weights),
    sum_list(Durations, Work), aggregate_all(max(R), job(R, _, _, _), Last), Horizon is Last + Work,
    maplist(lateness(Horizon), Jobs, Starts, Late),
    serialized(Starts, Durations),
    scalar_product(Weights, Late, #=, Cost).

lateness(Horizon, job(R, D, Due, _), S, Late) :- S in R..Horizon, Late #= max(0, S + D - Due).
