"""The values and gradients of the rows over a whole box, or at a point."""

from __future__ import annotations

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from clp.contraction.graph import CURVE, PRODUCT, QUOTIENT, SUM, Graph
from clp.contraction.hull import Ranges
from clp.contraction.outward import INF, down, product, quotient, up
from clp.kernel.stop import Stop
from clp.simplex.sparse import floats


@final
class Slopes:
    """Unlike propagation, this takes in the points that are no solutions."""

    def __init__(self, graph: Graph, stop: Stop) -> None:
        self.graph = graph
        self.values = Ranges(graph, stop)
        # After `differentiate`: the slope of that row by each of its members.
        self.lo, self.hi = floats(graph.size), floats(graph.size)
        self._is_partial = vec[i64]([0] * graph.size)  # 1 if it may be undefined somewhere
        count = graph.operands.entries.size
        self._edge_lo, self._edge_hi = floats(count), floats(count)  # by each operand

    def evaluate(self, lo: vec[float], hi: vec[float]) -> None:
        graph, values, is_partial = self.graph, self.values, self._is_partial
        operands = graph.operands
        for node in range(graph.width):
            values.lo[node], values.hi[node] = lo[node], hi[node]
        for node in range(graph.width, graph.size):
            low, high = values.value(node)
            is_partial[node] = 1 if low > high else 0
            values.lo[node], values.hi[node] = (-INF, INF) if low > high else (low, high)
            for place in range(operands.start[node], operands.start[node + 1]):
                is_partial[node] = is_partial[node] | is_partial[i64(operands.entries.index[place])]
            if is_partial[node] == 0 and graph.kind[node] != SUM and not self._set_edges(node):
                is_partial[node] = 1
        values.report(graph.size)

    def _set_edges(self, node: i64) -> bool:
        """False if the operation is not defined throughout."""
        graph, lo, hi = self.graph, self.values.lo, self.values.hi
        kind, a, b = graph.kind[node], graph.left[node], graph.right[node]
        at, edge_lo, edge_hi = graph.operands.start[node], self._edge_lo, self._edge_hi
        if kind == PRODUCT:
            edge_lo[at], edge_hi[at], edge_lo[at + 1], edge_hi[at + 1] = lo[b], hi[b], lo[a], hi[a]
        elif kind == CURVE:
            if not graph.curves[b].is_total(lo[a], hi[a]):
                return False
            edge_lo[at], edge_hi[at] = graph.curves[b].slope(lo[a], hi[a])
        elif kind == QUOTIENT:
            if lo[b] <= 0.0 <= hi[b]:
                return False
            edge_lo[at], edge_hi[at] = quotient(1.0, 1.0, lo[b], hi[b], -INF, INF)
            edge_lo[at + 1], edge_hi[at + 1] = quotient(
                -hi[node], -lo[node], lo[b], hi[b], -INF, INF
            )
        else:
            operation, values = graph.pairs[node], self.values
            x, y, z = values.interval(a), values.interval(b), values.interval(node)
            if not operation.is_total(x, y):
                return False
            p, q = operation.left_slope(x, y, z), operation.right_slope(x, y, z)
            edge_lo[at], edge_hi[at], edge_lo[at + 1], edge_hi[at + 1] = p.lo, p.hi, q.lo, q.hi
            return not (p.is_empty() or q.is_empty())
        return True

    def is_total(self, row: i64) -> bool:
        return self._is_partial[self.graph.roots[row]] == 0

    def is_total_everywhere(self) -> bool:
        return not any(flag != 0 for flag in self._is_partial)

    def differentiate(self, row: i64) -> None:
        """In reverse mode. If the row is not total, its slopes are unbounded."""
        graph, lo, hi = self.graph, self.lo, self.hi
        members, operands = graph.members, graph.operands
        index, scales = operands.entries.index, operands.entries.value
        first, end = members.start[row], members.start[row + 1]
        spread = 0.0 if self.is_total(row) else INF
        for at in range(first, end):
            node = i64(members.entries.index[at])
            lo[node], hi[node] = -spread, spread
        if spread > 0.0:
            return
        lo[graph.roots[row]] = hi[graph.roots[row]] = 1.0
        for at in range(first, end):
            node = i64(members.entries.index[at])
            is_sum = graph.kind[node] == SUM
            for place in range(operands.start[node], operands.start[node + 1]):
                edge_lo = down(scales[place]) if is_sum else self._edge_lo[place]
                edge_hi = up(scales[place]) if is_sum else self._edge_hi[place]
                low, high = product(lo[node], hi[node], edge_lo, edge_hi)
                operand = i64(index[place])
                lo[operand] = low if lo[operand] == 0.0 else down(lo[operand] + low)
                hi[operand] = high if hi[operand] == 0.0 else up(hi[operand] + high)
        self.values.report(3 * (end - first))
