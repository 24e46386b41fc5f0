"""The linear relaxation of what a learner enforces, as rows of integers over its variables."""

from __future__ import annotations

from typing import Final, final

from clp.engines.learning.core.literals import MASK, SHIFT
from clp.engines.learning.core.trail import Trail

MAX_SCALE: Final = 1 << 30
"""A row with a larger coefficient is left out."""


@final
class Row:
    """sum(scale * variable) is at most the total, or equal to it. Variables are their first sides.

    A lazy row joins the linear program only once it is violated.
    """

    def __init__(
        self, scales: dict[int, int], total: int, is_equation: bool, is_lazy: bool
    ) -> None:
        self.scales = scales
        self.total = total
        self.is_equation = is_equation
        self.is_lazy = is_lazy


@final
class Rows:
    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.all: list[Row] = []
        self.circuits: list[list[int]] = []  # the literals of their arcs, as `NoSubtour` has them

    def add(
        self, terms: list[tuple[int, int]], total: int, is_equation: bool, is_lazy: bool
    ) -> None:
        """The terms are (scale, side)."""
        row = self.row(terms, total, is_equation, is_lazy)
        if row.scales and max([abs(scale) for scale in row.scales.values()]) <= MAX_SCALE:
            self.all.append(row)

    def row(
        self, terms: list[tuple[int, int]], total: int, is_equation: bool, is_lazy: bool
    ) -> Row:
        root = self.trail.root
        scales: dict[int, int] = {}
        for scale, side in terms:
            if root[side] + root[side ^ 1] == 0:
                total -= scale * int(root[side])
            else:
                scales[side & ~1] = scales.get(side & ~1, 0) + (-scale if side & 1 else scale)
        nonzero = {side: scale for side, scale in scales.items() if scale != 0}
        return Row(nonzero, total, is_equation, is_lazy)

    def count(self, literals: list[int], scale: int, terms: list[tuple[int, int]]) -> int | None:
        """Add terms for scale times the number of true literals, and give the constant part of it.

        None if one of them is a bound of a wider variable than a Boolean.
        """
        root = self.trail.root
        constant = 0
        for packed in literals:
            side, value = packed & MASK, packed >> SHIFT
            if root[side] >= value:
                constant += scale
            elif -root[side ^ 1] >= value:
                if root[side] + root[side ^ 1] != -1:
                    return None
                terms.append((scale, side))
                constant += scale * (1 - value)
        return constant

    def add_clause(self, literals: list[int]) -> None:
        terms: list[tuple[int, int]] = []
        constant = self.count(literals, -1, terms)
        if constant is not None and len(terms) > 1:
            self.add(terms, -1 - constant, False, True)

    def add_conditional(self, terms: list[tuple[int, int]], total: int, condition: int) -> None:
        """Where the condition is false, the sum may be as large as the bounds allow."""
        root = self.trail.root
        excess = sum([scale * -int(root[side ^ 1]) for scale, side in terms]) - total
        terms = terms.copy()
        constant = self.count([condition], excess, terms)
        if constant is not None:
            self.add(terms, total + excess - constant, False, True)
