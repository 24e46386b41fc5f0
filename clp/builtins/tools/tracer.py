"""Tracing."""

# Not compiled: it runs at the pace of a reader.

from __future__ import annotations

from clp.builtins.io.messages import say
from clp.builtins.io.term_output import written_with
from clp.machine.compiler.tracing import switch_tracer
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.runtime.streams import streams
from clp.terms.errors import Thrown
from clp.terms.term import NIL, Term, cons, unary

_OPTIONS = cons(
    unary("quoted", "true"),
    cons(unary("max_depth", 10), cons(unary("spacing", "next_argument"), NIL)),
)
_ACTIONS = dict.fromkeys("\r\n c", "creep") | {"s": "skip", "n": "no debug", "a": "abort"}
_ACTIONS |= dict.fromkeys(["", "\x04"], "no debug")  # the input has ended
_KEYS = "Enter or space: creep, s: skip, n: stop tracing, a: abort"


def _show_port(m: Machine, port: str, depth: int, goal: Term) -> bool:
    """Print a port and, on a terminal, ask what to do. True means skip."""
    line = f"   {port}: ({depth}) {written_with(m, goal, _OPTIONS)}"
    table = streams(m)
    if not (table.keyboard.is_terminal() and table.user_error.device.is_terminal()):
        say(m, line)
        return False
    action = None
    while action is None:
        table.user_error.write(f"{line} ? ")
        table.user_error.flush()
        key = table.keyboard.read_key()
        action = "creep" if key is None else _ACTIONS.get(key)
        say(m, action or _KEYS)
    if action in ("no debug", "abort"):
        notrace(m)
    if action == "abort":
        raise Thrown("$aborted")
    return action == "skip"


@builtin("trace/0")
def trace(m: Machine) -> bool:
    """trace: From now on, show the Call, Exit, Redo, Fail and Exception ports of each goal."""
    switch_tracer(m.program, _show_port)
    return True


@builtin("notrace/0", safe=True)
def notrace(m: Machine) -> bool:
    """notrace: Stop tracing."""
    switch_tracer(m.program, None)
    return True


@builtin("nodebug/0", safe=True)
def nodebug(m: Machine) -> bool:
    """nodebug: Stop tracing, and clear the flag debug."""
    m.program.flags["debug"] = "false"
    return notrace(m)


@builtin("tracing/0", safe=True)
def tracing(m: Machine) -> bool:
    """tracing: The tracer is on."""
    return m.program.tracer is not None
