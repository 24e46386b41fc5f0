"""The text of a post as a goal on a session's variables, and as it is shown."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any, NamedTuple

from clp.embed.goals import Goals
from clp.machine.core import Machine
from clp.syntax.writer import Style, format_term
from clp.terms.term import Term, Var, binary, conjunction

# Names, and the tokens within which a name is none.
TOKEN = r"""(?s)0'(?:\\.|''|.)|\d+'\w+|\w+|(['"`])(?:\\.|(?!\1).)*\1|%[^\n]*|/\*.*?\*/"""


class Post(NamedTuple):
    goal: Term
    text: str


def read_post(
    m: Machine, goals: Goals, scope: dict[str, Var], text: str, bindings: dict[str, Any]
) -> Post:
    """Other variables than those of the scope are the post's own."""
    if not isinstance(text, str):
        raise TypeError(f"a goal or an expression is a str, not {type(text).__name__}")
    goal, variables = goals.instance(text, bindings, m.stop)
    given: list[Term] = []
    for name, var in variables.items():
        if name in scope and name in bindings:
            given.append(binary("=", scope[name], var))
        elif name in scope:
            var.ref = scope[name]
        elif name not in bindings and name[0] != "_" and _occurrences(text)[name] == 1:
            raise ValueError(f"{unknown_name(name, scope)}; write _{name} if it is meant to be new")
    shown = _filled(m, text, {name: variables[name] for name in bindings})
    return Post(conjunction([*given, goal]), shown)


def unknown_name(name: object, scope: dict[str, Var]) -> str:
    import difflib

    close = difflib.get_close_matches(str(name), scope, 1)
    advice = f" (did you mean {close[0]}?)" if close else ""
    return f"{name} is not a variable of the session{advice}"


def _occurrences(text: str) -> Counter[str]:
    return Counter(token[0] for token in re.finditer(TOKEN, text))


def _filled(m: Machine, text: str, values: dict[str, Var]) -> str:
    """The text with values in place of their variables."""
    style = Style(m.program.user.syntax.operators, quoted=True, priority=0)

    def fill(token: re.Match[str]) -> str:
        if token[0] not in values:
            return token[0]
        value = format_term(values[token[0]], style)
        would_join = value[0] == "-" and text[: token.start()][-1:] not in " ([,"
        return f"({value})" if would_join else value

    return re.sub(TOKEN, fill, text).strip()
