% A job shop with a choice of machines. job(Steps), where a step lists its Machine-Duration options.
model(Vars, End) :-
    findall(Steps, job(Steps), Jobs), horizon(Horizon), End in 0..Horizon,
    maplist(route(End, 0), Jobs, Routes, Choices), append(Routes, Starts),
    flatten(Choices, Options), keysort(Options, Sorted), group_pairs_by_key(Sorted, Machines),
    maplist(machine, Machines),
    term_variables(Options, Chosen), term_variables(Starts-Chosen, Vars).

route(End, Ready, [], [], []) :- End #>= Ready.
route(End, Ready, [Step|Steps], [S|Starts], [Options|Later]) :-
    S #>= Ready,
    maplist(alternative(S), Step, Options, Used), sum(Used, #=, 1),
    pairs_values(Step, Durations), scalar_product(Durations, Used, #=, D),
    route(End, S + D, Steps, Starts, Later).

alternative(S, M-D, M-on(S, D, Used), Used) :- Used in 0..1.

machine(_-Tasks) :-
    maplist(arg(1), Tasks, Starts), maplist(arg(2), Tasks, Durations), maplist(arg(3), Tasks, Uses),
    cumulative(Starts, Durations, Uses, 1).
