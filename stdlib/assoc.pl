% Association lists, as AVL trees.
:- module(assoc,
          [ assoc_to_keys/2, assoc_to_list/2, assoc_to_values/2, del_assoc/4, del_max_assoc/4,
            del_min_assoc/4, empty_assoc/1, gen_assoc/3, get_assoc/3, get_assoc/5, is_assoc/1,
            list_to_assoc/2, map_assoc/2, map_assoc/3, max_assoc/3, min_assoc/3,
            ord_list_to_assoc/2, put_assoc/4
          ]).

% A tree is t or t(Key, Value, Tilt, Left, Right). Tilt is < if Left is the taller, > if Right is,
% and - if they are level.

:- meta_predicate map_assoc(1, ?), map_assoc(2, ?, ?).

%! empty_assoc(?Assoc): Assoc has no keys.
empty_assoc(t).

%! is_assoc(@Term): Term is a balanced tree with its keys in order.
is_assoc(Term) :-
    height(Term, _),
    assoc_to_keys(Term, Keys),
    is_ordset(Keys).

height(Tree, Height) :-
    nonvar(Tree),
    (   Tree == t
    ->  Height = 0
    ;   Tree = t(_, _, Tilt, L, R),
        height(L, HL),
        height(R, HR),
        abs(HL - HR) =< 1,
        tilt(HL, HR, Expected),
        Tilt == Expected,
        Height is max(HL, HR) + 1
    ).

tilt(HL, HR, Tilt) :- ( HL > HR -> Tilt = (<) ; HL < HR -> Tilt = (>) ; Tilt = (-) ).

expect_tree(Tree) :-
    (   var(Tree) -> instantiation_error(Tree)
    ;   Tree = t(_, _, _, _, _) -> true
    ;   Tree == t -> true
    ;   type_error(btree, Tree)
    ).

%! get_assoc(+Key, +Assoc, -Value): Key has Value in Assoc.
get_assoc(Key, Assoc, Value) :-
    expect_tree(Assoc),
    lookup(Assoc, Key, Value).

lookup(t(K, V, _, L, R), Key, Value) :-
    (   Key @< K -> lookup(L, Key, Value)
    ;   Key == K -> Value = V
    ;   lookup(R, Key, Value)
    ).

%! get_assoc(+Key, +Assoc0, ?Old, -Assoc, ?New): Assoc has New for Key, where Assoc0 has Old.
get_assoc(Key, Assoc0, Old, Assoc, New) :-
    get_assoc(Key, Assoc0, Old),
    put_assoc(Key, Assoc0, New, Assoc).

%! gen_assoc(?Key, +Assoc, ?Value): Key has Value in Assoc, in ascending order of keys.
gen_assoc(Key, Assoc, Value) :-
    expect_tree(Assoc),
    (   ground(Key) -> lookup(Assoc, Key, Value) ; entry(Assoc, Key, Value) ).

entry(t(K, V, _, L, R), Key, Value) :-
    (   entry(L, Key, Value)
    ;   Key = K, Value = V
    ;   entry(R, Key, Value)
    ).

%! put_assoc(+Key, +Assoc0, +Value, -Assoc): Assoc is Assoc0 with Value for Key.
put_assoc(Key, Assoc0, Value, Assoc) :-
    expect_tree(Assoc0),
    with(Assoc0, Key, Value, Tree, _),
    Assoc = Tree.

with(t, Key, Value, t(Key, Value, -, t, t), taller).
with(t(K, V, Tilt, L, R), Key, Value, Tree, Change) :-
    (   Key @< K
    ->  with(L, Key, Value, L1, Below),
        changed(Below, <, >, t(K, V, Tilt, L1, R), Tree, Change)
    ;   Key == K
    ->  Tree = t(K, Value, Tilt, L, R),
        Change = same
    ;   with(R, Key, Value, R1, Below),
        changed(Below, >, <, t(K, V, Tilt, L, R1), Tree, Change)
    ).

