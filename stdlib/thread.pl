% The predicates that share work among threads. Here the goals run one after another.
:- module(thread, [
    concurrent_maplist/2, concurrent_maplist/3, concurrent_maplist/4, concurrent/3,
    concurrent_forall/2, concurrent_forall/3, concurrent_and/2, first_solution/3, with_mutex/2,
    thread_self/1
]).

:- meta_predicate
    concurrent_maplist(1, ?), concurrent_maplist(2, ?, ?), concurrent_maplist(3, ?, ?, ?),
    concurrent(+, :, +), concurrent_forall(0, 0), concurrent_forall(0, 0, +), concurrent_and(0, 0),
    first_solution(-, :, +), with_mutex(+, 0).

%! concurrent_maplist(:Goal, ?Xs): As maplist/2, taking the first solution for each element.
concurrent_maplist(Goal, Xs) :- maplist(first(Goal), Xs).

%! concurrent_maplist(:Goal, ?Xs, ?Ys): As maplist/3, taking the first solution for each element.
concurrent_maplist(Goal, Xs, Ys) :- maplist(first(Goal), Xs, Ys).

%! concurrent_maplist(:Goal, ?Xs, ?Ys, ?Zs): As maplist/4, taking the first solution for each
%  element.
concurrent_maplist(Goal, Xs, Ys, Zs) :- maplist(first(Goal), Xs, Ys, Zs).

%! concurrent(+Threads, :Goals, +Options): Run each of Goals once.
concurrent(_, Module:Goals, _) :- maplist(once_in(Module), Goals).

%! concurrent_forall(:Condition, :Action): As forall/2.
concurrent_forall(Condition, Action) :- forall(Condition, Action).

%! concurrent_forall(:Condition, :Action, +Options): As forall/2.
concurrent_forall(Condition, Action, _) :- forall(Condition, Action).

%! concurrent_and(:Generator, :Test): As (Generator, Test).
concurrent_and(Generator, Test) :- call(Generator), call(Test).

%! first_solution(-X, :Goals, +Options): X is as the first of Goals to end leaves it. With
%  on_fail(continue) or on_error(continue), a goal that fails or throws is passed over.
first_solution(X, Module:Goals, Options) :-
    findall(X, first_of(Goals, Module, Options), [X]).

%! with_mutex(+Mutex, :Goal): Run Goal once.
with_mutex(_, Goal) :- once(Goal).

%! thread_self(-Thread): Thread is main, the only one.
thread_self(main).

first(Goal, X) :- call(Goal, X), !.
first(Goal, X, Y) :- call(Goal, X, Y), !.
first(Goal, X, Y, Z) :- call(Goal, X, Y, Z), !.

once_in(Module, Goal) :- once(Module:Goal).

first_of([Goal|Goals], Module, Options) :-
    (   catch(Module:Goal, Ball, true)
    ->  (   var(Ball)
        ->  true
        ;   memberchk(on_error(continue), Options)
        ->  first_of(Goals, Module, Options)
        ;   throw(Ball)
        )
    ;   memberchk(on_fail(continue), Options),
        first_of(Goals, Module, Options)
    ).
