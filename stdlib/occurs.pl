% Finding and counting subterms.
:- module(occurs,
          [ contains_term/2, contains_var/2, free_of_term/2, free_of_var/2, occurrences_of_term/3,
            occurrences_of_var/3, sub_term/2, sub_term_shared_variables/3, sub_var/2
          ]).

%! sub_term(?Sub, +Term): Sub unifies with Term or a subterm, from the top down and left to right.
sub_term(Term, Term).
sub_term(Sub, Term) :-
    compound(Term),
    arg(_, Term, Argument),
    sub_term(Sub, Argument).

%! sub_var(@Sub, +Term): Sub is identical to a subterm; once for each occurrence.
sub_var(Sub, Term) :- sub_term(Found, Term), Found == Sub.

%! contains_term(?Sub, +Term): Sub unifies with a subterm.
contains_term(Sub, Term) :- once(sub_term(Sub, Term)).

%! contains_var(@Sub, +Term): Sub is identical to a subterm.
contains_var(Sub, Term) :- once(sub_var(Sub, Term)).

%! free_of_term(@Sub, +Term): Sub unifies with no subterm.
free_of_term(Sub, Term) :- \+ sub_term(Sub, Term).

%! free_of_var(@Sub, +Term): Sub is identical to no subterm.
free_of_var(Sub, Term) :- \+ sub_var(Sub, Term).

%! occurrences_of_term(@Sub, +Term, -Count): Count subterms unify with Sub.
occurrences_of_term(Sub, Term, Count) :- aggregate_all(count, sub_term(Sub, Term), Count).

%! occurrences_of_var(@Sub, +Term, -Count): Count subterms are identical to Sub.
occurrences_of_var(Sub, Term, Count) :- aggregate_all(count, sub_var(Sub, Term), Count).

%! sub_term_shared_variables(+Sub, +Term, -Shared): The variables of Sub that Term has elsewhere.
sub_term_shared_variables(Sub, Term, Shared) :-
    term_variables(Sub, Variables),
    include(occurs_outside(Sub, Term), Variables, Found),
    sort(Found, Shared).

occurs_outside(Sub, Term, Variable) :-
    occurrences_of_var(Variable, Sub, Inside),
    occurrences_of_var(Variable, Term, All),
    All > Inside.
