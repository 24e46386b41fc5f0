% Sorting by a predicate.
:- module(sort, [predsort/3]).

:- meta_predicate predsort(3, +, -).

%! predsort(:Compare, +List, -Sorted): Sort by call(Compare, Order, A, B), where Order is <, >
%  or =; of two elements that compare as =, the later is dropped.
predsort(Compare, List, Sorted) :-
    length(List, Length),
    sort_front(Length, Compare, List, _, Result),
    !,
    Sorted = Result.

sort_front(Length, Compare, List, Rest, Sorted) :-
    (   Length > 1
    ->  Half is Length // 2,
        Others is Length - Half,
        sort_front(Half, Compare, List, Middle, Left),
        sort_front(Others, Compare, Middle, Rest, Right),
        merge(Left, Right, Compare, Sorted)
    ;   Length =:= 1
    ->  List = [X|Rest],
        Sorted = [X]
    ;   Rest = List,
        Sorted = []
    ).

merge([], Right, _, Right).
merge([X|Xs], Right, Compare, Merged) :-
    (   Right = [Y|Ys]
    ->  call(Compare, Order, X, Y),
        (   Order == (<)
        ->  !,
            Merged = [X|Tail],
            merge(Xs, Right, Compare, Tail)
        ;   Order == (>)
        ->  !,
            Merged = [Y|Tail],
            merge([X|Xs], Ys, Compare, Tail)
        ;   Order == (=),
            !,
            Merged = [X|Tail],
            merge(Xs, Ys, Compare, Tail)
        )
    ;   Merged = [X|Xs]
    ).
