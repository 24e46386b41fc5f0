"""fd_relation, indexicals, custom propagators and singleton consistency, from Prolog."""

import pytest
from prolog_checks import fails, holds, raises

PROGRAM = r"""
:- use_module(library(clpfd)).
dom(X, D) :- fd_dom(X, E), E == D.
product(P, X, Y) :- X * Y =:= P.
has_gap(X, Y) :- Z #> X, Z #< Y, indomain(Z).
deep(_) :- X in 0..1, fd_relation([X], deep).

add(X,Y,T) +: X in min(T)-max(Y)..max(T)-min(Y), Y in min(T)-max(X)..max(T)-min(X),
    T in min(X)+min(Y)..max(X)+max(Y).
apart(X,Y) +: X in \{Y}, Y in \ {X}.
shift(X,Y,C) +: X in dom(Y)+C, Y in dom(X)-C.
above(X,Y) +: X in max(Y)..sup.
double(X,Y) +: X in min(Y)/>2..max(Y)/<2, Y in 2*min(X)..2*max(X).
if_small(X,Y) +: X in (dom(Y) /\ (0..2)) ? {7} \/ {9}.
rest(X,Y,M) +: X in dom(Y) mod M.
total(X,Y,Z) +: Z in dom(X) + dom(Y).
ratio(X,Y,Z) +: Z in {X /< Y}.

:- multifile clpfd:run_propagator/2.
attach(C, Xs) :- clpfd:make_propagator(C, P), maplist(watch(P), Xs), clpfd:trigger_once(P).
watch(P, X) :- clpfd:init_propagator(X, P).
either(X, Y, Z) :- attach(either(X, Y, Z), [X, Y]).
clpfd:run_propagator(either(X, Y, Z), State) :-
    ( ( integer(X) ; integer(Y) ) -> clpfd:kill(State), Z = 1 ; true ).
clpfd:run_propagator(below(X, Y), _) :-
    fd_sup(Y, Most), fd_inf(X, Least), X #< Most, Y #> Least.
"""


@pytest.mark.parametrize(
    "goal",
    [
        r"[X,Y] ins 1..10, fd_relation([X,Y], product(12), [consistency(bounds)]), dom(X, 2..6)",
        r"fd_relation([X,Y], product(12)), dom(X, inf..sup), [X,Y] ins 1..10, dom(X, 2..4\/6)",
        r"[X,Y] ins 1..10, fd_relation([X,Y], product(16)), X = Y, X == 4",
        r"[X,Y,Z] ins 1..5, Z #> Y, fd_relation([X,Y], has_gap), dom(X, 1..2), dom(Z, 4..5)",
        r"[X,Y] ins 1..3, fd_relation([X,Y], [A,B]>>(A > B+1)), X-Y == 3-1",
        r"[X,Y] ins 1..9, fd_relation([X,Y], product(12)), copy_term(X-Y, A-B), A = 2, B == 6",
        r"X in 0..1000000000000, fd_relation([X], <(3)), X #< 6, dom(X, 4..5)",
        r"X in 1..5, Y in 2..8, add(X,Y,T), dom(T, 3..13), T = 3, X-Y == 1-2",
        r"add(X,Y,T), X = 1, Y #> 4, dom(T, 6..sup)",
        r"X in 1..5, add(X,Y,T), copy_term(X-Y-T, A-B-C), A = 1, B = 2, C == 3",
        r"[X,Y] ins 1..3, apart(X,Y), dom(X, 1..3), Y = 2, dom(X, 1\/3)",
        r"Y in 1\/5, shift(X,Y,2), dom(X, 3\/7)",
        r"[X,Y] ins 1..3, above(X,Y), dom(X, 1..3), Y = 2, dom(X, 2..3)",
        r"Y in 3..9, double(X,Y), dom(X, 2..4), dom(Y, 4..8)",
        r"Y in 0..5, if_small(X,Y), dom(X, 7\/9), Y #> 2, X == 9",
        r"Y in 4..6, rest(X,Y,5), dom(X, 0..1\/4), rest(Z,Y,-5), dom(Z, -4\/ -1..0)",
        r"X in 0\/10, Y in 1..2, total(X,Y,Z), dom(Z, 1..2\/11..12)",
        r"ratio(-7, 2, Z), Z == -4, \+ ratio(1, 0, _)",
        r"\+ current_op(_, _, ?), current_op(450, xfx, ..), \+ catch(kill(_), _, fail)",
        r"either(X,Y,Z), var(Z), Y = 5, Z == 1, copy_term(X, _, [_])",
        r"either(X,Y,Z), (X = 1, fail ; var(Z)), copy_term(X-Y-Z, A-_-C), A = 1, C == 1, var(Z)",
        r"[X,Y] ins 1..4, attach(below(X,Y), [X,Y]), Y #< 4, dom(X, 1..2)",
        r"[X,Y] ins 1..4, attach(below(X,Y), [X,Y]), findall(X, label([X,Y]), [1,1,1,2,2,3])",
        r"[X,Y] ins 1..4, attach(below(X,Y), [X,Y]), copy_term(X-Y, A-B), B = 2, A == 1",
        r"[X,Y] ins 1..4, attach(below(X,Y), [X,Y]), once(labeling([max(X)], [X,Y])), X == 3",
        r"X in 1..5, clpfd:fd_get(X, S, n(1), n(5), P), fdset_del_element(S, 3, T),"
        r" clpfd:fd_put(X, T, P), dom(X, 1..2\/4..5)",
        r"[X,Y] ins 0..1, Z in 0..2, all_different([X,Y,Z]), singleton_consistent([X,Y,Z]), Z == 2",
        r"X in 1..6, freeze(X, X mod 2 =:= 0), singleton_consistent([X]), dom(X, 2\/4\/6)",
        r"X in 1..2, freeze(X, (X > 1, Y = woken)), singleton_consistent([X]), Y == woken",
        r"[X,Y] ins 1..3, freeze(X, Y #= X + 1), freeze(Y, Y < 3), singleton_consistent([Y,X]),"
        r" X-Y == 1-2",
    ],
)
def test_holds(goal):
    holds(goal, PROGRAM)


def test_singleton_consistency_finds_a_contradiction():
    fails("Xs = [_,_,_], Xs ins 0..1, all_different(Xs), singleton_consistent(Xs)")


def test_a_program_may_have_its_own_plus_colon():
    holds("X +: b, X == a", ":- op(500, yfx, +:).\na +: b.")


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        ("X in 0..1, fd_relation([X], [A]>>(1 / A > 0))", "evaluation_error(zero_divisor)"),
        ("fd_relation([1], missing)", "existence_error(procedure, _)"),
        ("fd_relation([_], _)", "instantiation_error"),
        ("Y in 1..2, fd_relation([_], <(Y))", "instantiation_error"),
        ("fd_relation([f(a)], integer)", "type_error(integer, f(a))"),
        ("fd_relation([_], integer, [consistency(value)])", "domain_error(_, _)"),
        ("deep(0)", "resource_error(nesting)"),
        ("add(a, _, _)", "type_error(integer, a)"),
        ("expand_term((p(X) +: X in foo..1), _)", "domain_error(indexical_term, foo)"),
        ("expand_term((p(X) +: X in dom(_)), _)", "domain_error(indexical_variable, _)"),
        ("expand_term((p(X,X) +: X in 1..2), _)", "domain_error(indexical_head, _)"),
        ("clpfd:trigger_once(foo)", "type_error(propagator, foo)"),
        ("singleton_consistent([_])", "instantiation_error"),
    ],
)
def test_errors(goal, error):
    raises(goal, error, PROGRAM)
