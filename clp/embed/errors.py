"""What goes wrong in Prolog, as a Python exception."""

from __future__ import annotations

from typing import Any

from clp.builtins.explanations import explain, shown
from clp.builtins.halting import Halted
from clp.embed.conversion import Exporter
from clp.embed.values import Term
from clp.kernel.limits import Expired, Stopped
from clp.machine.program import Program
from clp.terms.errors import Thrown
from clp.terms.walk import is_cyclic


class PrologError(Exception):
    """An uncaught Prolog exception, a halt or a passed limit. `term` is the ball."""

    def __init__(self, message: str, term: Any = None) -> None:
        super().__init__(message)
        self.term = term


def host_error(program: Program, cause: Thrown | Stopped, message: str = "") -> PrologError:
    if isinstance(cause, Thrown):
        ball = cause.ball
        term = shown(program, ball) if is_cyclic(ball) else Exporter().value(ball)
        return PrologError(message or explain(program, ball).removeprefix("error: "), term)
    if isinstance(cause, Halted):
        status = cause.status or 0
        return PrologError(f"the program called halt({status})", Term("halt", status))
    if isinstance(cause, Expired):
        return PrologError("time limit exceeded", "time_limit_exceeded")
    return PrologError("the query was cancelled", "cancelled")
