% Reports of the time and work spent.
:- module(statistics, [time/1, call_time/2, statistics/0]).

:- meta_predicate time(0), call_time(0, -).

%! time(:Goal): Run Goal, and print to standard error what each solution took.
time(Goal) :-
    clocks(Start),
    Watch = since(Start),
    (   catch(call_cleanup(Goal, Done = true), Ball, (report(Watch), throw(Ball))),
        report(Watch),
        (   Done == true
        ->  !
        ;   restart_on_redo(Watch)
        )
    ;   report(Watch),
        fail
    ).

%! call_time(:Goal, -Spent): Run Goal. Spent is time(WallSeconds, CpuSeconds, Inferences).
call_time(Goal, Spent) :-
    clocks(Start),
    call(Goal),
    spent(Start, Spent).

restart_on_redo(_).
restart_on_redo(Watch) :-
    clocks(Now),
    nb_setarg(1, Watch, Now),
    fail.

%! statistics: Print to standard error the time, inferences and memory used so far.
statistics :-
    clocks(time(_, Cpu, Inferences)),
    statistics(stack, Bytes),
    format(user_error, "% ~3f seconds cpu time for ~D inferences; ~D bytes in use~n",
           [Cpu, Inferences, Bytes]).

clocks(time(Wall, Cpu, Inferences)) :-
    get_time(Wall),
    statistics(cputime, Cpu),
    statistics(inferences, Inferences).

spent(time(Wall0, Cpu0, Inferences0), time(Wall, Cpu, Inferences)) :-
    clocks(time(Wall1, Cpu1, Inferences1)),
    Wall is Wall1 - Wall0,
    Cpu is Cpu1 - Cpu0,
    Inferences is Inferences1 - Inferences0.

report(since(Start)) :-
    spent(Start, time(Wall, Cpu, Inferences)),
    Share is round(100 * Cpu / max(Wall, 1.0e-9)),
    Lips is round(Inferences / max(Cpu, 1.0e-9)),
    format(user_error, "% ~D inferences, ~3f CPU in ~3f seconds (~d% CPU, ~d Lips)~n",
           [Inferences, Cpu, Wall, Share, Lips]).
