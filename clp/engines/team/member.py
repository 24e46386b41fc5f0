"""What runs in a worker: a portfolio, whose job is a line to the parent.

The worker reports, and waits for news. It takes a cost as its bound only from the news, so no proof
rests on a solution that the parent has not accepted.
"""

from __future__ import annotations

import os
import pickle
import time
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from clp.engines.model import EngineError, Model, UnsupportedError
from clp.engines.parallel.worker import READY, take_standard_output
from clp.engines.portfolio.optimiser import Portfolio
from clp.kernel.limits import Limits
from clp.kernel.running import Running
from clp.kernel.stop import Stop
from clp.search.strategy import Strategy

REPORT_SECONDS = 0.02


class News(NamedTuple):
    """How the parent's job stands. `values` is None if the worker has them already."""

    best: int | None
    values: Sequence[int] | None
    floor: int | None
    is_accepted: bool  # the answer to an offer


class Briefing(NamedTuple):
    """`problem` pickles a model, a strategy and a memory limit."""

    problem: bytes
    worker: int
    workers: int
    news: News


class Report(NamedTuple):
    """What has happened since the last. The final one has a proof or an error."""

    nodes: int
    failures: int
    blamed: dict[int, int]
    floor: int | None
    offer: tuple[Sequence[int], int | None] | None
    is_proved: bool = False
    error: Exception | None = None


class RemoteJob:
    def __init__(self, briefing: Briefing, ask: Callable[[Report], News]) -> None:
        self.model: Model
        self.strategy: Strategy
        self.model, self.strategy, memory_limit = pickle.loads(briefing.problem)
        self.stop = Stop(Limits(memory_limit))
        self.ask = ask
        self.best, self.values, self.floor, _ = briefing.news
        self.nodes = self.failures = 0
        self.blamed: Counter[int] = Counter()
        self.due = 0.0

    def prove(self, floor: int) -> None:
        if self.floor is None or floor > self.floor:
            self.floor = floor

    def blame(self, failures: dict[int, int]) -> None:
        self.blamed.update(failures)

    def count(self, nodes: int, failures: int) -> None:
        self.nodes += nodes
        self.failures += failures
        if time.monotonic() >= self.due:
            self._exchange(None)

    def offer(self, values: Sequence[int], cost: int | None) -> bool:
        return self._exchange((list(values), cost))

    def report(self, offer: tuple[Sequence[int], int | None] | None) -> Report:
        report = Report(self.nodes, self.failures, dict(self.blamed), self.floor, offer)
        self.nodes = self.failures = 0
        self.blamed.clear()
        return report

    def _exchange(self, offer: tuple[Sequence[int], int | None] | None) -> bool:
        news = self.ask(self.report(offer))
        self.best, self.floor = news.best, news.floor
        if news.values is not None:
            self.values = news.values
        self.due = time.monotonic() + REPORT_SECONDS
        return news.is_accepted


def work(briefing: Briefing, ask: Callable[[Report], News]) -> Report:
    """Optimise, and give the final report."""
    job = RemoteJob(briefing, ask)
    error: Exception | None = None
    try:
        with Running(job.stop.limits):
            Portfolio(job, briefing.worker, briefing.workers).minimize()
    except (UnsupportedError, MemoryError) as failure:
        error = failure
    except Exception as failure:
        error = EngineError(f"a worker failed: {failure!r}")
    return job.report(None)._replace(is_proved=error is None, error=error)


def serve() -> None:
    """Write READY and read a briefing. Then write reports, and read the news after each."""
    requests, replies = os.fdopen(0, "rb"), take_standard_output()

    def ask(report: Report) -> News:
        pickle.dump(report, replies)
        replies.flush()
        news: News = pickle.load(requests)
        return news

    try:
        replies.write(READY)
        replies.flush()
        ask(work(pickle.load(requests), ask))
    finally:
        os._exit(0)  # the pipes have closed; freeing a large model would only take time
