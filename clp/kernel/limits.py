"""What may stop a computation: deadlines, cancellation and the memory limit."""

# Not compiled: entering interpreted code is what lets signal handlers and other threads run.

from __future__ import annotations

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
    """A moment on the monotonic clock."""

    def __init__(self, seconds: float) -> None:
        self.moment = time.monotonic() + seconds

    def expire(self) -> None:
        """Called at every stop check from that moment on, until the deadline is removed."""
        raise Expired(self)


class Limits:
    """The limits of one computation."""

    def __init__(self, memory_limit: int | None = None) -> None:
        self.deadlines: list[Deadline] = []
        self.cancelled = False
        self.outer: Limits | None = None  # of the computation that is waiting for this one
        self.memory = MemoryWatch(memory_limit)

    def enforce(self) -> None:
        """Raise if the computation must stop."""
        self.enforce_time()
        self.memory.poll(time.monotonic())

    def enforce_time(self) -> None:
        """The outermost deadline wins."""
        if self.outer is not None:
            self.outer.enforce_time()
        if self.cancelled:
            raise Cancelled
        now = time.monotonic()
        for deadline in self.deadlines:
            if now >= deadline.moment:
                deadline.expire()

    def pause(self) -> None:
        """Call whenever control returns to the host program."""
        self.memory.pause()
