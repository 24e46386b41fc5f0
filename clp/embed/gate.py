"""Taking turns at one instance: between threads, nested queries and queries that were dropped."""

from __future__ import annotations

import contextlib
import threading
from collections import deque

from clp.embed.errors import STOPS
from clp.embed.execution import Execution
from clp.kernel.limits import Deadline, Limits

WAIT_SECONDS = 0.05


class Gate:
    """One thread at a time works on an instance. It may enter again from a Python predicate."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._active: list[Limits] = []  # of the computations that are running, outermost first
        self._dropped: deque[tuple[Execution, float | None]] = deque()  # with time left

    def enter(self, limits: Limits) -> None:
        """Wait for the turn, within the limits, which then also obey those of any outer query."""
        while not self._lock.acquire(True, WAIT_SECONDS):
            limits.enforce_time()
        limits.outer = self._active[-1] if self._active else None
        self._active.append(limits.__enter__())

    def leave(self) -> None:
        try:
            limits = self._active.pop()
            limits.outer = None
            limits.__exit__()
        finally:
            self._lock.release()
        if self._dropped:
            self._close_dropped()

    def drop(self, execution: Execution, seconds: float | None) -> None:
        """Close an execution once that is safe: a finalizer may run in the middle of anything."""
        self._dropped.append((execution, seconds))
        self._close_dropped()

    def _close_dropped(self) -> None:
        if not self._lock.acquire(False):
            return
        try:
            while self._dropped and not self._active:
                execution, seconds = self._dropped.popleft()
                limits = execution.machine.limits
                if seconds is not None:
                    limits.deadlines.append(Deadline(max(seconds, 0)))
                self._active.append(limits)
                try:
                    with limits, contextlib.suppress(*STOPS):  # nobody is left to tell
                        execution.close()
                finally:
                    self._active.pop()
        finally:
            self._lock.release()
