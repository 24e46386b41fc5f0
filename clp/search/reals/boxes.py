"""Searching a network of real constraints box by box. A box is recomputed from the root."""

from __future__ import annotations

import math
from typing import TypeAlias, final

from clp.fd.variable import IntVar
from clp.interval.arithmetic import REALS, Interval
from clp.interval.newton import Network, Root
from clp.interval.variable import bounds_of, narrow
from clp.kernel.store import Store
from clp.kernel.variable import Variable

Box: TypeAlias = list[Interval]


@final
class BoxSpace:
    """A box has a part for each variable of the network. The first `listed` may be split."""

    def __init__(self, store: Store, listed: list[Variable], others: list[Variable]) -> None:
        self.store = store
        self.network = Network(listed + others)
        self.variables = self.network.variables
        self.listed = len({x for x in listed if not x.is_fixed()})

    def box(self) -> Box:
        return [bounds_of(x) for x in self.variables]

    def impose(self, box: Box, assured: Box | None = None) -> bool:
        """An answer gives `assured`, which counts like declared bounds in a later existence proof:
        its own box, or a region whose only root lies in it."""
        for index, x in enumerate(self.variables):
            if not narrow(x, box[index], REALS if assured is None else assured[index]):
                return False
        return self.store.propagate()

    def contract(self, box: Box) -> bool:
        """Impose the box and shrink it. The caller undoes that."""
        alive = self.impose(box) and self.network.contract()
        self.count(alive)
        return alive

    def prove_at_once(self, box: Box) -> Root | None:
        """With no propagation, which is slow about a root at 0. Changes nothing."""
        mark = self.store.mark()
        try:
            for index, x in enumerate(self.variables):
                if not narrow(x, box[index]):
                    return None
            return self.network.prove()
        finally:
            self.store.back_to(mark)

    def count(self, alive: bool) -> None:
        """Account for a box."""
        self.store.nodes += 1
        self.store.failures += 0 if alive else 1
        self.store.stop.spend(8 * len(self.variables))

    def halves(self, box: Box, index: int, precision: float, skew: float = 0.0) -> list[Box]:
        """The box split across one part, lower half first; none if that part is narrow enough.
        The cut is `skew` of the width below the middle."""
        part = box[index]
        below = above = part.middle()
        if skew > 0.0 and part.lo < below - skew * part.width():
            below = above = below - skew * part.width()
        if isinstance(self.variables[index], IntVar):
            below = float(math.floor(below))
            above = below + 1.0
            if part.is_point() or above == below:
                return []
        elif part.width() <= precision or not part.lo < below < part.hi:
            return []
        lower, upper = box.copy(), box.copy()
        lower[index] = Interval(part.lo, below)
        upper[index] = Interval(above, part.hi)
        return [lower, upper]

    def widest_first(self, box: Box, indices: list[int]) -> list[int]:
        """The indices in the order in which to split them: integers, and then by width."""
        integers = [index for index in indices if isinstance(self.variables[index], IntVar)]
        return integers + sorted(indices, key=lambda index: -box[index].width())


def hull_of(a: Box, b: Box) -> Box:
    return [part.hull(b[index]) for index, part in enumerate(a)]
