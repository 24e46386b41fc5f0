"""The values that are part of some solution."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from clp.constraints.variables.links import linked_variable
from clp.constraints.variables.symbols import symbol_link
from clp.embed.conversion import Exporter
from clp.embed.live.layers import running
from clp.embed.live.solving import Unknowns, at_solution, system
from clp.fd.variable import IntVar
from clp.machine.core import Machine
from clp.terms.lists import skip_list
from clp.terms.term import NIL, Struct, Term, Var, binary, deref, is_atom
from clp.terms.walk import is_ground

MAX_GUIDED_SIZE = 64


class Supports:
    """What the solutions found so far show of one state of the store.

    A solution supports a value of every variable, so each search is steered to values that have no
    support yet, and few searches serve for all the variables.
    """

    def __init__(self, m: Machine) -> None:
        self.m = m
        self._seen: dict[IntVar, set[int]] = {x: set() for x in Unknowns(m).terms}
        self._wanted = {x: set(x.values()) for x in self._seen if x.size() <= MAX_GUIDED_SIZE}
        self._is_solvable: bool | None = None

    def values(self, name: str, term: Term) -> list[Any]:
        """Integers in ascending order, and symbols as they were declared."""
        if self._is_solvable is None:
            self._is_solvable = self._finds("true")
        if not self._is_solvable:
            return []
        term = deref(term)
        if (link := symbol_link(term)) is not None:
            seen, symbols = self._seen[link.x], link.symbols.terms
            return [
                Exporter().value(symbols[code])
                for code in link.order
                if link.x.contains(code)
                and (code in seen or self._finds(binary("=", term, symbols[code])))
            ]
        x = linked_variable(term) if isinstance(term, Var) else None
        if x is not None and x.is_bounded():
            return self._integers(term, x)
        if not is_ground(term):
            raise ValueError(f"{name} has no finite domain, so its choices cannot be listed")
        return [Exporter().value(term)]

    def _integers(self, term: Term, x: IntVar) -> list[int]:
        """Search each gap between the supported values, until all gaps are refuted."""
        seen = self._seen[x]
        fences = [x.min - 1, *sorted(seen), x.max + 1]
        gaps = [(low + 1, high - 1) for low, high in pairwise(fences)]
        while gaps:
            low, high = gaps.pop()
            if low > high:
                continue
            within = system(binary("in", term, binary("..", low, high)))
            value = at_solution(self.m, [within], lambda: self._note() and x.min, self._guide())
            if value is not None:
                gaps += [(low, value - 1), (value + 1, high)]
        return sorted(seen)

    def _finds(self, goal: Term) -> bool:
        return at_solution(self.m, [goal], self._note, self._guide()) is not None

    def _guide(self) -> dict[IntVar, int]:
        return {x: min(values) for x, values in self._wanted.items()}

    def _note(self) -> bool:
        for x, seen in self._seen.items():
            if x.is_fixed():
                seen.add(x.min)
        for x, wanted in list(self._wanted.items()):
            wanted.discard(x.min)
            if not wanted:
                del self._wanted[x]
        return True


def choices(supports: Supports, pending: list[Term], name: str, term: Term) -> list[Any]:
    """Over all answers of the pending goals. For a list, the choices of each of its items."""
    m, term = supports.m, deref(term)
    items: list[Term] = []
    if isinstance(term, Struct) and is_atom(skip_list(term, items)[1], NIL):
        return [choices(supports, pending, f"an item of {name}", item) for item in items]
    if not pending:
        return supports.values(name, term)
    found: list[list[Any]] = []
    with running(m, pending) as run:
        while run.advance():
            branch = Supports(m)
            if branch.values(name, "true"):
                found.append(choices(branch, [], name, term))
    return _union(found)


def _union(found: list[list[Any]]) -> list[Any]:
    values = [value for each in found for value in each]
    if values and all(isinstance(value, list) for value in values):
        if len(set(map(len, found))) > 1:
            raise ValueError("the list has no fixed length, so its choices cannot be listed")
        return [_union(list(column)) for column in zip(*found, strict=True)]
    if all(isinstance(value, int) for value in values):
        return sorted(set(values))
    return list({(type(value), repr(value)): value for value in values}.values())
