"""Search that is bounded and steered by the linear relaxation."""

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from clp.engines.learning.core.learner import EXHAUSTED, SOLVED
from clp.engines.learning.descent import take_solution
from clp.engines.learning.linear_bound import Relaxed
from clp.engines.learning.propagators.relaxation import WORK_PER_UNIT
from clp.engines.learning.turns import Findings, Tally


@final
class BranchAndCut:
    def __init__(self, findings: Findings, tally: Tally) -> None:
        relaxed = Relaxed(findings.flat)
        self.findings = findings
        self.tally = tally
        self.relaxed = relaxed
        self.problem = relaxed.problem
        self.is_settled = False
        self.followed = 0

    def bound(self) -> float:
        """That of the relaxation at its latest point."""
        objective = self.problem.objective
        return self.relaxed.relaxation.value_of(objective.side) + objective.offset

    def turn(self, work: i64) -> None:
        findings, problem, relaxed = self.findings, self.problem, self.relaxed
        learner = problem.learner
        last = learner.trail.work + work
        if not self.is_settled:
            self.is_settled = relaxed.settle(work)
            findings.exchange(problem)
            return
        relaxed.relaxation.allow(4 * work // WORK_PER_UNIT)
        while findings.exchange(problem) and learner.trail.work < last:
            if findings.count != self.followed:
                self.followed = findings.count
                learner.undo_to(0)
                relaxed.by_activity.follow(findings.values)
            status = self.tally.search(learner, relaxed.brancher, last - learner.trail.work)
            if status == SOLVED:
                take_solution(findings, problem)
            elif status == EXHAUSTED:
                findings.is_proved = True
