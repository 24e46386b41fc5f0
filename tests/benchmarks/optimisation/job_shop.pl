% The shortest schedule. job(Steps), where each step is Machine-Duration.
model(Starts, End) :-
    findall(Steps, job(Steps), Jobs),
    aggregate_all(sum(D), (job(Steps), member(_-D, Steps)), Horizon),
    End in 0..Horizon,
    maplist(route(End, 0), Jobs, Routes), append(Routes, Operations),
    keysort(Operations, Sorted), group_pairs_by_key(Sorted, Machines), maplist(machine, Machines),
    pairs_values(Operations, Tasks), pairs_keys(Tasks, Starts).

route(End, Ready, [], []) :- End #>= Ready.
route(End, Ready, [M-D|Steps], [M-(S-D)|Operations]) :-
    S #>= Ready, route(End, S + D, Steps, Operations).

machine(_-Tasks) :- pairs_keys_values(Tasks, Starts, Durations), serialized(Starts, Durations).
