"""Sharing the effort among the methods, by counted work, so that runs repeat."""

# Not compiled: it subclasses Backend, and only steers the methods, which are.

from __future__ import annotations

from clp.engines.backend import Backend, Job
from clp.engines.learning.core.learner import SlowConvergenceError
from clp.engines.learning.encoding.flat import TOO_LARGE, Flat
from clp.engines.learning.engine import TOO_SLOW
from clp.engines.learning.turns import SLICE, Findings, Tally
from clp.engines.model import UnsupportedError
from clp.engines.portfolio.methods import (
    FromAbove,
    FromBelow,
    Linear,
    Local,
    Method,
    Neighbourhoods,
)


class Portfolio(Backend):
    """Of several workers, each takes other methods, or another seed."""

    def __init__(self, job: Job, worker: int = 0, workers: int = 1) -> None:
        super().__init__(job)
        self.findings = Findings(job, Flat(job.model, job.stop))
        given = (self.findings, Tally(job), job.strategy.seed + worker)
        self.neighbourhoods = Neighbourhoods(*given)
        provers = [FromAbove(*given), Linear(*given), FromBelow(*given)]
        improvers = [self.neighbourhoods, Local(*given)]
        self.methods: list[Method] = provers + improvers
        if workers > 1:
            # The second worker improves; a third and a fourth take over a prover each.
            self.methods = [provers[0], *provers[workers - 1 :]] if worker == 0 else improvers
            if worker in (2, 3):
                self.methods = [provers[worker - 1]]
        self.completed: int | None = None

    def _catch_up(self) -> None:
        """Have a learner hold the best solution, if that came from elsewhere."""
        job, findings = self.job, self.findings
        if job.floor is not None:
            findings.prove(job.floor)
        if job.best is not None and job.best != self.completed and job.values is not None:
            if not findings.is_proved and (findings.count == 0 or findings.cost > job.best):
                self.completed = job.best
                self.neighbourhoods.search.complete(list(job.values), job.best)

    def minimize(self) -> None:
        try:
            self._share()
        except SlowConvergenceError:
            raise UnsupportedError(TOO_SLOW) from None
        except OverflowError:
            raise UnsupportedError(TOO_LARGE) from None
        self.findings.flat.confirm(self.job.best)

    def _share(self) -> None:
        methods = self.methods
        first = methods[0]
        if not isinstance(first, FromAbove):
            first = FromAbove(self.findings, first.tally, first.seed)
        first.take_turn(0)
        for each in methods:
            each.clock = each.delay * max(first.work, SLICE)
        first.clock = 0.0
        while not self.findings.is_proved:
            self._catch_up()
            if self.findings.is_proved:
                return
            ready = [each for each in methods if each.is_ready()] or [first]
            method = min(ready, key=lambda each: each.clock)
            for each in methods:
                each.clock = max(each.clock, method.clock)
            method.take_turn(SLICE, max(each.rate() for each in ready))
