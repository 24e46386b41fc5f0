"""Leaving the program."""

# Not compiled: it extends an interpreted exception.

from __future__ import annotations

from clp.kernel.limits import Stopped
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.expect import expect_integer
from clp.terms.term import Term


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
