% Boolean constraints in the notation of SWI-Prolog's library(clpb), over 0..1 variables.
% Not autoloaded: its operators and labeling/1 would hide others.
%
% A formula's variables hold each other as an attribute. After each sat/1 and each binding, search
% over all that are connected refutes what cannot hold, and binds those that have one value left.
:- module(clpb,
          [ op(300, fy, ~), op(500, yfx, #),
            labeling/1, random_labeling/2, sat/1, sat_count/2, taut/2, weighted_maximum/3
          ]).

%! sat(+Formula): Formula is true. It has 0, 1, variables, ~, +, *, #, the comparisons, X^Formula,
%  +(List), *(List) and card(Counts, Formulas).
sat(Formula) :-
    term_variables(Formula, Xs),
    connected(Xs, Earlier),
    quietly((truth(Formula, 1), maplist(connect(Xs), Xs))),
    decide(Xs-Earlier).

%! taut(+Formula, -Truth): Formula is true (1), or false (0), in every solution.
taut(Formula, Truth) :-
    (   \+ sat(Formula) -> Truth = 0 ; \+ sat(~Formula) -> Truth = 1 ).

%! labeling(+Xs): Give each of Xs the value 0 or 1, and all other solutions on backtracking.
labeling(Xs) :- Xs ins 0..1, labeled([], Xs).

%! random_labeling(+Seed, +Xs): Give Xs one solution, chosen by Seed.
random_labeling(Seed, Xs) :- Xs ins 0..1, once(labeled([random_value, seed(Seed)], Xs)).

%! sat_count(+Formula, -Count): This many assignments to its variables make Formula true.
sat_count(Formula, Count) :-
    term_variables(Formula, Xs),
    aggregate_all(count, (sat(Formula), labeling(Xs)), Count).

%! weighted_maximum(+Weights, +Xs, -Maximum): Xs is a solution with the greatest weighted sum.
weighted_maximum(Weights, Xs, Maximum) :-
    Xs ins 0..1,
    scalar_product(Weights, Xs, #=, Sum),
    findall(Sum, once(labeled([max(Sum)], Xs)), [Maximum]),
    Sum = Maximum,
    labeling(Xs).

labeled(Options, Xs) :-
    connected(Xs, All),
    quietly((labeling(Options, Xs), \+ \+ label(All))),
    decide(All).

truth(X, T) :- ( var(X) ; X == 0 ; X == 1 ), !, X in 0..1, X = T.
truth(~A, T) :- !, truth(A, P), T #= 1 - P.
truth(+As, T) :- is_list(As), !, count_true(As, N), T #<==> N #> 0.
truth(*(As), T) :- is_list(As), !, count_true(As, N), length(As, All), T #<==> N #= All.
truth(card(Counts, As), T) :- !, count_true(As, N), foldl(allow, Counts, 1..0, D), T #<==> N in D.
truth(X^A, T) :-
    var(X), !,
    term_variables(A, Xs),
    exclude(==(X), Xs, Others),
    copy_term_nat(X-Others-A, 0-Others-Without),
    copy_term_nat(X-Others-A, 1-Others-With),
    truth(Without + With, T).
truth(Formula, T) :-
    Formula =.. [Name, A, B],
    connective(Name, P, Q, Goal), !,
    truth(A, P),
    truth(B, Q),
    T #<==> Goal.
truth(Formula, _) :- domain_error(clpb_expr, Formula).

connective(+, P, Q, P #\/ Q).
connective(*, P, Q, P #/\ Q).
connective(#, P, Q, P #\= Q).
connective(=\=, P, Q, P #\= Q).
connective(=:=, P, Q, P #= Q).
connective(=<, P, Q, P #=< Q).
connective(>=, P, Q, P #>= Q).
connective(<, P, Q, P #< Q).
connective(>, P, Q, P #> Q).

count_true(Formulas, Count) :- maplist(truth, Formulas, Ts), sum(Ts, #=, Count).

allow(Count, Domain, Domain \/ Range) :- ( Count = Low-High -> Range = Low..High ; Range = Count ).

connect(Xs, X) :-
    (   nonvar(X) -> true
    ;   X in 0..1,
        ( get_attr(X, clpb, Others) -> put_attr(X, clpb, Xs-Others) ; put_attr(X, clpb, Xs) )
    ).

connected(Xs, All) :- term_attvars(Xs, Reached), include(is_boolean, Reached, All).

is_boolean(X) :- get_attr(X, clpb, _).

decide(Xs) :-
    connected(Xs, All),
    quietly((\+ \+ label(All), maplist(fix_if_forced(All), All))).

fix_if_forced(All, X) :-
    (   nonvar(X) -> true
    ;   \+ (X = 0, label(All)) -> X = 1
    ;   \+ (X = 1, label(All)) -> X = 0
    ;   true
    ).

quietly(Goal) :- b_setval('$clpb_quiet', true), call(Goal), b_setval('$clpb_quiet', false).

attr_unify_hook(Neighbours, Other) :-
    (   var(Other) -> connect(Neighbours, Other) ; true ),
    (   nb_current('$clpb_quiet', true) -> true ; decide(Other-Neighbours) ).

attribute_goals(_) --> [].
