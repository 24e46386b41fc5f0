% No student has two exams at once, and few have two in a row.
% periods(Count, Seats), entries(Sizes), share(I, J, Students)
model(Times, Cost) :-
    periods(Count, Seats), entries(Sizes), same_length(Sizes, Times), Times ins 1..Count,
    bin_packing(Times, Sizes, Seats),
    findall(I-J, share(I, J, _), Pairs), findall(N, share(_, _, N), Students),
    maplist(in_a_row(Times), Pairs, Bs), scalar_product(Students, Bs, #=, Cost).

in_a_row(Times, I-J, B) :- nth1(I, Times, X), nth1(J, Times, Y), X #\= Y, B #<==> abs(X - Y) #= 1.
