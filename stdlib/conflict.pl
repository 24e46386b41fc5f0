% Why constraints have no solution: by the cores of the learning engine where that can take the
% goals, and otherwise by Junker's QuickXplain.
%
% Goals are numbered, and every subset is posted in the original order. The core is a subset that
% was itself posted and refuted, so it is inconsistent even where other tests were undecided.
%
% A context is context(Module, Store, Alarm, Findings). Findings is changed in place, and is
% findings(Smallest, Doubts): the numbers of the smallest refuted set, or none, and those of each
% set that was taken for solvable with no solution to show, unless these are unwanted.
:- module(conflict, [conflict/2, conflict/3]).

:- meta_predicate conflict(:, -), conflict(:, -, +).

%! conflict(:Constraints, -Core): Core is a minimal sublist of Constraints that has no solution
%  together with the present store. Fails if Constraints have one, or if that cannot be decided.
conflict(Qualified, Core) :-
    strip_module(Qualified, Module, Goals),
    must_be(list, Goals),
    explained(Module, Goals, earliest, none, Numbers, _),
    chosen(Goals, Numbers, Core).

%! conflict(:Items, -Core, +Options): As conflict/2, for items that are goals or Name-Goal.
%  Options are time_limit(Seconds) and status(Status). Status is minimal, or reduced if Core has
%  no solution but is not proved minimal.
conflict(Qualified, Core, Options) :-
    strip_module(Qualified, Module, Items),
    must_be(list, Items),
    must_be(list, Options),
    foldl(read_option(Options), Options, [], Read),
    option(time_limit(Seconds), Read, none),
    maplist(item_goal, Items, Goals),
    explained(Module, Goals, any, Seconds, Numbers, Status),
    option(status(Status), Read, Status),
    chosen(Items, Numbers, Core).

read_option(Options, Option, Read, [Value|Read]) :-
    must_be(nonvar, Option),
    (   option_value(Option, Value)
    ->  true
    ;   domain_error(conflict_option, Option)
    ),
    (   functor(Option, Name, 1), functor(Same, Name, 1), memberchk(Same, Read)
    ->  domain_error(nonrepeating_conflict_options, Options)
    ;   true
    ).

option_value(time_limit(Expression), time_limit(Seconds)) :-
    Seconds is Expression,
    (   Seconds >= 0
    ->  true
    ;   domain_error(not_less_than_zero, Seconds)
    ).
option_value(status(Status), status(Status)) :-
    (   ( var(Status) ; Status == minimal ; Status == reduced )
    ->  true
    ;   domain_error(conflict_status, Status)
    ).

item_goal(Item, Goal) :-
    (   nonvar(Item), Item = _-Named
    ->  Goal = Named
    ;   Goal = Item
    ).

numbered(Goal, N-Goal, N, Next) :- Next is N + 1.

chosen(List, Numbers, Chosen) :-
    Table =.. [items|List],
    maplist(item_at(Table), Numbers, Chosen).

item_at(Table, N, Item) :- arg(N, Table, Item).

% explained(+Module, +Goals, +Which, +Seconds, -Numbers, -Status): Which is any, or earliest for
% the core that avoids the later goals.
explained(Module, Goals, Which, Seconds, Numbers, Status) :-
    maplist(must_be(callable), Goals),
    foldl(numbered, Goals, Items, 1, _),
    (   Which == earliest
    ->  duplicate_term(findings(none, unwanted), Findings)
    ;   duplicate_term(findings(none, []), Findings)
    ),
    '$conflict_ball'(Ball),
    catch(findall(Found, timed(Seconds, Ball, Module, Items, Which, Findings, Found), [Core]),
          Ball,
          Core = stopped),
    Findings = findings(Smallest, Doubts),
    (   Core \== stopped
    ->  Numbers = Core,
        (   is_list(Doubts), member(Doubt, Doubts), ord_subtract(Core, Doubt, [_])
        ->  Status = reduced
        ;   Status = minimal
        )
    ;   Smallest \== none
    ->  Numbers = Smallest,
        Status = reduced
    ;   throw(error(resource_error(search_limit), context(conflict/3, 'no conflict was found')))
    ).

% Store is gathered before any goal is posted: fixing a variable hides what it was connected to.
timed(Seconds, Ball, Module, Items, Which, Findings, Numbers) :-
    setup_call_cleanup(
        '$conflict_alarm'(Seconds, Ball, Alarm),
        once(( '$components'(Items, Store),
               core(Which, context(Module, Store, Alarm, Findings), Items, Core)
             )),
        '$conflict_disarm'(Alarm)),
    pairs_keys(Core, Unordered),
    sort(Unordered, Numbers).

