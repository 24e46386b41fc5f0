"""engine(learning): one learner, with the linear relaxation to refute what counting refutes."""

# Not compiled: it subclasses Backend, and only steers learners, which are.

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

from clp.engines.backend import Backend, Job
from clp.engines.learning.branching import ByActivity
from clp.engines.learning.core.learner import (
    EXHAUSTED,
    PAUSED,
    SOLVED,
    Brancher,
    Learner,
    SlowConvergenceError,
)
from clp.engines.learning.descent import Descent
from clp.engines.learning.encoding.flat import Flat
from clp.engines.learning.encoding.problem import Problem
from clp.engines.learning.given_order import GivenOrder
from clp.engines.learning.linear_bound import Relaxed
from clp.engines.learning.turns import SLICE, Findings, Tally
from clp.engines.model import EngineError, UnsupportedError

FIRST_CONFLICTS = 200
"""The relaxation is built only for a search that has had this many conflicts."""
TOO_MANY = "engine(learning) has room for two million nogoods, and each solution takes one"
TOO_SLOW = "its bounds converge too slowly for engine(learning); give narrower domains"


class Learning(Backend):
    """A decision counts as a node. With `follows`, it branches as the model's phases say."""

    def __init__(self, job: Job, follows: bool) -> None:
        super().__init__(job)
        if any(callable(phase.selection) for phase in job.model.phases):
            raise UnsupportedError("variable/1 runs Prolog code, which this engine cannot call")
        self.flat = Flat(job.model, job.stop)
        self.follows = follows
        self.tally = Tally(job)
        self.relaxed: Relaxed | None = None
        self.is_relaxed = False

    def _given_order(self, problem: Problem, then: Brancher) -> Brancher:
        random = Random(self.job.strategy.seed)
        problem.learner.restarts = False
        for phase in reversed(self.job.model.phases):
            then = GivenOrder(problem, phase, random, then)
        return then

    def _relaxation_refutes(self, learner: Learner) -> bool:
        """Give the relaxation at the root a turn, if it is due one."""
        if self.is_relaxed or learner.conflicts < FIRST_CONFLICTS:
            return False
        self.relaxed = self.relaxed or Relaxed(self.flat)
        self.is_relaxed = self.relaxed.settle(SLICE // 2)
        return self.relaxed.problem.learner.is_refuted

    def solutions(self) -> Iterator[Sequence[int]]:
        try:
            yield from self._solutions()
        except SlowConvergenceError:
            raise UnsupportedError(TOO_SLOW) from None
        except OverflowError:
            raise EngineError(TOO_MANY) from None

    def _solutions(self) -> Iterator[Sequence[int]]:
        problem = Problem(self.flat).state()
        learner, sides = problem.learner, [x.side for x in problem.labeled]
        brancher: Brancher = ByActivity(problem)
        if self.follows:
            brancher = self._given_order(problem, brancher)
        learner.counts_failures = True
        while (status := self.tally.search(learner, brancher, SLICE)) != EXHAUSTED:
            if status == SOLVED:
                self.is_relaxed = True
                learner.counts_failures = False
                yield problem.assignment(learner.trail.values())
                if not learner.exclude(sides):
                    return
            elif status == PAUSED and self._relaxation_refutes(learner):
                return

    def minimize(self) -> None:
        try:
            self._minimize()
        except SlowConvergenceError:
            raise UnsupportedError(TOO_SLOW) from None
        except OverflowError:
            raise EngineError(TOO_MANY) from None
        self.flat.confirm(self.job.best)

    def _minimize(self) -> None:
        findings = Findings(self.job, self.flat)
        descent = Descent(findings, self.tally)
        if self.follows:
            descent.brancher = self._given_order(descent.problem, descent.brancher)
        while not findings.is_proved:
            descent.turn(SLICE)
            if not (findings.is_proved or self.is_relaxed):
                findings.is_proved = self._relaxation_refutes(descent.problem.learner)
                if self.relaxed is not None:
                    findings.exchange(self.relaxed.problem)
