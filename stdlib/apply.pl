% Applying a goal to the elements of lists.
:- module(apply,
          [ convlist/3, exclude/3, foldl/4, foldl/5, foldl/6, foldl/7, include/3, maplist/2,
            maplist/3, maplist/4, maplist/5, maplist/6, maplist/7, partition/4, partition/5,
            scanl/4, scanl/5, scanl/6, scanl/7
          ]).

:- meta_predicate
    convlist(2, +, -), exclude(1, +, -), include(1, +, -),
    partition(1, +, -, -), partition(2, +, -, -, -),
    maplist(1, ?), maplist(2, ?, ?),
    maplist(3, ?, ?, ?), maplist(4, ?, ?, ?, ?),
    maplist(5, ?, ?, ?, ?, ?), maplist(6, ?, ?, ?, ?, ?, ?),
    foldl(3, ?, +, -), foldl(4, ?, ?, +, -),
    foldl(5, ?, ?, ?, +, -), foldl(6, ?, ?, ?, ?, +, -),
    scanl(3, ?, +, -), scanl(4, ?, ?, +, -),
    scanl(5, ?, ?, ?, +, -), scanl(6, ?, ?, ?, ?, +, -).

%! maplist(:Goal, ?As): Goal holds for each element of As.
maplist(Goal, As) :- map(As, Goal).

map([], _).
map([A|As], Goal) :-
    call(Goal, A),
    map(As, Goal).

%! maplist(:Goal, ?As, ?Bs): Goal holds for the elements at each position.
maplist(Goal, As, Bs) :- map(As, Bs, Goal).

map([], [], _).
map([A|As], [B|Bs], Goal) :-
    call(Goal, A, B),
    map(As, Bs, Goal).

%! maplist(:Goal, ?As, ?Bs, ?Cs): Goal holds for the elements at each position.
maplist(Goal, As, Bs, Cs) :- map(As, Bs, Cs, Goal).

map([], [], [], _).
map([A|As], [B|Bs], [C|Cs], Goal) :-
    call(Goal, A, B, C),
    map(As, Bs, Cs, Goal).

%! maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds): Goal holds for the elements at each position.
maplist(Goal, As, Bs, Cs, Ds) :- map(As, Bs, Cs, Ds, Goal).

map([], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :-
    call(Goal, A, B, C, D),
    map(As, Bs, Cs, Ds, Goal).

%! maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es): Goal holds for the elements at each position.
maplist(Goal, As, Bs, Cs, Ds, Es) :- map(As, Bs, Cs, Ds, Es, Goal).

map([], [], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], Goal) :-
    call(Goal, A, B, C, D, E),
    map(As, Bs, Cs, Ds, Es, Goal).

%! maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es, ?Fs): Goal holds for the elements at each position.
maplist(Goal, As, Bs, Cs, Ds, Es, Fs) :- map(As, Bs, Cs, Ds, Es, Fs, Goal).

map([], [], [], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], Goal) :-
    call(Goal, A, B, C, D, E, F),
    map(As, Bs, Cs, Ds, Es, Fs, Goal).

%! foldl(:Goal, ?As, +V0, -V): Thread a value through call(Goal, A, Before, After) for each A.
foldl(Goal, As, V0, V) :- fold(As, Goal, V0, V).

fold([], _, V, V).
fold([A|As], Goal, V0, V) :-
    call(Goal, A, V0, V1),
    fold(As, Goal, V1, V).

%! foldl(:Goal, ?As, ?Bs, +V0, -V): As foldl/4, over two lists.
foldl(Goal, As, Bs, V0, V) :- fold(As, Bs, Goal, V0, V).

fold([], [], _, V, V).
fold([A|As], [B|Bs], Goal, V0, V) :-
    call(Goal, A, B, V0, V1),
    fold(As, Bs, Goal, V1, V).

%! foldl(:Goal, ?As, ?Bs, ?Cs, +V0, -V): As foldl/4, over three lists.
foldl(Goal, As, Bs, Cs, V0, V) :- fold(As, Bs, Cs, Goal, V0, V).

fold([], [], [], _, V, V).
fold([A|As], [B|Bs], [C|Cs], Goal, V0, V) :-
    call(Goal, A, B, C, V0, V1),
    fold(As, Bs, Cs, Goal, V1, V).

