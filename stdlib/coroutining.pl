% Goals that wait for variables to be bound.
%
% A variable's attribute lists what waits for it, newest first, as waiting(Done, Goal, Holders).
% Of the variables that hold an entry, the first to be bound sets Done and tries Goal again.
:- module(coroutining, [call_residue_vars/2, dif/2, freeze/2, frozen/2, when/2]).

:- meta_predicate call_residue_vars(0, -), freeze(?, 0), when(+, 0).

%! freeze(?X, :Goal): Run Goal once X is bound.
freeze(X, Goal) :-
    (   var(X)
    ->  wait(X, waiting(_, freeze(X, Goal), []))
    ;   call(Goal)
    ).

%! call_residue_vars(:Goal, -Xs): Run Goal. Xs are the variables on which it has left constraints.
call_residue_vars(Goal, Xs) :-
    '$attributed'(Outer, []),
    call(Goal),
    '$attributed'(Newest, none),
    ( Outer == none -> true ; append(Newest, Outer, All), '$attributed'(_, All) ),
    reverse(Newest, Oldest),
    include(attvar, Oldest, Left),
    term_variables(Left, Xs).

%! frozen(@Term, -Goal): Goal states all that waits for the variables of Term, or is true.
frozen(Term, Goal) :-
    term_variables(Term, Variables),
    copy_term(Variables, Copies, Goals),
    Copies = Variables,
    conjunction(Goals, Goal).

conjunction([], true).
conjunction([Goal|Goals], Whole) :-
    (   Goals == []
    ->  Whole = Goal
    ;   Whole = (Goal, Rest),
        conjunction(Goals, Rest)
    ).

%! dif(?X, ?Y): X and Y are different terms, now and after any binding.
dif(X, Y) :-
    X \== Y,
    (   atomic(X), nonvar(Y)
    ->  true
    ;   atomic(X)
    ->  wait(Y, waiting(_, dif(Y, X), []))
    ;   var(X), atomic(Y)
    ->  wait(X, waiting(_, dif(X, Y), []))
    ;   unifiable(X, Y, Bindings)
    ->  sides(Bindings, [], Lefts, [], Rights),
        (   Bindings = [Left=Right]
        ->  true
        ;   Left =.. [f|Lefts],
            Right =.. [f|Rights]
        ),
        triggers(Bindings, Triggers),
        wait_for_any(Triggers, waiting(_, dif(Left, Right), Triggers))
    ;   true
    ).

sides([], Lefts, Lefts, Rights, Rights).
sides([Left=Right|Bindings], Lefts0, Lefts, Rights0, Rights) :-
    sides(Bindings, [Left|Lefts0], Lefts, [Right|Rights0], Rights).

% A unifier stays as it is until one of these variables is bound.
triggers([], []).
triggers([X=Value|Bindings], [X|Triggers]) :-
    ( var(Value) -> Triggers = [Value|Rest] ; Triggers = Rest ),
    triggers(Bindings, Rest).

%! when(+Condition, :Goal): Run Goal once Condition holds. That is nonvar(X), ground(X), ?=(X, Y),
%  or such conditions joined by , and ;.
when(Condition, Goal) :-
    blockers(Condition, Blockers),
    (   Blockers == []
    ->  call(Goal)
    ;   wait_for_any(Blockers, waiting(_, when(Condition, Goal), Blockers))
    ).

% The condition cannot come to hold until one of these variables is bound. None: it holds.
blockers(Condition, _) :- var(Condition), !, throw(error(instantiation_error, context(when/2, _))).
blockers(nonvar(X), Blockers) :- !, ( var(X) -> Blockers = [X] ; Blockers = [] ).
blockers(ground(X), Blockers) :-
    !,
    term_variables(X, Variables),
    ( Variables = [First|_] -> Blockers = [First] ; Blockers = [] ).
blockers(?=(X, Y), Blockers) :-
    !,
    ( unifiable(X, Y, Bindings) -> triggers(Bindings, Blockers) ; Blockers = [] ).
blockers((A, B), Blockers) :-
    !,
    blockers(A, As),
    blockers(B, Bs),
    ( As == [] -> Blockers = Bs ; Blockers = As ).
blockers((A ; B), Blockers) :-
    !,
    blockers(A, As),
    blockers(B, Bs),
    ( As \== [], Bs \== [] -> append(As, Bs, Blockers) ; Blockers = [] ).
blockers(Condition, _) :-
    throw(error(domain_error(when_condition, Condition), context(when/2, _))).

wait_for_any([], _).
wait_for_any([X|Xs], Entry) :-
    wait(X, Entry),
    wait_for_any(Xs, Entry).

wait(X, Entry) :-
    (   get_attr(X, coroutining, Entries)
    ->  put_attr(X, coroutining, [Entry|Entries])
    ;   put_attr(X, coroutining, [Entry])
    ).

% A variable for which nothing waits any more is a plain variable again.
release([]).
release([X|Xs]) :-
    (   var(X), get_attr(X, coroutining, Entries)
    ->  without_done(Entries, Live),
        ( Live == [] -> del_attr(X, coroutining) ; put_attr(X, coroutining, Live) )
    ;   true
    ),
    release(Xs).

without_done([waiting(Done, _, _)|Entries], Live) :- Done == true, !, without_done(Entries, Live).
without_done(Entries, Entries).

attr_unify_hook(Entries, _) :- resume(Entries).

resume([]).
resume([waiting(Done, Goal, Holders)|Older]) :-
    resume(Older),
    (   var(Done)
    ->  Done = true,
        release(Holders),
        ( Goal = dif(X, Y) -> dif(X, Y) ; call(Goal) )
    ;   true
    ).

attribute_goals(X, Goals, Rest) :-
    get_attr(X, coroutining, Entries),
    stated(Entries, Rest, Goals).

stated([], Goals, Goals).
stated([waiting(Done, Goal, _)|Older], Later, Goals) :-
    (   var(Done)
    ->  Done = true,
        stated(Older, [Goal|Later], Goals)
    ;   stated(Older, Later, Goals)
    ).
