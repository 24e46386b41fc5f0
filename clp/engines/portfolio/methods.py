"""The methods of the portfolio, and how much of the effort each deserves."""

# Not compiled: each only steers a search, which is.

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from clp.engines.learning.descent import Descent
from clp.engines.learning.turns import Findings, Tally
from clp.engines.local import LocalSearch
from clp.engines.portfolio.ascent import Ascent
from clp.engines.portfolio.branch_and_cut import BranchAndCut
from clp.engines.portfolio.lns import NeighbourhoodSearch
from clp.fd.scheduling.cumulative import Cumulative
from clp.fd.scheduling.disjunctive import Serialized
from clp.fd.scheduling.sequenced import Sequenced
from clp.search.context import UNLIMITED, LimitError

MEMORY = 0.9
"""How much of a method's credit is left after each of its turns."""
RECENT = 0.7
"""The same, for the rate at which it lowers the cost."""
LOCAL_WORK = 16
"""How much of a learner's work a unit of local search is."""


class Method:
    """It gets work in proportion to its weight: its `share`, and its `reward` for recent finds.

    It is built at its first turn, which waits for `delay` times the work that the first method
    took to build.
    """

    share = 1.0
    reward = 0.5
    delay = 0.0

    def __init__(self, findings: Findings, tally: Tally, seed: int) -> None:
        self.findings = findings
        self.tally = tally
        self.seed = seed
        self.credit = 1.0
        self.savings = 0.0  # by how much it has lowered the cost lately
        self.effort = 1.0  # and for how much work
        self.clock = 0.0  # its work so far, each part divided by its weight then
        self.work = 0

    def is_ready(self) -> bool:
        return True

    def rate(self) -> float:
        return self.savings / self.effort

    def weight(self, best_rate: float) -> float:
        standing = 1.0 if self.rate() >= best_rate else max(self.rate() / best_rate, 0.25)
        return self.share + self.reward * min(self.credit, 3.0) * standing

    def run(self, work: int) -> int:
        """Gives all the work that it has done, in this turn and before."""
        raise NotImplementedError

    def take_turn(self, work: int, best_rate: float = 0.0) -> None:
        findings = self.findings
        best, floor, before = findings.job.best, findings.floor, self.work
        self.work = self.run(work)
        gain = 1.0 if findings.job.best != best else 0.3 if findings.floor != floor else 0.0
        self.credit = MEMORY * self.credit + gain
        spent = max(self.work - before, work // 8)
        saved = 0 if best is None or findings.job.best is None else best - findings.job.best
        self.savings = RECENT * self.savings + saved
        self.effort = RECENT * self.effort + spent
        self.clock += spent / self.weight(best_rate)


class FromAbove(Method):
    reward = 0.2

    @cached_property
    def search(self) -> Descent:
        return Descent(self.findings, self.tally)

    def run(self, work: int) -> int:
        self.search.turn(work)
        return self.search.problem.learner.trail.work


class FromBelow(Method):
    share = 0.2
    delay = 5.0

    @cached_property
    def search(self) -> Ascent:
        return Ascent(self.findings, self.tally)

    def run(self, work: int) -> int:
        self.search.turn(work)
        return self.search.problem.learner.trail.work


class Neighbourhoods(Method):
    share = 0.8
    reward = 1.0
    delay = 1.5

    @cached_property
    def search(self) -> NeighbourhoodSearch:
        return NeighbourhoodSearch(self.findings, self.tally, self.seed)

    def is_ready(self) -> bool:
        return self.findings.job.best is not None

    def run(self, work: int) -> int:
        self.search.turn(work)
        return self.search.problem.learner.trail.work


class Linear(Method):
    """Its share follows how much of the gap the relaxation closes at the root."""

    share = 0.5
    delay = 2.0
    first_floor = 0.0
    root_bound: float | None = None

    @cached_property
    def search(self) -> BranchAndCut:
        search = BranchAndCut(self.findings, self.tally)
        self.first_floor = search.problem.builder.low(search.problem.objective)
        return search

    def is_ready(self) -> bool:
        return self.share > 0

    def run(self, work: int) -> int:
        search, best = self.search, self.findings.job.best
        search.turn(work)
        if self.root_bound is None and search.is_settled:
            self.root_bound = search.bound()
        if self.root_bound is None:
            self.share = max(self.share * 0.98, 0.1)
        elif best is not None:
            closed = (self.root_bound - self.first_floor) / max(best - self.first_floor, 1)
            self.share = 1.5 if closed > 0.8 else 0.4 if closed > 0.5 else 0.03
        else:
            self.share = 0.2
        return search.problem.learner.trail.work


class Local(Method):
    """It is weak on schedules, whose tasks cannot move one at a time."""

    share = 0.06
    reward = 1.2
    delay = 2.0
    is_over = False

    def __init__(self, findings: Findings, tally: Tally, seed: int) -> None:
        super().__init__(findings, tally, seed)
        constraints = findings.flat.model.constraints
        resources = (Cumulative, Sequenced, Serialized)
        self.is_schedule = any(isinstance(each, resources) for each in constraints)
        self.credit = 2.0

    @cached_property
    def improvements(self) -> Iterator[None]:
        search = LocalSearch(self.findings.job, "breakout", batch=4)
        search.gives_up = False
        search.steps_left = UNLIMITED
        return search.improvements()

    def is_ready(self) -> bool:
        return not (self.is_over or (self.is_schedule and self.findings.job.best is not None))

    def weight(self, best_rate: float) -> float:
        return super().weight(best_rate) + (0.3 if self.findings.job.best is None else 0.0)

    def run(self, work: int) -> int:
        stop = self.findings.job.stop
        began = stop.spent()
        try:
            while LOCAL_WORK * (stop.spent() - began) < work:
                next(self.improvements)
        except LimitError:  # nothing is better, or the node limit is reached, as others will find
            self.is_over = True
        return self.work + LOCAL_WORK * (stop.spent() - began)
