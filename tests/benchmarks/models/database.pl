% Plain Prolog: a sieve by assert and retract, and sorting and higher-order calls on what is left.
:- dynamic(candidate/1).

bench(Sum) :-
    forall(between(2, 100000, N), assertz(candidate(N))),
    forall((between(2, 316, P), candidate(P), Last is 100000 // P, between(P, Last, K)),
           (M is P*K, retractall(candidate(M)))),
    findall(R-P, (candidate(P), R is P mod 1000), Pairs), msort(Pairs, Sorted),
    maplist(key, Sorted, Keys), sum_list(Keys, Sum).

key(Key-_, Key).
