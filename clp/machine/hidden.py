"""The variables of a query that its answers do not show."""

from __future__ import annotations

from typing import final

from clp.machine.core import Machine
from clp.machine.run import Run
from clp.terms.lists import make_list
from clp.terms.projected import can_be_eliminated
from clp.terms.term import ATTRIBUTE_LOGS, AttributeLog, Term, Var
from clp.terms.walk import attributed_variables, term_variables


@final
class _Query:
    def __init__(self) -> None:
        self.variables: list[Var] | None = None
        self.log = AttributeLog()


def advance_query(run: Run, goal: Term) -> bool:
    """Advance the run of a machine's own goal, and keep what `hidden_constrained` needs."""
    m = run.m
    query = m.part(_Query)
    if query.variables is None:
        query.variables = term_variables(goal)
    ATTRIBUTE_LOGS[m.trail] = query.log
    try:
        return run.advance()
    finally:
        del ATTRIBUTE_LOGS[m.trail]


def hidden_constrained(m: Machine, shown: dict[str, Var]) -> list[Term]:
    """The variables with constraints that the query's other variables reach."""
    query = m.part(_Query)
    variables = query.variables
    if variables is None or not query.log.may_remain():
        return []
    named = set(shown.values())
    hidden: list[Term] = [var for var in variables if var not in named]
    if not hidden:
        return []
    return [var for var in attributed_variables(make_list(hidden)) if not can_be_eliminated(var)]