% A small problem is over before the engine would have been built.
core(earliest, Context, Items, Core) :-
    call_with_inference_limit(quickxplain(Context, Items, Small), 200000, Result),
    (   Result == inference_limit_exceeded
    ->  large_core(earliest, Context, Items, Core)
    ;   Core = Small
    ).
core(any, Context, Items, Core) :-
    large_core(any, Context, Items, Core).

large_core(Which, Context, Items, Core) :-
    arg(1, Context, Module),
    (   \+ maplist(call_item(Module), Items)
    ->  note_refuted(Context, Items)
    ;   true
    ),
    (   engine_core(Which, Context, Items, Declarations, Kept)
    ->  fewest_declarations(Context, Kept, Declarations, Core)
    ;   quickxplain(Context, Items, Core)
    ).

call_item(Module, _-Goal) :- call(Module:Goal).

fewest_declarations(_, Kept, [], Kept) :- !.
fewest_declarations(Context, Kept, Declarations, Core) :-
    needed([_], Kept, Declarations, Context, Needed),
    append(Needed, Kept, Core).

% engine_core(+Which, +Context, +Items, -Declarations, -Kept): Kept is a minimal conflict once the
% Declarations have given the variables their domains. Fails if the engine finds none.
engine_core(Which, Context, Items, Declarations, Kept) :-
    '$conflict_session'(Items, Session),
    findall(Numbers, modelled(Which, Session, Context, Items, Numbers), [Given]),
    chosen(Items, Given, Declarations),
    last_core(Session, Which, Context, Items-Declarations, none, Kept).

modelled(Which, Session, Context, Items, Given) :-
    Context = context(Module, Store, _, _),
    declared(Which, Session, Module, Items, Declarations, Others, Store, Reached),
    '$conflict_base'(Session, Items-Reached),
    forall(member(Item, Others), captured(Session, Context, Item)),
    pairs_keys(Declarations, Given).

% The earliest core is found only if the declarations come before all other goals.
declared(_, _, _, [], [], [], Reached, Reached) :- !.
declared(Which, Session, Module, [Item|Items], Declarations, Others, Reached0, Reached) :-
    (   Which == earliest
    ->  Ahead = [Item|Items]
    ;   Ahead = Item
    ),
    (   '$conflict_undeclared'(Session, Ahead)
    ->  Item = _-Goal,
        has_one_answer(Module:Goal),
        once(post(Module, Item, Reached0, Reached1)),
        Declarations = [Item|Later],
        declared(Which, Session, Module, Items, Later, Others, Reached1, Reached)
    ;   Which == earliest
    ->  Declarations-Others-Reached = []-Ahead-Reached0
    ;   Others = [Item|Later],
        declared(Which, Session, Module, Items, Declarations, Later, Reached0, Reached)
    ).

has_one_answer(Goal) :-
    catch(findall(x, limit(2, Goal), [_]), error(_, _), fail).

% Fails unless the goal, run alone, has at most one answer, and that only adds integer constraints.
% One that has none alone, although all the goals could be posted, relies on an earlier one.
captured(Session, context(Module, _, _, findings(Smallest, _)), N-Goal) :-
    catch(findall(Fits,
                  limit(2, ( '$conflict_mark'(Session),
                             call(Module:Goal),
                             ( '$conflict_capture'(Session, N, Goal) -> Fits = true ; Fits = false )
                           )),
                  Answers),
          error(_, _),
          fail),
    (   Answers == []
    ->  Smallest \== none,
        '$conflict_failed'(Session, N)
    ;   Answers == [true]
    ).

% A goal may mean something else when run alone, so a core counts only once it has been posted and
% refuted. With no time limit, only the last one needs that.
last_core(Session, Which, Context, Items-Declarations, Latest, Kept) :-
    '$conflict_next'(Session, Which, Numbers),
    (   Numbers == done
    ->  Latest \== none,
        Kept = Latest,
        confirmed(Context, Declarations, Kept)
    ;   chosen(Items, Numbers, Next),
        (   arg(3, Context, none)
        ->  true
        ;   confirmed(Context, Declarations, Next)
        ),
        last_core(Session, Which, Context, Items-Declarations, Next, Kept)
    ).

confirmed(Context, Declarations, Kept) :-
    append(Declarations, Kept, Items),
    pairs_keys(Items, Unordered),
    sort(Unordered, Numbers),
    (   arg(4, Context, findings(Numbers, _))
    ->  true
    ;   refuted(Context, Items)
    ).

