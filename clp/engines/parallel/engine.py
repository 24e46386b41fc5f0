"""workers(N) and scheduler(Address): one search, divided among processes.

Whatever a task leaves unfinished is divided again, so no worker idles while another has a large
subtree. Each task starts from the best bound so far.
"""

from __future__ import annotations

import pickle
import time
from collections import deque
from collections.abc import Collection, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Any

from clp.engines.backend import Backend, Job
from clp.engines.model import EngineError, UnsupportedError
from clp.engines.parallel.explorer import Explorer, repeats_work
from clp.engines.parallel.pools import Cluster, Pool, Processes
from clp.engines.parallel.subproblem import Result, Subproblem, Task, divided
from clp.fd.user.callback import Opaque
from clp.kernel.limits import Limits
from clp.search.context import UNLIMITED

HEAD_START_SECONDS = 0.1
"""A search that takes less than this is over before processes could start, so it gets none."""
SLICE_SECONDS = 0.2
MAX_TASK_SECONDS = 60.0
POLL_SECONDS = 0.02
SUBPROBLEMS_PER_WORKER = 16
MAX_SOLUTIONS_PER_TASK = 4096
MAX_THREADS = 4096


class Parallel(Backend):
    def __init__(self, job: Job, workers: int | None, scheduler: str | None) -> None:
        super().__init__(job)
        for phase in job.model.phases:
            if phase.runs_goals():
                option = "variable/1" if callable(phase.selection) else "value/1"
                raise UnsupportedError(f"{option} runs Prolog code, which workers do not have")
        self.model = job.model.tabulated(job.stop)
        self.model.refuse(Opaque, "a propagator of your own cannot go to a worker")
        problem = pickle.dumps((self.model, job.strategy, job.stop.limits.memory.limit))
        self.is_local = scheduler is None
        self.pool: Pool = (
            Processes(problem, min(workers or 1, MAX_THREADS))
            if scheduler is None
            else Cluster(problem, scheduler, workers)
        )
        self.threads = ThreadPoolExecutor(MAX_THREADS, "clp-worker")
        self.pending: deque[Subproblem] = deque([[]])
        self.running: dict[Future[Result], Task] = {}
        self.nodes_left = UNLIMITED if job.strategy.node_limit is None else job.strategy.node_limit
        self.wanted = 1
        self.guide: tuple[int, ...] | None = None
        self.trusted = True
        self.started = time.monotonic()

    def close(self) -> None:
        self.pool.close()
        self.threads.shutdown(wait=self.is_local)

    def _task(self, seconds: float) -> Task:
        nodes = min(self.nodes_left, UNLIMITED)
        latest = MAX_TASK_SECONDS
        if self.job.strategy.time_limit is not None and self.model.objective is not None:
            left = self.started + self.job.strategy.time_limit - time.monotonic()
            latest = min(latest, max(0.8 * left, POLL_SECONDS))  # to report what it has in time
        return Task(
            self.pending.popleft(),
            min(seconds, latest),
            self.wanted,
            nodes,
            self.job.best,
            self.guide,
            self.trusted,
            latest,
        )

    def _first_done(self, futures: Collection[Future[Any]]) -> Future[Any]:
        while not (done := wait(futures, POLL_SECONDS, FIRST_COMPLETED).done):
            self.job.stop.check()
        self.job.stop.check()
        future = next(each for each in futures if each in done)
        failure = future.exception()
        if failure is None:
            return future
        if isinstance(failure, EngineError | MemoryError):
            raise failure
        raise EngineError(f"a worker failed: {failure!r}")

    def _results(self) -> Iterator[tuple[Task, Result]]:
        """The caller passes each result to `_accept`."""
        if self.is_local:
            yield from self._head_start()
        if self.pending:
            self._first_done([self.threads.submit(self.pool.open)])
        while self.pending or self.running:
            self._dispatch()
            future = self._first_done(self.running)
            task, result = self.running.pop(future), future.result()
            if self.model.objective is None:  # workers go on while the program takes solutions
                self._requeue(result)
                self._dispatch()
                result = result._replace(remaining=[])
            yield task, result

    def _head_start(self) -> Iterator[tuple[Task, Result]]:
        limits = Limits(self.job.stop.limits.memory.limit)
        limits.outer = self.job.stop.limits
        explorer, left = None, HEAD_START_SECONDS
        while self.pending and left > 0:
            start = time.monotonic()
            explorer = explorer or Explorer(self.model, self.job.strategy, limits)
            task = self._task(left)
            result = explorer.run(task)
            left -= time.monotonic() - start
            yield task, result

    def _dispatch(self) -> None:
        # Early slices are short, so that the tree is soon divided and a first bound soon shared.
        seconds = min(SLICE_SECONDS, (time.monotonic() - self.started) / 8 + 0.01)
        while self.pending and len(self.running) < self.pool.width:
            task = self._task(seconds)
            self.running[self.threads.submit(self.pool.run, task)] = task

    def _requeue(self, result: Result) -> None:
        for subproblem in reversed(result.remaining):
            lacking = SUBPROBLEMS_PER_WORKER * self.pool.width - len(self.pending)
            self.pending.extendleft(reversed(divided(subproblem, lacking)))

    def _accept(self, result: Result) -> None:
        self._requeue(result)
        if result.solutions:
            self.wanted = min(4 * self.wanted, MAX_SOLUTIONS_PER_TASK)
        self.job.count(result.nodes, result.failures)
        self.nodes_left -= result.nodes

    def solutions(self) -> Iterator[Sequence[int]]:
        seen: set[tuple[int, ...]] | None = set() if repeats_work(self.job.strategy) else None
        for _, result in self._results():
            for values in result.solutions:
                if seen is None:
                    yield values
                elif values not in seen:
                    seen.add(values)
                    yield values
            self._accept(result)

    def minimize(self) -> None:
        job = self.job
        for task, result in self._results():
            for *values, cost in result.solutions:
                before = job.best
                is_void = task.trusted and cost is None
                if is_void or (not job.offer(values, cost) and task.trusted):
                    # Coroutines have a say in the cost, so a worker cannot prune by its own finds.
                    self.trusted = False
                    result = result._replace(remaining=[task.subproblem])
                if job.best != before:
                    self.guide = tuple(values)
            self._accept(result)
