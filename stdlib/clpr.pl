% Linear constraints over the reals, with floats for answers.
% Not autoloaded: clpq and clpr export the same predicates.
:- module(clpr,
          [ {}/1, bb_inf/3, bb_inf/4, bb_inf/5, dump/3, entailed/1, inf/2, inf/4,
            maximize/1, minimize/1, sup/2, sup/4
          ]).

%! '{}'(+Constraints): Post comparisons (=, =\=, <, =<, >, >=) joined by commas or semicolons.
%  Those that are not linear wait until they are.
{Constraints} :- '$linear'(clpr, {Constraints}).

%! entailed(+Constraint): Every solution of the linear constraints satisfies Constraint.
entailed(Constraint) :- '$linear'(clpr, entailed(Constraint)).

%! inf(+Expr, -Inf): Inf is the greatest lower bound of Expr. Fails if there is none.
inf(Expr, Inf) :- '$linear'(clpr, inf(Expr, Inf)).

%! inf(+Expr, -Inf, +Vars, -Vertex): As inf/2; Vertex has the values of Vars at that bound.
inf(Expr, Inf, Vars, Vertex) :- '$linear'(clpr, inf(Expr, Inf, Vars, Vertex)).

%! sup(+Expr, -Sup): Sup is the least upper bound of Expr. Fails if there is none.
sup(Expr, Sup) :- '$linear'(clpr, sup(Expr, Sup)).

%! sup(+Expr, -Sup, +Vars, -Vertex): As sup/2; Vertex has the values of Vars at that bound.
sup(Expr, Sup, Vars, Vertex) :- '$linear'(clpr, sup(Expr, Sup, Vars, Vertex)).

%! minimize(+Expr): Constrain Expr to equal its infimum.
minimize(Expr) :- '$linear'(clpr, minimize(Expr)).

%! maximize(+Expr): Constrain Expr to equal its supremum.
maximize(Expr) :- '$linear'(clpr, maximize(Expr)).

%! bb_inf(+Ints, +Expr, -Inf): Inf is the infimum of Expr where all of Ints are integers.
bb_inf(Ints, Expr, Inf) :- '$linear'(clpr, bb_inf(Ints, Expr, Inf)).

%! bb_inf(+Ints, +Expr, -Inf, -Vertex): As bb_inf/3; Vertex has the values of Ints there.
bb_inf(Ints, Expr, Inf, Vertex) :- '$linear'(clpr, bb_inf(Ints, Expr, Inf, Vertex)).

%! bb_inf(+Ints, +Expr, -Inf, -Vertex, +Eps): As bb_inf/4; within Eps of an integer is enough.
bb_inf(Ints, Expr, Inf, Vertex, Eps) :- '$linear'(clpr, bb_inf(Ints, Expr, Inf, Vertex, Eps)).

%! dump(+Vars, ?Names, -Constraints): The constraints on Vars, as a list, with Names for Vars.
dump(Vars, Names, Constraints) :- '$linear'(clpr, dump(Vars, Names, Constraints)).

attr_unify_hook(Handle, Other) :- '$linear'(clpr, unified(Handle, Other)).

% The store states its constraints on all variables at once.
attribute_goals(_) --> [].
