"""What goes wrong in Prolog, as a Python exception."""

from __future__ import annotations

import contextlib
from typing import TYPE_CHECKING, Any, NoReturn

from clp.builtins.tools.halting import Halted
from clp.embed.conversion import Exporter, HeldException, Importer
from clp.embed.values import Term
from clp.kernel.limits import Expired, Stopped
from clp.machine.program import Program
from clp.runtime.error_messages import explain_cause, shown
from clp.terms.errors import Thrown, resource_error
from clp.terms.errors import error as prolog_error
from clp.terms.term import binary
from clp.terms.walk import is_cyclic

if TYPE_CHECKING:
    from clp.runtime.places import Place

STOPS = (Thrown, Stopped, MemoryError)
"""What ends a computation, and becomes a PrologError."""


class PrologError(Exception):
    """An uncaught Prolog exception, a halt or a passed limit. `term` is the ball.

    `file`, `line` and `predicate` say where the program raised it, and are None where unknown.
    `callers` has the same three for each of the nearest callers, innermost first.
    """

    def __init__(self, message: str, term: Any = None) -> None:
        super().__init__(message)
        self.term = term
        self.file: str | None = None
        self.line: int | None = None
        self.predicate: str | None = None
        self.callers: tuple[Place, ...] = ()


def raise_for_host(program: Program, cause: BaseException, message: str = "") -> NoReturn:
    """Raise the PrologError for what stopped a computation."""
    origin: BaseException | None = None
    if isinstance(cause, MemoryError):
        cause = resource_error("memory")
    if isinstance(cause, Thrown):
        ball = cause.ball
        exporter = Exporter()
        term = shown(program, ball) if is_cyclic(ball) else exporter.value(ball)
        error = _placed_error(program, cause, message, term)
        origin = exporter.exception
    elif isinstance(cause, Halted):
        status = cause.status or 0
        error = PrologError(f"the program called halt({status})", Term("halt", status))
    elif isinstance(cause, Expired):
        error = PrologError("time limit exceeded", "time_limit_exceeded")
    else:
        error = PrologError("the query was cancelled", "cancelled")
    try:
        raise error from origin
    finally:
        error.__context__ = None  # it holds the machine's frames, and Dask would pickle it


def _placed_error(program: Program, thrown: Thrown, message: str, term: Any) -> PrologError:
    from clp.runtime.places import places_of, report

    places = places_of(program, thrown)
    message = message or "\n".join([explain_cause(program, thrown), *report(places)])
    error = PrologError(message.removeprefix("error: "), term)
    if places:
        error.file, error.line, error.predicate = places[0][0]
        error.callers = tuple(place for place, _ in places[1:])
    return error


def thrown_for(raised: Exception) -> Thrown:
    """The ball for an exception from the host's code: a PrologError's own, if it has one."""
    if isinstance(raised, PrologError) and raised.term is not None:
        with contextlib.suppress(TypeError, ValueError):
            return Thrown(Importer().term(raised.term))
    return prolog_error(binary("python_error", type(raised).__name__, HeldException(raised)))
