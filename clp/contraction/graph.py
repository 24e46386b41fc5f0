"""Constraints as one graph of expressions, in which equal parts are one node."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from clp.contraction.curves import Curve
from clp.interval.operations import Operation
from clp.simplex.sparse import Matrix, floats

VARIABLE: Final = 0
SUM: Final = 1
PRODUCT: Final = 2
QUOTIENT: Final = 3
CURVE: Final = 4
PAIR: Final = 5
"""Any other operation of two operands."""

DEFINITION: Final = 0
"""When minimising, this row is an expression minus the objective, a variable of no other row."""


@final
class Graph:
    """The first `width` nodes are the variables, and every node comes after its operands.

    Line k of `operands` has those of node k. For a sum it also has their coefficients, which like
    its constant are the doubles nearest to the true ones. A *row* is a constraint: its root is a
    sum that is 0, or at most 0.
    """

    def __init__(self, width: i64) -> None:
        self.width = width
        self.size: i64 = 0
        self.kind = vec[i64]()
        self.left = vec[i64]()
        self.right = vec[i64]()
        self.constant = floats(0)
        self.operands = Matrix()
        self.users = Matrix()
        self.curves: list[Curve] = []  # a curve's `right` is its place here
        self.pairs: dict[int, Operation] = {}
        self.roots = vec[i64]()
        self.is_equation: list[bool] = []
        self.members = Matrix()  # for each row the nodes under its root, from the top down
        for _ in range(width):
            self.add(VARIABLE, [], [], 0.0)

    def add(self, kind: i64, operands: list[int], scales: list[float], constant: float) -> int:
        self.kind = append(self.kind, kind)
        self.left = append(self.left, i64(operands[0] if operands else 0))
        self.right = append(self.right, i64(operands[-1] if operands else 0))
        self.constant = append(self.constant, constant)
        for place in range(len(operands)):
            self.operands.entries.add(operands[place], scales[place] if scales else 1.0)
        self.operands.end_line()
        self.size += 1
        return self.size - 1

    def add_curve(self, curve: Curve, operand: int) -> int:
        node = self.add(CURVE, [operand], [], 0.0)
        self.right[node] = len(self.curves)
        self.curves.append(curve)
        return node

    def add_row(self, root: int, is_equation: bool) -> None:
        self.roots = append(self.roots, i64(root))
        self.is_equation.append(is_equation)
        found, seen = [root], {root}
        for node in found:  # grows while we go
            for place in range(self.operands.start[node], self.operands.start[node + 1]):
                operand = int(self.operands.entries.index[place])
                if operand not in seen:
                    seen.add(operand)
                    found.append(operand)
        for node in sorted(found, reverse=True):
            self.members.entries.add(node, 0.0)
        self.members.end_line()

    def finish(self) -> None:
        self.users = self.operands.transposed(self.size)

    def curve(self, node: i64) -> Curve:
        return self.curves[self.right[node]]
