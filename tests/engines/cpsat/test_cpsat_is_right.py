"""engine(cpsat) has the answers of brute force, also where CP-SAT's own defaults do not."""

import pytest
from cpsat_trials import FAMILIES, run
from ortools.sat.python.cp_model import CpModel
from prolog_checks import holds, loaded, raises

MODELS = 120


@pytest.mark.parametrize("family", FAMILIES)
def test_random_models(family):
    prolog = loaded()
    results = [run(prolog, family, seed) for seed in range(MODELS)]
    others = [(outcome, goal) for outcome, goal in results if outcome != "right"]
    assert [each for each in others if each[0] != "refused"] == []
    assert len(others) < MODELS // 5


@pytest.mark.parametrize("workers", [1, 8])
@pytest.mark.parametrize(
    ("model", "least"),
    [
        ("A in 0..4, B in 0..9, A #\\= B, B #=< A + 3, K #= 3*A + 2*B", 2),
        ("A in 0..4, B in 0..7, A #\\= B, A #=< B + 3, K #= A + 2*B", 1),
        ("[A,B] ins 1..8, B #\\= A - 1, A #\\= B, K #= -2*A - 3*B", -38),
        ("A in 4294967296..4294967297, B in 0..1, K #= -(A*B)", -4294967297),
        ("A in 8589934592..8589934594, B in -8388608.. -8388607, K #= A*B", -8589934594 * 2**23),
        (
            "A in 4398046511104..4398046511106, B in -1..1, K #= A + B,"
            "A + 1276896671022*B #\\= 4398046511105",
            4398046511103,
        ),
    ],
)
def test_the_optimum(model, least, workers):
    options = f"engine(cpsat), workers({workers}), minimize(K), status(optimal)"
    holds(f"{model}, labeling([{options}], [A,B]), K =:= {least}")


@pytest.mark.parametrize(
    ("model", "count"),
    [
        ("A in -1073741824.. -1073741823, B in -1073741826.. -1073741825, _ #= A*B + A", 4),
        ("A in 3554580991180..3554580991181, B in 0..2, A + 3730908660174*B #\\= 7285489651354", 5),
    ],
)
def test_no_solution_is_lost(model, count):
    holds(f"{model}, findall(A-B, labeling([engine(cpsat)], [A,B]), All), length(All, {count})")


@pytest.mark.parametrize(
    "model",
    [
        "[X,Y] ins 0..H, K #= max(X, Y)",
        "X in 0..H, Y in 1..2, element(Y, [X,H], K)",
        "[K,X,Y,Z] ins 0..H, chain([K,X,Y,Z], #<)",
    ],
)
def test_a_model_that_overflows_as_a_whole_is_refused(model):
    goal = f"H is 2^61, {model}, labeling([engine(cpsat), maximize(K)], [X,Y])"
    raises(goal, "domain_error(engine_variable, _ in _)")


def test_a_model_that_the_solver_finds_invalid_only_later_is_refused(monkeypatch):
    monkeypatch.setattr(CpModel, "validate", lambda model: "")
    goal = "H is 2^61, [W,X,Y,Z] ins 0..H, labeling([engine(cpsat)], [W,X,Y,Z])"
    raises(goal, "domain_error(engine_variable, _ in _)")


APART = "apart([]). apart([X|Xs]) :- maplist(#\\=(X), Xs), apart(Xs)."


def test_pairwise_disequalities_are_counted_against_their_values():
    holds(r"length(Xs, 13), Xs ins 1..12, apart(Xs), \+ labeling([engine(cpsat)], Xs)", APART)


def test_a_clique_of_disequalities_keeps_every_solution():
    goal = """Xs = [A, _, _, _, _], Xs ins 1..5, apart(Xs), Y in 1..5, Y #\\= A, Y #\\= A + 1,
        aggregate_all(count, label([Y|Xs]), N),
        aggregate_all(count, labeling([engine(cpsat)], [Y|Xs]), N), N > 0"""
    holds(goal, APART)
