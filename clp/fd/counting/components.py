"""Strongly connected components of a graph that is redrawn without allocating.

After Tarjan, "Depth-first search and linear graph algorithms" (1972). Each vertex keeps its parent
and its next edge, in place of recursion.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

UNVISITED: Final = -1
OPEN: Final = -1


@final
class Vertex:
    """Its edges lead to the first `degree` of `targets`. The search fills in the other fields."""

    def __init__(self) -> None:
        self.targets: list[Vertex] = []
        self.degree: i64 = 0
        self.parent: Vertex | None = None  # in the depth-first tree
        self.order: i64 = UNVISITED  # its place in preorder
        self.low: i64 = 0  # the least order in its component that an edge from its subtree meets
        self.component: i64 = OPEN  # the order of the component's first vertex
        self.cursor: i64 = 0
        self.below: Vertex | None = None  # on the stack of open vertices

    def link(self, target: Vertex) -> None:
        if self.degree < len(self.targets):
            self.targets[self.degree] = target
        else:
            self.targets.append(target)
        self.degree += 1

    def crosses(self) -> bool:
        """Whether it has an edge to another component."""
        index: i64 = 0
        while index < self.degree:
            if self.targets[index].component != self.component:
                return True
            index += 1
        return False


def find_components(vertices: list[Vertex], first: Vertex) -> i64:
    """Label the components, searching from `first` before any other, and count them. O(edges)."""
    for vertex in vertices:
        vertex.order = UNVISITED
        vertex.component = OPEN
        vertex.cursor = 0
    visited = _search(first, 0)
    components: i64 = 0
    for vertex in vertices:
        if vertex.order == UNVISITED:
            visited = _search(vertex, visited)
        if vertex.component == vertex.order:
            components += 1
    return components


def _search(vertex: Vertex, visited: i64) -> i64:
    """Visit all that is new from the vertex, and return how many have been visited in all."""
    vertex.parent = vertex.below = None
    vertex.order = vertex.low = visited
    visited += 1
    top: Vertex | None = vertex
    while True:
        if vertex.cursor < vertex.degree:
            target = vertex.targets[vertex.cursor]
            vertex.cursor += 1
            if target.order == UNVISITED:
                target.order = target.low = visited
                visited += 1
                target.parent = vertex
                target.below = top
                top = target
                vertex = target
            elif target.component == OPEN and target.order < vertex.low:
                vertex.low = target.order
            continue
        if vertex.low == vertex.order:
            while top is not None and top.order >= vertex.order:
                top.component = vertex.order
                top = top.below
        parent = vertex.parent
        if parent is None:
            return visited
        if vertex.low < parent.low:
            parent.low = vertex.low
        vertex = parent
