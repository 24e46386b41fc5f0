"""workers(N) for the default optimiser: a portfolio in each process, and their shared job here."""

from __future__ import annotations

import os
import pickle
import time
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Any

from clp.engines.backend import Backend, Job
from clp.engines.model import EngineError
from clp.engines.parallel.engine import POLL_SECONDS
from clp.engines.parallel.pools import ATTEMPTS, end_process, start_process
from clp.engines.parallel.worker import READY
from clp.engines.portfolio.optimiser import Portfolio
from clp.engines.team.member import Briefing, News, Report
from clp.fd.user.callback import Opaque

HEAD_START_SECONDS = 0.2
"""A search that takes less than this is over before processes could start, so it gets none."""
HEAD_START_CONSTRAINTS = 3000
"""A model with more takes too long to translate for that to be done here as well."""
MAX_WORKERS = max(8, os.cpu_count() or 1)
BOOT = "import sys; sys.path[:] = sys.argv[1:]; from clp.engines.team.member import serve; serve()"


class _HeadStartOverError(Exception):
    pass


class _HeadStart:
    """A job that ends at a report of work, and so never while a solution is being checked."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.end = time.monotonic() + HEAD_START_SECONDS

    def __getattr__(self, name: str) -> Any:
        return getattr(self.job, name)

    def count(self, nodes: int, failures: int) -> None:
        self.job.count(nodes, failures)
        if time.monotonic() >= self.end:
            raise _HeadStartOverError


class _Member:
    def __init__(self, number: int) -> None:
        self.number = number
        self.process = start_process(BOOT)
        self.best: int | None = None  # as it was last told

    def ask(self, message: Briefing | News) -> Report | None:
        """It blocks, so call it on a helper thread. None if the process has died."""
        requests, replies = self.process.stdin, self.process.stdout
        assert requests is not None and replies is not None
        try:
            if isinstance(message, Briefing) and not any(x.endswith(READY) for x in replies):
                return None
            pickle.dump(message, requests)
            requests.flush()
            report: Report = pickle.load(replies)
        except (OSError, ValueError, EOFError, pickle.UnpicklingError):
            return None
        return report


class Team(Backend):
    """A proof by any worker ends the search. One that dies is replaced."""

    def __init__(self, job: Job, workers: int) -> None:
        super().__init__(job)
        self.workers = min(workers, MAX_WORKERS)
        self.model = job.model.tabulated(job.stop)
        self.model.refuse(Opaque, "a propagator of your own cannot go to a worker")
        self.threads = ThreadPoolExecutor(self.workers, "clp-worker")
        self.members: list[_Member] = []
        self.asked: dict[Future[Report | None], _Member] = {}

    def close(self) -> None:
        for member in self.members:
            end_process(member.process)
        self.threads.shutdown()

    def minimize(self) -> None:
        job = self.job
        if self._is_proved() or self._ends_in_head_start():
            return
        problem = pickle.dumps((self.model, job.strategy, job.stop.limits.memory.limit))
        for number in range(self.workers):
            self._start(problem, number)
        while not self._is_proved():
            done = wait(self.asked, POLL_SECONDS, FIRST_COMPLETED).done
            job.stop.check()
            for future in done:
                member, report = self.asked.pop(future), future.result()
                if report is None:
                    end_process(member.process)
                    if len(self.members) - self.workers + 1 >= ATTEMPTS:
                        raise EngineError(f"{ATTEMPTS} workers died")
                    self._start(problem, member.number)
                elif report.is_proved:
                    job.count(report.nodes, report.failures)
                    return
                else:
                    news = self._news(member, self._take(report))
                    self.asked[self.threads.submit(member.ask, news)] = member

    def _is_proved(self) -> bool:
        job = self.job
        return job.best is not None and job.floor is not None and job.floor >= job.best

    def _ends_in_head_start(self) -> bool:
        if len(self.model.constraints) > HEAD_START_CONSTRAINTS:
            return False
        job: Any = _HeadStart(self.job)
        try:
            Portfolio(job).minimize()
        except _HeadStartOverError:
            return False
        return True

    def _start(self, problem: bytes, number: int) -> None:
        member = _Member(number)
        self.members.append(member)
        briefing = Briefing(problem, number, self.workers, self._news(member, True))
        self.asked[self.threads.submit(member.ask, briefing)] = member

    def _news(self, member: _Member, is_accepted: bool) -> News:
        job = self.job
        values = None if job.values is None or member.best == job.best else list(job.values)
        member.best = job.best
        return News(job.best, values, job.floor, is_accepted)

    def _take(self, report: Report) -> bool:
        """Whether its offer, if it has one, is accepted."""
        job = self.job
        if report.error is not None:
            raise report.error
        if report.floor is not None:
            job.prove(report.floor)
        job.blame(report.blamed)
        is_accepted = report.offer is None or job.offer(*report.offer)
        job.count(report.nodes, report.failures)
        return is_accepted
