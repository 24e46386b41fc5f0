"""Search from below: assume that the objective is at its floor, and raise that when it cannot be.

A sum is taken apart, and raised by cores: sets of its terms that cannot all be at their least
(Gange, Berg, Demirovic and Stuckey, "Core-guided and core-boosted search for CP", 2020). Heavy
terms are assumed first. Any other objective is probed as a whole.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clp.engines.learning.branching import ByActivity
from clp.engines.learning.core.learner import EXHAUSTED, REFUTED, SOLVED
from clp.engines.learning.core.literals import MASK, MAX_VALUE, SHIFT, negation
from clp.engines.learning.descent import take_solution
from clp.engines.learning.encoding.builder import View
from clp.engines.learning.encoding.linear import at_most
from clp.engines.learning.encoding.problem import Problem
from clp.engines.learning.objective import objective_terms
from clp.engines.learning.turns import Findings, Tally

PROBE_CONFLICTS: Final = 200


@final
class Ascent:
    def __init__(self, findings: Findings, tally: Tally) -> None:
        problem = Problem(findings.flat).state()
        terms = objective_terms(problem)
        self.findings = findings
        self.tally = tally
        self.problem = problem
        self.brancher = ByActivity(problem)
        self.weights = terms[0]
        self.constant = terms[1]
        self.is_sum = len(terms[0]) > 2
        self.stratum = max([1, *terms[0].values()])  # terms this heavy are assumed
        self.step = 0  # how far above the floor a probe is
        self.since: i64 = 0
        self.followed = 0
        self.is_stale = True

    def _assume(self) -> None:
        learner, b, objective = self.problem.learner, self.problem.builder, self.problem.objective
        self.is_stale = False
        self.since = learner.conflicts
        learner.assumptions.size = 0
        if not learner.settle():
            return
        if not self.is_sum:
            self.step = min(self.step, (b.high(objective) - b.low(objective)) // 3)
            learner.assumptions.push(b.at_most(objective, b.low(objective) + self.step))
            return
        terms = [(weight, View(side, 0)) for side, weight in self.weights.items()]
        floor = self.constant + sum([weight * b.low(x) for weight, x in terms])
        learner.add_clause([b.at_least(objective, floor)])
        room = b.high(objective) - floor
        learner.trail.work += 60 * len(terms)
        for weight, x in terms:
            if weight * (b.high(x) - b.low(x)) > room:
                learner.add_clause([b.at_most(x, b.low(x) + room // weight)])
            if weight >= self.stratum and not b.is_fixed(x):
                learner.assumptions.push(b.at_most(x, b.low(x)))

    def _relax(self, core: list[int]) -> None:
        """Their sum, which must be above its least, becomes a term of its own."""
        learner, b = self.problem.learner, self.problem.builder
        learner.undo_to(0)
        learner.add_clause([negation(each) for each in core])
        self.step = 2 * self.step + 1 if learner.conflicts - self.since < PROBE_CONFLICTS else 0
        if len(core) == 1 or not learner.settle():
            return
        terms = [(1, View((each & MASK) ^ 1, 0)) for each in core]
        least = 1 - sum([each >> SHIFT for each in core])
        most = max(sum([b.high(x) for _, x in terms]), least + 1)
        if max(-least, most) > MAX_VALUE:
            self.is_sum = False  # from now on it is probed as a whole
            return
        total = b.new(least, most)
        at_most(b, [*terms, (-1, total)], 0)
        weight = min([self.weights[x.side] for _, x in terms])
        for _, x in terms:
            self.weights[x.side] -= weight
            if self.weights[x.side] == 0:
                del self.weights[x.side]
        self.weights[total.side] = weight

    def turn(self, work: i64) -> None:
        findings, problem, learner = self.findings, self.problem, self.problem.learner
        last = learner.trail.work + work
        while findings.exchange(problem) and learner.trail.work < last:
            if findings.count != self.followed:
                self.followed = findings.count
                learner.undo_to(0)
                self.brancher.follow(findings.values)
                self.is_stale = True
            if (
                self.step > 0
                and not self.is_sum
                and learner.conflicts - self.since > PROBE_CONFLICTS
            ):
                self.step //= 2
                self.is_stale = True
            if self.is_stale:
                self._assume()
            status = self.tally.search(learner, self.brancher, last - learner.trail.work, 1000)
            if status == SOLVED:
                take_solution(findings, problem)
                lighter = [weight for weight in self.weights.values() if weight < self.stratum]
                self.stratum = min(max([1, *lighter]), max(self.stratum * 2 // 3, 1))
                self.is_stale = True
            elif status == REFUTED:
                self._relax(learner.core)
                self.is_stale = True
            elif status == EXHAUSTED:
                findings.is_proved = True
