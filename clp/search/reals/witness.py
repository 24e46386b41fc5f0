"""Deciding, with bounded effort, whether real constraints have a solution."""

# Not compiled: it works on Fractions.

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable
from fractions import Fraction

from clp.fd.variable import IntVar
from clp.interval.arithmetic import Interval
from clp.interval.comparison import ROUNDING_BLUR
from clp.interval.elimination import Point, linear_point
from clp.interval.exact import simplest_between
from clp.interval.variable import RealVar, assign, bounds_of
from clp.kernel.variable import Variable
from clp.search.reals.boxes import BoxSpace

EFFORT = 200
"""The boxes that are tried, times the variables in each."""


def _inside(part: Interval) -> Fraction:
    if not part.is_finite():
        return Fraction(part.middle())
    low, high = Fraction(part.lo), Fraction(part.hi)
    return simplest_between((3 * low + high) / 4, (low + 3 * high) / 4)


def _simplest(part: Interval) -> Fraction:
    """Where constraints leave only an edge or a corner, that is often at a simple rational."""
    if not part.is_finite():
        return Fraction(part.middle())
    return simplest_between(Fraction(part.lo), Fraction(part.hi))


class WitnessSearch:
    """Splits boxes, widest first, and tries points in each.

    `settle` propagates and runs woken goals. `confirm` has the last word on a proved point.
    """

    def __init__(
        self, space: BoxSpace, settle: Callable[[], bool], confirm: Callable[[], bool]
    ) -> None:
        self.space = space
        self.settle = settle
        self.confirm = confirm

    def verdict(self) -> bool | None:
        """True if a solution is proved, False if there is none, or else None. Changes nothing."""
        space, store = self.space, self.space.store
        indices = list(range(len(space.variables)))
        pending = deque([space.box()])
        is_exhaustive = is_linear_untried = True
        for _ in range(2 + EFFORT // len(indices)):
            if not pending:
                break
            mark = store.mark()
            try:
                box = pending.popleft()
                if not (space.impose(box) and space.network.contract() and self.settle()):
                    continue
                if is_linear_untried:
                    is_linear_untried = any(isinstance(x, IntVar) for x in space.variables)
                    point = linear_point(space.variables, space.network.comparisons, store.stop)
                    if point is None:
                        continue
                    if point and self._probe(_inside, point):
                        return True
                if self._probe(_inside, {}) or self._probe(_simplest, {}):
                    return True
                if len(indices) > 1 and self._probe(_inside, {}, backward=True):
                    return True
                box = space.box()
            finally:
                store.back_to(mark)
            splits = (space.halves(box, at, 0.0) for at in space.widest_first(box, indices))
            halves = next(filter(None, splits), [])
            is_exhaustive = is_exhaustive and bool(halves)
            pending += halves
        return False if is_exhaustive and not pending else None

    def _probe(
        self, pick: Callable[[Interval], Fraction], point: Point, backward: bool = False
    ) -> bool:
        """Give values, from the point or else by `pick`, until equations give the rest."""
        space = self.space
        mark = space.store.mark()
        try:
            order = space.variables[::-1] if backward else space.variables
            for x in sorted(order, key=lambda x: isinstance(x, RealVar)):
                value = point[x] if x in point else self._value(x, pick)
                if value is not None and not (assign(x, value) and self.settle()):
                    return False
            root = space.network.extended().prove() if space.network.contract() else None
            return root is not None and root.is_solution and self.confirm()
        finally:
            space.store.back_to(mark)

    def _value(self, x: Variable, pick: Callable[[Interval], Fraction]) -> Fraction | None:
        part = bounds_of(x)
        if isinstance(x, IntVar):
            if x.is_fixed():
                return None
            near = math.floor(pick(part))
            return Fraction(x.after(min(near, x.max) - 1) if x.is_bounded() else near)
        assert isinstance(x, RealVar)
        if x.is_known():
            return None
        network = self.space.network
        system = network.open_system()
        if system is not None and x in system.unknowns:
            return None
        is_narrow = part.width() <= ROUNDING_BLUR * abs(part.middle())
        if is_narrow and any(x in each.variables for each in network.open_equations()):
            return None
        return pick(part)
