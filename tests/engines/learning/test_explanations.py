"""Every explanation and learnt nogood, against brute force.

For a longer run: CLP_ROUNDS=20 pytest tests/engines/learning
"""

import itertools

import pytest
from kinds import numbers
from small_models import SAMPLERS, Small, seeds, small_model

from clp.engines.learning.core.literals import MASK, SHIFT, literal, negation
from clp.engines.learning.core.trail import DECIDED
from clp.engines.learning.encoding.flat import Flat
from clp.engines.learning.encoding.problem import Problem
from clp.engines.learning.linear_bound import Relaxed
from clp.fd.arithmetic.reified import ReifiedLinear
from clp.fd.arithmetic.relations import Linear
from clp.fd.counting.circuit import Circuit
from clp.fd.domain import between
from clp.fd.scheduling.cumulative import Cumulative
from clp.fd.scheduling.disjunctive import Serialized
from clp.kernel.limits import Limits
from clp.kernel.stop import Stop

EXTENSIONS = 3
DECISIONS = 40
ENDS = [0, 1, 2, 500, 1000, 1001]


def open_sides(trail):
    return [side for side in range(0, 2 * trail.variables, 2) if not trail.is_fixed(side)]


def completions(learner):
    """The values of all its variables at each solution below here, found without learning."""
    trail = learner.trail
    if not learner.propagate():
        return
    sides, level = open_sides(trail), trail.level
    if not sides:
        yield list(trail.values())
        return
    above = literal(sides[0], trail.lower[sides[0]] + 1)
    for packed in (negation(above), above):
        learner.decide(packed)
        yield from completions(learner)
        learner.undo_to(level)


def extended(flat, rows):
    """The solutions of the model, over the variables of a learner."""
    problem, points = Problem(flat).state(), []
    learner, b = problem.learner, problem.builder
    assert not learner.is_refuted
    views = problem.labeled + [problem.objective] * (flat.model.objective is not None)
    for row in rows:
        pairs = list(zip(views, row, strict=True))
        bounds = [bound(x, value) for x, value in pairs for bound in (b.at_least, b.at_most)]
        learner.trail.open_level()
        assert all(learner.trail.imply(each, DECIDED, 0) for each in bounds), f"lost {row}"
        found = list(itertools.islice(completions(learner), EXTENSIONS))
        assert found, f"lost {row}"
        points += found
        learner.undo_to(0)
    return points


