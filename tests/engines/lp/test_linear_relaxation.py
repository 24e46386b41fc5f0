"""engine(lp) drops a node only on proof, and says optimal only of a true solution."""

import sys

import pytest
from linear_trials import check_integer_model, check_real_model
from prolog_checks import holds

from clp import Prolog
from clp.engines.lp import relaxation as linear_program
from clp.simplex.dual import INFEASIBLE, UNBOUNDED, UNFINISHED, Simplex


@pytest.mark.parametrize("check", [check_integer_model, check_real_model])
def test_random_models(check):
    prolog = Prolog()
    assert {check(prolog, seed) for seed in range(40)} == {True, False}


@pytest.mark.parametrize("status", [INFEASIBLE, UNBOUNDED, UNFINISHED])
def test_a_wrong_status_of_the_simplex_changes_no_answer(monkeypatch, status):
    class Mistaken:
        def __init__(self, program, stop):
            self.simplex = Simplex(program, stop)

        def __getattr__(self, name):
            return getattr(self.simplex, name)

        def solve(self, work_limit):
            self.simplex.solve(1)
            return status

    monkeypatch.setattr(linear_program, "Simplex", Mistaken)
    prolog = Prolog()
    checks = [check_integer_model, check_real_model]
    assert {check(prolog, seed) for check in checks for seed in range(10)} == {True, False}


@pytest.mark.parametrize(
    "goal",
    [
        "A in 600000000..600000002, B in 1..5, C in 1..6, Z #= 3*B-3*A, K #= 3*A+C+Z,"
        " labeling([minimize(K), E], [A,B,C]), K == 4",
        "[X,Y] :: 0.0..1.0e11, 3*X+7*Y #=< 1.0e11, G #= X+3*Y, labeling([E, maximize(G)], [X,Y]),"
        " get_bounds(G, L, _), abs(L - 3.0e11/7) < 100",
        "X :: 2.5..3.5, Y :: -0.2..0.5, Z :: -0.59..3.11, 0.001*X-0.001*Y+1000*Z $>= 110.002,"
        " labeling([E, minimize(Z+0.001*X-1000*Y)], [X,Y,Z]), X = 2.5, Y = 0.5, Z = 0.11",
        # Solutions on a decimal bound, and none just beyond it
        "N in 0..9, X :: 0.3..1.0, X $= N/10, labeling([E, minimize(N), status(optimal)], [N]),"
        " N == 3",
        "[X,Y] :: 0.1..1.0, X+Y $=< 0.2, labeling([E, maximize(X), status(optimal)], [X,Y])",
        "[X,Y] :: 0.1..1.0, \\+ (X+Y $< 0.2, labeling([E], [X,Y]))",
        # Strict inequalities
        "N in 0..5, [X,Y] :: 0.0..1.0, X+Y $= N/10, X+Y $> 0.3,"
        " labeling([E, minimize(N), status(S)], [N]), N-S == 4-optimal",
        "[X,Y] :: 0.0..1.0, X+Y $< 1, labeling([E, maximize(2*X+Y), status(optimal)], [X,Y]),"
        " X = 0.9999999995",
        "[X,Y] :: 0.0..1.0, \\+ (X $< Y, Y $=< X, labeling([E], [X,Y]))",
        # What woken goals post
        "N in 0..1, [X,Y] :: 0.0..1.0, X+Y $>= N/9, freeze(N, X+Y $=< 1+N/2),"
        " labeling([E, maximize(2*X+Y), status(S)], [N,X,Y]), N-S == 1-optimal, X = 1, Y = 0.5",
        "N in 0..1, [X,Y] :: 0.0..1.0, X+Y $>= N/9, freeze(N, X*Y $=< 0.5),"
        " labeling([E, maximize(X+Y), status(S)], [N,X,Y]), S == best_found",
        "N in 0..1, [X,Y] :: 0.0..1.0, X+Y $=< 1+N/9, freeze(N, X*Y $=< 0.5),"
        " labeling([E, maximize(2*X+Y), status(S)], [N,X,Y]), N-S == 1-optimal",
    ],
)
def test_holds(goal):
    holds(f"E = engine(lp), {goal}")


def test_it_needs_no_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools", None)
    monkeypatch.setitem(sys.modules, "ortools.linear_solver.pywraplp", None)
    holds(
        "[X,Y] ins 0..20, 7*X+5*Y #=< 43, labeling([engine(lp), maximize(8*X+5*Y)], [X,Y]), X = 6"
    )
