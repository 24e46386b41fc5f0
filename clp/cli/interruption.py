"""Ctrl-C at the prompt, which first only ends an optimisation that has a solution to give."""

from __future__ import annotations

import math
import signal
import threading

from clp.cli.session import Session
from clp.cli.terminal import ERASE, is_dumb
from clp.constraints.labeling.standing import Searches
from clp.kernel.limits import Deadline
from clp.machine.core import Machine

NOTICE = "% Interrupted: taking the best solution so far{}. Ctrl-C again stops the query."


class Interruption(Deadline):
    """Handles the signal during one query. A signal may come at any point, so the handler only lets
    this deadline pass, and the next stop check does the rest."""

    def __init__(self, session: Session, machine: Machine) -> None:
        super().__init__(math.inf)
        self.session = session
        self.machine = machine
        self.searches = machine.part(Searches)
        self.is_used = False
        self.is_handler = (
            threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        )

    def __enter__(self) -> None:
        self.machine.limits.deadlines.append(self)
        if self.is_handler:
            signal.signal(signal.SIGINT, self._on_signal)

    def __exit__(self, *exception: object) -> None:
        self.moment, self.is_used = math.inf, True
        if self.is_handler:
            signal.signal(signal.SIGINT, signal.default_int_handler)

    def _on_signal(self, number: int, frame: object) -> None:
        if self.is_used or self.searches.stoppable() is None:
            self.moment = math.inf
            raise KeyboardInterrupt
        self.moment, self.is_used = -math.inf, True

    def expire(self) -> None:
        self.moment = math.inf
        solver = self.searches.stoppable()
        if solver is None:  # it has ended by itself meanwhile
            return
        solver.stop_early()
        standing = self.machine.store.best_so_far
        self.session.print("")
        notice = NOTICE.format(f" ({standing})" if standing else "")
        self.session.say(("\n" if is_dumb() else ERASE) + notice)