% Balance a node whose subtree on Side has changed in height, and tell how its own height changes.
changed(same, _, _, Tree, Tree, same).
changed(taller, Side, _, Node, Tree, Change) :-
    leaned(Node, Side, Tree),
    (   Tree = t(_, _, -, _, _) -> Change = same ; Change = taller ).
changed(shorter, _, Other, Node, Tree, Change) :-
    leaned(Node, Other, Tree),
    (   Tree = t(_, _, -, _, _) -> Change = shorter ; Change = same ).

leaned(t(K, V, Tilt, L, R), Side, Tree) :-
    (   Tilt == (-) -> Tree = t(K, V, Side, L, R)
    ;   Tilt \== Side -> Tree = t(K, V, -, L, R)
    ;   Side == (<) -> L = t(LK, LV, T, A, B), raise_left(T, A, LK, LV, B, K, V, R, Tree)
    ;   R = t(RK, RV, T, B, C), raise_right(T, L, K, V, B, RK, RV, C, Tree)
    ).

% The arguments are the tilt of the taller child, then the subtrees and entries from left to right.
raise_left(<, A, J, U, B, K, V, C, t(J, U, -, A, t(K, V, -, B, C))).
raise_left(-, A, J, U, B, K, V, C, t(J, U, >, A, t(K, V, <, B, C))).
raise_left(>, A, J, U, B, K, V, C, Tree) :- raise_middle(B, A, J, U, K, V, C, Tree).

raise_right(>, A, J, U, B, K, V, C, t(K, V, -, t(J, U, -, A, B), C)).
raise_right(-, A, J, U, B, K, V, C, t(K, V, <, t(J, U, >, A, B), C)).
raise_right(<, A, J, U, B, K, V, C, Tree) :- raise_middle(B, A, J, U, K, V, C, Tree).

raise_middle(t(M, W, T, B1, B2), A, J, U, K, V, C,
             t(M, W, -, t(J, U, TL, A, B1), t(K, V, TR, B2, C))) :-
    split_tilt(T, TL, TR).

split_tilt(<, -, >).
split_tilt(-, -, -).
split_tilt(>, <, -).

%! del_assoc(+Key, +Assoc0, ?Value, -Assoc): Assoc is Assoc0 without Key, which had Value.
del_assoc(Key, Assoc0, Value, Assoc) :-
    without(Assoc0, Key, Value, Tree, _),
    Assoc = Tree.

without(t(K, V, Tilt, L, R), Key, Value, Tree, Change) :-
    (   Key @< K
    ->  without(L, Key, Value, L1, Below),
        changed(Below, <, >, t(K, V, Tilt, L1, R), Tree, Change)
    ;   Key == K
    ->  Value = V,
        joined(Tilt, L, R, Tree, Change)
    ;   without(R, Key, Value, R1, Below),
        changed(Below, >, <, t(K, V, Tilt, L, R1), Tree, Change)
    ).

joined(Tilt, L, R, Tree, Change) :-
    (   L == t
    ->  Tree = R, Change = shorter
    ;   Tilt == (>)
    ->  without_min(R, K, V, R1, Below),
        changed(Below, >, <, t(K, V, Tilt, L, R1), Tree, Change)
    ;   without_max(L, K, V, L1, Below),
        changed(Below, <, >, t(K, V, Tilt, L1, R), Tree, Change)
    ).

%! del_min_assoc(+Assoc0, ?Key, ?Value, -Assoc): Assoc is Assoc0 without its least Key.
del_min_assoc(Assoc0, Key, Value, Assoc) :-
    without_min(Assoc0, Key, Value, Tree, _),
    Assoc = Tree.

without_min(t(K, V, Tilt, L, R), Key, Value, Tree, Change) :-
    (   L == t
    ->  Key = K, Value = V, Tree = R, Change = shorter
    ;   without_min(L, Key, Value, L1, Below),
        changed(Below, <, >, t(K, V, Tilt, L1, R), Tree, Change)
    ).

