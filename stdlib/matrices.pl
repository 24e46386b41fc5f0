:- module(matrices, [transpose/2]).

%! transpose(+Rows, ?Columns): Columns are the columns of the matrix Rows, a list of equal lists.
transpose(Rows, Columns) :-
    (   is_list(Rows), all_lists(Rows)
    ->  true
    ;   must_be(list(list), Rows)
    ),
    (   Rows = [First|_]
    ->  first_columns(First, Rows, Columns)
    ;   Columns = []
    ).

all_lists([]).
all_lists([Row|Rows]) :- is_list(Row), all_lists(Rows).

first_columns([], Rows, []) :- maplist(=([]), Rows).
first_columns([_|Width], Rows, [Column|Columns]) :-
    heads_and_tails(Rows, Column, Rests),
    first_columns(Width, Rests, Columns).

heads_and_tails([], [], []).
heads_and_tails([[Head|Tail]|Rows], [Head|Heads], [Tail|Tails]) :-
    heads_and_tails(Rows, Heads, Tails).
