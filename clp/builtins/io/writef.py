"""The formatted output of Edinburgh Prolog."""

# Not compiled: only old programs use it.

from __future__ import annotations

import re

from clp.builtins.io.term_output import canonical, printed, written
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.runtime.streams import output_stream
from clp.runtime.text_values import code_character, text_of
from clp.terms.expect import expect_natural
from clp.terms.lists import list_items
from clp.terms.term import NIL, String, Term

_DIRECTIVE = re.compile(r"%([wdpsnrf]|[0-9]{1,18}[lrcLRC])|\\([nlrt\\%]|[0-9]{1,3})")
_ESCAPES = {"n": "\n", "l": "\n", "r": "\r", "t": "\t", "\\": "\\", "%": "%"}


def _expansion(m: Machine, match: re.Match[str], arguments: list[Term]) -> str:
    """A directive that has run out of arguments stands for itself."""
    directive, escape = match.groups()
    if escape:
        return _ESCAPES.get(escape) or chr(int(escape))
    if directive == "f":
        return ""
    if len(arguments) < (2 if directive == "r" else 1):
        return match[0]
    argument = arguments.pop()
    if directive in ("d", "p"):
        return canonical(m, argument) if directive == "d" else printed(m, argument)
    if directive in ("s", "n"):
        return text_of(argument) if directive == "s" else code_character(argument)
    text = written(m, argument)
    if directive == "w":
        return text
    if directive == "r":
        times = expect_natural(arguments.pop())
        m.limits.memory.reserve(times * max(len(text), 1))
        return text * times
    room = max(int(directive[:-1]) - len(text), 0)
    m.limits.memory.reserve(room)
    left = {"l": 0, "r": room, "c": room - room // 2}[directive[-1].lower()]
    return " " * left + text + " " * (room - left)


def _expanded(m: Machine, template: Term, arguments: Term) -> str:
    waiting = list_items(arguments)[::-1]
    return _DIRECTIVE.sub(lambda match: _expansion(m, match, waiting), text_of(template))


@builtin("writef/1", "writef/2", safe=True)
def writef(m: Machine, template: Term, arguments: Term = NIL) -> bool:
    """writef(+Template): As writef/2, with no arguments.
    writef(+Template, +Arguments): Write Template with %w, %d, %p, %s, %Nl, %Nr and %Nc filled
    in."""
    output_stream(m).write(_expanded(m, template, arguments))
    return True


@builtin("swritef/2", "swritef/3", safe=True)
def swritef(m: Machine, string: Term, template: Term, arguments: Term = NIL) -> bool:
    """swritef(-String, +Template): As writef/1, into String.
    swritef(-String, +Template, +Arguments): As writef/2, into String."""
    return m.unify(string, String(_expanded(m, template, arguments)))
