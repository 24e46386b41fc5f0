:- module(matrices, [transpose/2]).

%! transpose(+Rows, ?Columns): Columns are the columns of the matrix Rows, a list of equal lists.
transpose(Rows, Columns) :-
    (   Rows = [First|_]
    ->  first_columns(First, Rows, Columns)
    ;   Rows == []
    ->  Columns = []
    ;   throw(error(type_error(list, Rows), context(transpose/2, _)))
    ).

first_columns([], Rows, []) :- maplist(=([]), Rows).
first_columns([_|Width], Rows, [Column|Columns]) :-
    heads_and_tails(Rows, Column, Rests),
    first_columns(Width, Rests, Columns).

heads_and_tails([], [], []).
heads_and_tails([[Head|Tail]|Rows], [Head|Heads], [Tail|Tails]) :-
    heads_and_tails(Rows, Heads, Tails).
