% Sets of terms that keep their elements on backtracking. Variants count as equal.
:- module(nb_set,
          [ add_nb_set/2, add_nb_set/3, empty_nb_set/1, gen_nb_set/2, nb_set_to_list/2,
            size_nb_set/2
          ]).

% A set is nb_set(Buckets, Size): a hash table that grows when it is full.

%! empty_nb_set(?Set): Set is a new set, or has no elements.
empty_nb_set(Set) :-
    (   var(Set) -> duplicate_term(nb_set(buckets([], [], [], []), 0), Set) ; Set = nb_set(_, 0) ).

%! add_nb_set(+Term, +Set): Add a copy of Term to Set.
add_nb_set(Term, Set) :- add_nb_set(Term, Set, _).

%! add_nb_set(+Term, +Set, ?New): As add_nb_set/2; New is true or false as Term was new or not.
add_nb_set(Term, Set, New) :-
    Set = nb_set(Buckets, Size0),
    copy_term_nat(Term, Plain),
    bucket(Buckets, Plain, Place, Bucket),
    (   member(Known, Bucket), Known =@= Plain
    ->  New = false
    ;   New = true,
        nb_setarg(Place, Buckets, [Plain|Bucket]),
        Size is Size0 + 1,
        nb_setarg(2, Set, Size),
        (   functor(Buckets, _, Size) -> grow(Set) ; true )
    ).

bucket(Buckets, Term, Place, Bucket) :-
    (   ground(Term) -> Key = Term ; copy_term(Term, Key), numbervars(Key, 0, _) ),
    term_hash(Key, Hash),
    functor(Buckets, _, Width),
    Place is Hash mod Width + 1,
    arg(Place, Buckets, Bucket).

grow(Set) :-
    elements(Set, Terms),
    size_nb_set(Set, Size),
    Width is 4 * Size + 1,
    findall([], between(1, Width, _), Empty),
    Buckets =.. [buckets|Empty],
    maplist(rehash(Buckets), Terms),
    nb_setarg(1, Set, Buckets).

rehash(Buckets, Term) :-
    bucket(Buckets, Term, Place, Bucket),
    setarg(Place, Buckets, [Term|Bucket]).

elements(nb_set(Buckets, _), Terms) :- Buckets =.. [_|Lists], append(Lists, Terms).

%! size_nb_set(+Set, -Size): The number of elements.
size_nb_set(nb_set(_, Size), Size).

%! nb_set_to_list(+Set, -List): The elements, in standard order.
nb_set_to_list(Set, List) :- elements(Set, Terms), sort(Terms, List).

%! gen_nb_set(+Set, ?Term): Term is an element, in standard order.
gen_nb_set(Set, Term) :- nb_set_to_list(Set, List), member(Term, List).
