"""One cycle through all nodes. Nodes are numbered from 1, and a variable names a successor.

`NoSubtour` is after Caseau and Laburthe, "Solving small TSPs with constraints" (1997).
`Reachability` is after the propagator by strongly connected components in Francis and Stuckey,
"Explaining circuit propagation" (2014), without the explanations.
Its pruning is also in Schulte and Tack, "Weakly monotonic propagators" (2009).
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from clp.fd.counting.cardinality import permutation_flow
from clp.fd.counting.components import Vertex, find_components
from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint, V, W
from clp.kernel.store import (
    CHEAP,
    COSTLY,
    ENTAILED,
    FAILED,
    NOT_AT_FIXPOINT,
    Propagator,
    Status,
    Store,
)
from clp.kernel.trail import Cell
from clp.kernel.variable import DOMAIN, FIXED

EDGE_BYTES: Final = 24


@final
class _Stop:
    """A node. If it starts or ends a path of fixed edges, `far_end` is the other end's number."""

    def __init__(self, number: int, successor: IntVar) -> None:
        self.successor = successor
        self.far_end = Cell(number)


@final
class NoSubtour(Propagator):
    """Successors differ, and no path closes before it holds every node (Caseau and Laburthe 1997).
    O(unfixed) a fixed variable. It also describes the whole constraint."""

    def __init__(self, successors: list[IntVar]) -> None:
        super().__init__(successors[0].store, CHEAP, 1 + len(successors) // 4)
        self.successors = successors
        self.stops = [_Stop(index + 1, x) for index, x in enumerate(successors)]
        self.pool = self.stops.copy()  # the ends of paths come before `live`
        self.live = Cell(len(successors))

    def subscribe(self) -> None:
        for successor in self.successors:
            successor.watch(FIXED, self)

    def propagate(self) -> Status:
        pool = self.pool
        live: i64 = self.live.value
        index: i64 = 0
        while index < live:
            stop = pool[index]
            if not stop.successor.is_fixed():
                index += 1
                continue
            live -= 1
            pool[index] = pool[live]
            pool[live] = stop
            self.live.set(self.store.trail, live)
            if not self._join(stop, live):
                return FAILED
        return ENTAILED if live == 0 else NOT_AT_FIXPOINT

    def _join(self, stop: _Stop, paths: i64) -> bool:
        """Append the path that starts at its successor to the path that ends at the stop."""
        entered = stop.successor.min
        index: i64 = 0
        while index < paths:
            if not self.pool[index].successor.remove(entered):
                return False
            index += 1
        stops, trail = self.stops, self.store.trail
        start = stop.far_end.value
        end = stops[entered - 1].far_end.value
        stops[start - 1].far_end.set(trail, end)
        stops[end - 1].far_end.set(trail, start)
        return paths < 2 or stops[end - 1].successor.remove(start)

    def degree(self) -> int:
        return len(self.successors) - 1

    def describe(self) -> list[Constraint[IntVar]]:
        return [Circuit(self.successors)]


@final
class _Node:
    def __init__(self, number: int, successor: IntVar) -> None:
        self.number = number
        self.successor = successor
        self.vertex = Vertex()
        self.subtree: i64 = 0


@final
class Reachability(Propagator):
    """The graph is strongly connected, and edges that its depth-first tree rules out are removed
    (Schulte and Tack 2009; Francis and Stuckey 2014). O(edges).

    Number the subtrees of the root from 1 as they are found, and call the root 0. No edge leads
    from a subtree to a later one, so a circuit enters the last and leaves each for the one before.
    """

    def __init__(self, successors: list[IntVar]) -> None:
        super().__init__(successors[0].store, COSTLY, 1 + len(successors) ** 2 // 16)
        self.nodes = [_Node(index + 1, x) for index, x in enumerate(successors)]
        self.vertices = [node.vertex for node in self.nodes]
        self.preorder = self.nodes.copy()

    def subscribe(self) -> None:
        for node in self.nodes:
            node.successor.watch(DOMAIN, self)

    def describe(self) -> list[Constraint[IntVar]]:
        return []

    def degree(self) -> int:
        return 0

    def propagate(self) -> Status:
        root = self.nodes[0]
        for node in self.nodes:
            x, vertex = node.successor, node.vertex
            if root.successor.is_fixed():  # a fixed root would have only one subtree
                root = node
            vertex.degree = 0
            value = x.min
            while value <= x.max:
                vertex.link(self.vertices[value - 1])
                value = x.after(value)
        if find_components(self.vertices, root.vertex) > 1:
            return FAILED
        for node in self.nodes:
            self.preorder[node.vertex.order] = node
        subtrees: i64 = 0
        for node in self.preorder:
            if node.vertex.parent is root.vertex:
                subtrees += 1
            node.subtree = subtrees
        if not self._avoid_pockets() or (subtrees > 1 and not self._chain(root, subtrees)):
            return FAILED
        return NOT_AT_FIXPOINT

    def _avoid_pockets(self) -> bool:
        """If the only way out of a first child's subtree is to its parent, then entering it from
        the parent closes a cycle without the root."""
        for node in self.nodes:
            vertex = node.vertex
            parent = vertex.parent
            if parent is None or parent.order == 0 or vertex.order != parent.order + 1:
                continue
            entrance = self.preorder[parent.order].successor
            if vertex.low == parent.order and not entrance.remove(node.number):
                return False
        return True

    def _chain(self, root: _Node, subtrees: i64) -> bool:
        """Keep the edges that descend one subtree at a time, and fix one that has no rival."""
        exits: i64 = 0
        leaver = root
        entered = 0
        for node in self.preorder:
            before = subtrees if node is root else node.subtree - 1
            x = node.successor
            value = x.min
            while value <= x.max:
                target = self.nodes[value - 1].subtree
                if target == before:
                    exits += 1
                    leaver = node
                    entered = value
                elif target != node.subtree and not x.remove(value):
                    return False
                value = x.after(value)
            following = node.vertex.order + 1
            if following == len(self.nodes) or self.preorder[following].subtree != node.subtree:
                if exits == 0 or (exits == 1 and not leaver.successor.fix(entered)):
                    return False
                exits = 0
        return True


def post_circuit(store: Store, successors: list[IntVar]) -> bool:
    size = len(successors)
    if size < 2:
        return size == 0 or successors[0].fix(1)
    if len(set(successors)) < size:
        return False
    edges = 0
    for index, successor in enumerate(successors):
        if not (successor.within(1, size) and successor.remove(index + 1)):
            return False
        edges += successor.size()
    store.stop.limits.memory.reserve(EDGE_BYTES * edges)
    store.post(NoSubtour(successors))
    store.post(permutation_flow(successors))
    return store.post(Reachability(successors))


@final
class Circuit(Constraint[V]):
    """successors[i - 1] follows node i on one cycle through all of 1..n. A lone node is a loop."""

    def __init__(self, successors: list[V]) -> None:
        self.successors = successors

    def map(self, f: Callable[[V], W]) -> Circuit[W]:
        return Circuit([f(x) for x in self.successors])

    def post(self: Circuit[IntVar], store: Store) -> bool:
        return post_circuit(store, self.successors)

    def holds(self: Circuit[int]) -> bool:
        unvisited = set(range(1, len(self.successors) + 1))
        node = 1
        while node in unvisited:
            unvisited.remove(node)
            node = self.successors[node - 1]
        return node == 1 and not unvisited
