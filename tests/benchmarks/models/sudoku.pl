% All completions of a Sudoku with too few clues, by all_distinct.
:- use_module(library(clpfd)).

bench(Count) :- findall(x, sudoku(_), Xs), length(Xs, Count).

sudoku(Cells) :-
    Rows = [[8,_,_,_,_,_,_,_,_], [_,_,3,6,_,_,_,_,_], [_,7,_,_,9,_,2,_,_],
            [_,5,_,_,_,7,_,_,_], [_,_,_,_,4,5,7,_,_], [_,_,_,1,_,_,_,3,_],
            [_,_,1,_,_,_,_,6,8], [_,_,8,5,_,_,_,1,_], [_,9,_,_,_,_,_,_,_]],
    append(Rows, Cells), Cells ins 1..9,
    transpose(Rows, Columns), boxes(Rows, Boxes),
    maplist(maplist(all_distinct), [Rows, Columns, Boxes]),
    label(Cells).

boxes([], []).
boxes([[],[],[]|Rows], Boxes) :- boxes(Rows, Boxes).
boxes([[A,B,C|Xs],[D,E,F|Ys],[G,H,I|Zs]|Rows], [[A,B,C,D,E,F,G,H,I]|Boxes]) :-
    boxes([Xs,Ys,Zs|Rows], Boxes).
