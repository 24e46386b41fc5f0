% Sudoku, on a puzzle that Arto Inkala designed in 2012 to be as hard as he could make it.
%
%     clp examples/sudoku.pl -g main

:- use_module(library(clpfd)).

puzzle([[8,_,_, _,_,_, _,_,_],
        [_,_,3, 6,_,_, _,_,_],
        [_,7,_, _,9,_, 2,_,_],

        [_,5,_, _,_,7, _,_,_],
        [_,_,_, _,4,5, 7,_,_],
        [_,_,_, 1,_,_, _,3,_],

        [_,_,1, _,_,_, _,6,8],
        [_,_,8, 5,_,_, _,1,_],
        [_,9,_, _,_,_, 4,_,_]]).

sudoku(Rows) :-
    append(Rows, Cells),
    Cells ins 1..9,
    transpose(Rows, Columns),
    findall(Row-Column, (member(Row, [0,3,6]), member(Column, [0,3,6])), Corners),
    maplist(box(Rows), Corners, Boxes),
    append([Rows, Columns, Boxes], Groups),
    maplist(all_distinct, Groups),
    labeling([ff], Cells).

box(Rows, Row-Column, Box) :-
    three_after(Row, Rows, Band),
    maplist(three_after(Column), Band, Triples),
    append(Triples, Box).

three_after(Count, List, [A,B,C]) :-
    length(Skipped, Count),
    append(Skipped, [A,B,C|_], List).

main :-
    puzzle(Rows),
    sudoku(Rows),
    forall(member(Row, Rows), format("~w ~w ~w  ~w ~w ~w  ~w ~w ~w~n", Row)).
