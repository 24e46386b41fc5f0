% Place N queens on an N by N board so that none attacks another.
%
%     clp examples/queens.pl -g main
%     clp examples/queens.pl --query "queens(6, Qs), label(Qs)"

:- use_module(library(clpfd)).

% Qs holds the row of the queen in each column.
queens(N, Qs) :-
    length(Qs, N),
    Qs ins 1..N,
    safe(Qs).

safe([]).
safe([Q|Qs]) :- foldl(spares(Q), Qs, 1, _), safe(Qs).

spares(Q, R, Distance, Next) :-
    Q #\= R,
    abs(Q - R) #\= Distance,
    Next is Distance + 1.

main :-
    queens(8, Qs),
    labeling([ff], Qs),
    forall(between(1, 8, Row), print_row(Qs, Row)).

print_row(Qs, Row) :-
    maplist(square(Row), Qs, Squares),
    atomic_list_concat(Squares, ' ', Line),
    writeln(Line).

square(Row, Q, Square) :- ( Q =:= Row -> Square = 'Q' ; Square = '.' ).
