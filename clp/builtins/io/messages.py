"""Printing errors, warnings and the messages of programs."""

# Not compiled: it runs once for each message.

from __future__ import annotations

from clp.builtins.system.deadlines import Alarm
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.machine.run import solve_once
from clp.runtime.error_messages import explain, explain_uncaught, shown
from clp.runtime.sources import Problem, current_load, sources
from clp.runtime.streams import output_stream, streams
from clp.terms.errors import Thrown
from clp.terms.expect import expect_atom
from clp.terms.lists import list_items, make_list
from clp.terms.term import NIL, String, Struct, Term, Var, binary, deref, is_atom, struct, unary


def say(m: Machine, text: str) -> None:
    """Write a line to the error stream."""
    errors = streams(m).user_error
    errors.write(text + "\n")
    errors.flush()


def warn(m: Machine, text: str, place: str = "") -> None:
    """Print a warning, by default at the clause that is being loaded."""
    place = place or _place(m)
    say(m, f"{place}: warning: {text}" if place else f"warning: {text}")


def report_load_error(m: Machine, thrown: Thrown, place: str = "") -> None:
    """Note an error after which loading goes on, unless it is a time limit on the loading."""
    if any(isinstance(each, Alarm) and each.has_rung for each in m.limits.deadlines):
        raise thrown
    state = sources(m)
    state.errors += 1
    place = place or _place(m)
    message = explain_uncaught(m.program, thrown, place)
    if state.collected is None:
        say(m, message)
    else:
        from clp.runtime.places import loading_place

        thrown.backtrace.append(loading_place(thrown.ball, place))
        state.collected.append(Problem(thrown, message))


def _place(m: Machine) -> str:
    load = current_load(m)
    return "" if load is None else load.place()


def _lines(m: Machine, message: Term) -> Term:
    """A message as a list of Format-Args and nl, by prolog:message//1 if that knows it."""
    hooks = m.program.modules.get("prolog")
    if hooks is not None and ("message", 3) in hooks.predicates and not isinstance(message, Var):
        lines = Var()
        if solve_once(m, struct("message", message, lines, NIL), hooks):
            return lines
    if isinstance(message, Struct) and message.has("format", 2):
        return make_list([binary("-", message.first, message.second)])
    is_error = isinstance(message, Struct) and message.has("error", 2)
    if is_error or is_atom(message, "time_limit_exceeded"):
        text = explain(m.program, message).removeprefix("error: ")
    else:
        text = f"unknown message: {shown(m.program, message)}"
    return make_list([binary("-", "~w", make_list([text]))])


def _rendered(m: Machine, lines: Term) -> str:
    parts: list[str] = []
    for item in list_items(lines):
        if isinstance(item, Struct) and item.has("ansi", 3):
            item = binary("-", item.second, item.arg(2))
        if is_atom(item, "nl"):
            parts.append("\n")
        elif not is_atom(item, "flush"):
            pair = item.args() if isinstance(item, Struct) and item.has("-", 2) else [item, NIL]
            text = Var()
            solve_once(m, struct("format", unary("atom", text), *pair), m.program.system)
            parts.append(expect_atom(text))
    return "".join(parts)


@builtin("print_message/2", safe=True)
def print_message(m: Machine, kind: Term, message: Term) -> bool:
    """print_message(+Kind, +Message): Print an error term, format(Format, Args) or a message of
    prolog:message//1 to standard error, unless message_hook/3 takes it."""
    lines = _lines(m, message)
    user = m.program.user
    if user.lookup("message_hook", 3) is not None:
        if solve_once(m, struct("message_hook", message, kind, lines), user, undo=True):
            return True
    if is_atom(kind, "error") or is_atom(kind, "warning"):
        place = _place(m)
        say(m, f"{place}{': ' if place else ''}{kind}: {_rendered(m, lines)}")
    elif is_atom(kind, "help"):
        say(m, _rendered(m, lines))
    elif is_atom(kind, "informational") and not is_atom(m.program.flags.get("verbose"), "silent"):
        say(m, "% " + _rendered(m, lines))
    return True


@builtin("print_message_lines/3", safe=True)
def print_message_lines(m: Machine, stream: Term, prefix: Term, lines: Term) -> bool:
    """print_message_lines(+Stream, +Prefix, +Lines): Write message lines, each after Prefix."""
    if isinstance(prefix, Struct) and prefix.has("kind", 1):
        start = f"{shown(m.program, deref(prefix.first))}: "
    else:
        start = _rendered(m, make_list([prefix]))
    for line in _rendered(m, lines).removesuffix("\n").split("\n"):
        output_stream(m, stream).write(f"{start}{line}\n")
    return True


@builtin("message_to_string/2", safe=True)
def message_to_string(m: Machine, message: Term, text: Term) -> bool:
    """message_to_string(+Message, -String): String is what print_message/2 says of Message."""
    return m.unify(text, String(_rendered(m, _lines(m, message))))
