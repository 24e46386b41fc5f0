"""What may stop a computation: deadlines, cancellation and the memory limit."""

# Not compiled: entering interpreted code is what lets signal handlers and other threads run.

from __future__ import annotations

import math
import time

from clp.kernel.memory import MemoryWatch


class Stopped(BaseException):
    """A computation was told to stop. Prolog's catch/3 cannot intercept this."""


class Cancelled(Stopped):
    """Another thread cancelled the computation."""


class Expired(Stopped):
    """A deadline passed. Whoever set the deadline catches this; everyone else lets it through."""

    def __init__(self, deadline: Deadline) -> None:
        super().__init__("time limit exceeded")
        self.deadline = deadline


class Deadline:
    """A moment on the monotonic clock. It stops the computation; a subclass may do otherwise."""

    def __init__(self, seconds: float) -> None:
        self.moment = time.monotonic() + seconds

    def expire(self) -> None:
        """Called at every stop check from that moment on, until the deadline is removed."""
        raise Expired(self)


class Limits:
    """The limits of one computation. See `Running`."""

    def __init__(self, memory_limit: int | None = None) -> None:
        self.deadlines: list[Deadline] = []
        self.cancelled_at = math.inf
        self.outer: Limits | None = None  # of the computation that is waiting for this one
        self.grace = 0.0  # seconds for which what must not be left half done may overrun a stop
        self.memory = MemoryWatch(memory_limit)

    def cancel(self) -> None:
        self.cancelled_at = min(self.cancelled_at, time.monotonic())

    def enforce(self) -> None:
        """Raise if the computation must stop."""
        self.enforce_time()
        self.memory.poll(time.monotonic())

    def enforce_time(self, grace: float = 0.0) -> None:
        """The outermost deadline wins."""
        grace = max(grace, self.grace)
        if self.outer is not None:
            self.outer.enforce_time(grace)
        now = time.monotonic() - grace
        if now >= self.cancelled_at:
            raise Cancelled
        for deadline in self.deadlines:
            if now >= deadline.moment and (not grace or type(deadline) is Deadline):
                deadline.expire()

    def overdue(self) -> float:
        """For how long the computation has been due to stop. Negative if it is not."""
        moments = [each.moment for each in self.deadlines if type(each) is Deadline]
        late = time.monotonic() - min(self.cancelled_at, self.memory.exhausted_at, *moments)
        return late if self.outer is None else max(late, self.outer.overdue())


class Until:
    """A block that is left quietly when its deadline passes. Other stops go through.

    Not a `contextmanager`: mypyc would take the code after a block that returns for unreachable.
    """

    def __init__(self, limits: Limits, deadline: Deadline) -> None:
        self.deadlines = limits.deadlines
        self.deadline = deadline

    def __enter__(self) -> None:
        self.deadlines.append(self.deadline)

    def __exit__(self, kind: object, error: object, traceback: object) -> bool:
        self.deadlines.remove(self.deadline)
        return isinstance(error, Expired) and error.deadline is self.deadline
