"""One answer to a query."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from clp.builtins.attributes import residual_goals
from clp.embed.conversion import Exporter
from clp.machine.core import Machine
from clp.machine.program import strip_module
from clp.terms.lists import make_list
from clp.terms.term import Struct, Term, Var, deref


class Answer(Mapping[str, Any]):
    """The values of a query's variables, by name. Always truthy, even with no variables."""

    def __init__(self, bindings: Mapping[str, Any], residuals: list[Any]) -> None:
        self._bindings = dict(bindings)
        self._residuals = residuals

    @property
    def residuals(self) -> list[Any]:
        """The constraints that remain on the variables, as terms."""
        return list(self._residuals)

    def __getitem__(self, name: str) -> Any:
        return self._bindings[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._bindings)

    def __len__(self) -> int:
        return len(self._bindings)

    def __bool__(self) -> bool:
        return True

    def __repr__(self) -> str:
        remaining = f", residuals={self._residuals!r}" if self._residuals else ""
        return f"Answer({self._bindings!r}{remaining})"


def unbound_names(variables: dict[str, Var]) -> dict[Var, str]:
    """The first name of each variable that is still unbound."""
    names: dict[Var, str] = {}
    for name, var in variables.items():
        value = deref(var)
        if isinstance(value, Var):
            names.setdefault(value, name)
    return names


def remaining_goals(machine: Machine, values: list[Term]) -> list[Term]:
    """The residual goals of these values, each without its module if user does not need that."""
    user = machine.program.user
    goals: list[Term] = []
    for goal in residual_goals(machine, make_list(values)):
        module, plain = strip_module(goal, user)
        if isinstance(plain, Struct):
            key = (plain.name, plain.arity)
            if machine.find(module, *key) is machine.find(user, *key):
                goal = plain
        goals.append(goal)
    return goals


def current_answer(machine: Machine, variables: dict[str, Var]) -> Answer:
    exporter = Exporter(unbound_names(variables))
    goals = remaining_goals(machine, list(variables.values()))
    bindings = {name: exporter.value(var) for name, var in variables.items()}
    return Answer(bindings, [exporter.value(goal) for goal in goals])
