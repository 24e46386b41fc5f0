"""Random engine models over shared variables, with all their solutions by brute force."""

import itertools
import math
import os
import random

from kinds import SAMPLES, numbers

from clp.engines.model import Model
from clp.fd.arithmetic.extremum import Absolute, Extremum
from clp.fd.arithmetic.functions import Function
from clp.fd.arithmetic.reified import ReifiedLinear
from clp.fd.arithmetic.relations import Linear
from clp.fd.counting.all_different import AllDifferent
from clp.fd.counting.circuit import Circuit
from clp.fd.domain import between, of_values
from clp.fd.extensional.element import Element
from clp.fd.scheduling.cumulative import Cumulative
from clp.fd.scheduling.disjunctive import Serialized
from clp.kernel.limits import Limits
from clp.kernel.stop import Stop
from clp.search.strategy import Phase, Strategy

ROUNDS = int(os.environ.get("CLP_ROUNDS", 1))
MAX_ROWS = 1200


def seeds(count):
    return range(count * ROUNDS)


class Small(random.Random):
    """`rows` are the solutions so far. It offers what the samplers of `kinds` ask of a `Draw`."""

    def start(self):
        self.domains, self.constraints, self.rows = [], [], [()]
        self.sharing = self.choice([0.2, 0.5, 0.8])
        return self

    def variable(self, low, high):
        fitting = [x for x, vs in enumerate(self.domains) if low <= vs[0] <= vs[-1] <= high]
        fitting = [x for x in fitting if x < len(self.rows[0]) or self.random() < 0.15]
        if fitting and self.random() < self.sharing:
            return self.choice(fitting)
        values = list(range(low, high + 1))
        return self.among(values if self.random() < 0.7 else self.subset(values))

    def variables(self, count, low, high):
        return [self.variable(low, high) for _ in range(count)]

    def subset(self, values):
        return sorted(self.sample(values, self.randint(1, len(values))))

    def among(self, values):
        """A new variable over these values, or as many of them as brute force has room for."""
        size = len(self.rows) * math.prod(map(len, self.domains[len(self.rows[0]) :]))
        self.domains.append(
            sorted(self.sample(values, max(min(len(values), self.room // size), 1)))
        )
        return len(self.domains) - 1

    def few(self, count, low, high):
        return self.among(self.sample(range(low, high + 1), count))

    def add(self, sampler, room=MAX_ROWS):
        """Add a constraint, unless it would leave no solution."""
        self.room, known = room, len(self.domains)
        constraint = sampler(self)
        fresh = list(itertools.product(*self.domains[known:]))
        longer = (row + more for row in self.rows for more in fresh)
        rows = [row for row in longer if constraint.map(row.__getitem__).holds()]
        if rows:
            self.rows = rows
            self.constraints.append(constraint)
        else:
            del self.domains[known:]
        return bool(rows)

    def model(self, labeled=None, objective=None):
        phase = Phase(list(range(len(self.domains))) if labeled is None else labeled)
        domains = [of_values(values) for values in self.domains]
        return Model(domains, list(self.constraints), [phase], objective)

    def with_cost(self, labeled):
        """The model with a weighted sum to minimise, and each solution with its cost last."""
        count = len(self.domains)
        scales = [self.randint(-5, 5) for _ in range(count)]
        reach = sum(5 * max(-values[0], values[-1]) for values in self.domains)
        model = self.model(labeled, count)
        model.domains.append(between(-reach, reach))
        model.constraints.append(Linear([*scales, -1], list(range(count + 1)), "=", 0))
        return model, [(*row, sum(map(int.__mul__, scales, row))) for row in self.rows]


def _spread(d, count):
    """Variables with values far apart, which are not stated value by value."""
    return [d.variable(0, 40) if d.random() < 0.3 else d.few(5, 0, 40) for _ in range(count)]


def _tasks(d, count, horizon, longest):
    starts = [
        d.variable(0, horizon) if d.domains and d.random() < 0.4 else d.few(4, 0, horizon)
        for _ in range(count)
    ]
    return starts, [d.few(d.choice([1, 1, 2]), 0, longest) for _ in range(count)]


def _optional_tasks(d):
    uses = [d.among(d.choice([[0, 1], [1]])) for _ in range(4)]
    return Cumulative(*_tasks(d, 4, 9, 4), uses, d.among([1]))


def _long_and_short_tasks(d):
    lengths = [d.among([d.randint(12, 20)]), d.few(2, 1, 2), d.among([d.choice([1, 15])])]
    starts = [d.few(3, 6, 12), d.among(range(36)), d.few(4, 0, 30)]
    return Cumulative(
        starts, lengths, [d.few(1, 1, 3), d.few(2, 1, 3), d.few(1, 1, 2)], d.few(1, 3, 4)
    )


def _resource(d):
    limit, uses = d.few(d.randint(1, 2), 2, 5), [d.few(d.choice([1, 1, 2]), 0, 3) for _ in "1234"]
    return Cumulative(*_tasks(d, 4, 6, 4), uses, limit)


def _difference(d):
    return (1, -1), d.variables(2, 0, 40), d.choice(["=<", "=<", "=", "\\="]), d.randint(-4, 4)


def _sum(d):
    count = d.randint(3, 7)
    xs = d.variables(count, 0, d.choice([1, 1, 3, 8]))
    return (
        numbers(d, count, d.choice([-4, 1]), d.choice([1, 5])),
        xs,
        d.choice(["=<", "="]),
        d.randint(1, 6),
    )


def _link(d):
    sign = d.choice([1, -1])
    return Linear((1, sign), d.variables(2, -1, 6), "=", d.randint(-1, 2) + 2 * (sign + 1))


WIDE = {
    "link": _link,
    "difference": lambda d: Linear(*_difference(d)),
    "reified difference": lambda d: (lambda truth: ReifiedLinear(*_difference(d), truth))(
        d.variable(0, 1)
    ),
    "sum": lambda d: Linear(*_sum(d)),
    "reified sum": lambda d: (lambda truth: ReifiedLinear(*_sum(d), truth))(d.variable(0, 1)),
    "maximum": lambda d: Extremum(_spread(d, 2), d.variable(0, 40), d.random() < 0.5),
    "magnitude": lambda d: Absolute(d.variable(-20, 20), d.variable(0, 20)),
    "product": lambda d: Function("*", *d.variables(2, -2, 4), d.variable(-8, 16)),
    "element": lambda d: Element(d.variable(1, 2), _spread(d, 2), d.variable(0, 40)),
    "all_different": lambda d: AllDifferent(
        [d.among(range(400)), *d.variables(1, 0, 40), d.few(1, 0, 4)], "value"
    ),
    "circuit": lambda d: Circuit([d.variable(1, 5) for _ in range(5)]),
    "machine": lambda d: Serialized(*_tasks(d, 4, 10, 4)),
    "optional tasks": _optional_tasks,
    "long and short tasks": _long_and_short_tasks,
    "resource": _resource,
}
SAMPLERS = {**{kind.__name__: sampler for kind, sampler in SAMPLES.items()}, **WIDE}


def small_model(name, seed):
    """A constraint by the named sampler, and up to three by any."""
    small = Small(f"{name}{seed}").start()
    while not small.add(SAMPLERS[name]):
        pass
    for _ in range(small.randint(0, 3)):
        small.add(SAMPLERS[small.choice([name, "link", *small.sample(list(SAMPLERS), 3)])])
    return small


class Judge:
    """A job that knows every solution, with its cost last. It rejects the assignments that are in
    `rejected`, as a coroutine would."""

    def __init__(self, model, rows=(), rejected=frozenset()):
        self.model, self.rejected = model, rejected
        self.strategy, self.stop = Strategy(), Stop(Limits())
        self.best = self.values = self.floor = None
        labeled = model.labeled()
        self.costed = {(tuple(row[x] for x in labeled), row[-1]) for row in rows}
        costs = [cost for values, cost in self.costed if values not in rejected]
        self.optimum = min(costs, default=None)

    def prove(self, floor):
        assert self.best == self.optimum or floor <= self.optimum, "a false floor"

    def blame(self, failures):
        assert all(0 <= index < len(self.model.constraints) for index in failures)

    def count(self, nodes, failures):
        pass

    def offer(self, values, cost):
        assert (tuple(values), cost) in self.costed, "no solution"
        if tuple(values) in self.rejected:
            return False
        if self.best is None or cost < self.best:
            self.best, self.values = cost, values
        return True
