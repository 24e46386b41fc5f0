"""Answers as text and as JSON, under the names that the query uses."""

from __future__ import annotations

import itertools
import math

from clp.embed.answer import remaining_goals, unbound_names
from clp.machine.core import Machine
from clp.syntax.writer import Style, format_number, format_term, variable_name
from clp.terms.errors import representation_error
from clp.terms.lists import is_list, list_items, make_list
from clp.terms.term import String, Struct, Term, Var, deref
from clp.terms.walk import VariableWalk, is_cyclic

VALUE_PRIORITY = 699
GOAL_PRIORITY = 999


class Solution:
    """The present bindings of a query's variables, and the constraints that remain on them."""

    def __init__(self, machine: Machine, variables: dict[str, Var]) -> None:
        self.machine = machine
        self.values = {name: deref(var) for name, var in variables.items() if name[0] != "_"}
        shown = list(self.values.values())
        self.residuals = remaining_goals(machine, shown)
        self.names = unbound_names(dict(sorted(variables.items(), key=lambda v: v[0][0] == "_")))
        self._name_the_rest(make_list([*shown, *self.residuals]), variables)

    def _name_the_rest(self, term: Term, taken: dict[str, Var]) -> None:
        """Other variables are _A, _B and so on."""
        fresh = (f"_{variable_name(number)}" for number in itertools.count())
        walk = VariableWalk(term)
        while (var := walk.next()) is not None:
            if var not in self.names:
                self.names[var] = next(name for name in fresh if name not in taken)

    def _written(self, term: Term, priority: int) -> str:
        style = Style(
            self.machine.program.user.syntax.operators,
            quoted=True,
            numbervars=True,
            spacing_next_argument=True,
            priority=priority,
            variable_names=self.names,
            stop=self.machine.stop,
        )
        return format_term(term, style)

    def text(self, separator: str) -> str:
        parts: list[str] = []
        last_name: dict[Var, str] = {}
        for name, value in self.values.items():
            if not isinstance(value, Var):
                parts.append(f"{name} = {self._written(value, VALUE_PRIORITY)}")
                continue
            if value in last_name:
                parts.append(f"{last_name[value]} = {name}")
            last_name[value] = name
        parts += [self._written(goal, GOAL_PRIORITY) for goal in self.residuals]
        return separator.join(parts) or "true"

    def json(self) -> str:
        import json

        fields = [f"{json.dumps(name)}: {self._json(term)}" for name, term in self.values.items()]
        if self.residuals:
            goals = [self._written(goal, GOAL_PRIORITY) for goal in self.residuals]
            fields.append(f'"residuals": {json.dumps(goals)}')
        return "{" + ", ".join(fields) + "}"

    def _json(self, term: Term) -> str:
        """Written by hand, since the json module recurses."""
        from json import dumps

        if is_cyclic(term):
            raise representation_error("acyclic_term", "a cyclic term has no JSON form")
        parts: list[str] = []
        pending: list[tuple[str, Term | None]] = [("", term)]  # text to write, then a term
        while pending:
            self.machine.stop.spend(1)
            text, term = pending.pop()
            parts.append(text)
            term = deref(term)
            if is_list(term) or isinstance(term, Struct):
                if isinstance(term, Struct) and not is_list(term):
                    members, closing = term.args(), "]}"
                    parts.append(f'{{"name": {dumps(term.name)}, "args": [')
                else:
                    members, closing = list_items(term), "]"
                    parts.append("[")
                pending.append((closing, None))
                pending += reversed([(", " if i else "", x) for i, x in enumerate(members)])
            elif isinstance(term, Var):
                parts.append(dumps({"var": self.names[term]}))
            elif isinstance(term, str | String):
                parts.append(dumps(term if isinstance(term, str) else term.text))
            elif isinstance(term, int) or (isinstance(term, float) and math.isfinite(term)):
                parts.append(format_number(term))
            elif term is not None:
                parts.append(dumps(self._written(term, VALUE_PRIORITY)))
        return "".join(parts)
