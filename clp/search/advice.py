"""Branching on a user's own choice of a value, or division of a domain."""

# Not compiled: its time goes to the user's code.

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from clp.fd.domain import Domain
from clp.fd.variable import IntVar
from clp.kernel.trail import Box
from clp.search.branching import Brancher, ByRule, Labeling
from clp.search.decision import WITHIN, Decision, Part


class Divider(NamedTuple):
    """`parts(x, others)` gives sets of values of x, to be searched in that order."""

    parts: Callable[[IntVar, list[IntVar]], list[Domain]]


def advised(labeling: Labeling, advice: Divider | Callable[[IntVar], int | None]) -> list[Brancher]:
    """The branchers that follow the advice. Where it gives none, labeling decides as usual."""
    if isinstance(advice, Divider):
        division = _Division(labeling.variables, advice)
        labeling.adviser = division.begin
        return [ByRule([], division.go_on), labeling]
    prefer = advice

    def decide(x: IntVar) -> Decision | None:
        value = prefer(x)
        return None if value is None else labeling.towards(x, value)

    labeling.adviser = decide
    return [labeling]


class _Division:
    def __init__(self, variables: list[IntVar], divider: Divider) -> None:
        self.variables = variables
        self.divider = divider
        self.pending = Box(None)  # after a part is refuted: its variable, and the later parts

    def begin(self, x: IntVar) -> Decision | None:
        others = [y for y in self.variables if y is not x and not y.is_fixed()]
        return self._first_of(x, self.divider.parts(x, others))

    def go_on(self) -> Decision | None:
        pending = self.pending.value
        return self._first_of(*pending) if isinstance(pending, tuple) else None

    def _first_of(self, x: IntVar, parts: list[Domain]) -> Decision | None:
        """None if no part is left, or if the next is the whole domain and so decides nothing."""
        domain = x.domain()
        for place, part in enumerate(parts):
            values = part.intersection(domain)
            if values == domain:
                break
            if not values.is_empty():
                decision = Decision(x, WITHIN, values.nth(0))
                decision.part = Part(values, self.pending, (x, parts[place + 1 :]))
                return decision
        return None
