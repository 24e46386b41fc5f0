% Priority queues, as pairing heaps. The least priority in standard order is first.
:- module(heaps,
          [ add_to_heap/4, delete_from_heap/4, empty_heap/1, get_from_heap/4, heap_size/2,
            heap_to_list/2, is_heap/1, list_to_heap/2, merge_heaps/3, min_of_heap/3, min_of_heap/5,
            singleton_heap/3
          ]).

% A heap is heap(Tree, Size), and a tree is nil or t(Key, Priority, Subtrees).

%! empty_heap(?Heap): Heap has no entries.
empty_heap(heap(nil, 0)).

%! singleton_heap(?Heap, ?Priority, ?Key): Heap has just this entry.
singleton_heap(heap(t(Key, Priority, []), 1), Priority, Key).

%! is_heap(@Term): Term is a heap.
is_heap(Term) :-
    nonvar(Term),
    Term = heap(Tree, Size),
    integer(Size),
    (   Tree == nil -> Size =:= 0 ; nonvar(Tree), Tree = t(_, Least, _), is_above(Least, Tree) ).

is_above(Least, Tree) :-
    nonvar(Tree),
    Tree = t(_, Priority, Trees),
    Least @=< Priority,
    is_list(Trees),
    maplist(is_above(Priority), Trees).

%! heap_size(+Heap, -Size): The number of entries.
heap_size(heap(_, Size), Size).

%! add_to_heap(+Heap0, +Priority, ?Key, -Heap): Heap is Heap0 with one more entry.
add_to_heap(Heap0, Priority, Key, Heap) :- merge_heaps(Heap0, heap(t(Key, Priority, []), 1), Heap).

%! merge_heaps(+Heap1, +Heap2, -Heap): Heap has the entries of both.
merge_heaps(heap(A, M), heap(B, N), heap(Tree, Size)) :-
    linked(A, B, Tree),
    Size is M + N.

linked(nil, Tree, Tree).
linked(t(K, P, Below), Other, Tree) :-
    (   Other = t(L, Q, Others), Q @=< P
    ->  Tree = t(L, Q, [t(K, P, Below)|Others])
    ;   Other == nil
    ->  Tree = t(K, P, Below)
    ;   Tree = t(K, P, [Other|Below])
    ).

%! get_from_heap(+Heap0, ?Priority, ?Key, -Heap): Take out the first entry.
get_from_heap(heap(t(Key, Priority, Trees), Size0), Priority, Key, heap(Tree, Size)) :-
    paired(Trees, Tree),
    Size is Size0 - 1.

paired([], nil).
paired([A|Trees], Tree) :-
    (   Trees = [B|More]
    ->  linked(A, B, Pair),
        paired(More, Rest),
        linked(Pair, Rest, Tree)
    ;   Tree = A
    ).

%! min_of_heap(+Heap, ?Priority, ?Key): The first entry.
min_of_heap(heap(t(Key, Priority, _), _), Priority, Key).

%! min_of_heap(+Heap, ?Priority1, ?Key1, ?Priority2, ?Key2): The first two entries.
min_of_heap(Heap, Priority1, Key1, Priority2, Key2) :-
    get_from_heap(Heap, Priority1, Key1, Rest),
    min_of_heap(Rest, Priority2, Key2).

%! delete_from_heap(+Heap0, ?Priority, +Key, -Heap): Take out the first entry that matches.
delete_from_heap(Heap0, Priority, Key, Heap) :-
    get_from_heap(Heap0, P, K, Rest),
    (   P-K = Priority-Key
    ->  Heap = Rest
    ;   delete_from_heap(Rest, Priority, Key, Smaller),
        add_to_heap(Smaller, P, K, Heap)
    ).

%! list_to_heap(+Pairs, -Heap): Heap has the Priority-Key Pairs.
list_to_heap(Pairs, Heap) :- foldl(add_pair, Pairs, heap(nil, 0), Heap).

add_pair(Priority-Key, Heap0, Heap) :- add_to_heap(Heap0, Priority, Key, Heap).

%! heap_to_list(+Heap, -Pairs): The Priority-Key pairs, from first to last.
heap_to_list(Heap, Pairs) :-
    (   get_from_heap(Heap, Priority, Key, Rest)
    ->  Pairs = [Priority-Key|More],
        heap_to_list(Rest, More)
    ;   empty_heap(Heap),
        Pairs = []
    ).
