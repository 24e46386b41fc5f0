import itertools
import math
import random

import pytest
from harness import new_store

from clp.fd.arithmetic.extremum import Absolute, Extremum
from clp.fd.arithmetic.functions import Function
from clp.fd.arithmetic.reified import ReifiedLinear
from clp.fd.arithmetic.relations import Linear
from clp.fd.convergence import elimination, handler
from clp.fd.convergence.elimination import Effort, narrowed
from clp.fd.convergence.lattice import first_between
from clp.fd.domain import between
from clp.fd.extensional.element import Element
from clp.fd.extensional.lexicographic import Lex
from clp.fd.scheduling.cumulative import Cumulative
from clp.fd.scheduling.disjunctive import Serialized
from clp.fd.scheduling.rectangles import Disjoint2
from clp.fd.variable import constant, new_variable

OPERATIONS = ["*", "*", "//", "div", "mod", "rem", "^", "/\\", "\\/", "xor", "<<", ">>"]


def test_the_first_point_between_two_lines_is_exact():
    draw = random.Random(1)
    for _ in range(3000):
        below, above = [
            (draw.randint(-30, 30), draw.randint(1, 30), draw.randint(-60, 60)) for _ in range(2)
        ]
        if draw.random() < 0.5:
            above = (below[0] + draw.randint(-1, 1), below[1], below[2] + draw.randint(0, 2))
        (a, b, c), (d, e, f) = below, above
        low, high = draw.randint(-40, 10), draw.randint(-10, 40)
        fits = (x for x in range(low, high + 1) if (d * x + f) // e * b >= a * x + c)
        assert first_between(below, above, low, high) == next(fits, None)


@pytest.mark.parametrize("longest", [24, 3])
def test_narrowing_keeps_every_integer_point(longest, monkeypatch, runs=250):
    monkeypatch.setattr(elimination, "MAX_ROW", longest)
    draw = random.Random(2)
    for _ in range(runs):
        count = draw.randint(2, 4)
        reach = {2: 12, 3: 4, 4: 2}[count]
        planted = [draw.randint(-reach, reach) for _ in range(count)]
        rows = []
        for _ in range(draw.randint(1, 3)):
            row = {x: scale for x in range(count) if (scale := draw.randint(-9, 9))}
            total = sum(scale * planted[x] for x, scale in row.items()) + draw.choice([0, 0, 1])
            rows.append((row, total))
            if draw.random() < 0.7:
                rows.append(({x: -c for x, c in row.items()}, draw.choice([0, 0, 2]) - total))
        start = {(x, up): reach for x in range(count) for up in (0, 1) if draw.random() < 0.9}
        box = narrowed(rows, start, Effort(new_store().stop, 1000))
        for point in itertools.product(range(-reach, reach + 1), repeat=count):
            if all(sum(c * point[x] for x, c in row.items()) <= total for row, total in rows):
                assert box is not None, rows
                assert all((point[x] if up else -point[x]) <= m for (x, up), m in box.items()), rows


def random_constraint(draw, store, xs):
    def some(count):
        return [
            draw.choice(xs) if draw.random() < 0.8 else constant(store, draw.randint(-3, 3))
            for _ in range(count)
        ]

    def sizes():
        return [draw.choice([*xs, *(constant(store, n) for n in range(4))]) for _ in range(2)]

    linear = [tuple(draw.randint(-5, 5) for _ in xs), xs, draw.choice(["=", "=<"]), 2]
    function = (Function, [draw.choice(OPERATIONS), *some(3)])
    kinds = [
        *[function] * 6,
        (Linear, linear),
        (ReifiedLinear, [*linear, constant(store, draw.randint(0, 1))]),
        (Extremum, [some(2), *some(1), draw.random() < 0.5]),
        (Absolute, some(2)),
        (Element, [xs[0], some(3), *some(1)]),
        (Lex, [some(2), some(2), draw.random() < 0.5]),
        (Serialized, [some(2), sizes()]),
        (Cumulative, [some(2), sizes(), sizes(), constant(store, 3)]),
        (Disjoint2, [some(2), sizes(), some(2), sizes()]),
    ]
    kind, args = draw.choice(kinds)
    return kind(*args)


def test_solving_constraints_together_loses_no_solution(runs=400):
    draw = random.Random(3)
    pruned = 0
    for _ in range(runs):
        store = new_store()
        ranges = [range(draw.randint(-5, 1), draw.randint(2, 6)) for _ in range(3)]
        xs = [new_variable(store, between(each[0], each[-1])) for each in ranges]
        constraints = [random_constraint(draw, store, xs) for _ in range(draw.randint(1, 2))]
        solutions = []
        for point in itertools.product(*ranges):
            values = dict(zip(xs, point, strict=True))
            if all(
                each.map(lambda x, values=values: values.get(x, x.min)).holds()
                for each in constraints
            ):
                solutions.append(point)
        alive = all(each.post(store) for each in constraints if isinstance(each, Element))
        effort = Effort(store.stop, draw.choice([30, 2000]))
        alive = alive and handler._narrow(store, constraints, effort)
        assert alive or not solutions, constraints
        for point in solutions:
            assert all(x.contains(v) for x, v in zip(xs, point, strict=True)), (constraints, point)
        pruned += not alive or math.prod(x.size() for x in xs) < math.prod(map(len, ranges))
    assert pruned > runs // 2
