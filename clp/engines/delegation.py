"""A search that leaves the exploring to an engine, and checks all it returns in our own store."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from clp.engines.backend import Backend, Job
from clp.engines.model import Model, capture
from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint, Ref
from clp.kernel.limits import Deadline, Until
from clp.kernel.variable import Variable
from clp.search.branching import Cheapest
from clp.search.context import SOLVED, Context, LimitError
from clp.search.depth_first import DepthFirst
from clp.search.solver import Solver


class _Job:
    def __init__(
        self, solver: Delegating, model: Model, labeled: list[IntVar], objective: IntVar | None
    ) -> None:
        self.solver = solver
        self.model = model
        self.strategy = solver.strategy
        self.stop = solver.store.stop
        self.best: int | None = None
        self.labeled = labeled
        self.objective = objective
        self.values: Sequence[int] | None = None
        self.floor = None if objective is None else solver.floors.get(objective)

    def prove(self, floor: int) -> None:
        assert self.objective is not None
        self.solver.prove(self.objective, floor)
        self.floor = self.solver.floors[self.objective]

    def blame(self, failures: dict[int, int]) -> None:
        self.solver.blamed.update({self.model.constraints[at]: n for at, n in failures.items()})

    def count(self, nodes: int, failures: int) -> None:
        store, context = self.solver.store, self.solver.context
        store.reports += 1
        store.nodes += nodes
        store.failures += failures
        if nodes > context.nodes_left:
            raise LimitError
        context.nodes_left -= nodes

    def assign(self, values: Sequence[int]) -> bool:
        pairs = zip(self.labeled, values, strict=True)
        return all(x.fix(value) for x, value in pairs) and self.solver.context.settle()

    def offer(self, values: Sequence[int], cost: int | None) -> bool:
        if cost is None:
            return self._accept(values, None)
        if self.best is not None and cost >= self.best:
            return True
        if self._accept(values, cost):
            return True
        self._accept(values, None)
        return False

    def _accept(self, values: Sequence[int], cost: int | None) -> bool:
        """Record the assignment at this cost, or else at the least that improves on the best."""
        solver, objective = self.solver, self.objective
        assert objective is not None
        store = solver.store
        mark = store.mark()
        try:
            if cost is not None and not objective.fix(cost):
                return False
            if (self.best is not None and not objective.at_most(self.best - 1)) or not self.assign(
                values
            ):
                return False
            search = DepthFirst(Context(store, Cheapest([objective]), solver.host))
            while search.advance() == SOLVED:
                if solver.host.accepts():
                    self.best, self.values = objective.min, values
                    solver.record()
                    return True
            return False
        finally:
            store.back_to(mark)


class Delegating(Solver):
    """Set `backend`. With `warm_up_seconds`, that only finds a first bound for our search."""

    backend: Callable[[Job], Backend]
    warm_up_seconds: float | None = None
    variables: Sequence[Variable] = ()  # of the latest model, by index
    _running: Backend | None = None

    @cached_property
    def blamed(self) -> Counter[Constraint[Ref]]:
        """How often each constraint of the latest model has failed in the engine."""
        return Counter()

    def _begin(self, objective: IntVar | None, known: int | None = None) -> tuple[_Job, Backend]:
        self.blamed.clear()
        model, self.variables = capture(self.phases, objective)
        labeled = list(dict.fromkeys(x for phase in self.phases for x in phase.variables))
        job = _Job(self, model, labeled, objective)
        if known is not None and self.best is not None:
            job.best, job.values = known, [self.best[x] for x in labeled]
        self._running = self.backend(job)
        return job, self._running

    def close(self) -> None:
        running, self._running = self._running, None
        if running is not None:
            running.close()

    def enumerate(self) -> Iterator[None]:
        if self.warm_up_seconds is not None:
            yield from super().enumerate()
            return
        job, backend = self._begin(None)
        for values in backend.solutions():
            mark = self.store.mark()
            if job.assign(values):
                self.store.solutions += 1
                yield
            self.store.back_to(mark)
        self.close()

    def minimize(self, objective: IntVar, known: int | None = None) -> int | None:
        job, backend = self._begin(objective, known)
        try:
            if self.warm_up_seconds is None:
                backend.minimize()
                return job.best
            self._warm_up(backend, self.warm_up_seconds)
        finally:
            self.close()
        return super().minimize(objective, job.best)

    def _warm_up(self, backend: Backend, seconds: float) -> None:
        # At a LimitError it can do no better; a node limit stops our own search at once.
        with Until(self.store.stop.limits, Deadline(seconds)), suppress(LimitError):
            backend.minimize()
