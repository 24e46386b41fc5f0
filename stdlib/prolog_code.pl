% Taking goals and clause bodies apart, and putting them together.
:- module(prolog_code, [
    comma_list/2, semicolon_list/2, mkconj/3, mkdisj/3, extend_goal/3, pi_head/2,
    most_general_goal/2
]).

%! comma_list(?Conjunction, ?Goals): Goals are the members of Conjunction.
comma_list(Term, Goals) :- joined(',', Term, Goals).

%! semicolon_list(?Disjunction, ?Goals): Goals are the members of Disjunction.
semicolon_list(Term, Goals) :- joined(;, Term, Goals).

joined(Name, Term, Goals) :-
    (   var(Term), is_list(Goals)
    ->  Goals = [First|Rest],
        join(Rest, First, Name, Term)
    ;   parts(Term, Name, Goals, [])
    ).

join([], Last, _, Last).
join([Next|Rest], First, Name, Term) :-
    Term =.. [Name, First, Later],
    join(Rest, Next, Name, Later).

parts(Term, Name, Goals, Tail) :-
    (   compound(Term), compound_name_arguments(Term, Name, [Left, Right])
    ->  parts(Left, Name, Goals, Middle),
        parts(Right, Name, Middle, Tail)
    ;   Goals = [Term|Tail]
    ).

%! mkconj(+A, +B, -Goal): Goal is (A, B), without a member that is true.
mkconj(A, B, Goal) :- ( A == true -> Goal = B ; B == true -> Goal = A ; Goal = (A, B) ).

%! mkdisj(+A, +B, -Goal): Goal is (A ; B), without a member that is false.
mkdisj(A, B, Goal) :- ( is_false(A) -> Goal = B ; is_false(B) -> Goal = A ; Goal = (A ; B) ).

is_false(Goal) :- ( Goal == false -> true ; Goal == fail ).

%! extend_goal(+Closure, +Args, -Goal): Goal is Closure with more arguments.
extend_goal(Closure, Extra, Goal) :-
    (   var(Closure)
    ->  Goal =.. [call, Closure|Extra]
    ;   Closure = Module:Plain
    ->  Goal = Module:Extended,
        extend_goal(Plain, Extra, Extended)
    ;   Closure =.. Own,
        append(Own, Extra, All),
        Goal =.. All
    ).

%! pi_head(?Indicator, ?Head): Head has the name and arity of Indicator.
pi_head(Indicator, Head) :-
    (   ( subsumes_term(_:_, Indicator) ; subsumes_term(_:_, Head) )
    ->  Indicator = Module:Inner,
        Head = Module:Plain,
        pi_head(Inner, Plain)
    ;   subsumes_term(_//_, Indicator)
    ->  Indicator = Name//Visible,
        Arity is Visible + 2,
        functor(Head, Name, Arity)
    ;   Indicator = Name/Arity,
        functor(Head, Name, Arity)
    ).

%! most_general_goal(+Goal, -General): General is Goal with fresh variables as its arguments.
most_general_goal(Goal, General) :- pi_head(Indicator, Goal), pi_head(Indicator, General).
