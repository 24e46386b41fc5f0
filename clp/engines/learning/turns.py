"""What the learners of one optimisation share, between the turns that they take."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clp.engines.backend import Job
from clp.engines.learning.core.learner import UNLIMITED, Brancher, Learner
from clp.engines.learning.core.stack import filled
from clp.engines.learning.core.trail import DECIDED
from clp.engines.learning.encoding.flat import Flat
from clp.engines.learning.encoding.problem import Problem, value_of

SLICE: Final = 2_000_000
"""The work of one turn: about a hundredth of a second."""


@final
class Tally:
    """Reports the effort of searches to the job, and keeps them near its node limit."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.conflicts: i64 = UNLIMITED  # for one search
        if job.strategy.node_limit is not None:
            self.conflicts = min(1 + job.strategy.node_limit // 16, 1000)

    def search(self, learner: Learner, brancher: Brancher, work: i64, most: i64 = UNLIMITED) -> i64:
        decisions, conflicts = learner.decisions, learner.conflicts
        status = learner.search(brancher, work, min(most, self.conflicts))
        if learner.failures:
            self.job.blame(learner.failures)
            learner.failures = {}
        self.job.count(learner.decisions - decisions, learner.conflicts - conflicts)
        return status


@final
class Findings:
    """The best solution, and bounds that every better one is within."""

    def __init__(self, job: Job, flat: Flat) -> None:
        self.job = job
        self.flat = flat
        self.values = filled(0)  # of the best solution that a learner has held, by variable
        self.cost = 0  # of those
        self.count = 0  # how often they have changed
        self.bounds = filled(0)  # by side
        self.floor = job.floor
        self.is_proved = False

    def hold(self, problem: Problem) -> None:
        """The learner is at a solution that the job has accepted."""
        self.values = problem.learner.trail.values()[: problem.size]
        self.cost = value_of(problem.objective, self.values)
        self.count += 1

    def offer(self, problem: Problem) -> bool:
        """The learner is at a solution. False if that must be excluded, as `Job.offer` says."""
        values = problem.learner.trail.values()
        cost, best = value_of(problem.objective, values), self.job.best
        if best is not None and cost >= best:
            return True
        if not self.job.offer(problem.assignment(values), cost):
            return False
        self.hold(problem)
        self.is_proved = self.is_proved or (self.floor is not None and self.floor >= cost)
        return True

    def prove(self, floor: int) -> None:
        """No solution that is better than the best costs less than this."""
        if self.floor is None or floor > self.floor:
            self.floor = floor
            self.job.prove(floor)
        if self.job.best is not None and floor >= self.job.best:
            self.is_proved = True

    def exchange(self, problem: Problem) -> bool:
        """Give a learner the others' bounds, and take its own. It goes to the root if it gains any.

        False if that ends the search.
        """
        learner, best = problem.learner, self.job.best
        trail, objective = learner.trail, problem.objective
        if len(self.bounds) == 0:
            self.bounds = trail.root[: 2 * problem.size]
        bounds = self.bounds
        if best is not None:
            ceiling = max(objective.offset + 1 - best, -(1 << 42))
            bounds[objective.side ^ 1] = max(bounds[objective.side ^ 1], i64(min(ceiling, 1 << 42)))
        if self.floor is not None:
            floor = min(max(self.floor - objective.offset, -(1 << 42)), 1 << 42)
            bounds[objective.side] = max(bounds[objective.side], i64(floor))
        for side in range(len(bounds)):
            if bounds[side] > trail.root[side]:
                learner.undo_to(0)
                if not trail.raise_lower(side, bounds[side], DECIDED, 0):
                    learner.is_refuted = True
        if trail.level == 0:
            learner.settle()
        for side in range(len(bounds)):
            bounds[side] = max(bounds[side], trail.root[side])
        trail.work += len(bounds)
        if learner.is_refuted:
            self.is_proved = True
        else:
            self.prove(int(trail.root[objective.side]) + objective.offset)
        return not self.is_proved
