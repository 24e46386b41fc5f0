% Counts, sums and extremes over the solutions of a goal.
:- module(aggregate,
          [ aggregate/3, aggregate/4, aggregate_all/3, aggregate_all/4, foreach/2, free_variables/4
          ]).

:- meta_predicate
    aggregate(?, ^, -), aggregate(?, ?, ^, -), aggregate_all(?, 0, -), aggregate_all(?, ?, 0, -),
    foreach(0, 0).

%! aggregate_all(+Spec, :Goal, -Result): Aggregate over all solutions. Spec is count, sum(X),
%  max(X), min(X), max(X, Witness), min(X, Witness), bag(X), set(X), or a compound of these.
aggregate_all(Spec, _, _) :- var(Spec), !, instantiation_error(Spec).
aggregate_all(bag(X), Goal, Bag) :- !, findall(X, Goal, Bag).
aggregate_all(set(X), Goal, Set) :- !, findall(X, Goal, Bag), sort(Bag, Set).
aggregate_all(count, Goal, Count) :- !, aggregate_all(sum(1), Goal, Count).
aggregate_all(sum(X), Goal, Sum) :-
    !,
    State = total(_),
    nb_setarg(1, State, 0),
    (   call(Goal),
        arg(1, State, Sum0),
        Sum1 is Sum0 + X,
        nb_setarg(1, State, Sum1),
        fail
    ;   arg(1, State, Sum)
    ).
aggregate_all(Spec, Goal, Result) :-
    operation(Spec, Operation, Item),
    !,
    State = best(_),
    nb_setarg(1, State, none),
    (   call(Goal),
        (   functor(Spec, _, 2) -> arg(1, Spec, X), must_be(number, X) ; true ),
        arg(1, State, Best0),
        step(Operation, Item, Best0, Best),
        Best \== Best0,
        nb_setarg(1, State, Best),
        fail
    ;   arg(1, State, Best),
        Best \== none,
        Result = Best
    ).
aggregate_all(Spec, Goal, Result) :-
    plan(Spec, Operation, Item),
    findall(Item, Goal, Items),
    result(Operation, Items, Result).

%! aggregate_all(+Spec, +Discriminator, :Goal, -Result): As aggregate_all/3, over the solutions
%  that differ in Discriminator or in what Spec takes from them.
aggregate_all(Spec, Discriminator, Goal, Result) :-
    plan(Spec, Operation, Item),
    findall(Discriminator-Item, Goal, Found),
    sort(Found, Pairs),
    pairs_values(Pairs, Items),
    result(Operation, Items, Result).

%! aggregate(+Spec, :Goal, -Result): As aggregate_all/3, for each group that bagof/3 makes.
aggregate(Spec, Goal, Result) :-
    plan(Spec, Operation, Item),
    bagof(Item, Goal, Items),
    result(Operation, Items, Result).

%! aggregate(+Spec, +Discriminator, :Goal, -Result): As aggregate_all/4, for each group.
aggregate(Spec, Discriminator, Goal, Result) :-
    plan(Spec, Operation, Item),
    setof(Discriminator-Item, Goal, Pairs),
    pairs_values(Pairs, Items),
    result(Operation, Items, Result).

% Item is what Operation needs of each solution.
plan(Spec, Operation, Item) :-
    (   compound(Spec), \+ operation(Spec, _, _)
    ->  Spec =.. [Name|Specs],
        maplist(simple_plan, Specs, Operations, Item),
        Operation = each(Name, Operations)
    ;   simple_plan(Spec, Operation, Item)
    ).

simple_plan(Spec, Operation, Item) :-
    (   var(Spec) -> instantiation_error(Spec)
    ;   operation(Spec, Operation, Item) -> true
    ;   domain_error(aggregate_template, Spec)
    ).

operation(count, sum, 1).
operation(sum(X), sum, X).
operation(bag(X), bag, X).
operation(set(X), set, X).
operation(max(X), max, X).
operation(min(X), min, X).
operation(max(X, Witness), max_witness, X-Witness).
operation(min(X, Witness), min_witness, X-Witness).

result(sum, Items, Sum) :- !, sum_list(Items, Sum).
result(bag, Items, Bag) :- !, Bag = Items.
result(set, Items, Set) :- !, sort(Items, Set).
result(each(Name, Operations), Rows, Result) :-
    !,
    foldl(column_result, Operations, Results, Rows, _),
    Result =.. [Name|Results].
result(Operation, [Item|Items], Result) :-
    foldl(step(Operation), [Item|Items], none, Best),
    Result = Best.

column_result(Operation, Result, Rows, Rests) :-
    maplist(first_and_rest, Rows, Column, Rests),
    result(Operation, Column, Result).

first_and_rest([First|Rest], First, Rest).

step(max, X, Best0, Best) :- ( Best0 == none -> Best is X ; Best is max(Best0, X) ).
step(min, X, Best0, Best) :- ( Best0 == none -> Best is X ; Best is min(Best0, X) ).
step(max_witness, X-Witness, Best0, Best) :-
    Value is X,
    (   Best0 = max(Max, _), Value =< Max -> Best = Best0 ; Best = max(Value, Witness) ).
step(min_witness, X-Witness, Best0, Best) :-
    Value is X,
    (   Best0 = min(Min, _), Value >= Min -> Best = Best0 ; Best = min(Value, Witness) ).

%! foreach(:Generator, :Goal): The conjunction of Goal for each solution of Generator. Unlike
%  forall/2, it keeps the bindings and constraints of the variables that are only in Goal.
foreach(Generator, Goal) :-
    term_variables(Generator, Generated),
    variables_outside(Goal, Generated, Shared),
    variables_outside(Goal, Shared, Varying),
    findall(Varying, Generator, Solutions),
    copy_term_nat(instance(Varying, Shared, Goal), Pattern),
    prove_each(Solutions, Shared, Pattern).

prove_each([], _, _).
prove_each([Values|Solutions], Shared, Pattern) :-
    copy_term(Pattern, instance(Values, Shared, Goal)),
    call(Goal),
    prove_each(Solutions, Shared, Pattern).

variables_outside(Term, Excluded, Variables) :-
    term_variables(Excluded, Known),
    term_variables(Known-Term, All),
    append(Known, Variables, All).

%! free_variables(:Goal, +Template, +Known, -Free): Free is Known and the variables of Goal that are
%  not in Template, not quantified and not under a negation.
free_variables(Goal, Template, Known, Free) :-
    free(Template, Goal, Known, Reversed),
    append(Added, Known, Reversed),
    !,
    reverse(Added, New),
    append(Known, New, Free).

free(Bound, Term, Free0, Free) :-
    (   var(Term)
    ->  (   free_of_var(Term, Bound-Free0) -> Free = [Term|Free0] ; Free = Free0 )
    ;   ( atomic(Term) ; Term = (\+ _) ; Term = not(_) )
    ->  Free = Free0
    ;   quantifier(Term, Hidden, Inner)
    ->  free(Hidden-Bound, Inner, Free0, Free)
    ;   compound_name_arguments(Term, _, Arguments),
        foldl(free(Bound), Arguments, Free0, Free)
    ).

quantifier(Hidden^Goal, Hidden, Goal).
quantifier(bagof(Hidden, Goal, Bag), Hidden, Goal-Bag).
quantifier(setof(Hidden, Goal, Set), Hidden, Goal-Set).