%! foldl(:Goal, ?As, ?Bs, ?Cs, ?Ds, +V0, -V): As foldl/4, over four lists.
foldl(Goal, As, Bs, Cs, Ds, V0, V) :- fold(As, Bs, Cs, Ds, Goal, V0, V).

fold([], [], [], [], _, V, V).
fold([A|As], [B|Bs], [C|Cs], [D|Ds], Goal, V0, V) :-
    call(Goal, A, B, C, D, V0, V1),
    fold(As, Bs, Cs, Ds, Goal, V1, V).

%! scanl(:Goal, ?As, +V0, -Vs): As foldl/4, but Vs lists V0 and every later value.
scanl(Goal, As, V0, [V0|Vs]) :- scan(As, Goal, V0, Vs).

scan([], _, _, []).
scan([A|As], Goal, V0, [V|Vs]) :-
    call(Goal, A, V0, V),
    scan(As, Goal, V, Vs).

%! scanl(:Goal, ?As, ?Bs, +V0, -Vs): As scanl/4, over two lists.
scanl(Goal, As, Bs, V0, [V0|Vs]) :- scan(As, Bs, Goal, V0, Vs).

scan([], [], _, _, []).
scan([A|As], [B|Bs], Goal, V0, [V|Vs]) :-
    call(Goal, A, B, V0, V),
    scan(As, Bs, Goal, V, Vs).

%! scanl(:Goal, ?As, ?Bs, ?Cs, +V0, -Vs): As scanl/4, over three lists.
scanl(Goal, As, Bs, Cs, V0, [V0|Vs]) :- scan(As, Bs, Cs, Goal, V0, Vs).

scan([], [], [], _, _, []).
scan([A|As], [B|Bs], [C|Cs], Goal, V0, [V|Vs]) :-
    call(Goal, A, B, C, V0, V),
    scan(As, Bs, Cs, Goal, V, Vs).

%! scanl(:Goal, ?As, ?Bs, ?Cs, ?Ds, +V0, -Vs): As scanl/4, over four lists.
scanl(Goal, As, Bs, Cs, Ds, V0, [V0|Vs]) :- scan(As, Bs, Cs, Ds, Goal, V0, Vs).

scan([], [], [], [], _, _, []).
scan([A|As], [B|Bs], [C|Cs], [D|Ds], Goal, V0, [V|Vs]) :-
    call(Goal, A, B, C, D, V0, V),
    scan(As, Bs, Cs, Ds, Goal, V, Vs).

%! include(:Test, +List, -Passed): Passed holds the elements for which Test succeeds.
include(Test, List, Passed) :- split(List, Test, Passed, _).

%! exclude(:Test, +List, -Failed): Failed holds the elements for which Test fails.
exclude(Test, List, Failed) :- split(List, Test, _, Failed).

%! partition(:Test, +List, -Passed, -Failed): Split List by whether Test succeeds.
partition(Test, List, Passed, Failed) :- split(List, Test, Passed, Failed).

split([], _, [], []).
split([X|Xs], Test, Passed, Failed) :-
    (   call(Test, X)
    ->  Passed = [X|Later],
        split(Xs, Test, Later, Failed)
    ;   Failed = [X|Later],
        split(Xs, Test, Passed, Later)
    ).

%! partition(:Rank, +List, -Less, -Equal, -Greater): Split List by the <, = or > that
%  call(Rank, X, Order) gives.
partition(Rank, List, Less, Equal, Greater) :- split(List, Rank, Less, Equal, Greater).

split([], _, [], [], []).
split([X|Xs], Rank, Less, Equal, Greater) :-
    call(Rank, X, Order),
    (   Order = (<)
    ->  Less = [X|Later],
        split(Xs, Rank, Later, Equal, Greater)
    ;   Order = (=)
    ->  Equal = [X|Later],
        split(Xs, Rank, Less, Later, Greater)
    ;   Order = (>)
    ->  Greater = [X|Later],
        split(Xs, Rank, Less, Equal, Later)
    ;   throw(error(type_error(oneof([<, =, >]), Order), context(apply:partition/5, _)))
    ).

%! convlist(:Goal, +Xs, -Ys): As maplist/3, leaving out the elements for which Goal fails.
convlist(Goal, Xs, Ys) :- convert(Xs, Goal, Ys).

convert([], _, []).
convert([X|Xs], Goal, Ys) :-
    (   call(Goal, X, Y)
    ->  Ys = [Y|Later]
    ;   Ys = Later
    ),
    convert(Xs, Goal, Later).
