"""Which computation each thread is in, the cyclic collector's setting meanwhile, and forks.

Compiled code runs no signal handler, so Ctrl-C cannot leave this half changed.
"""

from __future__ import annotations

import gc
import os
import threading
from typing import Final, final

from clp.kernel.limits import Limits

# Terms are many, small and seldom cyclic, so Python's usual thresholds spend half of a run on them.
# With these each object is visited once, in pauses of about 50 ms; `MemoryWatch` does the rest.
YOUNG_OBJECTS: Final = 400_000
NEVER: Final = 1_000_000


@final
class _Collector:
    """Relaxes the collector while any computation runs, and then puts the host's setting back."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.users = 0
        self.setting = gc.get_threshold()

    def relax(self) -> None:
        with self.lock:
            if self.users == 0:
                self.setting = gc.get_threshold()
                if self.setting[0] > 0:
                    gc.set_threshold(YOUNG_OBJECTS, NEVER, NEVER)
            self.users += 1

    def restore(self) -> None:
        with self.lock:
            self.users -= 1
            if self.users == 0:
                gc.set_threshold(self.setting[0], self.setting[1], self.setting[2])

    def keep_only(self, users: int) -> None:
        """In the child of a fork, where the other threads are gone."""
        self.lock = threading.RLock()
        if self.users > 0:
            self.users = users + 1
            self.restore()


@final
class _Forks:
    """How many forks lie between this process and the one that imported clp."""

    def __init__(self) -> None:
        self.count = 0


_COLLECTOR: Final = _Collector()
FORKS: Final = _Forks()
_THREAD: Final = threading.local()


def running_limits() -> Limits | None:
    """Those of this thread's innermost computation."""
    limits: Limits | None = getattr(_THREAD, "limits", None)
    return limits


def _note_fork() -> None:
    FORKS.count += 1
    _COLLECTOR.keep_only(0 if running_limits() is None else 1)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_note_fork)


@final
class Running:
    """The context in which a computation runs."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.outer: Limits | None = None

    def __enter__(self) -> None:
        self.outer = running_limits()
        _THREAD.limits = self.limits
        if self.outer is None:
            _COLLECTOR.relax()

    def __exit__(self, kind: object, raised: object, traceback: object) -> None:
        _THREAD.limits = self.outer
        if self.outer is None:
            _COLLECTOR.restore()
        if self.limits.memory.running and self.outer is not self.limits:
            self.limits.memory.pause()