class Audit:
    """Makes random decisions, and checks all that the learner concludes."""

    def __init__(self, problem, rows, draw):
        self.problem, self.rows, self.draw = problem, set(rows), draw
        self.learner, self.trail = problem.learner, problem.learner.trail
        self.points = extended(problem.flat, rows)
        self.masks = {}
        self.conflicts = 0

    def where(self, packed):
        """The points at which a literal holds, as bits."""
        if packed not in self.masks:
            variable, sign = (packed & MASK) >> 1, -1 if packed & 1 else 1
            bits = ["01"[sign * point[variable] >= packed >> SHIFT] for point in self.points]
            self.masks[packed] = int("".join(bits), 2)
        return self.masks[packed]

    def is_nogood(self, literals):
        left = -1
        for packed in literals:
            left &= self.where(packed)
        return left == 0

    def check_reason(self, position, denied):
        reason = self.trail.reason.listed()
        assert all(self.trail.lower_at(p & MASK, position) >= p >> SHIFT for p in reason), "untrue"
        assert self.is_nogood(reason + denied), "a wrong explanation"

    def check_events(self):
        trail = self.trail
        for position in range(trail.size):
            if trail.source[position] == DECIDED or trail.level_of[position] == 0:
                continue
            side, new = trail.literal[position] & MASK, trail.literal[position] >> SHIFT
            values = range(trail.old[position] + 1, new + 1)
            for value in values if len(values) <= 40 else [*values[:20], *values[-20:]]:
                self.learner.analysis.explain_event(position, value)
                self.check_reason(position, [negation(literal(side, value))])
                trail.reason.size = 0

    def check_conflict(self):
        learner = self.learner
        assert self.trail.level > 0, "refuted"
        self.check_events()
        learner.analysis.explain_clash()
        self.check_reason(self.trail.size, [])
        assert learner.resolve(), "refuted"
        assert self.is_nogood(learner.analysis.nogood.listed()), "a wrong nogood"
        self.conflicts += 1

    def decide(self, sides):
        trail, draw = self.trail, self.draw
        side = draw.choice(sides[: draw.choice([4, len(sides)])]) + draw.randrange(2)
        self.learner.decide(literal(side, draw.randint(trail.lower[side] + 1, trail.upper(side))))

    def run(self):
        learner, trail = self.learner, self.trail
        for _ in range(DECISIONS):
            while not learner.propagate():
                self.check_conflict()
            sides = open_sides(trail)
            if sides:
                self.decide(sides)
                continue
            row = tuple(self.problem.assignment(trail.values()))
            assert any(each[: len(row)] == row for each in self.rows), f"accepted {row}"
            self.check_events()
            learner.undo_to(self.draw.randint(0, trail.level // 2))
        roots = [literal(side, trail.root[side]) for side in range(2 * trail.variables)]
        assert all(self.is_nogood([negation(each)]) for each in roots), "a wrong root bound"
        return self.conflicts


def audit(small):
    problem = Problem(Flat(small.model(), Stop(Limits()))).state()
    return Audit(problem, small.rows, small).run()


@pytest.mark.parametrize("name", SAMPLERS)
def test_every_kind(name):
    for seed in seeds(3):
        audit(small_model(name, seed))


@pytest.mark.parametrize("name", SAMPLERS)
def test_the_relaxation(name):
    for seed in seeds(1):
        small = small_model(name, -1 - seed)
        model, rows = small.with_cost(None)
        relaxed = Relaxed(Flat(model, Stop(Limits())))
        relaxed.settle(10**12)
        Audit(relaxed.problem, rows, small).run()


def test_cycles_of_bounds():
    """Either order of two variables can be asked for, and both together push round a cycle."""
    conflicts = 0
    for seed in seeds(3):
        small = Small(seed).start()
        scale, gap = small.randint(1, 3), small.randint(0, 2)
        small.add(lambda d: Linear((1, 1), [d.among(ENDS), d.among(ENDS)], "=<", 2002), 10**6)
        small.add(lambda d: ReifiedLinear((1, -1), [0, 1], "=<", -1, d.among([0, 1])), 10**6)
        terms = (scale, -scale, 1)
        small.add(
            lambda d, terms=terms, gap=gap: ReifiedLinear(
                terms, [1, 0, d.among([0, 1, 2, 3])], "=<", gap, d.among([0, 1])
            ),
            10**6,
        )
        model = small.model()
        model.domains[:2] = [between(0, 1001)] * 2
        problem = Problem(Flat(model, Stop(Limits()))).state()
        check = Audit(problem, small.rows, small)
        for truth in (2, 4):
            problem.learner.decide(problem.literal(truth))
            if not problem.learner.propagate():
                check.check_conflict()
                break
        conflicts += check.conflicts
    assert conflicts > 0


def test_a_circuit_whose_successors_mirror_each_other():
    small = Small(0).start()
    small.add(lambda d: Linear((1, 1), [d.among(range(1, 7)) for _ in "xy"], "=", 8))
    small.add(lambda d: Circuit([0, 1, *[d.among(range(1, 7)) for _ in range(4)]]), 10**4)
    assert sum(audit(small) for _ in seeds(12)) > 0


def constants(d, values):
    return [d.among([value]) for value in values]


def tight_machine(d):
    return Serialized([d.among(range(9)) for _ in range(4)], constants(d, [2, 3, 2, 3]))


def short_task_beside_a_long_one(d):
    starts = [d.among(range(14)), d.among(range(24)), d.among([0, 9])]
    return Cumulative(starts, constants(d, [12, 1, 2]), constants(d, [2, 2, 1]), d.among([3]))


def tight_resource(d):
    starts = [d.among(range(6)) for _ in range(5)]
    return Cumulative(
        starts, constants(d, [3, 2, 3, 2, 2]), constants(d, [2, 1, 1, 2, 2]), d.among([3])
    )


@pytest.mark.parametrize("sampler", [tight_machine, short_task_beside_a_long_one, tight_resource])
def test_tight_models_under_small_steps(sampler):
    small = Small(0).start()
    assert small.add(sampler, 10**4)
    creep(small)


def test_tight_sums_under_small_steps():
    for seed in range(2):
        small, xs = Small(seed).start(), list(range(5))
        small.add(lambda d: Linear([1] * 5, [d.among(range(7)) for _ in range(5)], "=", 15), 10**5)
        for _ in range(3):
            small.add(lambda d, xs=xs: Linear(numbers(d, 5, -5, 5), xs, "=<", 0))
        for _ in range(4):
            small.add(lambda d, xs=xs: Linear(numbers(d, 2, 1, 3), d.sample(xs, 2), "=<", 14))
        creep(small)


def creep(small):
    """Bounds that move little by little reach edge finding, jumps, and nogoods that can shrink."""
    flat = Flat(small.model(), Stop(Limits()))
    check = Audit(Problem(flat).state(), small.rows, small)
    for _ in seeds(60):
        problem = Problem(flat).state()
        learner, trail = check.learner, check.trail = problem.learner, problem.learner.trail
        for _ in range(12):
            sides = [x.side for x in problem.labeled if not trail.is_fixed(x.side)]
            if not sides:
                break
            side = small.choice(sides) ^ small.randrange(2)
            step = small.randint(1, (trail.upper(side) - trail.lower[side] + 1) // 2)
            learner.decide(literal(side, trail.lower[side] + step))
            while not learner.propagate():
                check.check_conflict()
        check.check_events()
