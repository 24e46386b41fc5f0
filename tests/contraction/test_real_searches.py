import math
import random

import pytest
from planted_reals import a_point, expression, text, value, vanishing

from clp import Prolog, PrologError

CAPRASSE = """Xs = [X, Y, Z, T], Xs :: -10.0..10.0,
    Y^2*Z + 2*X*Y*T - 2*X - Z $= 0, 2*Y*Z*T + X*T^2 - X - 2*Z $= 0,
    -X^3*Z + 4*X*Y^2*Z + 4*X^2*Y*T + 2*Y^3*T + 4*X^2 - 10*Y^2 + 4*X*Z - 10*Y*T + 2 $= 0,
    -X*Z^3 + 4*Y*Z^2*T + 4*X*Z*T^2 + 2*Y*T^3 + 4*X*Z + 4*Z^2 - 10*Y*T - 10*T^2 + 2 $= 0"""
CIRCLE = "[X, Y] :: -2.0..2.0, X^2 + Y^2 $= 2, X*Y $= 0.5"


@pytest.fixture(scope="module")
def prolog():
    return Prolog()


def declared(rng, point):
    """Bounds around the point, which is sometimes on one."""
    ends = [(x - rng.choice([0, 1, 2, 3]), x + rng.choice([0, 1, 1, 2])) for x in point]
    goals = [f"X{at} :: ({float(lo)})..({float(hi)})" for at, (lo, hi) in enumerate(ends)]
    return goals, f"[{', '.join(f'X{at}' for at in range(len(point)))}]"


def check_minimum(prolog, seed):
    """Whether the precision was met."""
    rng = random.Random(seed)
    point, pool = a_point(rng, 3), []
    goals, xs = declared(rng, point)
    for _ in range(rng.randint(0, 2)):
        goals.append(f"{text(vanishing(rng, point, pool))} {rng.choice(['$=', '$=<', '$>='])} 0")
    is_optimal = seed % 2 == 0
    if is_optimal:
        objective = ("+", *[("^", vanishing(rng, point, pool), ("const", 2)) for _ in range(2)])
    else:
        objective = expression(rng, point, 3, pool)
    goals.append(f"real_minimum({text(objective)}, {xs}, 1.0e-4, M, [proved(P), time_limit(0.1)])")
    query = ", ".join(goals)
    answer = prolog.once(f"catch(({query}), error(resource_error(search_limit), _), P = none)")
    assert answer is not None, query
    if answer["P"] == "none":
        return False
    least = answer["M"]
    assert least.lo <= value(objective, point) + 1e-25, query
    if is_optimal:
        assert least.hi >= 0.0, query
        assert all(answer[f"X{at}"].lo <= x <= answer[f"X{at}"].hi for at, x in enumerate(point))
    is_proved = answer["P"] in (True, "true")
    assert not is_proved or least.hi - least.lo <= 1.0001e-4, query
    return is_proved


def test_a_minimum_is_never_above_a_planted_solution(prolog):
    assert sum(check_minimum(prolog, seed) for seed in range(60)) > 0


@pytest.mark.parametrize(
    ("objective", "least"),
    [
        ("X*log(X)", -1 / math.e),
        ("X**X", math.exp(-1 / math.e)),
        ("X*(log(X) + 1)", -math.exp(-2)),
        ("X^2*log(X)", -0.5 / math.e),
        ("sqrt(X)*log(X)", -2 / math.e),
        ("X*log(X) + (1 - X)*log(1 - X)", -math.log(2)),
        ("X - sqrt(X)", -0.25),
    ],
)
@pytest.mark.parametrize(("precision", "width"), [(1e-6, 1e-6), (0, 1e-11)])
def test_the_precision_is_met_beside_a_singular_point(prolog, objective, least, precision, width):
    goal = f"X :: 0.0..1.0, real_minimum({objective}, [X], W, M, [proved(true)])"
    found = prolog.once(goal, W=precision)["M"]
    assert found.lo - 1e-15 <= least <= found.hi + 1e-15
    assert found.hi - found.lo <= width


def test_a_precision_that_cannot_be_met_is_reported(prolog):
    found = prolog.once("X :: 0.0..1.0, real_minimum(log(X), [X], 0.001, M, [proved(false)])")["M"]
    assert found.lo == -math.inf


def test_a_slope_moves_a_variable_only_to_a_point_that_is_allowed(prolog):
    goal = (
        "[X, Y] :: 0.1..3.0, X*Y $>= 1, real_maximum(-X - 4*Y, [X, Y], 1.0e-9, M, [proved(true)])"
    )
    answer = prolog.once(goal)
    assert answer["M"].lo <= -4 <= answer["M"].hi
    assert answer["X"].lo <= 2 <= answer["X"].hi


def test_a_minimum_at_an_end_with_an_infinite_slope_is_met(prolog):
    goal = "X :: -2.0..0.1, real_minimum(X*acos(X) + X, [X], 1.0e-4, M, [proved(true)])"
    assert prolog.once(goal)["M"].lo == pytest.approx(-1 - math.pi)


def test_a_part_that_cancels_must_still_be_defined(prolog):
    goal = """[X, Y] :: 0.0..3.0, F = X - 2*Y + 0*sqrt(2*X - Y - 4),
        real_minimum(F, [X, Y], 1.0e-4, M, [time_limit(5)])"""
    found = prolog.once(goal)["M"]
    assert found.lo <= -1 <= found.hi


def test_zero_to_the_power_of_zero_is_a_root(prolog):
    goal = "[X, Y] :: 0.0..2.0, X $=< 0, X**X $= Y*Y, locate([X, Y], 1.0e-6)"
    found = prolog.once(goal)["Y"]
    assert found.lo <= 1 <= found.hi


@pytest.mark.parametrize("order", ["smear", "round_robin", "widest_first"])
@pytest.mark.parametrize("precision", [1e-8, 0])
def test_every_order_finds_each_root_once(prolog, order, precision):
    answers = list(
        prolog.query(f"{CIRCLE}, locate([X, Y], W, [{order}, proved(true)])", W=precision)
    )
    far, near = (math.sqrt(3) + 1) / 2, (math.sqrt(3) - 1) / 2
    assert sorted(each["X"].lo for each in answers) == pytest.approx([-far, -near, near, far])
    assert all(each["X"].hi - each["X"].lo <= max(precision, 1e-14) for each in answers)


def test_roots_with_parts_at_zero_are_found(prolog):
    assert prolog.once(f"{CAPRASSE}, aggregate_all(count, locate(Xs, 1.0e-8), N)")["N"] == 18


def test_a_time_limit_raises_rather_than_loses_roots(prolog):
    goal = "X :: 0.0..1.0e9, sin(X) $= 0.5, locate([X], 1.0e-6, [time_limit(0.05)]), fail"
    with pytest.raises(PrologError, match="time limit"):
        prolog.once(goal)


def test_a_time_limit_leaves_an_enclosure_of_the_minimum(prolog):
    goal = """[X, Y] :: 0.0..1000.0, F = sin(X*Y)^2 + cos(Y*X)^2,
        real_minimum(F, [X, Y], 1.0e-9, M, [time_limit(0.5), proved(false)])"""
    found = prolog.once(goal)["M"]
    assert found.lo <= 1 <= found.hi < 1.001


@pytest.mark.parametrize("options", ["[round_robin]", "[time_limit(-1)]", "[_]", "none"])
def test_a_bad_option_is_an_error(prolog, options):
    with pytest.raises(PrologError, match="real_minimum/5"):
        prolog.once(f"X :: 0.0..1.0, real_minimum(X, [X], 0.1, _, {options})")
