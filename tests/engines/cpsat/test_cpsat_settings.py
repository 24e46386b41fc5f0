"""How many workers CP-SAT gets, which bounds it reports, and how it takes an automaton."""

import os
import threading

import pytest
from ortools.sat.python.cp_model import CpModel, CpSolver
from prolog_checks import holds

from clp.engines.delegation import _Job

MODEL = "Xs = [A,B,C], Xs ins 1..9, all_different(Xs), K #= 3*A + 2*B + C"


@pytest.fixture
def floors(monkeypatch):
    told, prove, ours = [], _Job.prove, threading.current_thread()

    def noting(job, floor):
        assert threading.current_thread() is ours
        told.append(floor)
        prove(job, floor)

    monkeypatch.setattr(_Job, "prove", noting)
    return told


@pytest.mark.parametrize(
    ("cores", "options", "workers"),
    [
        (2, "", 8),
        (None, "", 8),
        (12, "", 12),
        (2, ", workers(3)", 3),
        (2, ", seed(1)", 1),
        (2, ", node_limit(1000)", 1),
    ],
)
def test_the_number_of_workers(monkeypatch, cores, options, workers):
    used, solve = [], CpSolver.solve

    def noting(solver, *arguments):
        used.append(solver.parameters.num_workers)
        return solve(solver, *arguments)

    monkeypatch.setattr(CpSolver, "solve", noting)
    monkeypatch.setattr(os, "cpu_count", lambda: cores)
    holds(f"{MODEL}, labeling([engine(cpsat), minimize(K){options}], Xs), K == 10")
    assert used == [workers]


def test_it_reports_its_bound(floors):
    holds(f"{MODEL}, labeling([engine(cpsat), seed(1), minimize(K)], Xs), K == 10")
    assert 6 <= max(floors) <= 10


def test_no_bound_rests_on_a_solution_that_a_coroutine_rejects(floors):
    goal = f"{MODEL}, freeze(A, A > 2), labeling([engine(cpsat), seed(1), minimize(K)], Xs)"
    holds(f"{goal}, K == 13")
    assert all(floor <= 10 for floor in floors)


def test_no_bound_is_rounded_up(floors):
    least = 2**56 - 1
    model = f"X in 0..3, K #= X + {least}"
    holds(f"{model}, labeling([engine(cpsat), minimize(K)], [X]), K == {least}")
    assert all(floor <= least for floor in floors)


@pytest.mark.parametrize(
    ("arcs", "count", "native"),
    [
        ("arc(a,0,a), arc(a,1,b), arc(b,0,a)", 13, False),
        ("arc(a,0,a), arc(a,1,b), arc(b,0,b), arc(b,1,a)", 32, True),
    ],
)
def test_only_an_automaton_that_is_not_local_keeps_its_states(monkeypatch, arcs, count, native):
    calls, add = [], CpModel.add_automaton
    monkeypatch.setattr(CpModel, "add_automaton", lambda *all: calls.append(add(*all)))
    model = f"length(Xs, 6), automaton(Xs, [source(a), sink(a)], [{arcs}])"
    holds(f"{model}, findall(Xs, labeling([engine(cpsat)], Xs), All), length(All, {count})")
    assert bool(calls) == native
