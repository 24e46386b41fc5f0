"""Hull consistency on the graph: HC4, with a range for each node that all its users share.

After Schichl and Neumaier, "Interval analysis on directed acyclic graphs for global optimization"
(2005).
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from clp.contraction.graph import CURVE, PRODUCT, QUOTIENT, SUM, Graph
from clp.contraction.outward import (
    HUGE,
    INF,
    ROUNDING,
    TINY,
    Range,
    down,
    factor,
    product,
    quotient,
    up,
)
from clp.interval.arithmetic import Interval
from clp.kernel.stop import Stop
from clp.simplex.sparse import floats

KEPT: Final = 0.9
"""A node that keeps more than this share of its width does not wake its users."""
MAX_SWEEPS: Final = 30

_EVALUATE: Final = 1
_PROJECT: Final = 2


@final
class Ranges:
    """For each node, bounds on its value at any solution in the box."""

    def __init__(self, graph: Graph, stop: Stop) -> None:
        self.graph = graph
        self.stop = stop
        self.lo = floats(graph.size, -INF)
        self.hi = floats(graph.size, INF)
        self.work: i64 = 0  # in operands visited
        self._spent: i64 = 0
        self._due = vec[i64]([0] * graph.size)
        self._is_due = False
        # The sum last added up: its finite terms' totals, their errors, and how many are infinite.
        self._low, self._high = 0.0, 0.0
        self._low_error, self._high_error = 0.0, 0.0
        self._low_open: i64 = 0
        self._high_open: i64 = 0

    def report(self, work: i64) -> None:
        self.work += work
        if self.work - self._spent > 4096:
            units = (self.work - self._spent) >> 3
            self._spent = self.work
            self.stop.spend(units)

    def spent(self) -> float:
        """All the work of the computation so far, in the units of `Stop`."""
        return float(self.stop.spent() + ((self.work - self._spent) >> 3))

    def save(self, lo: vec[float], hi: vec[float]) -> None:
        own_lo, own_hi = self.lo, self.hi
        for node in range(len(lo)):
            lo[node], hi[node] = own_lo[node], own_hi[node]

    def load(self, lo: vec[float], hi: vec[float]) -> None:
        own_lo, own_hi, due = self.lo, self.hi, self._due
        for node in range(len(lo)):
            own_lo[node], own_hi[node] = lo[node], hi[node]
            due[node] = 0
        self.report(len(lo) >> 2)

    def wake_all(self) -> None:
        for node in range(self.graph.width, self.graph.size):
            self._due[node] = _EVALUATE
        self._is_due = True

    def wake(self, node: i64) -> None:
        """Have its users evaluated again."""
        users, due = self.graph.users, self._due
        index = users.entries.index
        for place in range(users.start[node], users.start[node + 1]):
            user = i64(index[place])
            due[user] = due[user] | _EVALUATE
        self._is_due = True

    def narrow(self, node: i64, lo: float, hi: float) -> bool:
        """False if nothing is left. `propagate` draws the consequences."""
        old_lo, old_hi = self.lo[node], self.hi[node]
        if not (lo > old_lo or hi < old_hi):
            return True
        lo, hi = lo if lo > old_lo else old_lo, hi if hi < old_hi else old_hi
        if lo > hi:
            return False
        self.lo[node], self.hi[node] = lo, hi
        if node >= self.graph.width:
            self._due[node] = self._due[node] | _PROJECT
        if hi - lo < KEPT * (old_hi - old_lo) or (old_lo == -INF and old_hi == INF):
            self.wake(node)
        return True

    def propagate(self) -> bool:
        graph, due = self.graph, self._due
        first, size = graph.width, graph.size
        for _ in range(MAX_SWEEPS):
            for node in range(first, size):
                if due[node] & _EVALUATE != 0 and not self._evaluate(node):
                    return False
            self._is_due = False
            node = size - 1
            while node >= first:
                if due[node] & _PROJECT != 0:
                    due[node] = due[node] & _EVALUATE
                    if not self._project(node):
                        return False
                node -= 1
            self.report(1 + ((size - first) >> 2))
            if not self._is_due:
                break
        return True

    def _evaluate(self, node: i64) -> bool:
        lo, hi = self.value(node)
        old_lo, old_hi = self.lo[node], self.hi[node]
        due = self._due[node] & _PROJECT
        self._due[node] = _PROJECT if lo < old_lo or hi > old_hi or lo == -INF else due
        if lo > old_lo or hi < old_hi:
            lo, hi = lo if lo > old_lo else old_lo, hi if hi < old_hi else old_hi
            if lo > hi:
                return False
            self.lo[node], self.hi[node] = lo, hi
            self.wake(node)
        return True

    def value(self, node: i64) -> Range:
        """The range that its operands give it."""
        graph, lo, hi = self.graph, self.lo, self.hi
        kind = graph.kind[node]
        if kind == SUM:
            self._add_up(node)
            low = self._low - self._low_error if self._low_open == 0 else -INF
            return low, self._high + self._high_error if self._high_open == 0 else INF
        self.work += 2
        a, b = graph.left[node], graph.right[node]
        if kind == PRODUCT:
            return product(lo[a], hi[a], lo[b], hi[b])
        if kind == CURVE:
            return graph.curves[b].value(lo[a], hi[a])
        if kind == QUOTIENT:
            return quotient(lo[a], hi[a], lo[b], hi[b], -INF, INF)
        z = graph.pairs[node].value(self.interval(a), self.interval(b))
        return z.lo, z.hi

    def interval(self, node: i64) -> Interval:
        return Interval(self.lo[node], self.hi[node])

    def _add_up(self, node: i64) -> None:
        operands, lo, hi = self.graph.operands, self.lo, self.hi
        index, scales = operands.entries.index, operands.entries.value
        first, end = operands.start[node], operands.start[node + 1]
        low = high = self.graph.constant[node]
        low_size = high_size = abs(low)
        low_open: i64 = 0
        high_open: i64 = 0
        for place in range(first, end):
            operand, scale = i64(index[place]), scales[place]
            x = lo[operand] if scale > 0.0 else hi[operand]
            y = hi[operand] if scale > 0.0 else lo[operand]
            if not abs(scale * x) < HUGE:
                low_open += 1
            elif x != 0.0:
                low += scale * x
                low_size += abs(scale * x) + TINY
            if not abs(scale * y) < HUGE:
                high_open += 1
            elif y != 0.0:
                high += scale * y
                high_size += abs(scale * y) + TINY
        share = float(end - first + 4) * ROUNDING
        self._low, self._low_error, self._low_open = low, share * low_size, low_open
        self._high, self._high_error, self._high_open = high, share * high_size, high_open
        self.work += end - first

    def _project(self, node: i64) -> bool:
        """Narrow the operands to what can give the node its range."""
        graph, lo, hi = self.graph, self.lo, self.hi
        kind = graph.kind[node]
        if kind == SUM:
            return self._project_sum(node)
        self.work += 3
        a, b, zlo, zhi = graph.left[node], graph.right[node], lo[node], hi[node]
        if kind == CURVE:
            low, high = graph.curves[b].operand(lo[a], hi[a], zlo, zhi)
            return self.narrow(a, low, high)
        if kind == PRODUCT:
            low, high = factor(zlo, zhi, lo[b], hi[b], lo[a], hi[a])
            if not self.narrow(a, low, high):
                return False
            low, high = factor(zlo, zhi, lo[a], hi[a], lo[b], hi[b])
            return self.narrow(b, low, high)
        if kind == QUOTIENT:
            low, high = product(zlo, zhi, lo[b], hi[b])
            if not self.narrow(a, low, high):
                return False
            low, high = factor(lo[a], hi[a], zlo, zhi, lo[b], hi[b])
            return self.narrow(b, low, high)
        operation, z = graph.pairs[node], self.interval(node)
        x = operation.left(self.interval(a), self.interval(b), z)
        if not self.narrow(a, x.lo, x.hi):
            return False
        x = operation.right(self.interval(a), self.interval(b), z)
        return self.narrow(b, x.lo, x.hi)

    def _project_sum(self, node: i64) -> bool:
        """A term can rise above its least by the room between the sum's least and its ceiling."""
        self._add_up(node)
        operands, lo, hi = self.graph.operands, self.lo, self.hi
        index, scales = operands.entries.index, operands.entries.value
        low_open, high_open = self._low_open, self._high_open
        rise = hi[node] - self._low + (self._low_error + 2.0 * ROUNDING * abs(hi[node]))
        fall = self._high - lo[node] + (self._high_error + 2.0 * ROUNDING * abs(lo[node]))
        for place in range(operands.start[node], operands.start[node + 1]):
            operand, scale = i64(index[place]), scales[place]
            low = scale * (lo[operand] if scale > 0.0 else hi[operand])
            high = scale * (hi[operand] if scale > 0.0 else lo[operand])
            ceiling, floor = INF, -INF
            if low_open == 0:
                ceiling = low + rise
            elif low_open == 1 and not abs(low) < HUGE:
                ceiling = rise
            if high_open == 0:
                floor = high - fall
            elif high_open == 1 and not abs(high) < HUGE:
                floor = -fall
            if ceiling < high or floor > low:
                if scale < 0.0:
                    floor, ceiling = ceiling, floor
                if not self.narrow(operand, down(floor / scale), up(ceiling / scale)):
                    return False
        return True
