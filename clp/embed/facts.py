"""Adding and removing facts for the host: all of the rows, or none."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from typing import Any

from clp.builtins.database.clauses import Matching, changeable
from clp.embed.rows import Rows
from clp.machine.clauses import Clause, ClauseSet
from clp.machine.core import Machine
from clp.machine.program import Module
from clp.runtime.definitions import MAX_ARITY, dynamic_predicate
from clp.terms.term import Term, Var, callable_term, is_atom


def add(module: Module, name: str, source: Iterable[Any], arity: int | None) -> None:
    name = _checked(name, arity)
    rows = Rows(source, arity)
    if rows.arity is None:
        return
    facts = [Clause(callable_term(name, list(row)), "true", module.name, "") for row in rows.terms]
    clauses = dynamic_predicate(module, name, int(rows.arity)).clauses
    try:
        for fact in facts:
            clauses.add(fact, False)
    except BaseException:  # such as Ctrl-C
        for fact in facts:
            if fact.born:
                clauses.erase(fact)
        raise


def remove(m: Machine, name: str, source: Iterable[Any] | None, arity: int | None) -> int:
    name = _checked(name, arity)
    patterns: Iterable[Sequence[Term]]
    if source is not None:
        rows = Rows(source, arity)
        if rows.first_with_domain is not None:
            raise ValueError(
                f"row {rows.first_with_domain}: only a Variable with no domain can be a wildcard"
            )
        patterns = rows.terms
    else:
        arities = _arities(m.program.user, name) if arity is None else [arity]
        patterns = [[Var() for _ in range(count)] for count in arities]
    doomed: dict[Clause, ClauseSet] = {}
    for pattern in patterns:
        _gather(m, callable_term(name, list(pattern)), doomed)
    try:
        _erase(doomed)
    except BaseException:  # such as Ctrl-C; what is erased cannot be put back
        _erase(doomed)
        raise
    return len(doomed)


def _arities(module: Module, name: str) -> list[int]:
    """Those of the dynamic predicates of this name, or else of the static ones, to be refused."""
    known = {count for each, count in [*module.predicates, *module.imports] if each == name}
    found = [module.lookup(name, count) for count in known]
    return [int(each.arity) for each in found if each is not None and each.dynamic] or list(known)


def _gather(m: Machine, head: Term, found: dict[Clause, ClauseSet]) -> None:
    """Find the facts that unify with a head."""
    predicate = changeable(m.program.user, head)
    if predicate is None:
        return
    matching = Matching(predicate, head, None, False)
    height = m.trail.top.height
    while matching.node is not None:
        m.stop.spend(1)
        m.trail.protect()
        clause = matching.take()
        if is_atom(clause.body, "true") and matching.matches(m, clause):
            found[clause] = predicate.clauses
        m.trail.undo(height)


def _erase(doomed: dict[Clause, ClauseSet]) -> None:
    for clause, clauses in doomed.items():
        clauses.erase(clause)


def _checked(name: str, arity: int | None) -> str:
    """The name as an atom."""
    if not isinstance(name, str):
        raise TypeError(f"the name of a predicate is a str, not {type(name).__name__}")
    if arity is not None and not 0 <= operator.index(arity) <= MAX_ARITY:
        raise ValueError(f"arity must be from 0 to {MAX_ARITY}: {arity}")
    return str.__str__(name)
