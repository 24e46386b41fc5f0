% SEND + MORE = MONEY, with a different digit for each letter.
%
%     clp examples/send_more_money.pl -g main

:- use_module(library(clpfd)).

puzzle([S,E,N,D] + [M,O,R,E] = [M,O,N,E,Y]) :-
    Digits = [S,E,N,D,M,O,R,Y],
    Digits ins 0..9,
    all_different(Digits),
    S #> 0, M #> 0,
              1000*S + 100*E + 10*N + D
            + 1000*M + 100*O + 10*R + E
    #= 10000*M + 1000*O + 100*N + 10*E + Y,
    label(Digits).

main :-
    puzzle(Send + More = Money),
    maplist(atomic_list_concat, [Send, More, Money], Numbers),
    format("~w + ~w = ~w~n", Numbers).
