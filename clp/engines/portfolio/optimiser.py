"""Sharing the effort among the methods, by counted work, so that runs repeat."""

# Not compiled: it subclasses Backend, and only steers the methods, which are.

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable
from functools import cached_property

from clp.engines.backend import Backend, Job
from clp.engines.learning.core.learner import SlowConvergenceError
from clp.engines.learning.descent import Descent
from clp.engines.learning.encoding.flat import Flat
from clp.engines.learning.encoding.problem import Problem
from clp.engines.learning.engine import TOO_SLOW
from clp.engines.learning.turns import SLICE, Findings, Tally
from clp.engines.model import UnsupportedError
from clp.engines.portfolio.ascent import Ascent
from clp.engines.portfolio.branch_and_cut import BranchAndCut
from clp.engines.portfolio.lns import NeighbourhoodSearch

MEMORY = 0.97
"""How much of a method's credit is left after each of its turns."""


class _Method:
    """It gets work in proportion to its share, which credit for what it finds can raise."""

    def __init__(self, name: str, turn: Callable[[], int], share: float, clock: float) -> None:
        self.name = name
        self.turn = turn  # gives the work that it did
        self.share = share
        self.clock = clock
        self.credit = 0.0
        self.seconds = 0.0
        self.work = 0
        self.wins = 0


class Portfolio(Backend):
    """Of several workers, each takes other methods, or another seed."""

    def __init__(self, job: Job, worker: int = 0, workers: int = 1) -> None:
        super().__init__(job)
        self.worker = worker
        self.workers = workers
        self.findings = Findings(job, Flat(job.model, job.stop))
        self.tally = Tally(job)
        self.counted: dict[int, int] = {}
        self.completed: int | None = None

    @cached_property
    def descent(self) -> Descent:
        return Descent(self.findings, self.tally)

    @cached_property
    def ascent(self) -> Ascent:
        return Ascent(self.findings, self.tally)

    @cached_property
    def linear(self) -> BranchAndCut:
        return BranchAndCut(self.findings, self.tally)

    @cached_property
    def neighbourhoods(self) -> NeighbourhoodSearch:
        return NeighbourhoodSearch(self.findings, self.tally, self.job.strategy.seed)

    def _turn(self, method: Descent | Ascent | BranchAndCut | NeighbourhoodSearch) -> int:
        method.turn(SLICE)
        return self._new_work(method.problem)

    def _new_work(self, problem: Problem) -> int:
        before, work = self.counted.get(id(problem), 0), problem.learner.trail.work
        self.counted[id(problem)] = work
        return work - before

    def _catch_up(self) -> None:
        job, findings = self.job, self.findings
        if job.best is not None and job.best != self.completed and job.values is not None:
            if findings.count == 0 or findings.cost > job.best:
                self.completed = job.best
                self.neighbourhoods.complete(list(job.values), job.best)

    def minimize(self) -> None:
        try:
            self._share()
        except SlowConvergenceError:
            raise UnsupportedError(TOO_SLOW) from None
        if self.findings.flat.is_cut and self.job.best is None:
            raise UnsupportedError("give the objective an upper bound")

    def _share(self) -> None:
        job, findings = self.job, self.findings
        methods = [
            _Method("descent", lambda: self._turn(self.descent), 1.0, 0),
            _Method("lns", lambda: self._turn(self.neighbourhoods), 1.0, 2 * SLICE),
            _Method("ascent", lambda: self._turn(self.ascent), 0.3, 4 * SLICE),
            _Method("linear", lambda: self._turn(self.linear), 0.3, 4 * SLICE),
        ]
        only = os.environ.get("ONLY")  # DEBUG
        t0 = time.time()  # DEBUG
        try:
            while not findings.is_proved:
                self._catch_up()
                ready = [each for each in methods if each.name != "lns" or findings.count > 0]
                if only and findings.count:  # DEBUG
                    ready = [each for each in ready if each.name in only]  # DEBUG
                method = min(ready, key=lambda each: each.clock)
                for each in methods:
                    each.clock = max(each.clock, method.clock)
                best, floor = job.best, findings.floor
                t = time.time()  # DEBUG
                work = method.turn()
                method.seconds += time.time() - t  # DEBUG
                method.work += work  # DEBUG
                has_paid = job.best != best or findings.floor != floor
                method.wins += has_paid  # DEBUG
                if has_paid and os.environ.get("V"):  # DEBUG
                    print(
                        f"{time.time() - t0:.2f} {method.name} {job.best} {findings.floor}",
                        file=sys.stderr,
                    )  # DEBUG
                method.credit = MEMORY * method.credit + has_paid
                method.clock += max(work, SLICE // 8) / (method.share * (1 + min(method.credit, 3)))
        finally:  # DEBUG
            if os.environ.get("S"):  # DEBUG
                d = self.__dict__  # DEBUG
                c = {
                    k: d[a].problem.learner.conflicts
                    for k, a in dict(
                        descent="descent", lns="neighbourhoods", ascent="ascent", linear="linear"
                    ).items()
                    if a in d
                }  # DEBUG
                print(
                    f"lb={findings.floor}",
                    *[
                        f"{m.name[:3]}:{m.seconds:.1f}s/{m.work // 1000000}M/{c.get(m.name, 0) // 1000}k/{m.wins}w"
                        for m in methods
                        if m.work
                    ],
                    end=" ",
                )  # DEBUG