%! del_max_assoc(+Assoc0, ?Key, ?Value, -Assoc): Assoc is Assoc0 without its greatest Key.
del_max_assoc(Assoc0, Key, Value, Assoc) :-
    without_max(Assoc0, Key, Value, Tree, _),
    Assoc = Tree.

without_max(t(K, V, Tilt, L, R), Key, Value, Tree, Change) :-
    (   R == t
    ->  Key = K, Value = V, Tree = L, Change = shorter
    ;   without_max(R, Key, Value, R1, Below),
        changed(Below, >, <, t(K, V, Tilt, L, R1), Tree, Change)
    ).

%! min_assoc(+Assoc, -Key, -Value): Key is the least key, and has Value.
min_assoc(t(K, V, _, L, _), Key, Value) :-
    (   L == t -> Key = K, Value = V ; min_assoc(L, Key, Value) ).

%! max_assoc(+Assoc, -Key, -Value): Key is the greatest key, and has Value.
max_assoc(t(K, V, _, _, R), Key, Value) :-
    (   R == t -> Key = K, Value = V ; max_assoc(R, Key, Value) ).

%! list_to_assoc(+Pairs, -Assoc): Assoc holds the Key-Value Pairs, whose keys must differ.
list_to_assoc(Pairs, Assoc) :-
    must_be(list, Pairs),
    keysort(Pairs, Sorted),
    (   from_ordered(Sorted, Tree) -> Assoc = Tree ; domain_error(unique_key_pairs, Pairs) ).

%! ord_list_to_assoc(+Pairs, -Assoc): As list_to_assoc/2, for keys in ascending order.
ord_list_to_assoc(Pairs, Assoc) :-
    (   from_ordered(Pairs, Tree) -> Assoc = Tree ; domain_error(key_ordered_pairs, Pairs) ).

from_ordered(Pairs, Tree) :-
    sort(1, @<, Pairs, Sorted),
    Sorted == Pairs,
    length(Pairs, Size),
    built(Size, Tree, _, Pairs, []).

built(0, t, 0, Pairs, Pairs) :- !.
built(Size, t(K, V, Tilt, L, R), Height, Pairs0, Pairs) :-
    Before is Size // 2,
    After is Size - Before - 1,
    built(Before, L, HL, Pairs0, [K-V|Pairs1]),
    built(After, R, HR, Pairs1, Pairs),
    tilt(HL, HR, Tilt),
    Height is HL + 1.

%! assoc_to_list(+Assoc, -Pairs): The Key-Value pairs, in ascending order of keys.
assoc_to_list(Assoc, Pairs) :- entries(Assoc, Pairs, []).

entries(t, Pairs, Pairs).
entries(t(K, V, _, L, R), Pairs0, Pairs) :-
    entries(L, Pairs0, [K-V|Pairs1]),
    entries(R, Pairs1, Pairs).

%! assoc_to_keys(+Assoc, -Keys): The keys, in ascending order.
assoc_to_keys(Assoc, Keys) :-
    entries(Assoc, Pairs, []),
    pairs_keys(Pairs, Keys).

%! assoc_to_values(+Assoc, -Values): The values, in ascending order of their keys.
assoc_to_values(Assoc, Values) :-
    entries(Assoc, Pairs, []),
    pairs_values(Pairs, Values).

%! map_assoc(:Goal, +Assoc): Goal holds for each value.
map_assoc(Goal, Assoc) :-
    assoc_to_values(Assoc, Values),
    maplist(Goal, Values).

%! map_assoc(:Goal, +Assoc0, ?Assoc): The keys are the same, and Goal relates their values.
map_assoc(Goal, Assoc0, Assoc) :- mapped(Assoc0, Goal, Assoc).

mapped(t, _, t).
mapped(t(K, V0, Tilt, L0, R0), Goal, t(K, V, Tilt, L, R)) :-
    mapped(L0, Goal, L),
    call(Goal, V0, V),
    mapped(R0, Goal, R).
