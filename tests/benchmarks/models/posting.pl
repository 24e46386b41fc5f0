% A grid of 100 by 100 with 30,000 constraints and next to no search.
:- use_module(library(clpfd)).

bench(Sum) :-
    length(Rows, 100), maplist(same_length(Rows), Rows), append(Rows, Cells), Cells ins 0..9,
    rows(Rows), once(label(Cells)), sum_list(Cells, Sum).

rows([_]).
rows([Upper,Lower|Rows]) :- cells(Upper, Lower), rows([Lower|Rows]).

cells([_], [_]).
cells([A,B|As], [C,D|Cs]) :-
    A #\= B, A + C #=< 15, A + B + C + D #>= 3,
    cells([B|As], [D|Cs]).
