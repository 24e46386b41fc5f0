"""The variables of a query that its answers do not show."""

from __future__ import annotations

from typing import final

from clp.machine.core import Machine
from clp.terms.lists import make_list
from clp.terms.term import ATTRIBUTE_CHANGES, Term, Var
from clp.terms.walk import attributed_variables, term_variables


@final
class _Query:
    def __init__(self) -> None:
        self.variables: list[Term] = []
        self.changes = ATTRIBUTE_CHANGES.now


def note_query(m: Machine, goal: Term) -> None:
    """Keep the variables of the goal that the machine is about to run."""
    m.part(_Query).variables = list(term_variables(goal))


def hidden_constrained(m: Machine, shown: dict[str, Var]) -> list[Term]:
    """The variables with constraints that the query's other variables reach."""
    query = m.part(_Query)
    if query.changes == ATTRIBUTE_CHANGES.now:
        return []
    named: set[Term] = set(shown.values())
    hidden = [var for var in query.variables if var not in named]
    return list(attributed_variables(make_list(hidden))) if hidden else []
