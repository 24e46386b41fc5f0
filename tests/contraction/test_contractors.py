"""No contractor may lose a planted solution, and each must prune."""

import math
import random
from fractions import Fraction

import pytest
from planted_reals import a_point, steps_of, vanishing

from clp.contraction.builder import Builder
from clp.contraction.contractor import Contractor
from clp.contraction.hull import Ranges
from clp.contraction.newton import Newton
from clp.contraction.relaxation import Relaxation
from clp.contraction.shaving import Shaver
from clp.fd.arithmetic.relations import EQ, LE, NE
from clp.fd.variable import constant
from clp.interval.arithmetic import Interval, enclose
from clp.interval.comparison import LT, RealComparison
from clp.interval.variable import RealVar
from clp.kernel.limits import Limits
from clp.kernel.stop import Stop
from clp.kernel.store import Store
from clp.kernel.trail import Trail

MODELS = 60
TRUE_AT_ZERO = [(EQ, 1)] * 5 + [(LE, 1)] * 3 + [(NE, 0), (LT, 0)]


def graph_of(rows, box):
    store = Store(Trail(), Stop(Limits()), lambda *_: True)
    variables = [RealVar(store) for _ in box]
    for x, part in zip(variables, box, strict=True):
        x.narrow(part, part)
    builder = Builder(variables)
    for tree, relation, truth in rows:
        builder.add(RealComparison(steps_of(tree, []), variables, relation, constant(store, truth)))
    builder.graph.finish()
    return builder.graph, store.stop


def a_box(rng, point):
    scale = rng.choice([1e-14, 1e-9, 1e-4, 0.05, 0.5, 3.0, 1e4, 1e200])
    reach = [0.0, math.inf, *[scale * rng.random() for _ in range(14)]]
    parts = [enclose(x) for x in point]
    return [Interval(x.lo - rng.choice(reach), x.hi + rng.choice(reach)) for x in parts]


def relax(ranges):
    relaxation = Relaxation(ranges)
    relaxation.build()
    return relaxation.lower_bound(0) and relaxation.contract(list(range(ranges.graph.width)))


def iterate_newton(ranges):
    newton = Newton(ranges)
    return all(newton.step() and ranges.propagate() for _ in range(8))


CONTRACTORS = {
    "shaving": lambda ranges: Shaver(ranges).contract(list(range(ranges.graph.width))),
    "newton": iterate_newton,
    "relaxation": relax,
}


def holds(ranges, point):
    return all(ranges.lo[x] <= point[x] <= ranges.hi[x] for x in range(len(point)))


def bounds(ranges):
    return [(ranges.lo[x], ranges.hi[x]) for x in range(ranges.graph.width)]


def check_model(seed, gains):
    rng = random.Random(seed)
    point, pool = a_point(rng), []
    count = rng.choice([len(point), rng.randint(1, 5)])
    rows = [(vanishing(rng, point, pool), *rng.choice(TRUE_AT_ZERO)) for _ in range(count)]
    for _ in range(4):
        box = a_box(rng, point)
        graph, stop = graph_of(rows, box)
        whole = Contractor(graph, stop).contract(box)
        assert whole and all(part.lo <= x <= part.hi for part, x in zip(whole, point, strict=True))
        for name, contract in CONTRACTORS.items():
            ranges = Ranges(graph, stop)
            for x, part in enumerate(box):
                ranges.narrow(x, part.lo, part.hi)
            for root, is_equation in zip(graph.roots, graph.is_equation, strict=True):
                ranges.narrow(root, 0.0 if is_equation else -math.inf, 0.0)
            ranges.wake_all()
            assert ranges.propagate() and holds(ranges, point), seed
            before = bounds(ranges)
            assert contract(ranges) and holds(ranges, point), (seed, name)
            gains[name] += before != bounds(ranges)


@pytest.mark.parametrize("batch", range(4))
def test_a_planted_solution_is_never_lost(batch):
    gains = dict.fromkeys(CONTRACTORS, 0)
    for seed in range(batch * MODELS, (batch + 1) * MODELS):
        check_model(seed, gains)
    assert min(gains.values()) > MODELS // 10


def test_equal_parts_are_one_node():
    x, y = ("var", 0), ("var", 1)
    rows = [(("+", ("sin", ("*", x, y)), x), EQ, 1), (("-", ("sin", ("*", y, x)), y), LE, 1)]
    graph, _ = graph_of(rows, [Interval(-1.0, 1.0)] * 2)
    assert graph.size == len(["x", "y", "product", "sine", "first sum", "second sum"])


def test_numbers_that_round_to_one_double_stay_apart():
    x, third = ("var", 0), Fraction(1, 3)
    near = [("exp", ("*", ("const", k), x)) for k in (third, third + Fraction(1, 10**30))]
    tree = ("-", ("const", 1), ("*", ("const", 10**40), ("-", near[1], near[0])))
    box = [Interval(1.0, 2.0)]
    assert Contractor(*graph_of([(tree, LE, 1)], box)).contract(box) is not None
