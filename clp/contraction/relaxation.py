"""An outer linear relaxation of the graph, with a column for each node.

The simplex is not trusted: every bound is worked out again from its multipliers, with the rounding
errors added, by `Program.proved_bound`.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clp.contraction.bands import Band
from clp.contraction.curves import WAVY
from clp.contraction.graph import CURVE, PRODUCT, QUOTIENT, SUM
from clp.contraction.hull import Ranges
from clp.contraction.outward import (
    INF,
    ROUNDING,
    down,
    is_bounded,
    least,
    middle,
    most,
    radius,
    times_down,
    up,
)
from clp.simplex.dual import INFEASIBLE, OPTIMAL, Simplex
from clp.simplex.program import Program
from clp.simplex.sparse import Entries, floats

NEGLIGIBLE: Final = 1e-9
"""A term that varies by less than this share of its row's largest moves into the row's bounds."""
WORK_LIMIT: Final = 200_000
AT_END: Final = 1.0 - 1e-7


@final
class Relaxation:
    """Column k is node k, measured from the middle of its range in units of its radius."""

    def __init__(self, ranges: Ranges) -> None:
        graph = ranges.graph
        self.ranges = ranges
        self.point = floats(graph.width)  # after `lower_bound`: where it is least
        self.has_point = False
        self._band = Band(ranges)
        self._centre, self._unit = floats(graph.size), floats(graph.size)
        self._terms = Entries()
        self._program = Program(0)
        self._simplex = Simplex(self._program, ranges.stop)

    def build(self) -> None:
        ranges, graph = self.ranges, self.ranges.graph
        self._program = Program(graph.size)
        for node in range(graph.size):
            lo, hi = ranges.lo[node], ranges.hi[node]
            self._program.set_bounds(node, -1.0, 1.0)
            self._centre[node] = middle(lo, hi) if is_bounded(lo, hi) else 0.0
            self._unit[node] = radius(lo, hi) if is_bounded(lo, hi) else INF
        for node in range(graph.width, graph.size):
            if graph.kind[node] == SUM:
                self._add_sum(node)
            elif self._unit[node] < INF and self._band.has_bounded_operands(node):
                self._add_envelope(node)
        self._simplex = Simplex(self._program, ranges.stop)
        ranges.report(40 * graph.size)

    def _add_sum(self, node: i64) -> None:
        graph, terms = self.ranges.graph, self._terms
        operands = graph.operands
        terms.size = 0
        for place in range(operands.start[node], operands.start[node + 1]):
            terms.add(i64(operands.entries.index[place]), operands.entries.value[place])
        constant = graph.constant[node]
        lo, hi = self.ranges.lo[node], self.ranges.hi[node]
        if graph.users.start[node] < graph.users.start[node + 1]:
            terms.add(node, -1.0)
            lo, hi = 0.0, 0.0
        self._add_row(down(lo - up(constant)), up(hi - down(constant)))

    def _add_envelope(self, node: i64) -> None:
        graph, band, lo, hi = self.ranges.graph, self._band, self.ranges.lo, self.ranges.hi
        kind, a, b = graph.kind[node], graph.left[node], graph.right[node]
        if kind == CURVE:
            self._add_curve(node, a)
        elif kind in (PRODUCT, QUOTIENT):
            z, x = (node, a) if kind == PRODUCT else (a, node)
            for corner in range(4):
                is_x_low, is_y_low = corner < 2, corner % 2 == 0
                x_end, y_end = lo[x] if is_x_low else hi[x], lo[b] if is_y_low else hi[b]
                if band.corner(x_end, y_end, is_x_low == is_y_low):
                    self._add_band(z, x, b)
        elif band.narrowest(node):
            self._add_band(node, a, b)

    def _add_curve(self, node: i64, a: i64) -> None:
        curve, band = self.ranges.graph.curve(node), self._band
        lo, hi = self.ranges.lo[a], self.ranges.hi[a]
        curvature = curve.curvature(lo, hi)
        if band.chord(curve, lo, hi):
            self._add_band(node, a, a)
        if curvature != WAVY:
            for share in (0.125, 0.875):
                x = least(most(lo + share * (hi - lo), lo), hi)
                if band.tangent(curve, x, lo, hi, curvature):
                    self._add_band(node, a, a)
        elif curve.is_total(lo, hi):
            low, high = curve.slope(lo, hi)
            for corner in range(4 if is_bounded(low, high) else 0):
                slope, x = low if corner < 2 else high, lo if corner % 2 == 0 else hi
                if band.from_end(curve, slope, x, lo, hi):
                    self._add_band(node, a, a)

    def _add_band(self, z: i64, x: i64, y: i64) -> None:
        band, terms = self._band, self._terms
        if z in (x, y) or (x == y and band.right != 0.0):
            return  # a column may come only once
        terms.size = 0
        terms.add(z, 1.0)
        terms.add(x, -band.left)
        if x != y:
            terms.add(y, -band.right)
        self._add_row(band.lo, band.hi)

    def _add_row(self, lo: float, hi: float) -> None:
        """The terms add up to between lo and hi."""
        terms, unit = self._terms, self._unit
        shift, size, largest, reach = 0.0, 0.0, 0.0, 0.0
        for place in range(terms.size):
            node, scale = i64(terms.index[place]), terms.value[place]
            if scale != 0.0:
                shift += scale * self._centre[node]
                size += abs(scale * self._centre[node])
                largest = most(largest, abs(scale) * unit[node])
                reach += abs(scale) * unit[node]
        if not 1e-100 < largest < 1e100:
            return
        columns: list[int] = []
        entries: list[float] = []
        doubt = (size + reach) * float(terms.size + 4) * ROUNDING
        for place in range(terms.size):
            node, scale = i64(terms.index[place]), terms.value[place]
            entry = scale * unit[node] if scale != 0.0 else 0.0
            if abs(entry) > NEGLIGIBLE * largest:
                columns.append(node)
                entries.append(entry / largest)
            else:
                doubt += 2.0 * abs(entry)
        lo, hi = down(down(lo - shift) - doubt), up(up(hi - shift) + doubt)
        if lo > -reach or hi < reach:
            lo = least(down(lo / largest), 1e9) if lo > -reach else -INF
            hi = most(up(hi / largest), -1e9) if hi < reach else INF
            self._program.add_row(columns, entries, lo, hi)

    def _least(self, x: i64, sign: float) -> float:
        """A sure lower bound on sign * column x, which is INF if there is no solution."""
        program, simplex = self._program, self._simplex
        program.cost[x] = sign
        status = simplex.solve(WORK_LIMIT)
        self.has_point = status == OPTIMAL
        if status == INFEASIBLE:
            bound = INF if program.proved_bound(simplex.ray(), False) > 0.0 else -1.0
        else:
            bound = program.proved_bound(simplex.multipliers())
        program.cost[x] = 0.0
        return bound if bound > -1.0 else -1.0

    def _narrow(self, x: i64, sign: float, bound: float) -> bool:
        if bound > 1.0:
            return False
        end = down(sign * self._centre[x] + times_down(bound, self._unit[x]))
        if sign > 0.0:
            self._program.lower[x] = bound
            return self.ranges.narrow(x, end, INF)
        self._program.upper[x] = -bound
        return self.ranges.narrow(x, -INF, -end)

    def lower_bound(self, x: i64) -> bool:
        """Raise the lower bound of a variable. False if no solution is left."""
        self.has_point = False
        if self._unit[x] == INF:
            return True
        bound = self._least(x, 1.0)
        if self.has_point:
            values = self._simplex.values()
            for node in range(self.ranges.graph.width):
                move = values[node] * self._unit[node] if self._unit[node] < INF else 0.0
                self.point[node] = self._centre[node] + move
        return self._narrow(x, 1.0, bound)

    def contract(self, variables: list[int]) -> bool:
        """Move both ends of the variables, but none that a point of the relaxation has reached."""
        had_point = self.has_point
        is_open = [True] * (2 * len(variables))
        for turn in range(len(is_open)):
            x, sign = variables[turn // 2], 1.0 if turn % 2 == 0 else -1.0
            if not (is_open[turn] and self._unit[x] < INF):
                continue
            if not self._narrow(x, sign, self._least(x, sign)):
                return False
            if not self.has_point:
                break
            values = self._simplex.values()
            for later in range(turn + 1, len(is_open)):
                value = values[variables[later // 2]]
                if (-value if later % 2 == 0 else value) > AT_END:
                    is_open[later] = False
        self.has_point = had_point
        return True
