"""Linear bounds on a node that is not a sum, which hold over the ranges of its operands.

For a product they are from McCormick, "Computability of global solutions to factorable nonconvex
programs" (1976). Any slopes give a sound band, since its offsets are worked out with intervals.
"""

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from clp.contraction.curves import CONCAVE, CONVEX, WAVY, Curve
from clp.contraction.graph import CURVE, PRODUCT, QUOTIENT
from clp.contraction.hull import Ranges
from clp.contraction.outward import (
    INF,
    ROUNDING,
    Range,
    down,
    is_bounded,
    least,
    middle,
    most,
    product,
    radius,
    size_of,
    times_down,
    times_up,
    up,
)
from clp.interval.arithmetic import add, multiply, point, subtract


def offset_at(curve: Curve, slope: float, x: float) -> Range:
    """curve(x) - slope * x. Unbounded if the curve is undefined there."""
    lo, hi = curve.value(x, x)
    if not is_bounded(lo, hi):
        return -INF, INF
    return down(lo - times_up(slope, x)), up(hi - times_down(slope, x))


def offsets(curve: Curve, slope: float, x: float, lo: float, hi: float, slopes: Range) -> Range:
    """curve - slope * operand over lo..hi, if the chords from x have their slopes in `slopes`."""
    low, high = offset_at(curve, slope, x)
    below, above = product(down(slopes[0] - slope), up(slopes[1] - slope), down(lo - x), up(hi - x))
    return down(low + below), up(high + above)


@final
class Band:
    """lo <= node - left * its left operand - right * its right operand <= hi."""

    def __init__(self, ranges: Ranges) -> None:
        self.ranges = ranges
        self.left, self.right, self.lo, self.hi = 0.0, 0.0, 0.0, 0.0

    def _set(self, left: float, right: float, lo: float, hi: float) -> bool:
        self.left, self.right, self.lo, self.hi = left, right, lo, hi
        return abs(left) < 1e100 and abs(right) < 1e100 and (lo > -1e100 or hi < 1e100)

    def has_bounded_operands(self, node: i64) -> bool:
        graph, lo, hi = self.ranges.graph, self.ranges.lo, self.ranges.hi
        a, b = graph.left[node], graph.right[node]
        return is_bounded(lo[a], hi[a]) and (graph.kind[node] == CURVE or is_bounded(lo[b], hi[b]))

    def narrowest(self, node: i64) -> bool:
        """Make it about the thinnest band that is bounded on both sides. False if there is none."""
        if self.has_bounded_operands(node) and self._central(node) and is_bounded(self.lo, self.hi):
            return True
        self._set(0.0, 0.0, self.ranges.lo[node], self.ranges.hi[node])
        return is_bounded(self.lo, self.hi)

    def _central(self, node: i64) -> bool:
        graph, lo, hi = self.ranges.graph, self.ranges.lo, self.ranges.hi
        kind, a, b = graph.kind[node], graph.left[node], graph.right[node]
        if kind == CURVE:
            return self.chord(graph.curves[b], lo[a], hi[a])
        x, y = middle(lo[a], hi[a]), middle(lo[b], hi[b])
        if kind == PRODUCT:  # a b - y a - x b = (a - x)(b - y) - x y
            spread = up(radius(lo[a], hi[a]) * radius(lo[b], hi[b]))
            return self._set(y, x, down(times_down(-x, y) - spread), up(times_up(-x, y) + spread))
        if kind != QUOTIENT:
            return self._mean_value(node, x, y)
        if not (abs(y) > 1e-100 and is_bounded(lo[node], hi[node])):
            return False
        # With z the middle, node - a / y + (z / y) b = (node - z)(1 - b / y) + z.
        z, inverse = middle(lo[node], hi[node]), 1.0 / y
        reach = abs(inverse) * size_of(lo[b], hi[b])
        spread = radius(lo[node], hi[node]) * (radius(lo[b], hi[b]) * abs(inverse) + ROUNDING)
        spread = up(up(spread) + ROUNDING * up(abs(z) * reach) + 1e-200)
        return self._set(inverse, -z * inverse, down(z - spread), up(z + spread))

    def _mean_value(self, node: i64, x: float, y: float) -> bool:
        ranges, graph = self.ranges, self.ranges.graph
        operation = graph.pairs[node]
        a, b = ranges.interval(graph.left[node]), ranges.interval(graph.right[node])
        if not operation.is_total(a, b):
            return False
        z = operation.value(a, b)
        p, q = operation.left_slope(a, b, z), operation.right_slope(a, b, z)
        if not (is_bounded(p.lo, p.hi) and is_bounded(q.lo, q.hi)):
            return False
        total = operation.value(point(x), point(y))
        for slopes, operand, centre in [(p, a, point(x)), (q, b, point(y))]:
            slope = point(slopes.middle())
            total = subtract(total, multiply(slope, centre))
            total = add(total, multiply(subtract(slopes, slope), subtract(operand, centre)))
        return self._set(p.middle(), q.middle(), total.lo, total.hi)

    def chord(self, curve: Curve, lo: float, hi: float) -> bool:
        """Parallel to the chord of a curve over bounded lo..hi."""
        if not curve.is_total(lo, hi):
            return False
        x, curvature = middle(lo, hi), curve.curvature(lo, hi)
        slopes = curve.slope(lo, hi) if curvature == WAVY else curve.slope(x, x)
        if not is_bounded(slopes[0], slopes[1]):
            return False
        slope = middle(slopes[0], slopes[1])
        if curvature != WAVY and hi - lo > 1e-4 * abs(x) + 1e-9:
            slope = (curve.value(hi, hi)[0] - curve.value(lo, lo)[0]) / (hi - lo)
            if not abs(slope) < 1e100:
                return False
        low, high = offsets(curve, slope, x, lo, hi, slopes)
        if curvature != WAVY:  # on one side the tangent bounds it, and on the other the ends do
            first, last = offset_at(curve, slope, lo), offset_at(curve, slope, hi)
            if curvature == CONVEX:
                high = most(first[1], last[1])
            else:
                low = least(first[0], last[0])
        return self._set(slope, 0.0, low, high)

    def tangent(self, curve: Curve, x: float, lo: float, hi: float, curvature: i64) -> bool:
        """At x, for a curve that is convex or concave over bounded lo..hi."""
        if not curve.is_total(x, x):
            return False
        slopes = curve.slope(x, x)
        if not is_bounded(slopes[0], slopes[1]):
            return False
        slope = middle(slopes[0], slopes[1])
        low, high = offsets(curve, slope, x, lo, hi, slopes)
        if curvature == CONCAVE:
            return self._set(slope, 0.0, -INF, high)
        return self._set(slope, 0.0, low, INF)

    def from_end(self, curve: Curve, slope: float, x: float, lo: float, hi: float) -> bool:
        """Through the end x of bounded lo..hi, for a curve that is total there."""
        low, high = offsets(curve, slope, x, lo, hi, curve.slope(lo, hi))
        return self._set(slope, 0.0, low, high)

    def corner(self, x: float, y: float, is_below: bool) -> bool:
        """For a product whose operands have x and y for ends: on the same side if `is_below`."""
        if is_below:
            return self._set(y, x, times_down(-x, y), INF)
        return self._set(y, x, -INF, times_up(-x, y))
