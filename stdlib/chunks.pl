% Collecting solutions a few at a time.
:- module(chunks, [findnsols/4, findnsols/5]).

:- meta_predicate findnsols(+, ?, 0, -), findnsols(+, ?, 0, -, ?).

%! findnsols(+N, +Template, :Goal, -List): As findall/3 for the first N solutions, and on
%  backtracking for the next N. N may be count(N), which nb_setarg/3 can change between chunks.
findnsols(Size, Template, Goal, List) :- findnsols(Size, Template, Goal, List, []).

%! findnsols(+N, +Template, :Goal, -List, ?Tail): As findnsols/4, with List ending in Tail.
findnsols(Size, Template, Goal, List, Tail) :-
    ( compound(Size), Size = count(N) -> Count = Size ; N = Size, Count = count(N) ),
    succ(N, _),  % raises unless N is a natural number
    (   N =:= 0
    ->  List = Tail
    ;   copy_term(Template-Goal, Item-Search),
        chunk(Count, Item, Search, Reversed),
        foldl(prepend, Reversed, Tail, List)
    ).

prepend(Item, List, [Item|List]).

chunk(Count, Item, Search, Reversed) :-
    State = found(0, []),
    (   call_cleanup(Search, Done = true),
        add(State, Item, Length),
        (   Done == true
        ->  !,
            arg(2, State, Reversed)
        ;   arg(1, Count, N),
            Length >= N,
            arg(2, State, Reversed),
            nb_setarg(1, State, 0),
            nb_setarg(2, State, [])
        )
    ;   arg(2, State, Reversed)
    ).

% Only the new cell is copied; the earlier ones are linked behind it.
add(State, Item, Length) :-
    State = found(Before, Earlier),
    Length is Before + 1,
    nb_setarg(1, State, Length),
    nb_setarg(2, State, [Item]),
    arg(2, State, Cell),
    nb_linkarg(2, Cell, Earlier).
