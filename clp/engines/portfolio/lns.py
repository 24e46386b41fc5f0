"""Large neighbourhood search (Shaw, "Using constraint programming and local search methods to solve
vehicle routing problems", 1998), with every neighbourhood searched in a scope of one learner.

Each kind of neighbourhood has a size that grows when it is searched out and shrinks when it is too
hard. When nothing improves, the search also moves to other solutions of the same cost.
"""

from __future__ import annotations

import math
from random import Random
from typing import Final, final

from mypy_extensions import i64

from clp.engines.learning.branching import ByActivity
from clp.engines.learning.core.learner import EXHAUSTED, PAUSED, SOLVED, UNLIMITED
from clp.engines.learning.core.literals import literal
from clp.engines.learning.core.stack import filled
from clp.engines.learning.core.trail import DECIDED
from clp.engines.learning.encoding.builder import View
from clp.engines.learning.encoding.problem import Problem, value_of
from clp.engines.learning.objective import objective_terms
from clp.engines.learning.turns import Findings, Tally
from clp.engines.portfolio.neighbourhoods import Chooser, choosers
from clp.engines.portfolio.partial_order import KINDS, PartialOrder

CONFLICTS: Final = 60
"""For one neighbourhood. It gets more while nothing improves."""
GREEDY: Final = 0.25
"""The share of neighbourhoods that are filled in greedily, not from the present solution."""
MEMORY: Final = 0.98
"""How much of a kind's record is left after each use."""


@final
class _Kind:
    """It frees labeled variables by a chooser, or else tasks."""

    def __init__(self, chooser: Chooser | None, of_tasks: int, size: int) -> None:
        self.chooser = chooser
        self.of_tasks = of_tasks
        self.size = size
        self.count = max(min(0.2 * size, 40.0), min(2.0, size))
        self.uses = 0
        self.gain = 1.0
        self.work = 100_000.0
        self.clock = 0.0

    def adapt(self, was_easy: bool) -> None:
        self.uses += 1
        factor = 1.03 + 0.5 / math.sqrt(self.uses)
        self.count = min(max(self.count * (factor if was_easy else 1 / factor), 2.0), self.size)


