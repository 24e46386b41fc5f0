"""Leaving the program."""

# Not compiled: it extends an interpreted exception.

from __future__ import annotations

from clp.builtins.loading.loader import run_directive
from clp.kernel.limits import Stopped
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.runtime.sources import current_load, sources
from clp.terms.copy import lasting_copy
from clp.terms.expect import expect_callable, expect_integer
from clp.terms.term import Term, binary


class Halted(Stopped):
    """The program asked to end, with this status if it gave one. Its host decides what follows."""

    def __init__(self, status: int | None) -> None:
        super().__init__(status)
        self.status = status


@builtin("halt/0", "halt/1")
def halt(m: Machine, status: Term | None = None) -> bool:
    """halt: End the program, with status 0 unless loading met an error.
    halt(+Status): End the program with this exit status."""
    raise Halted(None if status is None else expect_integer(status))


@builtin("at_halt/1")
def at_halt(m: Machine, goal: Term) -> bool:
    """at_halt(:Goal): Run Goal when the clp command ends."""
    goals = sources(m).at_halt
    kept = lasting_copy(binary(":", m.module.name, expect_callable(goal)))
    goals.insert(0 if current_load(m) is None else len(goals), kept)
    return True


def run_halt_goals(m: Machine) -> None:
    goals = sources(m).at_halt
    while goals:
        run_directive(m, goals.pop(0), m.program.user, "")
