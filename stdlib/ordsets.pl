% Sets as lists in standard order without duplicates.
:- module(ordsets,
          [ is_ordset/1, list_to_ord_set/2, ord_add_element/3, ord_del_element/3, ord_disjoint/2,
            ord_empty/1, ord_intersect/2, ord_intersect/3, ord_intersection/2, ord_intersection/3,
            ord_intersection/4, ord_memberchk/2, ord_selectchk/3, ord_seteq/2, ord_subset/2,
            ord_subtract/3, ord_symdiff/3, ord_union/2, ord_union/3, ord_union/4
          ]).

%! is_ordset(@Term): Term is a list in strictly ascending order.
is_ordset(Term) :- is_list(Term), sort(Term, Sorted), Sorted == Term.

%! list_to_ord_set(+List, -Set): Set has the elements of List.
list_to_ord_set(List, Set) :- sort(List, Set).

%! ord_empty(?Set): Set is empty.
ord_empty([]).

%! ord_seteq(+Set1, +Set2): The sets are identical.
ord_seteq(Set1, Set2) :- Set1 == Set2.

%! ord_memberchk(+Element, +Set): Element is identical to a member of Set.
ord_memberchk(X, [Y|Ys]) :- ( X @> Y -> ord_memberchk(X, Ys) ; X == Y ).

%! ord_add_element(+Set0, +Element, -Set): Set is Set0 with Element.
ord_add_element(Set0, X, Set) :- ord_union(Set0, [X], Set).

%! ord_del_element(+Set0, +Element, -Set): Set is Set0 without Element.
ord_del_element(Set0, X, Set) :- ord_subtract(Set0, [X], Set).

%! ord_selectchk(+Element, ?Set, ?Rest): Set is Rest with Element, which is not in Rest.
ord_selectchk(X, Set, Rest) :-
    (   is_list(Set)
    ->  selectchk(X, Set, Others),
        Rest = Others
    ;   \+ ord_memberchk(X, Rest),
        ord_add_element(Rest, X, Set)
    ).

%! ord_subset(+Subset, +Set): Every element of Subset is in Set.
ord_subset([], _).
ord_subset([X|Xs], [Y|Ys]) :-
    (   X == Y -> ord_subset(Xs, Ys) ; X @> Y, ord_subset([X|Xs], Ys) ).

%! ord_intersect(+Set1, +Set2): The sets have an element in common.
ord_intersect([X|Xs], [Y|Ys]) :-
    (   X == Y -> true
    ;   X @< Y -> ord_intersect(Xs, [Y|Ys])
    ;   ord_intersect([X|Xs], Ys)
    ).

%! ord_disjoint(+Set1, +Set2): The sets have no element in common.
ord_disjoint(Set1, Set2) :- \+ ord_intersect(Set1, Set2).

%! ord_intersect(+Set1, +Set2, -Common): As ord_intersection/3.
ord_intersect(Set1, Set2, Common) :- ord_intersection(Set1, Set2, Common).

%! ord_intersection(+Sets, -Common): Common has the elements that are in all of Sets.
ord_intersection([Set|Sets], Common) :- foldl(ord_intersection, Sets, Set, Common).

%! ord_intersection(+Set1, +Set2, -Common): Common has the elements that are in both.
ord_intersection([], _, []).
ord_intersection([X|Xs], Set, Common) :-
    (   Set = [Y|Ys]
    ->  (   X == Y -> Common = [X|More], ord_intersection(Xs, Ys, More)
        ;   X @< Y -> ord_intersection(Xs, Set, Common)
        ;   ord_intersection([X|Xs], Ys, Common)
        )
    ;   Set = [], Common = []
    ).

%! ord_intersection(+Set1, +Set2, -Common, -Others): Others is the rest of Set2.
ord_intersection(Set1, Set2, Common, Others) :-
    ord_intersection(Set1, Set2, Common),
    ord_subtract(Set2, Set1, Others).

%! ord_subtract(+Set1, +Set2, -Rest): Rest has the elements of Set1 that are not in Set2.
ord_subtract([], _, []).
ord_subtract([X|Xs], Set, Rest) :-
    (   Set = [Y|Ys]
    ->  (   X == Y -> ord_subtract(Xs, Ys, Rest)
        ;   X @< Y -> Rest = [X|More], ord_subtract(Xs, Set, More)
        ;   ord_subtract([X|Xs], Ys, Rest)
        )
    ;   Set = [], Rest = [X|Xs]
    ).

%! ord_symdiff(+Set1, +Set2, -Difference): Difference has the elements that are in just one.
ord_symdiff(Set1, Set2, Difference) :-
    ord_subtract(Set1, Set2, Only1),
    ord_subtract(Set2, Set1, Only2),
    ord_union(Only1, Only2, Difference).

%! ord_union(+Sets, -Union): Union has the elements that are in any of Sets.
ord_union(Sets, Union) :- append(Sets, All), sort(All, Union).

%! ord_union(+Set1, +Set2, -Union): Union has the elements that are in either.
ord_union([], Set, Set).
ord_union([X|Xs], Set, Union) :-
    (   Set = [Y|Ys]
    ->  (   X @< Y -> Union = [X|More], ord_union(Xs, Set, More)
        ;   X == Y -> Union = [X|More], ord_union(Xs, Ys, More)
        ;   Union = [Y|More], ord_union([X|Xs], Ys, More)
        )
    ;   Set = [], Union = [X|Xs]
    ).

%! ord_union(+Set1, +Set2, -Union, -New): New has the elements of Set2 that are not in Set1.
ord_union(Set1, Set2, Union, New) :-
    ord_union(Set1, Set2, Union),
    ord_subtract(Set2, Set1, New).
