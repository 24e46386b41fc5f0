"""No cycle closes before it holds every node.

This is the `prevent` rule of Francis and Stuckey, "Explaining circuit propagation" (2014),
explained by the arcs of the path.
"""

from __future__ import annotations

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import MASK, SHIFT, negation
from clp.engines.learning.core.propagator import CHEAP, Network, Propagator
from clp.engines.learning.core.stack import filled


@final
class NoSubtour(Propagator):
    """arcs[i * size + j] says that j follows i. O(1) an arc.

    Others must keep each node to one arc in and one arc out. It passes over a second arc, which
    they may not have met yet.
    """

    def __init__(self, network: Network, size: i64, arcs: vec[i64]) -> None:
        super().__init__(network, CHEAP)
        trail = network.trail
        self.size = size
        self.arcs = arcs
        self.has_run = False
        self.successor = filled(size)  # right for the nodes whose arc holds
        # Cells, by node: if it ends a path, the path's other end and its number of nodes.
        self.far_end = vec[i64]([trail.new_cell(node) for node in range(size)])
        self.length = vec[i64]([trail.new_cell(1) for _ in range(size)])
        # And whether an arc out of it has been joined, and one into it.
        self.is_left = vec[i64]([trail.new_cell(0) for _ in range(size)])
        self.is_entered = vec[i64]([trail.new_cell(0) for _ in range(size)])
        for arc in range(len(arcs)):
            self.watch(arcs[arc] & MASK, arc)

    def _join(self, arc: i64) -> bool:
        trail, size = self.trail, self.size
        tail, head = arc // size, arc % size
        cells = trail.cells.items
        if cells[self.is_left[tail]] != 0 or cells[self.is_entered[head]] != 0:
            return True
        trail.set_cell(self.is_left[tail], 1)
        trail.set_cell(self.is_entered[head], 1)
        first, last = cells[self.far_end[tail]], cells[self.far_end[head]]
        self.successor[tail] = head
        if first == head:
            return True  # it closes the whole circuit, since a shorter one was forbidden
        length = cells[self.length[tail]] + cells[self.length[head]]
        trail.set_cell(self.far_end[first], last)
        trail.set_cell(self.far_end[last], first)
        trail.set_cell(self.length[first], length)
        trail.set_cell(self.length[last], length)
        closing = last * size + first
        return length == size or trail.imply(negation(self.arcs[closing]), self.number, closing)

    def notify(self, tag: i64, old: i64, new: i64) -> bool:
        return not (self.has_run and old < self.arcs[tag] >> SHIFT <= new) or self._join(tag)

    def propagate(self) -> bool:
        self.has_run = True
        held = [arc for arc in range(len(self.arcs)) if self.trail.holds(self.arcs[arc])]
        return all(self._join(arc) for arc in held)

    def explain(self, side: i64, value: i64, data: i64, position: i64) -> None:
        last, node = data // self.size, data % self.size
        while node != last:
            self.trail.because_of(self.arcs[node * self.size + self.successor[node]])
            node = self.successor[node]
