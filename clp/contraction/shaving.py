"""Adaptive constructive shaving.

3BCID is from Trombettoni and Chabert, "Constructive interval disjunction" (2007), and the way of
choosing how many variables get it from Neveu, Trombettoni and Araya, "Adaptive constructive
interval disjunction: algorithms and experiments" (2015).
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clp.contraction.hull import Ranges
from clp.contraction.outward import INF, is_bounded, least, most
from clp.simplex.sparse import floats

SLICES: Final = 6
CYCLE: Final = 500
LESSONS: Final = 20
"""So many boxes of each cycle shave twice the usual number of variables, to see how many pay."""
WORTHWHILE: Final = 0.02
"""The mean share of the variables' widths that shaving one must remove."""


@final
class Shaver:
    def __init__(self, ranges: Ranges) -> None:
        self.ranges = ranges
        size = ranges.graph.size
        self.usual: i64 = ranges.graph.width if ranges.graph.width < 30 else 30
        self._calls: i64 = 0
        self._paid: i64 = 0
        self._lo, self._hi = floats(size), floats(size)
        self._hull_lo, self._hull_hi = floats(size), floats(size)

    def is_due(self) -> bool:
        """If not, this counts as a call."""
        if self.usual > 0 or self._calls % CYCLE < LESSONS:
            return True
        self._calls += 1
        return False

    def contract(self, order: list[int]) -> bool:
        """Shave variables in that order, and round again. False if no solution is left."""
        phase = self._calls % CYCLE
        self._calls += 1
        count = self.usual
        if phase < LESSONS:
            count = min(max(2 * count, 2), 5 * len(order))
        paid: i64 = 0
        gain = 0.0
        for turn in range(count if order else 0):
            gain = self._shave(order[turn % len(order)])
            if gain > WORTHWHILE:
                paid = turn + 1
            if gain == INF:
                break
        if phase < LESSONS:
            self._paid += paid
            if phase == LESSONS - 1:
                self.usual, self._paid = (self._paid + LESSONS // 2) // LESSONS, 0
        return gain < INF

    def _shave(self, x: i64) -> float:
        """Refute slices from both ends, and keep the hull of what is left of the first that survive
        and of the middle. Gives the mean share of width removed, or INF if all is."""
        ranges = self.ranges
        lo, hi = ranges.lo[x], ranges.hi[x]
        step = (hi - lo) / float(SLICES)
        if not (is_bounded(lo, hi) and step > 1e-12 * (abs(lo) + abs(hi)) + 1e-100):
            return 0.0
        ranges.save(self._lo, self._hi)
        for node in range(len(self._lo)):
            self._hull_lo[node], self._hull_hi[node] = INF, -INF
        is_alive = False
        while not is_alive and lo < hi:
            cut = lo + step if lo + 1.5 * step < hi else hi
            is_alive = self._survives(x, lo, cut)
            lo = cut
        if not is_alive:
            return INF
        is_alive = False
        while not is_alive and lo < hi:
            cut = hi - step if hi - 1.5 * step > lo else lo
            is_alive = self._survives(x, cut, hi)
            hi = cut
        if lo < hi:
            self._survives(x, lo, hi)
        ranges.load(self._hull_lo, self._hull_hi)
        gain = 0.0
        for node in range(ranges.graph.width):
            before = self._hi[node] - self._lo[node]
            if 0.0 < before < INF:
                gain += 1.0 - (ranges.hi[node] - ranges.lo[node]) / before
        return gain / float(ranges.graph.width)

    def _survives(self, x: i64, lo: float, hi: float) -> bool:
        ranges = self.ranges
        ranges.load(self._lo, self._hi)
        ranges.lo[x], ranges.hi[x] = lo, hi
        ranges.wake(x)
        if not ranges.propagate():
            return False
        low, high, hull_lo, hull_hi = ranges.lo, ranges.hi, self._hull_lo, self._hull_hi
        for node in range(len(low)):
            hull_lo[node] = least(hull_lo[node], low[node])
            hull_hi[node] = most(hull_hi[node], high[node])
        return True
