% Proofs of bounded depth, by interpreting the clauses of the program.
:- module(depth_limit, [call_with_depth_limit/3]).

:- meta_predicate call_with_depth_limit(0, +, -).

%! call_with_depth_limit(:Goal, +Limit, -Result): Run Goal, failing the calls that lie deeper than
%  Limit. Result is the greatest depth reached, or depth_limit_exceeded if that made Goal fail.
call_with_depth_limit(Module:Goal, Limit, Result) :-
    State = depths(Limit, 0),
    (   call_cleanup(prove(Goal, Module, 1, State), Done = true),
        arg(2, State, Deepest),
        (   Done == true
        ->  !
        ;   ( true ; nb_setarg(2, State, 1), fail )
        ),
        Result = Deepest
    ;   arg(2, State, Deepest),
        Deepest > Limit,
        Result = depth_limit_exceeded
    ).

prove(Goal, Module, Depth, State) :-
    ( var(Goal) -> throw(error(instantiation_error, _)) ; true ),
    watched(Goal, Module, Depth, State, Watched),
    call(Watched).

% The same control structure, so that cuts keep their meaning, with step/4 around each goal.
watched(Goal, Module, Depth, State, Watched) :-
    (   var(Goal)
    ->  Watched = prove(Goal, Module, Depth, State)
    ;   Goal == !
    ->  Watched = !
    ;   Goal = Inner:Plain, atom(Inner)
    ->  watched(Plain, Inner, Depth, State, Watched)
    ;   control(Goal)
    ->  Goal =.. [Name|Parts],
        maplist(watched_part(Module, Depth, State), Parts, WatchedParts),
        Watched =.. [Name|WatchedParts]
    ;   Watched = step(Goal, Module, Depth, State)
    ).

watched_part(Module, Depth, State, Goal, Watched) :- watched(Goal, Module, Depth, State, Watched).

control((_, _)).
control((_ ; _)).
control((_ -> _)).
control((_ *-> _)).
control(\+ _).

step(Goal, Module, Depth, State) :-
    State = depths(Limit, Deepest),
    ( Depth > Deepest -> nb_setarg(2, State, Depth) ; true ),
    Depth =< Limit,
    Below is Depth + 1,
    (   Goal =.. [call, Closure|Extra]
    ->  strip_module(Module:Closure, Inner, Plain),
        extend_goal(Plain, Extra, Whole),
        prove(Whole, Inner, Below, State)
    ;   calls(Goal, Parts, Watched, Proofs)
    ->  maplist(proof(Module, Below, State), Parts, Proofs),
        call(Watched)
    ;   predicate_property(Module:Goal, interpreted),
        \+ predicate_property(Module:Goal, tabled)
    ->  resolve(Goal, Module, Below, State)
    ;   call(Module:Goal)
    ).

calls(once(G), [G], once(P), [P]).
calls(ignore(G), [G], ignore(P), [P]).
calls(not(G), [G], not(P), [P]).
calls(findall(T, G, L), [G], findall(T, P, L), [P]).
calls(forall(G, H), [G, H], forall(P, Q), [P, Q]).
calls(catch(G, E, H), [G, H], catch(P, E, Q), [P, Q]).

proof(Module, Depth, State, Goal, prove(Goal, Module, Depth, State)).

resolve(Goal0, Module, Depth, State) :-
    once(predicate_property(Module:Goal0, implementation_module(Home))),
    (   predicate_property(Module:Goal0, meta_predicate(Modes))
    ->  Goal0 =.. [Name|Args0],
        Modes =.. [_|Marks],
        maplist(qualified(Module), Marks, Args0, Args),
        Goal =.. [Name|Args]
    ;   Goal = Goal0
    ),
    copy_term_nat(Goal, Head),
    findall(Head-Body, clause(Home:Head, Body), Clauses),
    alternatives(Clauses, Goal, Home, Depth, State, Alternatives),
    call(Alternatives).

qualified(Module, Mark, Arg, Qualified) :-
    (   ( integer(Mark) ; memberchk(Mark, [:, ^, //]) ), \+ subsumes_term(_:_, Arg)
    ->  Qualified = Module:Arg
    ;   Qualified = Arg
    ).

alternatives([Head-Body|Clauses], Goal, Module, Depth, State, Alternatives) :-
    ( Body == true -> Watched = true ; watched(Body, Module, Depth, State, Watched) ),
    (   Clauses == []
    ->  Alternatives = (Goal = Head, Watched)
    ;   Alternatives = (Goal = Head, Watched ; Others),
        alternatives(Clauses, Goal, Module, Depth, State, Others)
    ).
