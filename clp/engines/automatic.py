"""The search of a `minimize` that comes with no advice."""

from __future__ import annotations

from contextlib import suppress

from clp.engines.backend import Backend, Job
from clp.engines.delegation import Delegating
from clp.engines.model import UnsupportedError
from clp.fd.variable import IntVar
from clp.search.context import UNLIMITED, WorkLimitError
from clp.search.solver import Solver

PLAIN_WORK = 200_000
"""What the built-in search may spend before the portfolio is loaded: about 10 ms."""
MAX_PROBES = 48


def _portfolio(job: Job, workers: int) -> Backend:
    if workers > 1:
        from clp.engines.team.engine import Team

        return Team(job, workers)
    from clp.engines.portfolio.optimiser import Portfolio

    return Portfolio(job)


class Automatic(Delegating):
    """The built-in search finishes a small problem. The portfolio takes over from it on any other,
    and hands back what it cannot take."""

    workers = 1

    def minimize(self, objective: IntVar, known: int | None = None) -> int | None:
        self.context.work_limit = self.store.stop.spent() + PLAIN_WORK
        earlier = self.recorded
        try:
            return Solver.minimize(self, objective)
        except WorkLimitError:
            pass
        finally:
            self.context.work_limit = UNLIMITED

        def best() -> int | None:
            return self.best[objective] if self.best and self.recorded > earlier else None

        self._probe_floor(objective, best())
        self.backend = lambda job: _portfolio(job, self.workers)
        with suppress(UnsupportedError):
            return super().minimize(objective, best())
        if self.workers == 1:
            return Solver.minimize(self, objective, best())
        from clp.engines.parallel.engine import Parallel

        self.backend = lambda job: Parallel(job, self.workers, None)
        return super().minimize(objective, best())

    def _probe_floor(self, objective: IntVar, best: int | None) -> None:
        """Bisect for the least cost that the store's own propagators do not refute."""
        if not objective.has_min() or (best is None and not objective.has_max()):
            return
        low, high = objective.min, objective.max if best is None else best
        for _ in range(MAX_PROBES):
            if low >= high:
                break
            middle, mark = (low + high) // 2, self.store.mark()
            if objective.at_most(middle) and self.store.propagate():
                high = middle
            else:
                low = middle + 1
            self.store.back_to(mark)
        self.prove(objective, low)
