"""engine(local(M)): runs of one method, with restarts. It proves nothing."""

# Not compiled: it subclasses Backend, and only steers the methods, which are.

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

from clp.engines.backend import Backend, Job
from clp.engines.local.graph import Graph
from clp.engines.local.methods import METHODS
from clp.engines.local.moves import random_move, scatter, spread
from clp.engines.local.rules import Sum
from clp.engines.local.translation import translate
from clp.fd.domain import INTEGERS, between
from clp.search.context import UNLIMITED, LimitError

BATCH = 256
PATIENCE_GROWTH = 1.2
FRUITLESS_RESTARTS = 12
"""With no limit given, it ends after this many restarts since a solution was last of use."""


class LocalSearch(Backend):
    """A step counts as a node. Its searches end only by LimitError."""

    def __init__(self, job: Job, method: str, batch: int = BATCH) -> None:
        super().__init__(job)
        self.batch = batch  # steps between pauses
        self.graph = graph = Graph(job.stop, Random(job.strategy.seed))
        nodes = translate(job.model, graph)
        self.labeled = [nodes[index] for index in job.model.labeled()]
        self.cost = None if job.model.objective is None else nodes[job.model.objective]
        self.method = METHODS[method](graph, self.cost)
        self.base_patience = 100 + 5 * len(graph.free)
        self.patience = float(self.base_patience)
        self.steps_left = UNLIMITED if job.strategy.node_limit is None else job.strategy.node_limit
        self.incumbent: list[int] | None = None
        self.fruitless = 0
        self.gives_up = job.strategy.time_limit is None and job.strategy.node_limit is None
        self.bound: Sum | None = None
        self.leap = 1  # how much better than the best the next solution has to be

    def _candidates(self) -> Iterator[tuple[int, ...] | None]:
        """The assignments met that have no violation, perhaps more than once; and None, often."""
        graph, method = self.graph, self.method
        if not graph.free:
            yield tuple(x.value for x in self.labeled)
            raise LimitError
        spread(graph)
        scatter(graph, 1.0)
        method.restart(int(self.patience))
        while True:
            steps = method.run(min(self.batch, self.steps_left))
            if graph.violation == 0:
                yield tuple(x.value for x in self.labeled)
                if graph.violation == 0:
                    random_move(graph, graph.any_free()).make(graph)
                    method.stalled += 1
                    steps += 1
            self.job.count(min(steps, self.steps_left), 0)
            self.job.stop.spend(100)
            self.steps_left -= steps
            if self.steps_left <= 0:
                raise LimitError
            yield None
            if method.is_stuck() or method.stalled > 100 * method.patience:
                self._restart()

    def _restart(self) -> None:
        """From near the last solution, or from anywhere."""
        graph = self.graph
        if self.leap > 1 and self.incumbent is not None:
            self._return_to(self.incumbent)
            self._aim(self.leap // 4)
            return
        self.fruitless += 1
        if self.gives_up and self.incumbent is not None and self.fruitless > FRUITLESS_RESTARTS:
            raise LimitError
        share = 1.0
        if self.incumbent is not None and graph.random() < 0.75:
            share = 0.3 * graph.random()
            self._return_to(self.incumbent)
        scatter(graph, share)
        self.patience *= PATIENCE_GROWTH
        self.method.restart(int(self.patience))

    def _return_to(self, values: list[int]) -> None:
        for x, value in zip(self.graph.free, values, strict=True):
            self.graph.assign(x, value)

    def _aim(self, leap: int) -> None:
        """Ask for a better solution. Leaps double while they succeed, and get little patience."""
        best, bound, cost = self.job.best, self.bound, self.cost
        assert best is not None and bound is not None and cost is not None
        floor = cost.domain.lower()
        self.leap = max(leap if floor is None else min(leap, (best - floor) // 2), 1)
        bound.allowed = between(None, best - self.leap)
        self.graph.touch(bound)
        self.graph.flush()
        self.method.restart(int(self.patience) // (1 if self.leap == 1 else 8))

    def _keep(self) -> None:
        self.incumbent = [x.value for x in self.graph.free]
        self.fruitless = 0
        self.patience = max(self.patience / PATIENCE_GROWTH, self.base_patience)

    def solutions(self) -> Iterator[Sequence[int]]:
        seen: set[tuple[int, ...]] = set()
        for values in self._candidates():
            if values is not None and values not in seen:
                seen.add(values)
                self._keep()
                self.method.stalled = 0
                yield values

    def minimize(self) -> None:
        for _ in self.improvements():
            pass

    def improvements(self) -> Iterator[None]:
        """Each solution adds the constraint that the next be better. It pauses often, and takes up
        any better solution that the job has come by meanwhile."""
        job, graph, cost = self.job, self.graph, self.cost
        assert cost is not None
        self.bound = Sum([1], [cost], 0, INTEGERS, None)
        graph.add(self.bound, [])
        known = None
        for values in self._candidates():
            if values is not None:
                job.offer(values, None)
            else:
                yield
            if job.best is None or job.best == known:
                continue
            known = job.best
            if cost.domain.at_most(known - 1).is_empty():
                raise LimitError
            if job.values is not values and job.values is not None:
                self._adopt(job.values)
            self._keep()
            self._aim(2 * self.leap if job.values is values else 1)

    def _adopt(self, values: Sequence[int]) -> None:
        for x, value in zip(self.labeled, values, strict=True):
            if x.definer is None:
                self.graph.assign(x, value)
        self.graph.flush()
