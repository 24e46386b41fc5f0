"""A preconditioned interval Newton step, on affine forms in place of an interval Jacobian.

Each node that is not a sum is replaced by its narrowest band, so the equations become linear with
an unknown offset for each such node. Elimination in plain floats finds multipliers that leave one
variable in each equation, and only adding up the equations with them must be rigorous. Offsets that
equations share then cancel. The equations need not be smooth, nor as many as the variables.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from clp.contraction.bands import Band
from clp.contraction.dense import Tableau
from clp.contraction.graph import CURVE, SUM
from clp.contraction.hull import Ranges
from clp.contraction.outward import (
    ROUNDING,
    TINY,
    down,
    is_bounded,
    middle,
    radius,
    size_of,
    up,
)
from clp.simplex.sparse import clear, floats

MAX_ENTRIES: Final = 100_000
"""Of the dense matrix. A larger system gets no Newton step."""


@final
class Newton:
    def __init__(self, ranges: Ranges) -> None:
        graph = ranges.graph
        self.ranges = ranges
        self.rows = vec[i64]()
        for row in range(len(graph.roots)):
            if graph.is_equation[row]:
                self.rows = append(self.rows, i64(row))
        if len(self.rows) * (graph.width + len(self.rows)) > MAX_ENTRIES:
            self.rows = vec[i64]()
        self._band = Band(ranges)
        self._tableau = Tableau(len(self.rows), graph.width + len(self.rows))
        # A node is its centre, give or take its spread, plus its operands times their slopes.
        self._slope = vec[float]([scale for scale in graph.operands.entries.value])
        self._centre, self._spread = floats(graph.size), floats(graph.size)
        self._size = floats(graph.size)  # negative if it has no such form
        self._weight = floats(graph.size)

    def step(self) -> bool:
        """Narrow the variables. False if no solution is left."""
        count, width, tableau = len(self.rows), self.ranges.graph.width, self._tableau
        if count == 0:
            return True
        self._linearise()
        tableau.clear(count)
        for line in range(count):
            self._fill(line)
        for line in range(count):
            tableau.eliminate(line, tableau.largest(line, width))
            self.ranges.report(1 + ((count * (width + count)) >> 3))
        for line in range(count):
            clear(self._weight)
            for other in range(count):
                root = self.ranges.graph.roots[self.rows[other]]
                if self._weight[root] == 0.0:  # two rows may have one root
                    self._weight[root] = tableau.get(line, width + other)
            if not self._impose():
                return False
        return True

    def _linearise(self) -> None:
        ranges, band, sizes = self.ranges, self._band, self._size
        graph, lo, hi = ranges.graph, ranges.lo, ranges.hi
        start, index = graph.operands.start, graph.operands.entries.index
        for node in range(graph.size):
            has_form = is_bounded(lo[node], hi[node])
            if graph.kind[node] == SUM:
                self._centre[node] = graph.constant[node]
            elif has_form and node >= graph.width:
                has_form = band.narrowest(node)
                self._centre[node] = middle(band.lo, band.hi)
                self._spread[node] = radius(band.lo, band.hi)
                self._slope[start[node]] = band.left
                if graph.kind[node] != CURVE:
                    self._slope[start[node] + 1] = band.right
            for place in range(start[node], start[node + 1]):
                if self._slope[place] != 0.0 and sizes[i64(index[place])] < 0.0:
                    has_form = False
            sizes[node] = size_of(lo[node], hi[node]) if has_form else -1.0
        ranges.report(6 * graph.size)

    def _fill(self, line: i64) -> None:
        """An equation's slopes by the variables, times their widths and scaled to about 1."""
        ranges, weight, tableau = self.ranges, self._weight, self._tableau
        graph, row = ranges.graph, self.rows[line]
        if self._size[graph.roots[row]] < 0.0:
            return
        members, start, index = graph.members, graph.operands.start, graph.operands.entries.index
        clear(weight)
        weight[graph.roots[row]] = 1.0
        noise = TINY
        for at in range(members.start[row], members.start[row + 1]):
            node = i64(members.entries.index[at])
            if weight[node] == 0.0:
                continue
            if node < graph.width:
                entry = weight[node] * (ranges.hi[node] - ranges.lo[node])
                tableau.set(line, node, entry)
                noise += abs(entry)
            for place in range(start[node], start[node + 1]):
                operand = i64(index[place])
                weight[operand] = weight[operand] + weight[node] * self._slope[place]
        tableau.set(line, graph.width + line, 1.0)
        tableau.scale(line, 1.0 / noise if noise < 1e200 else 0.0)

    def _impose(self) -> bool:
        """The nodes times their weights add up to 0. Rewrite that in the variables, and narrow."""
        ranges, weight, sizes, slopes = self.ranges, self._weight, self._size, self._slope
        graph, lo, hi = ranges.graph, ranges.lo, ranges.hi
        start, index = graph.operands.start, graph.operands.entries.index
        centre, spread, rounded = 0.0, 0.0, 0.0  # `rounded` sums the sizes of all rounded results
        node = graph.size - 1
        while node >= graph.width:
            share = weight[node]
            if share != 0.0:
                if sizes[node] < 0.0:
                    return True
                centre += share * self._centre[node]
                spread += abs(share) * self._spread[node]
                rounded += abs(share * self._centre[node]) + abs(centre)
                for place in range(start[node], start[node + 1]):
                    if slopes[place] != 0.0:
                        operand, part = i64(index[place]), share * slopes[place]
                        weight[operand] = weight[operand] + part
                        rounded += (abs(part) + abs(weight[operand])) * sizes[operand]
            node -= 1
        ranges.report(graph.operands.entries.size)
        for x in range(graph.width):
            if weight[x] != 0.0:
                term = weight[x] * middle(lo[x], hi[x])
                centre += term
                spread += abs(weight[x]) * radius(lo[x], hi[x])
                rounded += abs(term) + abs(centre)
        spread = up(spread * (1.0 + float(graph.size + 4) * ROUNDING) + 2.0 * ROUNDING * rounded)
        if not (spread < 1e200 and abs(centre) < 1e200):
            return True
        if abs(centre) > spread:
            return False
        for x in range(graph.width):
            own = abs(weight[x]) * radius(lo[x], hi[x]) if weight[x] != 0.0 else 0.0
            if 2.0 * own > spread - abs(centre) and abs(weight[x]) > TINY:
                reach = up(up(spread - down(own)) / abs(weight[x]))
                move = -centre / weight[x]
                point = middle(lo[x], hi[x])
                low, high = down(point + down(down(move) - reach)), up(point + up(up(move) + reach))
                if not ranges.narrow(x, low, high):
                    return False
        return True
