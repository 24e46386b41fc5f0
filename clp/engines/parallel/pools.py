"""Where tasks run: in processes of our own, or on a Dask cluster."""

from __future__ import annotations

import contextlib
import logging
import os
import pickle
import subprocess
import sys
import threading
import time
from concurrent.futures import CancelledError
from pathlib import Path
from typing import Any

from clp.engines.backend import require
from clp.engines.model import EngineError
from clp.engines.parallel.subproblem import Result, Task
from clp.engines.parallel.worker import READY, perform

ATTEMPTS = 3
CONNECT_SECONDS = 10
DESERTED_SECONDS = 30
POLL_SECONDS = 0.05

# A fresh interpreter, not multiprocessing: forking is unsafe with threads, and spawning would run
# the host's main script again.
BOOT = (
    "import sys; sys.path[:] = sys.argv[1:]; from clp.engines.parallel.worker import serve; serve()"
)


class Pool:
    """`open` and `run` block, and are called on helper threads. `close` makes them return soon."""

    width = 1
    """How many tasks to run at once. It may change."""

    def open(self) -> None:
        """Called once, before any `run`."""

    def run(self, task: Task) -> Result:
        raise NotImplementedError

    def close(self) -> None:
        raise NotImplementedError


class Processes(Pool):
    """Each starts when a task needs it, and ends by itself if our process does."""

    def __init__(self, problem: bytes, width: int) -> None:
        self.problem = problem
        self.width = width
        self.lock = threading.Lock()
        self.all: list[subprocess.Popen[bytes]] = []
        self.idle: list[subprocess.Popen[bytes]] = []
        self.problems: dict[subprocess.Popen[bytes], bytes] = {}  # the one that each was sent
        self.is_closed = False

    def _take(self) -> subprocess.Popen[bytes]:
        with self.lock:
            if self.is_closed:
                raise EngineError("the search is over")
            if self.idle:
                return self.idle.pop()
            process = start_process(BOOT)
            self.all.append(process)
            return process

    def _ask(self, process: subprocess.Popen[bytes], task: Task) -> Result | Exception:
        assert process.stdin is not None and process.stdout is not None
        is_new = process not in self.problems
        if is_new and not any(line.endswith(READY) for line in process.stdout):
            raise EOFError
        if self.problems.get(process) is not self.problem:
            pickle.dump(self.problem, process.stdin)
            self.problems[process] = self.problem
        pickle.dump(task, process.stdin)
        process.stdin.flush()
        outcome: Result | Exception = pickle.load(process.stdout)
        return outcome

    def run(self, task: Task) -> Result:
        for _ in range(ATTEMPTS):
            process = self._take()
            try:
                outcome = self._ask(process, task)
            except (OSError, ValueError, EOFError, pickle.UnpicklingError):
                end_process(process)
                continue
            self.idle.append(process)
            if isinstance(outcome, Exception):
                raise outcome
            return outcome
        raise EngineError(f"{ATTEMPTS} workers died on one subproblem")

    def close(self) -> None:
        with self.lock:
            self.is_closed = True
        for process in self.all:
            end_process(process)


def start_process(boot: str) -> subprocess.Popen[bytes]:
    """An interpreter that runs the code, with our module paths as its arguments."""
    paths = [*map(os.path.abspath, sys.path), str(Path(__file__).parents[3])]
    try:
        return subprocess.Popen(
            [sys.executable, "-c", boot, *paths],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,  # Ctrl-C is ours to handle
        )
    except OSError as failure:
        raise EngineError(f"a worker could not be started: {failure}") from None


def end_process(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()
    for pipe in (process.stdin, process.stdout):
        with contextlib.suppress(OSError):
            if pipe is not None:
                pipe.close()


class Cluster(Pool):
    """Dask runs a task again if its worker dies, and gives one result for it."""

    def __init__(self, problem: bytes, address: str, width: int | None) -> None:
        self.api = require("distributed", "dask")
        self.problem = problem
        self.address = address
        self.limit = width
        self.lock = threading.Lock()
        self.client: Any = None
        self.shared: Any = None
        self.is_closed = False
        self.counted = self.peopled = 0.0

    def open(self) -> None:
        try:
            client = self.api.Client(self.address, set_as_default=False, timeout=CONNECT_SECONDS)
        except Exception as failure:
            raise EngineError(f"no Dask scheduler answers at {self.address}: {failure}") from None
        with self.lock:
            if self.is_closed:
                client.close()
                return
            self.client = client
        # As the result of a task, which unlike scattered data survives the worker that holds it.
        self.shared = client.submit(bytes, self.problem, pure=False)
        self.peopled = time.monotonic()
        self._count_workers()

    def _count_workers(self) -> None:
        now = self.counted = time.monotonic()
        threads = sum(self.client.nthreads().values())
        self.width = self.limit or max(2 * threads, 1)  # a second task hides the round trip
        if threads:
            self.peopled = now
        elif now - self.peopled > DESERTED_SECONDS:
            raise EngineError(f"the Dask cluster at {self.address} has no workers")

    def run(self, task: Task) -> Result:
        try:
            future = self.client.submit(perform, self.shared, task, pure=False)
            done = threading.Event()
            future.add_done_callback(lambda _: done.set())
            while not done.wait(POLL_SECONDS):
                if self.is_closed or self.client.status != "running":
                    raise CancelledError
                if time.monotonic() - self.counted > 1:
                    self._count_workers()
            result: Result = future.result()
        except CancelledError:
            raise EngineError(f"the Dask scheduler at {self.address} has gone") from None
        except (OSError, RuntimeError, ImportError, self.api.KilledWorker) as failure:
            advice = "; does every node have this version of clp?"
            raise EngineError(f"the Dask cluster failed a task ({failure!r}){advice}") from None
        return result

    def close(self) -> None:
        with self.lock:
            self.is_closed = True
        if self.client is not None:
            # A client that has lost its scheduler logs a traceback as it closes.
            log = logging.getLogger("distributed.client")
            was_disabled, log.disabled = log.disabled, True
            try:
                self.client.close()
            finally:
                log.disabled = was_disabled
