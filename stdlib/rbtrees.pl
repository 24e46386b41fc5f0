% The interface of red-black trees, on the balanced trees of library(assoc).
:- module(rbtrees,
          [ is_rbtree/1, list_to_rbtree/2, ord_list_to_rbtree/2, rb_apply/4, rb_clone/3,
            rb_del_max/4, rb_del_min/4, rb_delete/3, rb_delete/4, rb_empty/1, rb_fold/4, rb_in/3,
            rb_insert/4, rb_insert_new/4, rb_keys/2, rb_lookup/3, rb_map/2, rb_map/3, rb_max/3,
            rb_min/3, rb_new/1, rb_next/4, rb_partial_map/4, rb_previous/4, rb_size/2, rb_update/4,
            rb_update/5, rb_visit/2
          ]).

:- meta_predicate
    rb_apply(+, +, 2, -), rb_fold(3, +, +, -), rb_map(+, 1), rb_map(+, 2, -),
    rb_partial_map(+, +, 2, -).

%! rb_new(-Tree): Tree has no keys.
rb_new(rb(t)).

%! rb_empty(?Tree): Tree has no keys.
rb_empty(rb(t)).

%! is_rbtree(@Term): Term is a valid tree.
is_rbtree(Term) :- nonvar(Term), Term = rb(A), is_assoc(A).

%! rb_lookup(+Key, -Value, +Tree): Key has Value.
rb_lookup(Key, Value, rb(A)) :- get_assoc(Key, A, Value).

%! rb_in(?Key, ?Value, +Tree): Key has Value, in ascending order of keys.
rb_in(Key, Value, rb(A)) :- gen_assoc(Key, A, Value).

%! rb_min(+Tree, -Key, -Value): Key is the least key.
rb_min(rb(A), Key, Value) :- min_assoc(A, Key, Value).

%! rb_max(+Tree, -Key, -Value): Key is the greatest key.
rb_max(rb(A), Key, Value) :- max_assoc(A, Key, Value).

%! rb_next(+Tree, +Key, -Next, -Value): Next is the key after Key, which is in Tree.
rb_next(rb(A), Key, Next, Value) :-
    get_assoc(Key, A, _),
    above(A, Key, none, Next-Value).

above(t, _, Best, Best).
above(t(K, V, _, L, R), Key, Best0, Best) :-
    (   K @> Key -> above(L, Key, K-V, Best) ; above(R, Key, Best0, Best) ).

%! rb_previous(+Tree, +Key, -Previous, -Value): Previous is the key before Key, which is in Tree.
rb_previous(rb(A), Key, Previous, Value) :-
    get_assoc(Key, A, _),
    below(A, Key, none, Previous-Value).

below(t, _, Best, Best).
below(t(K, V, _, L, R), Key, Best0, Best) :-
    (   K @< Key -> below(R, Key, K-V, Best) ; below(L, Key, Best0, Best) ).

%! rb_insert(+Tree0, +Key, ?Value, -Tree): Tree is Tree0 with Value for Key.
rb_insert(rb(A), Key, Value, rb(B)) :- put_assoc(Key, A, Value, B).

%! rb_insert_new(+Tree0, +Key, ?Value, -Tree): As rb_insert/4, but fails if Key is in Tree0.
rb_insert_new(rb(A), Key, Value, rb(B)) :-
    \+ get_assoc(Key, A, _),
    put_assoc(Key, A, Value, B).

%! rb_update(+Tree0, +Key, ?Value, -Tree): As rb_insert/4, but fails unless Key is in Tree0.
rb_update(Tree0, Key, Value, Tree) :- rb_update(Tree0, Key, _, Value, Tree).

%! rb_update(+Tree0, +Key, ?Old, ?New, -Tree): Tree has New for Key, where Tree0 has Old.
rb_update(rb(A), Key, Old, New, rb(B)) :- get_assoc(Key, A, Old, B, New).

%! rb_apply(+Tree0, +Key, :Goal, -Tree): Replace the value of Key by call(Goal, Old, New).
rb_apply(Tree0, Key, Goal, Tree) :-
    rb_update(Tree0, Key, Old, New, Tree),
    call(Goal, Old, New).

%! rb_delete(+Tree0, +Key, -Tree): Tree is Tree0 without Key.
rb_delete(Tree0, Key, Tree) :- rb_delete(Tree0, Key, _, Tree).

%! rb_delete(+Tree0, +Key, -Value, -Tree): Tree is Tree0 without Key, which had Value.
rb_delete(rb(A), Key, Value, rb(B)) :- del_assoc(Key, A, Value, B).

%! rb_del_min(+Tree0, -Key, -Value, -Tree): Tree is Tree0 without its least Key.
rb_del_min(rb(A), Key, Value, rb(B)) :- del_min_assoc(A, Key, Value, B).

%! rb_del_max(+Tree0, -Key, -Value, -Tree): Tree is Tree0 without its greatest Key.
rb_del_max(rb(A), Key, Value, rb(B)) :- del_max_assoc(A, Key, Value, B).

%! rb_visit(+Tree, -Pairs): The Key-Value pairs, in ascending order of keys.
rb_visit(rb(A), Pairs) :- assoc_to_list(A, Pairs).

%! rb_keys(+Tree, -Keys): The keys, in ascending order.
rb_keys(rb(A), Keys) :- assoc_to_keys(A, Keys).

%! rb_size(+Tree, -Size): The number of keys.
rb_size(Tree, Size) :- rb_visit(Tree, Pairs), length(Pairs, Size).

%! rb_map(+Tree, :Goal): Goal holds for each value.
rb_map(rb(A), Goal) :- map_assoc(Goal, A).

%! rb_map(+Tree0, :Goal, -Tree): The keys are the same, and Goal relates their values.
rb_map(rb(A), Goal, rb(B)) :- map_assoc(Goal, A, B).

%! rb_partial_map(+Tree0, +Keys, :Goal, -Tree): As rb_map/3, changing only the values of Keys.
rb_partial_map(Tree0, Keys, Goal, Tree) :- foldl(apply_if_present(Goal), Keys, Tree0, Tree).

apply_if_present(Goal, Key, Tree0, Tree) :-
    (   rb_lookup(Key, _, Tree0) -> rb_apply(Tree0, Key, Goal, Tree) ; Tree = Tree0 ).

%! rb_fold(:Goal, +Tree, +V0, -V): As foldl/4, over the Key-Value pairs.
rb_fold(Goal, Tree, V0, V) :- rb_visit(Tree, Pairs), foldl(Goal, Pairs, V0, V).

%! rb_clone(+Tree, -Clone, -Pairs): Clone has the keys of Tree with fresh values, listed in Pairs.
rb_clone(Tree, Clone, Pairs) :- rb_map(Tree, unrelated, Clone), rb_visit(Clone, Pairs).

unrelated(_, _).

%! list_to_rbtree(+Pairs, -Tree): Tree holds the Key-Value Pairs; the first value of a key is kept.
list_to_rbtree(Pairs, rb(A)) :- sort(1, @<, Pairs, Sorted), ord_list_to_assoc(Sorted, A).

%! ord_list_to_rbtree(+Pairs, -Tree): As list_to_rbtree/2, for keys in ascending order.
ord_list_to_rbtree(Pairs, Tree) :- list_to_rbtree(Pairs, Tree).
