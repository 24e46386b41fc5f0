% Numbered atoms.
:- module(gensym, [gensym/2, reset_gensym/0, reset_gensym/1]).

:- dynamic issued/2.

%! gensym(+Base, -Atom): Atom is Base followed by 1, then by 2 at the next call, and so on.
gensym(Base, Atom) :-
    must_be(atomic, Base),
    (   retract(issued(Base, Last)) -> Number is Last + 1 ; Number = 1 ),
    assertz(issued(Base, Number)),
    atom_concat(Base, Number, Atom).

%! reset_gensym: Start from 1 again for every base.
reset_gensym :- retractall(issued(_, _)).

%! reset_gensym(+Base): Start from 1 again for Base.
reset_gensym(Base) :- must_be(atomic, Base), retractall(issued(Base, _)).
