"""The memory limit, and the cyclic collector's setting while a computation runs."""

# Not compiled: it runs only from the stop check.

from __future__ import annotations

import gc
import mmap
import sys
import threading

DEFAULT_LIMIT = 1 << 30
POLL_SECONDS = 0.02
BYTES_PER_BLOCK = 80

# Terms are many, small and seldom cyclic, so Python's usual thresholds spend half of a run on them.
RELAXED_THRESHOLDS = (200_000, 10, 20)


def bytes_in_use() -> int:
    """The resident size of the process, or an estimate from Python's allocator."""
    try:
        with open("/proc/self/statm", "rb") as file:
            return int(file.read().split()[1]) * mmap.PAGESIZE
    except OSError:
        return sys.getallocatedblocks() * BYTES_PER_BLOCK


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
                    gc.set_threshold(*RELAXED_THRESHOLDS)
            self.users += 1

    def restore(self) -> None:
        with self.lock:
            self.users -= 1
            if self.users == 0:
                gc.set_threshold(*self.setting)


_COLLECTOR = _Collector()


class MemoryWatch:
    """Raises MemoryError when the process has grown by more than the limit during a computation."""

    def __init__(self, limit: int | None) -> None:
        self.limit = DEFAULT_LIMIT if limit is None else limit
        self.ceiling = limit
        self.baseline: int | None = None
        self.next_poll = 0.0
        self.running = False

    def poll(self, now: float) -> None:
        if not self.running:
            self.running = True
            _COLLECTOR.relax()
        if now < self.next_poll:
            return
        self.next_poll = now + POLL_SECONDS
        used = bytes_in_use()
        if self.baseline is None or used < self.baseline:
            self.baseline = used
        if used - self.baseline > self.limit:
            self.next_poll = now + 10 * POLL_SECONDS  # time for the error to free memory
            raise MemoryError

    def request(self, limit: int) -> None:
        """Take the limit that the program asks for, up to any that its host has set."""
        self.limit = limit if self.ceiling is None else min(limit, self.ceiling)

    def reserve(self, size: int) -> None:
        """Refuse a single request for more bytes than the limit, before it is made."""
        if size > self.limit:
            raise MemoryError

    def pause(self) -> None:
        if self.running:
            self.running = False
            _COLLECTOR.restore()

    __del__ = pause
