"""The line on a terminal that shows how a long search is going."""

from __future__ import annotations

import os
import sys
import time
from typing import Any, TextIO

from clp.cli.terminal import ERASE
from clp.kernel.limits import Deadline
from clp.machine.core import Machine
from clp.runtime.streams import streams

QUIET_SECONDS = 1.0
PERIOD_SECONDS = 0.2


class Progress(Deadline):
    """A deadline that never stops anything: each time that it passes, it draws the line."""

    def __init__(self, machine: Machine) -> None:
        super().__init__(PERIOD_SECONDS)
        self.machine = machine
        self.nodes = 0
        self.since = time.monotonic()  # when the search last stood still
        self.hidden: tuple[TextIO, TextIO] | None = None

    def expire(self) -> None:
        now = time.monotonic()
        store = self.machine.store
        if store.nodes + store.reports == self.nodes or now > self.moment + QUIET_SECONDS:
            self.since = now
            self.erase()
        elif now - self.since >= QUIET_SECONDS and self._is_line_free():
            best = f", {store.best_so_far}" if store.best_so_far else ""
            effort = f"{store.nodes:,} nodes, {store.failures:,} failures"
            self._draw(f"% {now - self.since:.1f} s, {effort}{best}")
        self.nodes = store.nodes + store.reports
        self.moment = now + PERIOD_SECONDS

    def _is_line_free(self) -> bool:
        table = streams(self.machine)
        return table.user_output.column == 0 and table.user_error.column == 0

    def _draw(self, text: str) -> None:
        if self.hidden is None:
            sys.stdout.flush()
            self.hidden = (sys.stdout, sys.stderr)
            sys.stdout, sys.stderr = _Erasing(self, sys.stdout), _Erasing(self, sys.stderr)
        self.hidden[1].write(ERASE + text[: (os.get_terminal_size(2).columns or 80) - 1])
        self.hidden[1].flush()

    def erase(self) -> None:
        if self.hidden is not None:
            sys.stdout, sys.stderr = self.hidden
            self.hidden = None
            sys.stderr.write(ERASE)
            sys.stderr.flush()


class _Erasing:
    """Stands in for a standard stream while the line shows, so that any output removes it first."""

    def __init__(self, progress: Progress, stream: TextIO) -> None:
        self._progress = progress
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        self._progress.erase()
        return getattr(self._stream, name)
