% Mapping over terms and comparing their shapes.
:- module(terms,
          [ foldsubterms/4, foldsubterms/5, mapargs/3, mapsubterms/3, mapsubterms_var/3,
            same_functor/2, same_functor/3, same_functor/4, subsumes/2, subsumes_chk/2,
            term_factorized/3, term_subsumer/3, variant/2
          ]).

:- meta_predicate
    mapargs(2, ?, ?), mapsubterms(2, ?, ?), mapsubterms_var(2, ?, ?),
    foldsubterms(3, +, +, -), foldsubterms(4, +, ?, +, -).

%! variant(@A, @B): As A =@= B.
variant(A, B) :- A =@= B.

%! subsumes_chk(@General, @Specific): As subsumes_term/2.
subsumes_chk(General, Specific) :- subsumes_term(General, Specific).

%! subsumes(?General, @Specific): Unify the terms, if that leaves Specific as it is.
subsumes(General, Specific) :- subsumes_term(General, Specific), General = Specific.

%! same_functor(?A, ?B): The terms have the same name and arity.
same_functor(A, B) :- same_functor(A, B, _, _).

%! same_functor(?A, ?B, ?Arity): The terms have the same name, and Arity.
same_functor(A, B, Arity) :- same_functor(A, B, _, Arity).

%! same_functor(?A, ?B, ?Name, ?Arity): Both terms have Name and Arity.
same_functor(A, B, Name, Arity) :-
    (   nonvar(A)
    ->  functor(A, Name, Arity), functor(B, Name, Arity)
    ;   functor(B, Name, Arity), functor(A, Name, Arity)
    ).

%! mapargs(:Goal, ?A, ?B): The terms have the same functor, and Goal relates their arguments.
mapargs(Goal, A, B) :-
    same_functor(A, B),
    A =.. [_|As],
    B =.. [_|Bs],
    maplist(Goal, As, Bs).

%! mapsubterms(:Goal, +Term0, -Term): Replace the outermost subterms for which call(Goal, Old, New)
%  succeeds. Variables stay.
mapsubterms(Goal, Term0, Term) :- foldsubterms(stateless(Goal), Term0, Term, none, _).

%! mapsubterms_var(:Goal, +Term0, -Term): As mapsubterms/3, trying Goal on variables too.
mapsubterms_var(Goal, Term0, Term) :- rewrite(stateless(Goal), Term0, Term, none, _).

%! foldsubterms(:Goal, +Term, +V0, -V): Thread a value through call(Goal, Sub, Before, After) for
%  the outermost subterms where that succeeds.
foldsubterms(Goal, Term, V0, V) :- foldsubterms(unchanged(Goal), Term, _, V0, V).

%! foldsubterms(:Goal, +Term0, ?Term, +V0, -V): Map and fold at once, by
%  call(Goal, Old, New, Before, After).
foldsubterms(Goal, Term0, Term, V0, V) :- rewrite(if_bound(Goal), Term0, Term, V0, V).

stateless(Goal, Old, New, V, V) :- call(Goal, Old, New).

unchanged(Goal, Term, Term, V0, V) :- call(Goal, Term, V0, V).

if_bound(Goal, Old, New, V0, V) :- nonvar(Old), call(Goal, Old, New, V0, V).

rewrite(Goal, Old, New, V0, V) :-
    (   call(Goal, Old, New, V0, V)
    ->  true
    ;   compound(Old)
    ->  compound_name_arguments(Old, Name, Olds),
        same_length(Olds, News),
        compound_name_arguments(New, Name, News),
        foldl(rewrite(Goal), Olds, News, V0, V)
    ;   New = Old,
        V = V0
    ).

%! term_subsumer(+A, +B, -General): General is the most specific term that subsumes both.
term_subsumer(A, B, General) :- generalized(A, B, General, t, _).

generalized(A, B, General, Seen0, Seen) :-
    (   A == B
    ->  General = A, Seen = Seen0
    ;   compound(A), compound(B), same_functor(A, B)
    ->  A =.. [Name|As],
        B =.. [Name|Bs],
        foldl(generalized, As, Bs, Generals, Seen0, Seen),
        General =.. [Name|Generals]
    ;   get_assoc(A-B, Seen0, Variable)
    ->  General = Variable, Seen = Seen0
    ;   put_assoc(A-B, Seen0, General, Seen)
    ).

%! term_factorized(+Term, -Skeleton, -Equations): Skeleton has a variable for each compound that is
%  repeated in Term, and Equations has Variable = Compound for each.
term_factorized(Term, Skeleton, Equations) :-
    counted(Term, t, Counts),
    assoc_to_list(Counts, Pairs),
    convlist(repeated, Pairs, Repeated),
    ord_list_to_assoc(Repeated, Names),
    named(Names, Term, Skeleton),
    maplist(equation(Names), Repeated, Equations).

counted(Term, Counts0, Counts) :-
    (   \+ compound(Term)
    ->  Counts = Counts0
    ;   get_assoc(Term, Counts0, _)
    ->  put_assoc(Term, Counts0, many, Counts)
    ;   put_assoc(Term, Counts0, one, Counts1),
        compound_name_arguments(Term, _, Arguments),
        foldl(counted, Arguments, Counts1, Counts)
    ).

repeated(Term-many, Term-_).

named(Names, Term, Skeleton) :- mapsubterms(name_in(Names), Term, Skeleton).

name_in(Names, Term, Variable) :- get_assoc(Term, Names, Variable).

equation(Names, Term-Variable, Variable = Skeleton) :- mapargs(named(Names), Term, Skeleton).
