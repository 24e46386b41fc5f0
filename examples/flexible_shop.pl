% A flexible job shop: each operation runs on one of several machines, and a machine needs a setup
% when it changes material. main writes the shortest schedule as a chart, shop.svg.
%
%     clp examples/flexible_shop.pl -g main
%     clp examples/flexible_shop.pl -g "plan('docs/images/flexible-shop.svg')"

:- use_module(library(clpfd)).

machines(['Saw', 'Laser', 'Mill', 'Lathe', 'Grinder']).

% job(Name, Material, Operations): An operation lists its choices, as Machine-Minutes.
job(axle,    steel, [['Saw'-15, 'Laser'-20], ['Lathe'-30, 'Mill'-45], ['Grinder'-15]]).
job(bracket, alloy, [['Laser'-20, 'Saw'-30], ['Mill'-25], ['Grinder'-20, 'Mill'-20]]).
job(flange,  steel, [['Laser'-25], ['Mill'-20, 'Lathe'-25], ['Grinder'-15, 'Lathe'-20]]).
job(hub,     alloy, [['Lathe'-20, 'Mill'-25], ['Saw'-25, 'Laser'-20], ['Laser'-20, 'Grinder'-25]]).
job(valve,   brass, [['Mill'-15, 'Lathe'-20], ['Grinder'-20], ['Saw'-25, 'Lathe'-15]]).

% The minutes that a machine needs between two materials. Steel leaves the most to clean.
setup(From, To, Minutes) :-
    (   From == To -> Minutes = 0 ; From == steel -> Minutes = 10 ; Minutes = 5 ).

% Machines has Machine-Runs, with a run(Start, Minutes, Job, Material, Chosen) for each operation
% that the machine could do. Chosen is 1 if it does.
schedule(Jobs, Machines, End, Status) :-
    aggregate_all(max(Minutes), ( member(job(_, A, _), Jobs), member(job(_, B, _), Jobs),
                                  setup(A, B, Minutes) ), Setup),
    aggregate_all(sum(Minutes + Setup), ( member(job(_, _, Operations), Jobs),
                                          member(Choices, Operations),
                                          member(_-Minutes, Choices) ), Horizon),
    End in 0..Horizon,
    maplist(job_runs(End), Jobs, JobRuns),
    append(JobRuns, Runs),
    machines(Names),
    forall(member(Name-_, Runs), must_be(oneof(Names), Name)),
    maplist(machine(Runs), Names, Machines),
    term_variables(Runs, Variables),
    labeling([minimize(End), time_limit(60), status(Status)], Variables).

job_runs(End, job(Job, Material, Operations), Runs) :-
    foldl(operation(Job, Material), Operations, OperationRuns, 0, Finish),
    Finish #=< End,
    append(OperationRuns, Runs).

% The choices of an operation share its start, and exactly one is chosen.
operation(Job, Material, Choices, Runs, Ready, Start + sum(Times)) :-
    Start #>= Ready,
    maplist(choice(Start, Job, Material), Choices, Runs, Chosen, Times),
    Chosen ins 0..1,
    sum(Chosen) #= 1.

choice(Start, Job, Material, Machine-Minutes, Machine-run(Start, Minutes, Job, Material, Chosen),
       Chosen, Minutes * Chosen).

machine(All, Name, Name-Runs) :-
    convlist(run_on(Name), All, Runs),
    maplist(arg(1), Runs, Starts),
    maplist(arg(2), Runs, Durations),
    maplist(arg(4), Runs, Materials),
    maplist(arg(5), Runs, Chosen),
    maplist(setups_after(Materials), Materials, Matrix),
    serialized(Starts, Durations, [present(Chosen), setup(Matrix)]).

run_on(Machine, Machine-Run, Run).

setups_after(Materials, From, Row) :- maplist(setup(From), Materials, Row).

chart(Machines, File) :-
    maplist(lane, Machines, Lanes, LaneSetups),
    append(LaneSetups, Setups),
    gantt(Lanes, File, [setups(Setups), title('Five jobs on five machines'), unit(minutes)]).

% The chosen runs in order of time, and the setup that each needs after the one before.
lane(Machine-Runs, Machine-Tasks, Setups) :-
    include(subsumes_term(run(_, _, _, _, 1)), Runs, Chosen),
    msort(Chosen, Sorted),
    foldl(task, Sorted, Tasks, Setups, none, _).

task(run(Start, Time, Job, Material, _), task(Start, Time, _, 1, Job), Setup, Last, Material) :-
    (   Last == none -> Setup = 0 ; setup(Last, Material, Setup) ).

plan(File) :-
    findall(job(Job, Material, Operations), job(Job, Material, Operations), Jobs),
    schedule(Jobs, Machines, End, Status),
    chart(Machines, File),
    format("Makespan ~w (~w), drawn in ~w~n", [End, Status, File]).

main :- plan('shop.svg').
