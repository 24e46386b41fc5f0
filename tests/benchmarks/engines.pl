% The models of engines.py.

queens(N, Qs) :-
    length(Qs, N), Qs ins 1..N, numlist(1, N, Is),
    maplist(diagonals, Qs, Is, Ups, Downs),
    maplist(all_different, [Qs, Ups, Downs]).

diagonals(Q, I, Up, Down) :- Up #= Q + I, Down #= Q - I.

ruler(N, Marks, Length) :-
    length(Marks, N), Top is N*N, Marks ins 0..Top, Marks = [0|_],
    chain(Marks, #<), last(Marks, Length),
    gaps(Marks, Gaps), all_different(Gaps),
    Gaps = [First|_], last(Gaps, Last), First #< Last.

gaps([], []).
gaps([M|Ms], Gaps) :- foldl(gap(M), Ms, Gaps, Rest), gaps(Ms, Rest).

gap(M, N, [Gap|Gaps], Gaps) :- Gap #= N - M.

pigeons(N, Ps) :- length(Ps, N), Holes is N - 1, Ps ins 1..Holes, all_different(Ps).

magic_square(N, Cells) :-
    Top is N*N, Sum is N*(Top + 1)//2, length(Rows, N), maplist(same_length(Rows), Rows),
    append(Rows, Cells), Cells ins 1..Top, all_different(Cells), transpose(Rows, Columns),
    append(Rows, Columns, Lines), maplist(sums_to(Sum), Lines).

sums_to(Sum, Line) :- sum(Line, #=, Sum).
