"""The portfolio in several processes proves the same optima, and leaves no process behind."""

import psutil
import pytest
from engine_models import PROGRAM
from prolog_checks import holds, loaded, raises

from clp.engines import automatic
from clp.engines.team import engine as team

RULER = "ruler(6, Ms, L), {}, labeling([minimize(L), workers(2), status(optimal), bound(L)], Ms)"


@pytest.fixture
def started(monkeypatch):
    processes, start = [], team.start_process

    def start_process(boot):
        processes.append(start(boot))
        return processes[-1]

    monkeypatch.setattr(team, "start_process", start_process)
    yield processes
    assert not any(psutil.pid_exists(each.pid) for each in processes)


@pytest.fixture
def at_once(monkeypatch):
    monkeypatch.setattr(automatic, "PLAIN_WORK", 0)
    monkeypatch.setattr(team, "HEAD_START_CONSTRAINTS", -1)


def test_a_small_model_starts_no_process(started):
    holds("X in 1..9, Y #= (X-4)*(X-4), labeling([minimize(Y), workers(2)], [X]), X == 4")
    assert not started


def test_the_head_start_may_finish_the_search(started, monkeypatch):
    monkeypatch.setattr(automatic, "PLAIN_WORK", 0)
    monkeypatch.setattr(team, "HEAD_START_SECONDS", 1000)
    holds(RULER.format("true") + ", L == 17", PROGRAM)
    assert not started


def test_no_proof_rests_on_a_rejected_solution(started, at_once):
    holds(RULER.format("when(ground(Ms), L > 18)") + ", L == 19", PROGRAM)
    assert len(started) == 2


def test_workers_refute_a_model(started, at_once):
    holds("pigeons(5, [P|Ps]), \\+ labeling([maximize(P), workers(2)], [P|Ps])", PROGRAM)
    assert started


def test_a_worker_that_dies_is_replaced(started, at_once, monkeypatch):
    start = team.start_process
    monkeypatch.setattr(team, "start_process", lambda boot: start(boot if started else "pass"))
    assert next(loaded(PROGRAM).query(RULER.format("true")))["L"] == 17
    assert len(started) == 3


def test_workers_that_keep_dying_are_an_error(started, at_once, monkeypatch):
    monkeypatch.setattr(team, "BOOT", "pass")
    raises(
        "[X,Y] ins 1..3, X #\\= Y, labeling([minimize(X+Y), workers(2)], [X,Y])",
        "resource_error(engine)",
    )


def test_what_the_portfolio_cannot_take_is_divided_as_a_tree(started, monkeypatch):
    monkeypatch.setattr(automatic, "PLAIN_WORK", 0)
    holds(
        "Big is 10^30, X in 0..Big, Y in 1..5, X #>= Big - 7*Y,"
        "labeling([minimize(X), workers(2), status(optimal)], [Y,X]), X =:= Big - 35"
    )
    assert not started
