% The shortest project. job(Duration, Uses), before(I, J), capacities(Limits)
model(Starts, End) :-
    findall(D, job(D, _), Durations), sum_list(Durations, Horizon),
    same_length(Durations, Starts), [End|Starts] ins 0..Horizon,
    maplist(done_at(End), Starts, Durations),
    findall(I-J, before(I, J), Order), maplist(ordered(Starts, Durations), Order),
    findall(Uses, job(_, Uses), ByJob), transpose(ByJob, ByResource), capacities(Limits),
    maplist(cumulative(Starts, Durations), ByResource, Limits).

done_at(End, S, D) :- End #>= S + D.

ordered(Starts, Durations, I-J) :-
    nth1(I, Starts, S), nth1(I, Durations, D), nth1(J, Starts, Next), Next #>= S + D.
