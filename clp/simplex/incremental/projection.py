"""What a tableau says of some of its unknowns: Gauss, then Fourier-Motzkin elimination."""

# Not compiled: its time goes to the tableau.

from __future__ import annotations

from collections import Counter
from typing import TypeAlias

from clp.kernel.stop import poll_limits
from clp.kernel.trail import Trail
from clp.simplex.incremental.rows import (
    ABOVE,
    AT_LEAST,
    DIFFERENT,
    EQUAL,
    Row,
    Unknown,
    combination,
    negated,
    reduced,
)
from clp.simplex.incremental.tableau import Tableau, connected

Comparison: TypeAlias = tuple[Row, str]

MAX_GROWTH = 200
"""An unknown is kept if eliminating it would add more inequalities than this."""


def project(
    tableau: Tableau, targets: list[Unknown], is_thorough: bool
) -> tuple[dict[Unknown, Row], list[Comparison]]:
    """Definitions of some targets by earlier ones, and comparisons with zero on the rest.

    Other unknowns remain, as existential ones, where a disequality needs them or eliminating them
    costs too much. Unless thorough, it eliminates only what is cheap, and leaves what is redundant.
    """
    kept = set(targets)
    with tableau.trial():
        placed: set[Unknown] = set()
        for x in targets:
            others = [y for y in x.row[2] if y not in placed] if x.row else []
            if others:
                tableau.pivot(x, min(others, key=lambda y: (y.is_slack, y in kept)))
            placed.add(x)
        definitions = {x: x.row for x in targets if x.row}
        stated = sorted((x for x in connected(targets) if x.relation), key=lambda x: x.age)
        bounds = [(x.form(), x.relation) for x in stated if x.is_slack]
        gaps = [x.form() for x in stated if not x.is_slack]
    # A parameter that nothing bounds can always be chosen so as to satisfy its disequalities.
    bounded = kept.union(*[row[2] for row, _ in bounds])
    gaps = [row for row in gaps if bounded.issuperset(row[2])]
    bounds = _eliminated(bounds, kept.union(*[row[2] for row in gaps]), is_thorough)
    differences = _distinct([(row, DIFFERENT) for row in gaps])
    if is_thorough:
        scratch = _Scratch()
        for bound in bounds:
            scratch.add(bound)
        differences = [each for each in differences if not scratch.entails(each)]
    return definitions, bounds + differences


def _eliminated(bounds: list[Comparison], kept: set[Unknown], thorough: bool) -> list[Comparison]:
    is_pruned = False
    while True:
        poll_limits(sum(len(row[2]) for row, _ in bounds))
        signs = Counter((x, a > 0) for row, _ in bounds for x, a in row[2].items() if x not in kept)
        growth = {x: (signs[x, True] - 1) * (signs[x, False] - 1) - 1 for x, _ in signs}
        x = min(growth, key=growth.__getitem__, default=None)
        if thorough and not is_pruned and (x is None or growth[x] > 0):
            bounds, is_pruned = _Scratch().needed(_distinct(bounds)), True
        elif x is None or growth[x] > (MAX_GROWTH if thorough else 0):
            return bounds
        else:
            bounds, is_pruned = _without(bounds, x), False


def _without(bounds: list[Comparison], x: Unknown) -> list[Comparison]:
    result = [bound for bound in bounds if x not in bound[0][2]]
    uppers = [bound for bound in bounds if bound[0][2].get(x, 0) < 0]
    for low, first in bounds:
        if low[2].get(x, 0) > 0:
            for high, second in uppers:
                poll_limits(10 + len(low[2]))
                row = combination([(-high[2][x] * low[0], low), (low[2][x] * high[0], high)], 0)
                if row[2]:
                    relation = ABOVE if ABOVE in (first, second) else AT_LEAST
                    result.append(((1, *reduced(0, row[1], row[2])[1:]), relation))
    return result


def _distinct(comparisons: list[Comparison]) -> list[Comparison]:
    found: dict[object, Comparison] = {}
    for row, relation in comparisons:
        _, c, terms = reduced(0, row[1], row[2])
        found.setdefault((c, frozenset(terms.items()), relation), (row, relation))
    return list(found.values())


class _Scratch:
    """A tableau of its own, for comparisons over the unknowns of another."""

    def __init__(self) -> None:
        self.tableau = Tableau(Trail())
        self.copies: dict[Unknown, Unknown] = {}

    def _copy(self, row: Row) -> Row:
        poll_limits(20 + len(row[2]))
        for x in row[2]:
            if x not in self.copies:
                self.copies[x] = Unknown()
        return combination([(a, self.copies[x].form()) for x, a in row[2].items()], row[1])

    def add(self, bound: Comparison) -> None:
        self.tableau.add(self._copy(bound[0]), bound[1])

    def entails(self, comparison: Comparison) -> bool:
        return not self.tableau.admits(*opposite(self._copy(comparison[0]), comparison[1]))

    def needed(self, bounds: list[Comparison]) -> list[Comparison]:
        """Bounds that say as much, with none that follows from the rest. O(n log n) additions."""
        if len(bounds) <= 1:
            return [bound for bound in bounds if not self.entails(bound)]
        half = len(bounds) // 2
        late = self._needed_beside(bounds[half:], bounds[:half])
        return self._needed_beside(bounds[:half], late) + late

    def _needed_beside(self, bounds: list[Comparison], given: list[Comparison]) -> list[Comparison]:
        with self.tableau.trial():
            for bound in given:
                self.add(bound)
            return self.needed(bounds)


def opposite(row: Row, relation: str) -> Comparison:
    """The comparison that holds just where this one does not."""
    return negated(row), _OPPOSITES[relation]


_OPPOSITES = {EQUAL: DIFFERENT, DIFFERENT: EQUAL, AT_LEAST: ABOVE, ABOVE: AT_LEAST}
