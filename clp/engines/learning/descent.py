"""Search from above: each solution must be better than the last, until there is none."""

from __future__ import annotations

from random import Random
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.branching import ByActivity
from clp.engines.learning.core.learner import PAUSED, REFUTED, SOLVED, UNLIMITED, Brancher
from clp.engines.learning.core.literals import negation
from clp.engines.learning.encoding.problem import Problem
from clp.engines.learning.turns import Findings, Tally

EASY: Final = 30
"""A solution that comes within this many conflicts doubles the step to the next."""
OPENING_CONFLICTS: Final = 100
FIRST_ORDER_CONFLICTS: Final = 300


def take_solution(findings: Findings, problem: Problem) -> None:
    """The learner, which is in no scope, is at a solution that is better than the best."""
    if not findings.offer(problem):
        problem.learner.exclude([x.side for x in problem.labeled])


@final
class Descent:
    """Until there is a solution, it tries another order of variables and values now and then."""

    def __init__(self, findings: Findings, tally: Tally) -> None:
        problem = Problem(findings.flat).state()
        by_activity = ByActivity(problem)
        self.findings = findings
        self.tally = tally
        self.problem = problem
        self.by_activity = by_activity
        self.brancher: Brancher = by_activity
        self.random = Random(findings.job.strategy.seed)
        self.followed = 0
        self.step = 0  # by how much more than 1 the next solution is assumed to be better
        self.since: i64 = 0  # the conflicts at the last solution, or change of order
        self.orders = 0
        self.has_opened = False

    def _open(self) -> None:
        """Dive greedily, and then by least values. Either may beat the best so far."""
        findings, learner = self.findings, self.problem.learner
        for is_greedy in (True, False) if len(self.by_activity.terms) > 0 else (False,):
            learner.undo_to(0)
            learner.activity.reset()
            for variable in range(learner.trail.variables):
                learner.trail.phase[variable] = learner.trail.lower[2 * variable]
            self.by_activity.is_greedy = is_greedy
            self.by_activity.rewind()
            if findings.exchange(self.problem):
                if (
                    self.tally.search(learner, self.brancher, UNLIMITED, OPENING_CONFLICTS)
                    == SOLVED
                ):
                    take_solution(findings, self.problem)

    def _try_another_order(self) -> None:
        """Greatest, random and least values in turn; then with shuffled variables too."""
        learner, choices = self.problem.learner, self.by_activity.choices
        trail = learner.trail
        learner.undo_to(0)
        learner.activity.reset()
        self.orders += 1
        self.since = learner.conflicts
        for side in choices:
            low, high = int(trail.lower[side & ~1]), int(trail.upper(side & ~1))
            trail.phase[side >> 1] = [low, high, self.random.randint(low, high)][self.orders % 3]
        if self.orders > 2:
            shuffled = [int(side) for side in choices]
            self.random.shuffle(shuffled)
            self.by_activity.choices = vec[i64](shuffled)
        self.by_activity.rewind()

    def _aim(self, step: int) -> None:
        learner, b, objective = self.problem.learner, self.problem.builder, self.problem.objective
        learner.undo_to(0)
        self.step = min(step, (b.high(objective) - b.low(objective)) // 2)
        self.since = learner.conflicts
        learner.assumptions.size = 0
        if self.step > 0:
            learner.assumptions.push(b.at_most(objective, b.high(objective) - self.step))

    def turn(self, work: i64) -> None:
        findings, problem, learner = self.findings, self.problem, self.problem.learner
        if learner.restarts and not self.has_opened:
            self.has_opened = True
            self._open()
        last = learner.trail.work + work
        while findings.exchange(problem) and learner.trail.work < last:
            learner.counts_failures = findings.job.best is None
            conflicts = learner.conflicts - self.since
            if findings.count != self.followed:
                self.followed = findings.count
                self._aim(2 * self.step + 1 if conflicts <= EASY else 0)
                self.by_activity.follow(findings.values)
            elif self.step > 0 and conflicts > 2 * EASY:
                self._aim(self.step // 4)
            elif findings.count == 0 and conflicts > FIRST_ORDER_CONFLICTS << min(
                self.orders // 3, 30
            ):
                if learner.restarts:
                    self._try_another_order()
            most: i64 = 2 * EASY if self.step > 0 else 1000
            status = self.tally.search(learner, self.brancher, last - learner.trail.work, most)
            if status == SOLVED:
                take_solution(findings, problem)
            elif status == REFUTED:
                assumed = learner.assumptions.items[0]
                learner.undo_to(0)
                learner.add_clause([negation(assumed)])
                self._aim(self.step // 2)
            elif status != PAUSED:
                findings.is_proved = True
