% Turning the '$VAR' terms of numbervars/3 back into variables.
:- module(varnumbers, [max_var_number/3, varnumbers/2, varnumbers/3, varnumbers_names/3]).

%! varnumbers(+Term, -Copy): Copy has a variable for each '$VAR'(N) in Term.
varnumbers(Term, Copy) :- varnumbers(Term, 0, Copy).

%! varnumbers(+Term, +Start, -Copy): As varnumbers/2, for the numbers from Start.
varnumbers(Term, Start, Copy) :- foldsubterms(numbered(Start), Term, Copy, t, _).

numbered(Start, '$VAR'(N), Variable, Seen0, Seen) :-
    integer(N),
    N >= Start,
    named('$VAR'(N), Variable, Seen0, Seen).

named('$VAR'(Name), Variable, Seen0, Seen) :-
    (   get_assoc(Name, Seen0, Known)
    ->  Variable = Known, Seen = Seen0
    ;   put_assoc(Name, Seen0, Variable, Seen)
    ).

%! varnumbers_names(+Term, -Copy, -Bindings): As varnumbers/2 for '$VAR'(Name), with a list of
%  Name = Variable.
varnumbers_names(Term, Copy, Bindings) :-
    foldsubterms(named, Term, Copy, t, Seen),
    assoc_to_list(Seen, Pairs),
    maplist(binding, Pairs, Bindings).

binding(Name-Variable, Name = Variable).

%! max_var_number(+Term, +Start, -Max): Max is the greatest of Start and each N of a '$VAR'(N).
max_var_number(Term, Start, Max) :- foldsubterms(greater, Term, Start, Max).

greater('$VAR'(N), Max0, Max) :- integer(N), Max is max(Max0, N).
