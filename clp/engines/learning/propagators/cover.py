"""The half of a maximum or an element that is not a set of differences."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import MASK, MAX_SUM, TRUE, negation
from clp.engines.learning.core.propagator import CHEAP, Network, Propagator

CAPPED: Final = -1
"""The data of an event on z. That of an event on an item is its index."""


@final
class Cover(Propagator):
    """z <= side + offset, for some item whose condition holds. Bounds consistent on z, O(n)."""

    def __init__(
        self, network: Network, z: i64, sides: vec[i64], offsets: vec[i64], conditions: vec[i64]
    ) -> None:
        super().__init__(network, CHEAP)
        self.z = z
        self.sides = sides
        self.offsets = offsets
        self.conditions = conditions
        self.is_brief = len(sides) <= 4
        self.watch(z)
        for index in range(len(sides)):
            self.watch(sides[index] ^ 1)
            self.watch(negation(conditions[index]) & MASK)

    def propagate(self) -> bool:
        trail, sides = self.trail, self.sides
        least = trail.lower[self.z]
        highest: i64 = -MAX_SUM
        rivals: i64 = 0
        last: i64 = 0
        trail.work += 6 + 2 * len(sides)
        for index in range(len(sides)):
            if not trail.is_false(self.conditions[index]):
                reach = trail.upper(sides[index]) + self.offsets[index]
                highest = max(highest, reach)
                if reach >= least:
                    rivals += 1
                    last = index
        if not trail.raise_lower(self.z ^ 1, -highest, self.number, CAPPED):
            return False
        if rivals > 1 or self.conditions[last] != TRUE:
            return True
        return trail.raise_lower(sides[last], least - self.offsets[last], self.number, last)

    def explain(self, side: i64, value: i64, data: i64, position: i64) -> None:
        trail = self.trail
        missed = 1 - value  # the other items are below this
        if data != CAPPED:
            missed = value + self.offsets[data]
            for index in range(len(self.sides)):
                if index != data and not trail.was_false(self.conditions[index], position):
                    above = (
                        self.offsets[index] + 1 - trail.lower_at(self.sides[index] ^ 1, position)
                    )
                    missed = max(missed, above)
            trail.because(self.z, missed)
        for index in range(len(self.sides)):
            if index == data:
                continue
            opposite, bound = self.sides[index] ^ 1, self.offsets[index] + 1 - missed
            if bound <= trail.root[opposite]:
                continue
            if trail.was_false(self.conditions[index], position):
                trail.because_of(negation(self.conditions[index]))
            else:
                trail.because(opposite, bound)
