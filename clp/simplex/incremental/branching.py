"""Best-first branch and bound over a tableau."""

# Not compiled: its time goes to the tableau.

from __future__ import annotations

import heapq
import itertools
import math
from contextlib import ExitStack
from typing import TypeAlias

from clp.kernel.stop import poll_limits
from clp.simplex.incremental.rows import (
    AT_LEAST,
    EQUAL,
    Rational,
    Unknown,
    combination,
    magnitude,
    sample,
)
from clp.simplex.incremental.tableau import Tableau

Cut: TypeAlias = tuple[Unknown, int, str, int]
"""(x, sign, relation, k): sign * (x - k) has that relation to zero."""


def integer_minimum(
    tableau: Tableau, cost: Unknown, integers: list[Unknown], slop: Rational
) -> tuple[Rational, list[int]] | None:
    """The infimum of the cost where the unknowns are within slop of integers, and those integers.

    None if there is no such point, or if the cost has no lower bound without them.
    """
    order = itertools.count()
    dive = 20 * len(integers) + 20  # among equal bounds the deepest goes first, but only so far
    nodes: list[tuple[Rational, int, int, int, tuple[Cut, ...]]] = [(0, 0, 0, 0, ())]
    best: tuple[Rational, list[int]] | None = None
    path = _Path(tableau)
    try:
        while nodes and (best is None or nodes[0][0] < best[0]):
            cuts = heapq.heappop(nodes)[-1]
            bound = tableau.minimum(cost.form()) if path.move_to(cuts) else None
            if bound is None or (best is not None and bound >= best[0]):
                continue
            values = [sample(x.form()) for x in integers]
            branches = _branches(tableau, integers, values, slop)
            if not branches:
                best = bound, [round(value) for value in values]
            for cut in branches:
                rank = len(cuts) // dive, -len(cuts), next(order)
                heapq.heappush(nodes, (bound, *rank, (*cuts, cut)))
    finally:
        path.retreat(0)
    return best


class _Path:
    """The cuts that are in the tableau. Moving to another node keeps those that it shares."""

    def __init__(self, tableau: Tableau) -> None:
        self.tableau = tableau
        self.steps: list[tuple[Cut, ExitStack]] = []

    def retreat(self, depth: int) -> None:
        while len(self.steps) > depth:
            self.steps.pop()[1].close()

    def move_to(self, cuts: tuple[Cut, ...]) -> bool:
        poll_limits(100 + len(cuts))
        shared = 0
        while shared < min(len(cuts), len(self.steps)) and self.steps[shared][0] is cuts[shared]:
            shared += 1
        self.retreat(shared)
        for cut in cuts[shared:]:
            scope = ExitStack()
            self.steps.append((cut, scope))
            scope.enter_context(self.tableau.trial())
            if not _add(self.tableau, cut):
                self.retreat(len(self.steps) - 1)
                return False
        return True


def _add(tableau: Tableau, cut: Cut) -> bool:
    x, sign, relation, k = cut
    return tableau.add(combination([(sign, x.form())], -sign * k), relation)


def _branches(
    tableau: Tableau, integers: list[Unknown], values: list[Rational], slop: Rational
) -> list[Cut]:
    """Cuts that keep every integer solution but not this point; none if it is a solution."""
    errors = [magnitude(value - round(value)) for value in values]
    pairs = list(zip(integers, values, strict=True))
    if max(errors, default=0) > slop:
        x, value = pairs[errors.index(max(errors))]
        down, up = (x, -1, AT_LEAST, math.floor(value)), (x, 1, AT_LEAST, math.ceil(value))
        return [down, up] if round(value) < value else [up, down]
    # A strict inequality or a disequality may exclude the point, though it is integral.
    unfixed = [(x, int(value)) for x, value in pairs if value.denominator == 1 and x.form()[2]]
    with tableau.trial():
        if all(_add(tableau, (x, 1, EQUAL, k)) for x, k in unfixed):
            return []
    x, k = unfixed[0]
    return [(x, 1, EQUAL, k), (x, -1, AT_LEAST, k - 1), (x, 1, AT_LEAST, k + 1)]
