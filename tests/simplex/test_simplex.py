"""The simplex in floats, its bounds, and the rational simplex."""

import math
import random
from fractions import Fraction

import pytest
from librt.vecs import vec
from linear_trials import dot, vertices

from clp.kernel.limits import Cancelled, Limits
from clp.kernel.stop import Stop
from clp.simplex.dual import BASIC, INFEASIBLE, OPTIMAL, UNBOUNDED, UNFINISHED, Simplex
from clp.simplex.program import Program
from clp.simplex.rational import RationalSimplex

PLENTY = 10**9


def draw_bounds(draw, infinite):
    low = float(draw.randint(-6, 2))
    high = low + draw.randint(0, 12)
    return (
        -math.inf if draw.random() < infinite else low,
        math.inf if draw.random() < infinite else high,
    )


def add_row(draw, program, rows, infinite):
    columns = draw.sample(range(program.width), draw.randint(1, min(program.width, 5)))
    rows.append({j: Fraction(draw.choice([-3, -1, 1, 1, 2])) for j in columns})
    program.add_row(columns, list(map(float, rows[-1].values())), *draw_bounds(draw, infinite))


def draw_program(draw, width, height, infinite):
    program, rows = Program(width), []
    for j in range(width):
        program.set_bounds(j, *draw_bounds(draw, infinite))
        program.cost[j] = float(draw.randint(-3, 3))
    for _ in range(height):
        add_row(draw, program, rows, infinite)
    return program, rows


def exactly(program, rows, states=None):
    """The status, and the least cost."""
    rational = RationalSimplex(program.width, rows, Stop(Limits()))
    if states is not None:
        rational.start_from(states)
    bounds = [
        tuple(None if math.isinf(end) else Fraction(end) for end in ends)
        for ends in zip(program.lower, program.upper, strict=True)
    ]
    cost = [Fraction(each) for each in program.cost]
    status = rational.solve(bounds, {j: each for j, each in enumerate(cost) if each})
    return status, dot(cost, rational.values) if status == OPTIMAL else None


def covering(width, height, stop):
    draw = random.Random(1)
    program = Program(width)
    for j in range(width):
        program.set_bounds(j, 0.0, 1.0)
        program.cost[j] = float(draw.randint(1, 3))
    for _ in range(height):
        program.add_row(draw.sample(range(width), 5), [1.0] * 5, 2.0, 3.0)
    return program, Simplex(program, stop)


def test_the_rational_simplex_finds_the_best_vertex_from_any_start():
    for seed in range(40):
        draw = random.Random(seed)
        program, rows = draw_program(draw, 3, 2, 0)
        ends = [tuple(map(int, pair)) for pair in zip(program.lower, program.upper, strict=True)]
        sides = [
            ([row.get(j, 0) for j in range(3)], relation, end)
            for row, pair in zip(rows, ends[3:], strict=True)
            for relation, end in zip([">=", "=<"], pair, strict=True)
        ]
        costs = [dot(map(int, program.cost), point) for point in vertices(ends[:3], sides)]
        expected = (OPTIMAL, min(costs)) if costs else (INFEASIBLE, None)
        assert exactly(program, rows, [draw.choice([BASIC, 1, 2]) for _ in ends]) == expected


def check_warm_starts(seed):
    """The statuses that it met."""
    draw = random.Random(seed)
    infinite = draw.choice([0, 0.3, 0.6])
    program, rows = draw_program(draw, draw.randint(1, 12), draw.randint(0, 9), infinite)
    simplex = Simplex(program, Stop(Limits()))
    seen = set()
    for _ in range(6):
        status, least = exactly(program, rows)
        assert simplex.solve(PLENTY) == status, seed
        seen.add(status)
        if status == OPTIMAL:
            assert dot(program.cost, simplex.values()) == pytest.approx(least, abs=1e-7)
            bound = program.proved_bound(simplex.multipliers())
            assert bound <= least and (infinite or bound > least - 1e-7)
            guess = vec[float]([draw.uniform(-2, 2) for _ in rows])
            assert program.proved_bound(guess) <= least
            assert program.proved_bound(guess, False) <= 0
        elif status == INFEASIBLE and not infinite:
            assert program.proved_bound(simplex.ray(), False) > 0
        change = draw.randrange(4)
        if change == 0:
            add_row(draw, program, rows, infinite)
        elif change == 1:
            program.cost[draw.randrange(program.width)] = float(draw.randint(-3, 3))
        else:
            program.set_bounds(draw.randrange(len(program.lower)), *draw_bounds(draw, infinite))
    return seen


def test_floats_agree_with_rationals_after_each_change():
    assert set().union(*map(check_warm_starts, range(80))) == {OPTIMAL, INFEASIBLE, UNBOUNDED}


def test_a_solve_in_slices_takes_the_same_path_and_has_a_bound_all_the_way():
    program, whole = covering(90, 70, Stop(Limits()))
    assert whole.solve(PLENTY) == OPTIMAL
    least = dot(program.cost, whole.values())
    program, sliced = covering(90, 70, Stop(Limits()))
    bounds = []
    while sliced.solve(500) == UNFINISHED:
        bounds.append(program.proved_bound(sliced.multipliers()))
    assert (sliced.pivots, sliced.values()) == (whole.pivots, whole.values())
    assert len(bounds) > 5 and bounds[0] < 0.9 * least < bounds[-1] <= least


def test_a_solve_goes_on_after_a_stop_at_any_point():
    program, simplex = covering(40, 30, Stop(Limits()))
    assert simplex.solve(PLENTY) == OPTIMAL
    least = dot(program.cost, simplex.values())
    for fuel in range(0, simplex.work, simplex.work // 25):
        stop = Stop(Limits())
        stop.limits.cancel()
        stop.fuel = fuel
        program, simplex = covering(40, 30, stop)
        with pytest.raises(Cancelled):
            simplex.solve(PLENTY)
        stop.limits = Limits()
        assert simplex.solve(PLENTY) == OPTIMAL
        assert dot(program.cost, simplex.values()) == pytest.approx(least)


def test_a_bound_allows_for_coefficients_that_were_rounded():
    program = Program(2)  # -x/10 + 3y/10 >= 0 holds at (3, 1), but not in doubles
    program.set_bounds(0, 3.0, 3.0)
    program.set_bounds(1, 1.0, 1.0)
    program.add_row([0, 1], [-0.1, 0.3], 0.0, math.inf)
    assert program.proved_bound(vec[float]([1.0]), False) <= 0
