"""library(clpq) and library(clpr) as programs use them."""

from fractions import Fraction

import pytest

from clp import Prolog
from tests.support.prolog_checks import holds, loaded, raises

Q = ":- use_module(library(clpq)).\n"
R = """:- use_module(library(clpr)).
loan(P, T, _, _) :- {T = 0, P = 0}.
loan(P, T, I, R) :- {T >= 1, Q = P*(1 + I) - R, U = T - 1}, loan(Q, U, I, R).
"""


@pytest.mark.parametrize(
    "goal",
    [
        "{3*X = 1}, X == 1r3",
        "{X = 0.1 + 0.2}, X == 3r10",
        "{X >= Y, Y >= X}, X == Y",
        "{A = X + 1, B = X + 1}, A == B",
        "{X + Y = 4}, X = Y, X == 2",
        "{X + Y = 3}, \\+ f(X, Y) = f(1, 1), f(X, Y) = f(1, 2)",
        "{X =\\= Y}, \\+ X = Y",
        "{X*Y = 6}, var(Y), X = 2, Y == 3",
        "{Z = X*Y, X + W = 3, X - W = 1}, Z = 8, Y == 4",
        "{Z = max(X, abs(Y))}, X = 1, Y = -2, Z == 2",
        "{6/X = 2}, X == 3",
        "{Z = 1/X}, \\+ X = 0",
        "findall(X, {X^2 = 4r9}, [2r3, -2r3])",
        "{2^X = 8}, X == 3",
        "findall(X, {X = 1 ; X = 2}, [1, 2])",
        "{X > 1}, \\+ minimize(X)",
        "{X >= 1}, inf(X*Y, I), var(I), Y = 2, I == 2",
        "{X >= 1, Y >= X}, inf(X + Y, I, [X, Y], V), I-V == 2-[1, 1]",
        "{X > 1}, bb_inf([X], X, I), I == 2",
        "{X >= 1001r1000}, bb_inf([X], X, I, V, 0.01), I-V == 1001r1000-[1]",
        "{X > Y, Y > 0}, copy_term(X, C), \\+ C = 0, C = 1, var(X)",
        "{X = 2*Y}, Y in 1..3, copy_term(X, C), \\+ C = 3, C = 4",
        "{X*Y = 6}, findall(X-Y, true, [A-B]), A = 2, B == 3, var(Y)",
        "catch(({X > 0}, throw(ball(X))), ball(Y), true), \\+ Y = 0",
        "freeze(X, Y = woken), {2*X = 4}, Y == woken",
        "freeze(Y, true), {X > 0}, X = Y, \\+ Y = 0",
        "X in 0..9, \\+ {2*X = 3}",
        "[X,Y] ins 0..3, {X = 2*Y + 1}, findall(X, label([X,Y]), [1, 3])",
        "[X,Y] ins 0..3, {2*X + 3*Y =< 7}, once(labeling([max(X + 2*Y)], [X,Y])), X + 2*Y =:= 4",
    ],
)
def test_rationals(goal):
    holds(goal, Q)


@pytest.mark.parametrize(
    "goal",
    [
        "{2*X = 3}, X == 1.5",
        "{X = 0.1 + 0.2}, X == 0.3",
        "{X =< 0.3}, X is 0.1 + 0.2",
        "{3*X = 1}, {3*X = 1}, \\+ {3*X < 1}",
        "{X = sqrt(2)}, {X*X = 2}, \\+ {X*X > 2}, \\+ {X*X =\\= 2}",
        "{X*X =< 2, X*X >= 2}, X is sqrt(2)",
        "{X + Y = 3}, f(X, Y) = f(1, 2)",
        "{X = 1.0e-19, X > 0}, \\+ {X = 2.0e-19}",
        "{0.5 = sin(X)}, abs(X - pi/6) < 1.0e-12",
        "X in 0..9, {2*X = 4}, X == 2",
        "loan(P, 360, 0.005, 1000), abs(P - 166791.614) < 0.01",
        "loan(P, 12, 0.01, 100), loan(P, T, 0.01, 100), T =:= 12",
    ],
)
def test_floats(goal):
    holds(goal, R)


@pytest.mark.parametrize(
    ("goal", "formal"),
    [
        ("{_}", "instantiation_error"),
        ("{foo}", "type_error(constraint, foo)"),
        ("{_ = foo(_)}", "type_error(evaluable, foo/1)"),
        ("{_ = inf}", "domain_error(finite_number, _)"),
        ("{X > 0}, X = a", "type_error(number, a)"),
        ("X = X + 1, {X = 0}", "type_error(acyclic_term, _)"),
        ("X in 1..5, {Y = 2*X}, inf(Y, _)", "permission_error(inspect, shared_variable, _)"),
        ("X :: 0.0..1.0, {X > 0}", "permission_error(mix, _, _)"),
        ("{X > 0}, X :: 0.0..1.0", "permission_error(mix, _, _)"),
        ("{X > 0}, Y :: 0.0..1.0, X = Y", "permission_error(mix, _, _)"),
        ("Y :: 0.0..1.0, {X > 0}, X = Y", "permission_error(mix, _, _)"),
        ("use_module(library(clpr), []), {X > 0}, clpr:{X < 1}", "permission_error(mix, _, _)"),
    ],
)
def test_errors(goal, formal):
    raises(goal, formal, Q)


def test_a_program_keeps_its_own_definitions():
    own = "{X} :- X = own.\nminimize(own).\ndump(a, b, c).\n"
    holds("{own}, minimize(own), dump(a, b, c)", own)
    holds("{own}, minimize(own), entailed(1 < 2)", Q + own)


def test_from_python_in_a_sandbox():
    prolog = Prolog(sandbox=True)
    prolog.consult_text(Q)
    assert prolog.once("{3*X = 1}")["X"] == Fraction(1, 3)
    assert len(prolog.once("{X = _Y + 1, _Y > 0}").residuals) == 1


def test_a_time_limit_leaves_the_store_as_it_was():
    endless = "call_with_time_limit(0.05, bb_inf([X,Y], X, _))"
    goal = f"{{2*X - 2*Y = 1, X >= 0}}, catch({endless}, time_limit_exceeded, true), X = 1"
    assert loaded(Q).once(goal)["Y"] == Fraction(1, 2)
