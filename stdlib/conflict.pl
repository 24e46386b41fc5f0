% Why constraints have no solution, by Junker's QuickXplain.
%
% Goals are numbered, and every subset is posted in the original order. The core is a subset that
% was itself refuted, so it is inconsistent even where other tests were undecided.
:- module(conflict, [conflict/2]).

:- meta_predicate conflict(:, -).

%! conflict(:Constraints, -Core): Core is a minimal sublist of Constraints that has no solution
%  together with the present store. Fails if Constraints have one, or if that cannot be decided.
conflict(Qualified, Core) :-
    strip_module(Qualified, Module, Goals),
    must_be(list, Goals),
    maplist(must_be(callable), Goals),
    foldl(numbered, Goals, Items, 1, _),
    findall(Found, core_numbers(Module, Items, Found), [Numbers]),
    Table =.. [goals|Goals],
    maplist(goal_at(Table), Numbers, Core).

numbered(Goal, N-Goal, N, Next) :- Next is N + 1.

goal_at(Table, N, Goal) :- arg(N, Table, Goal).

% Store is gathered before any goal is posted: fixing a variable hides what it was connected to.
core_numbers(Module, Items, Numbers) :-
    '$components'(Items, Store),
    \+ solvable(Module-Store, Items),
    needed(Items, [], Items, Module-Store, Core),
    pairs_keys(Core, Numbers).

% needed(+Added, +Kept, +Candidates, +Context, -Needed): Kept and Candidates conflict, and so do
% Kept and Needed. Added is what joined Kept since that was last found solvable.
needed([_|_], Kept, _, Context, []) :-
    refuted(Context, Kept),
    !.
needed(_, Kept, Candidates, Context, Needed) :-
    length(Candidates, Count),
    (   Count =< 1
    ->  Needed = Candidates
    ;   Half is Count // 2,
        length(Front, Half),
        append(Front, Back, Candidates),
        append(Front, Kept, WithFront),
        needed(Front, WithFront, Back, Context, OfBack),
        append(OfBack, Kept, WithBack),
        needed(OfBack, WithBack, Front, Context, OfFront),
        append(OfFront, OfBack, Needed)
    ).

% A goal may be ill-formed without an earlier one, such as the one that declares its variables.
refuted(Context, Items) :-
    keysort(Items, Ordered),
    \+ catch(solvable(Context, Ordered), error(Formal, Where), undecided(Formal, Where)).

undecided(instantiation_error, _) :- !.
undecided(type_error(_, _), _) :- !.
undecided(Formal, Where) :- throw(error(Formal, Where)).

solvable(Module-Store, Items) :-
    foldl(post(Module), Items, Store, Reached),
    searched(Items-Reached).

% A predicate may have variables of its own, which later goals would hide.
post(Module, _-Goal, Reached0, Reached) :-
    call(Module:Goal),
    (   predicate_property(Module:Goal, built_in),
        \+ predicate_property(Module:Goal, meta_predicate(_))
    ->  Reached = Reached0
    ;   '$components'(Goal, Parts),
        Reached = Parts-Reached0
    ).

searched(Term) :-
    '$components'(Term, Parts),
    forall(member(Part, Parts), solved(Part)).

% Labeling can bound more variables, and wake goals that make new ones.
solved(part(Discrete, Reals, All)) :-
    (   Discrete = [_|_]
    ->  labeling([ff], Discrete),
        searched(All)
    ;   Reals = [_|_]
    ->  locate(Reals, 1.0e-6)
    ;   true
    ).
