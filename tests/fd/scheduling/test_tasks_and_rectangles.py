from itertools import combinations

import pytest
from harness import check

from clp.fd.scheduling.cumulative import Cumulative
from clp.fd.scheduling.disjunctive import Serialized
from clp.fd.scheduling.rectangles import Disjoint2

RUNS = 100


def fixed(draw, count, low, high):
    return [draw.among([draw.randint(low, high)]) for _ in range(count)]


def scattered(draw, count, horizon, unit=1):
    """Few values far apart, so that brute force can afford many tasks with wide windows."""
    times = [unit * time for time in range(-3, horizon - 3)]
    return [draw.among(draw.sample(times, draw.randint(2, 4))) for _ in range(count)]


def one_at_a_time(starts, durations):
    pairs = combinations(zip(starts, durations, strict=True), 2)
    return min([0, *durations]) == 0 and all(s + d <= t or t + e <= s for (s, d), (t, e) in pairs)


@pytest.mark.parametrize("unit", [1, 10**20])
def test_serialized_with_many_tasks(unit):
    def make(draw):
        count = draw.randint(4, 6)
        durations = [draw.among([unit * draw.randint(0, 4)]) for _ in range(count)]
        return Serialized(scattered(draw, count, 3 * count, unit), durations)

    check(make, runs=RUNS // 2, definition=one_at_a_time)


def test_serialized_with_variable_durations():
    def make(draw):
        count = draw.randint(0, 4)
        return Serialized(draw.variables(count, -1, 6), draw.variables(count, 0, 3))

    check(make, runs=RUNS, definition=one_at_a_time)


def test_cumulative_with_many_tasks():
    def make(draw):
        count = draw.randint(4, 6)
        limit = draw.variable(3, 5)
        durations, uses = fixed(draw, count, 0, 4), fixed(draw, count, 1, 4)
        return Cumulative(scattered(draw, count, 2 * count), durations, uses, limit)

    check(make, runs=RUNS // 2)


def no_cell_is_shared(*columns):
    cells = [
        (x + i, y + j)
        for x, width, y, height in zip(*columns, strict=True)
        for i in range(width)
        for j in range(height)
    ]
    return len(cells) == len(set(cells))


def test_rectangles_of_fixed_size():
    def make(draw):
        count = draw.randint(2, 5)
        xs, ys = draw.variables(count, 0, 4), draw.variables(count, -1, 3)
        return Disjoint2(xs, fixed(draw, count, 1, 3), ys, fixed(draw, count, 1, 2))

    check(make, runs=RUNS // 2, definition=no_cell_is_shared)


def test_rectangles_whose_sizes_vary_down_to_zero():
    def make(draw):
        count = draw.randint(0, 3)
        return Disjoint2(*[draw.variables(count, 0, 2) for _ in range(4)])

    check(make, runs=RUNS)
