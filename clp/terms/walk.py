"""Walks over one term. They use explicit stacks, and end on shared and cyclic terms."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clp.kernel.stop import poll_limits
from clp.terms.term import Struct, Term, Var, deref

SMALL: Final = 2000
"""How many compounds a walk visits before it starts to remember them. Small terms never pay for
the table, and large ones can neither loop nor blow up."""


@final
class VariableWalk:
    """Gives the occurrences of variables in a term, from left to right.

    Occurrences inside a compound that was already visited may be left out.
    """

    def __init__(self, term: Term) -> None:
        self.pending: list[Term] = [term]
        self.visited: i64 = 0
        self.seen: set[Struct] | None = None

    def add(self, term: Term) -> None:
        self.pending.append(term)

    def next(self) -> Var | None:
        pending = self.pending
        while pending:
            term = deref(pending.pop())
            while isinstance(term, Struct) and self._is_new(term):
                index: i64 = term.arity - 1
                while index > 0:
                    pending.append(term.arg(index))
                    index -= 1
                term = deref(term.first)
            if isinstance(term, Var):
                return term
        return None

    def _is_new(self, term: Struct) -> bool:
        poll_limits(term.arity)
        self.visited += 1
        if self.visited < SMALL:
            return True
        seen = self.seen
        if seen is None:
            seen = self.seen = set()
        if term in seen:
            return False
        seen.add(term)
        return True


def term_variables(term: Term) -> list[Var]:
    found: dict[Var, None] = {}
    walk = VariableWalk(term)
    while (var := walk.next()) is not None:
        found[var] = None
    return list(found)


def attributed_variables(term: Term) -> list[Var]:
    """The variables with attributes in a term, and in the values of those attributes."""
    found: dict[Var, None] = {}
    walk = VariableWalk(term)
    while (var := walk.next()) is not None:
        if var.attributes is not None and var not in found:
            found[var] = None
            for value in var.attributes.named.values():
                walk.add(value)
    return list(found)


def is_ground(term: Term) -> bool:
    return VariableWalk(term).next() is None


def occurs_in(var: Var, term: Term) -> bool:
    walk = VariableWalk(term)
    while (found := walk.next()) is not None:
        if found is var:
            return True
    return False


def tree_size(term: Term, limit: i64) -> i64:
    """The number of compounds in a term read as a tree, or the limit if there are that many."""
    size: i64 = 0
    pending: list[Term] = [term]
    while pending and size < limit:
        term = deref(pending.pop())
        while isinstance(term, Struct) and size < limit:
            size += 1
            poll_limits(term.arity)
            index: i64 = term.arity - 1
            while index > 0:
                arg = deref(term.arg(index))
                if isinstance(arg, Struct):
                    pending.append(arg)
                index -= 1
            term = deref(term.first)
    return size


def cycle_entries(term: Term) -> list[Struct]:
    """Compounds that contain themselves: at least one of each cycle, and none if it is acyclic."""
    if tree_size(term, SMALL) < SMALL:
        return []
    entries: dict[Struct, None] = {}
    is_open: dict[Struct, bool] = {}
    pending: list[Term] = [term]
    while pending:
        term = pending.pop()
        if term is None:  # the compound under this marker is finished
            finished = pending.pop()
            assert isinstance(finished, Struct)
            is_open[finished] = False
            continue
        term = deref(term)
        if isinstance(term, Struct):
            state = is_open.get(term)
            if state is None:
                is_open[term] = True
                pending.append(term)
                pending.append(None)
                pending.extend(term.args())
            elif state:
                entries[term] = None
    return list(entries)


def is_cyclic(term: Term) -> bool:
    return len(cycle_entries(term)) > 0
