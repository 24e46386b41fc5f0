"""Taking turns at one instance: between threads, nested queries and queries that were dropped.

It is compiled, since compiled code runs no signal handler: Ctrl-C cannot leave the lock held.
"""

from __future__ import annotations

import threading
import time
from collections import deque
from typing import Final, final

from clp.embed.errors import STOPS
from clp.embed.execution import Execution
from clp.embed.forking import forget_unfinished
from clp.kernel.limits import Cancelled, Deadline, Limits
from clp.kernel.running import FORKS, Running
from clp.machine.program import Program

WAIT_SECONDS: Final = 0.05


@final
class Gate:
    """One thread at a time works on an instance. It may enter again from a Python predicate."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.forks = FORKS.count
        self.lock = threading.RLock()
        self.active: list[Limits] = []  # of the computations that are running, outermost first
        self.dropped: deque[tuple[Execution, float | None]] = deque()  # each with its time left

    def take_over(self) -> None:
        """After a fork: free the instance from a thread that only the parent has."""
        self.forks = FORKS.count
        if self.lock.acquire(False):
            self.lock.release()
            return
        self.lock = threading.RLock()
        self.active = []
        self.dropped.clear()  # the parent runs their clean-ups
        with self.lock:
            forget_unfinished(self.program)

    def close_dropped(self) -> None:
        """Only when that is safe: a finalizer may run in the middle of anything."""
        if self.forks != FORKS.count:
            self.take_over()
        if not self.lock.acquire(False):
            return
        try:
            while self.dropped and not self.active:
                execution, seconds = self.dropped.popleft()
                self._close(execution, seconds)
        finally:
            self.lock.release()

    def _close(self, execution: Execution, seconds: float | None) -> None:
        limits = execution.machine.limits
        if seconds is not None:
            limits.deadlines.append(Deadline(max(seconds, 0.0)))
        self.active.append(limits)
        try:
            with Running(limits):
                execution.close()
        except STOPS:
            pass  # nobody is left to tell
        finally:
            self.active.pop()


@final
class Turn:
    """Waits for the gate. The limits then also obey those of any outer query."""

    def __init__(self, gate: Gate, limits: Limits) -> None:
        self.gate = gate
        self.limits = limits
        self.running = Running(limits)

    def __enter__(self) -> None:
        gate, limits = self.gate, self.limits
        if gate.forks != FORKS.count:
            gate.take_over()
        if not gate.lock.acquire(False):
            self._wait()
        if limits not in gate.active:
            limits.outer = gate.active[-1] if gate.active else None
        gate.active.append(limits)
        self.running.__enter__()

    def _wait(self) -> None:
        """The time does not count against a deadline, but the wait can be cancelled."""
        began = time.monotonic()
        while not self.gate.lock.acquire(True, WAIT_SECONDS):
            if time.monotonic() >= self.limits.cancelled_at:
                raise Cancelled
        waited = time.monotonic() - began
        for deadline in self.limits.deadlines:
            deadline.moment += waited

    def __exit__(self, kind: object, raised: object, traceback: object) -> None:
        gate = self.gate
        if gate.active.pop() not in gate.active:
            self.limits.outer = None
        gate.lock.release()
        self.running.__exit__(kind, raised, traceback)
        if gate.dropped:
            gate.close_dropped()


@final
class Custody:
    """Holds an open execution, and has it closed if its query is dropped."""

    def __init__(self, gate: Gate, execution: Execution | None, seconds: float | None) -> None:
        self.gate = gate
        self.execution = execution
        self.seconds_left = seconds  # the host's time between answers is not counted

    def abandon(self) -> None:
        execution = self.execution
        if execution is not None:
            self.execution = None
            self.gate.dropped.append((execution, self.seconds_left))
            self.gate.close_dropped()

    def __del__(self) -> None:
        self.abandon()
