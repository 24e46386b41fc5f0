"""Which computation each thread is in, and the cyclic collector's setting meanwhile.

Compiled code runs no signal handler, so Ctrl-C cannot leave this half changed.
"""

from __future__ import annotations

import gc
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


_COLLECTOR: Final = _Collector()
_THREAD: Final = threading.local()


def running_limits() -> Limits | None:
    """Those of this thread's innermost computation."""
    limits: Limits | None = getattr(_THREAD, "limits", None)
    return limits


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
