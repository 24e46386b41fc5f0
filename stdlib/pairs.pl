% Lists of Key-Value pairs.
:- module(pairs,
          [ group_pairs_by_key/2, map_list_to_pairs/3, pairs_keys/2, pairs_keys_values/3,
            pairs_values/2, transpose_pairs/2
          ]).

:- meta_predicate map_list_to_pairs(2, +, -).

%! pairs_keys_values(?Pairs, ?Keys, ?Values): Pairs joins Keys and Values as Key-Value.
pairs_keys_values(Pairs, Keys, Values) :-
    (   nonvar(Pairs)
    ->  unzip(Pairs, Keys, Values)
    ;   nonvar(Keys)
    ->  zip_keys(Keys, Values, Pairs)
    ;   zip_values(Values, Keys, Pairs)
    ).

unzip([], [], []).
unzip([K-V|Pairs], [K|Ks], [V|Vs]) :- unzip(Pairs, Ks, Vs).

zip_keys([], [], []).
zip_keys([K|Ks], [V|Vs], [K-V|Pairs]) :- zip_keys(Ks, Vs, Pairs).

zip_values([], [], []).
zip_values([V|Vs], [K|Ks], [K-V|Pairs]) :- zip_values(Vs, Ks, Pairs).

%! pairs_keys(?Pairs, ?Keys): Keys are the keys of Pairs.
pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).

%! pairs_values(?Pairs, ?Values): Values are the values of Pairs.
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).

%! group_pairs_by_key(+Pairs, -Groups): Join neighbours with identical keys as Key-Values.
group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    leading_values(Pairs, Key, Values, Rest),
    group_pairs_by_key(Rest, Groups).

leading_values(Pairs, Key, Values, Rest) :-
    (   Pairs = [Next-Value|Later],
        Next == Key
    ->  Values = [Value|More],
        leading_values(Later, Key, More, Rest)
    ;   Values = [],
        Rest = Pairs
    ).

%! transpose_pairs(+Pairs, -Transposed): Swap keys and values, and sort on the new keys.
transpose_pairs(Pairs, Transposed) :-
    unzip(Pairs, Keys, Values),
    zip_keys(Values, Keys, Swapped),
    keysort(Swapped, Transposed).

%! map_list_to_pairs(:KeyOf, +List, -Pairs): Pair each X of List with its call(KeyOf, X, Key).
map_list_to_pairs(KeyOf, List, Pairs) :- keyed(List, KeyOf, Pairs).

keyed([], _, []).
keyed([X|Xs], KeyOf, [Key-X|Pairs]) :-
    call(KeyOf, X, Key),
    keyed(Xs, KeyOf, Pairs).