quickxplain(Context, Items, Core) :-
    \+ solvable(Context, Items),
    note_refuted(Context, Items),
    needed(Items, [], Items, Context, Core).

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
    \+ catch(solvable(Context, Ordered), error(Formal, Where), undecided(Formal, Where)),
    note_refuted(Context, Ordered).

undecided(instantiation_error, _) :- !.
undecided(type_error(_, _), _) :- !.
undecided(Formal, Where) :- throw(error(Formal, Where)).

note_refuted(context(_, _, _, Findings), Items) :-
    arg(1, Findings, Smallest),
    pairs_keys(Items, Numbers),
    (   Smallest \== none, length(Smallest, Least), length(Numbers, Count), Least =< Count
    ->  true
    ;   nb_setarg(1, Findings, Numbers)
    ).

note_doubt(context(_, _, _, Findings), Items) :-
    arg(2, Findings, Doubts),
    pairs_keys(Items, Numbers),
    nb_setarg(2, Findings, [Numbers|Doubts]).

solvable(Context, Items) :-
    arg(4, Context, findings(_, unwanted)),
    !,
    posted(Context, Items, Reached),
    searched(certain(false), Items-Reached).
solvable(Context, Items) :-
    posted(Context, Items, Reached),
    duplicate_term(certain(true), Certain),
    searched(Certain, Items-Reached),
    (   Certain = certain(true)
    ->  true
    ;   note_doubt(Context, Items)
    ).

posted(context(Module, Store, Alarm, _), Items, Reached) :-
    '$conflict_in_time'(Alarm),
    foldl(post(Module), Items, Store, Reached).

% A predicate may have variables of its own, which later goals would hide.
post(Module, _-Goal, Reached0, Reached) :-
    call(Module:Goal),
    (   predicate_property(Module:Goal, built_in),
        \+ predicate_property(Module:Goal, meta_predicate(_))
    ->  Reached = Reached0
    ;   '$components'(Goal, Parts),
        Reached = Parts-Reached0
    ).

searched(Certain, Term) :-
    '$components'(Term, Parts),
    forall(member(Part, Parts), solved(Certain, Part)).

% Labeling can bound more variables, and wake goals that make new ones.
solved(Certain, part(Discrete, Reals, All)) :-
    (   Discrete = [_|_]
    ->  labeled(Discrete, All, searched(Certain, All))
    ;   Certain = certain(true), \+ \+ has_witness(All)
    ->  true
    ;   (   Reals = [_|_]
        ->  locate(Reals, 1.0e-6)
        ;   true
        ),
        (   ( Certain = certain(false) ; '$is_unconstrained'(All) )
        ->  true
        ;   nb_setarg(1, Certain, false)
        )
    ).

% Plain search goes first, as it costs nothing to start. Coroutines prune only there.
labeled(Discrete, All, Then) :-
    (   \+ '$has_coroutines'(All),
        same_length(Discrete, All)
    ->  length(All, Count),
        Nodes is 1000 + 2*Count,
        catch(( labeling([ff, node_limit(Nodes)], Discrete), Then ),
              error(resource_error(search_limit), _),
              learned(Discrete, Then))
    ;   labeling([ff], Discrete),
        call(Then)
    ).

learned(Discrete, Then) :-
    catch(( labeling([engine(learning)], Discrete), Then ),
          error(domain_error(Kind, Culprit), Where),
          (   memberchk(Kind, [engine_option, engine_variable, engine_constraint])
          ->  labeling([ff], Discrete),
              call(Then)
          ;   throw(error(domain_error(Kind, Culprit), Where))
          )).

% A short search for a solution of what has no bounds, or no domain.
has_witness(Variables) :-
    '$is_unconstrained'(Variables),
    !.
has_witness(Variables) :-
    member(Reach, [10, 1000, 1000000000, samples]),
    catch(call_with_inference_limit(witness(Variables, Reach), 20000, Result), error(_, _), fail),
    Result \== inference_limit_exceeded,
    !.

witness(Term, samples) :-
    !,
    term_variables(Term, Variables),
    maplist(sample, Variables).
witness(Term, Reach) :-
    term_variables(Term, Variables),
    Low is -Reach,
    Variables ins Low..Reach,
    labeling([ff], Variables).

sample(X) :- nonvar(X), !.
sample(X) :- member(X, [0, 1, -1, 2, 5, 10, -10, 100, -100, 1000000, -1000000]).
