"""CP-SAT and the linear relaxation agree with plain search."""

import random
import sys
import threading

import pytest
from engine_models import LINEAR, OTHERS, PROGRAM, agree
from prolog_checks import holds, raises

from clp import Prolog, PrologError


@pytest.mark.parametrize("template", OTHERS)
def test_cpsat_on_every_constraint(template):
    draw = random.Random(template)
    agree("engine(cpsat)", [template], draw)
    agree("engine(cpsat)", [template, draw.choice(LINEAR)], draw)


@pytest.mark.parametrize("engine", ["cpsat", "lp"])
def test_linear_models_with_coroutines(engine):
    draw = random.Random(1)
    for _ in range(12):
        agree(f"engine({engine})", draw.sample(LINEAR, 3), draw)


@pytest.mark.parametrize("engine", ["cpsat", "lp"])
@pytest.mark.parametrize(
    "goal",
    [
        "X in 1..3, End #> X, labeling([E, minimize(End)], [X]), X-End == 1-2",
        "X in 1..2, Y in 0..5000, X #< Y, findall(X, labeling([E], [X]), Xs), msort(Xs, [1,2])",
        "[X,Y] ins 1..2, findall(X-Y, labeling([E, max(X), min(Y)], [X,Y]), [2-1,2-2,1-1,1-2])",
        "X in 0..9, C #= 2*X, freeze(C, C mod 3 =:= 1), labeling([E, maximize(C)], [X]), X == 8",
        "hard(Xs), labeling([E, time_out(200, Flag)], Xs), Flag == time_out",
        "hard(Xs), \\+ catch(labeling([E, node_limit(20)], Xs), error(resource_error(_), _), fail)",
    ],
)
def test_holds(engine, goal):
    threads = threading.active_count()
    holds(f"E = engine({engine}), {goal}", PROGRAM)
    assert threading.active_count() == threads


def test_lp_optimises_over_integers_and_reals():
    model = "N in 0..9, X :: 0.0..9.0, 2*N + X #=< 7.5, X #=< N/2 + 1, Gain #= 3*N + 2*X"
    answer = Prolog().once(f"{model}, labeling([engine(lp), maximize(Gain), status(S)], [N, X])")
    assert (answer["N"], answer["S"]) == (3, "optimal")
    assert 1.5 in answer["X"] and 12 in answer["Gain"] and answer["Gain"].lo > 12 - 1e-6


def test_lp_refutes_what_only_the_relaxation_sees():
    model = "[X,Y,Z] ins 0..100, X + Y #>= 100, Y + Z #>= 100, X + Z #>= 100, X + Y + Z #=< 140"
    search = "labeling([engine(lp), node_limit(2)], [X])"
    assert Prolog().once(model) and not Prolog().once(f"{model}, {search}")


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        (
            "X in 1..3, Y #> X, labeling([engine(cpsat)], [X])",
            "domain_error(engine_variable, _ in 2..sup)",
        ),
        (
            "H is 2^70, X in 0..H, labeling([engine(cpsat)], [X])",
            "domain_error(engine_variable, _ in _)",
        ),
        (
            "[X,Y] ins 0..9, 2^70*X #\\= (2^70+1)*Y, labeling([engine(cpsat)], [X])",
            "domain_error(engine_constraint, _ #\\= _)",
        ),
        (
            "X in 1..3, _ $= X/2, labeling([engine(cpsat)], [X])",
            "domain_error(engine_constraint, _ $= _)",
        ),
        ("labeling([engine(cpsat), lds], [])", "domain_error(consistent_labeling_options, _)"),
        ("labeling([engine(fast)], [])", "domain_error(engine, fast)"),
    ],
)
def test_what_an_engine_cannot_take_is_named(goal, error):
    raises(goal, error)


def test_a_missing_extra_gives_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools.sat.python.cp_model", None)
    with pytest.raises(PrologError, match=r"pip install .*\[ortools\]"):
        Prolog().once("X in 1..2, labeling([engine(cpsat)], [X])")