@final
class NeighbourhoodSearch:
    def __init__(self, findings: Findings, tally: Tally, seed: int) -> None:
        problem, random = Problem(findings.flat).state(), Random(seed)
        schedule, size = PartialOrder(problem, random), len(problem.labeled)
        self.findings = findings
        self.tally = tally
        self.problem = problem
        self.random = random
        self.schedule = schedule
        self.brancher = ByActivity(problem)
        self.kinds = [_Kind(each, 0, size) for each in choosers(findings.flat, random) if size > 1]
        if len(schedule.starts) > 2:
            for kind in self.kinds if 2 * len(schedule.starts) > size else []:
                kind.gain = 0.1
            self.kinds += [_Kind(None, kind, len(schedule.starts)) for kind in KINDS]
        terms = objective_terms(problem)[0]
        self.terms = [(ref, View(side, 0)) for ref, side in problem.refs_on(list(terms))]
        # The present solution, which may be another than the best.
        self.values = filled(0)
        self.cost = 0
        self.labeled: list[int] = []
        self.costly: list[int] = []
        self.followed = 0
        self.idle = 0  # neighbourhoods since the last improvement

    def complete(self, assignment: list[int], cost: int) -> None:
        """Let the findings hold a solution that the job has from elsewhere."""
        problem, learner, b = self.problem, self.problem.learner, self.problem.builder
        wanted = [b.at_most(problem.objective, cost)]
        for place, x in enumerate(problem.labeled):
            wanted += [b.at_least(x, assignment[place]), b.at_most(x, assignment[place])]
        self.brancher.target = self.values
        learner.trail.open_level()
        if all(learner.trail.imply(each, DECIDED, 0) for each in wanted) and learner.propagate():
            learner.enter_scope()
            if self.tally.search(learner, self.brancher, UNLIMITED, 1000) == SOLVED:
                self.findings.hold(problem)
            learner.leave_scope()
        learner.undo_to(0)

    def _move(self) -> None:
        """The values have changed."""
        problem, values = self.problem, self.values
        self.cost = value_of(problem.objective, values)
        self.labeled = problem.assignment(values)
        root = problem.learner.trail.root
        self.costly = [ref for ref, x in self.terms if value_of(x, values) > root[x.side]]
        problem.learner.trail.work += problem.size + 20 * (len(self.labeled) + len(self.terms))
        self.brancher.follow(values)

    def _hold_labeled(self, free: list[int]) -> bool:
        """Fix the others at their values."""
        learner, trail, labeled = (
            self.problem.learner,
            self.problem.learner.trail,
            self.problem.labeled,
        )
        freed = set(free)
        trail.work += 40 * len(free) + 10 * len(labeled)
        for place in range(len(labeled)):
            side: i64 = labeled[place].side & ~1
            value = self.values[side >> 1]
            if place not in freed and trail.lower[side] <= value <= trail.upper(side):
                trail.raise_lower(side, value, DECIDED, 0)
                trail.raise_lower(side + 1, -value, DECIDED, 0)
        return learner.propagate()

    def _kick(self) -> bool:
        """Force one of the variables that are still open away from its value."""
        learner, trail, brancher = self.problem.learner, self.problem.learner.trail, self.brancher
        sides = [int(side) for side in brancher.choices if not trail.is_fixed(side)]
        sides += [int(side) for side in brancher.orders if not trail.is_fixed(side)]
        sides = sides or [int(side) for side in brancher.starts if not trail.is_fixed(side)]
        trail.work += len(brancher.choices) + len(brancher.orders)
        if not sides:
            return False
        side: i64 = self.random.choice(sides) & ~1
        value, low, high = self.values[side >> 1], trail.lower[side], trail.upper(side)
        other: i64 = self.random.randint(low, high - 1)
        if other >= value:
            learner.decide(literal(side, other + 1))
        else:
            learner.decide(literal(side + 1, -other))
        return learner.propagate()

    def _restrict(self, kind: _Kind, ceiling: int, moves: bool) -> bool:
        learner = self.problem.learner
        count = min(int(kind.count + self.random.random()), kind.size)
        learner.trail.open_level()
        if kind.chooser is not None:
            is_alive = self._hold_labeled(kind.chooser.choose(count, self.labeled, self.costly))
        else:
            self.schedule.choose(kind.of_tasks, count, self.values)
            is_alive = self.schedule.impose(self.values) and learner.propagate()
        return is_alive and self._cap(ceiling) and (not moves or self._kick())

    def _cap(self, ceiling: int) -> bool:
        problem, learner = self.problem, self.problem.learner
        bound = problem.builder.at_most(problem.objective, ceiling)
        return learner.trail.imply(bound, DECIDED, 0) and learner.propagate()

    def _explore(self, kind: _Kind, moves: bool) -> bool:
        """Search one neighbourhood. True if it has a better solution."""
        problem, learner, findings = self.problem, self.problem.learner, self.findings
        edges, before = problem.builder.differences.tails.size, self.cost
        budget: i64 = int(CONFLICTS * min(1 + self.idle / 400, 8.0))
        last = learner.conflicts + budget
        has_moved = False
        status: i64 = EXHAUSTED
        learner.activity.reset()
        is_greedy = self.random.random() < GREEDY
        self.brancher.target = filled(0) if is_greedy else self.values
        if self._restrict(kind, before if moves else before - 1, moves):
            learner.enter_scope()
            base, step = learner.trail.level, 1
            while True:
                status = self.tally.search(
                    learner, self.brancher, UNLIMITED, last - learner.conflicts
                )
                if status != SOLVED or not findings.offer(problem):
                    break
                has_moved = True
                self.values = learner.trail.values()
                cost = value_of(problem.objective, self.values)
                learner.undo_to(base)
                if not self._cap(cost - step):
                    status = EXHAUSTED
                    break
                step += step // 2 + self.random.randrange(2)
            learner.leave_scope()
        learner.undo_to(0)
        problem.builder.differences.truncate(edges)
        if has_moved:
            self._move()
        kind.adapt(status != PAUSED)
        self.followed = findings.count
        return self.cost < before

    def turn(self, work: i64) -> None:
        findings, trail = self.findings, self.problem.learner.trail
        last = trail.work + work
        if findings.count != self.followed:
            self.values = findings.values
            self.followed = findings.count
            self.idle = 0
            self._move()
        while self.kinds and findings.count > 0 and trail.work < last and not findings.is_proved:
            kind = min(self.kinds, key=_clock)
            began = trail.work
            trail.work += 4000
            improves = self._explore(kind, self.idle > 10 and self.random.random() < 0.6)
            self.idle = 0 if improves else self.idle + 1
            spent = float(trail.work - began)
            kind.gain = MEMORY * kind.gain + (1.0 if improves else 0.0)
            kind.work = MEMORY * kind.work + spent
            best = max([each.gain / each.work for each in self.kinds])
            kind.clock += spent / (0.1 + kind.gain / kind.work / max(best, 1e-300))
            self.problem.learner.poll()


def _clock(kind: _Kind) -> float:
    return kind.clock
