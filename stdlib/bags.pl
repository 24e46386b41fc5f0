% Collecting solutions in groups.
:- module(bags, [(^)/2, bagof/3, setof/3]).

:- meta_predicate ^(?, 0), bagof(?, ^, -), setof(?, ^, -).

%! ?Variables ^ :Goal: Run Goal. bagof/3 and setof/3 do not group by Variables.
_ ^ Goal :- call(Goal).

%! bagof(+Template, :Goal, -Bag): Bag holds Template for each solution of Goal, and is not empty.
%  There is one Bag for each binding of the other variables of Goal.
bagof(Template, Quantified, Bag) :-
    unquantified(Quantified, user, Goal, Template, Bound),
    term_variables(Bound, Hidden),
    term_variables(Hidden-Goal, All),
    append(Hidden, Free, All),
    !,
    (   Free == []
    ->  findall(Template, Goal, Found),
        Found \== [],
        Bag = Found
    ;   Key =.. [key|Free],
        findall(Key-Template, Goal, Pairs),
        share_variables(Pairs, _),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        member(Key-Bag, Groups)
    ).

%! setof(+Template, :Goal, -Set): As bagof/3, with each Set sorted and free of duplicates.
setof(Template, Goal, Set) :-
    bagof(Template, Goal, Bag),
    sort(Bag, Set).

unquantified(Goal, Module, Module:Goal, Bound, Bound) :- var(Goal), !.
unquantified(Variables^Inner, Module, Goal, Bound0, Bound) :-
    !,
    unquantified(Inner, Module, Goal, Variables-Bound0, Bound).
unquantified(Module:Inner, _, Goal, Bound0, Bound) :-
    !,
    unquantified(Inner, Module, Goal, Bound0, Bound).
unquantified(Goal, Module, Module:Goal, Bound, Bound).

% Keys that are variants become identical, so that sorting brings them together.
share_variables([], _).
share_variables([Key-_|Pairs], Shared) :-
    term_variables(Key, Shared, _),
    share_variables(Pairs, Shared).
