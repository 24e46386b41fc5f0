"""Traversals that keep a frontier of open nodes, and move between them by recomputation.

A node records its decision, so the tree stays the same whatever the brancher has learnt since.

`lds` is after Harvey and Ginsberg, "Limited discrepancy search" (1995), and `dds` after Walsh,
"Depth-bounded discrepancy search" (1997). They search again from the root for each limit; we keep
the open nodes in a heap, so that no leaf is visited twice.
"""

from __future__ import annotations

import heapq
from typing import final

from mypy_extensions import i64

from clp.search.context import EXHAUSTED, SOLVED, Context, Traversal
from clp.search.decision import Decision


@final
class Node:
    def __init__(self, parent: Node | None, decision: Decision, taken: bool, number: int) -> None:
        self.parent = parent
        self.decision = decision
        self.taken = taken
        self.parent_number = number
        self.depth: int = 0 if parent is None else parent.depth + 1
        self.discrepancies: int = (0 if parent is None else parent.discrepancies) + int(not taken)
        self.rank = 0


class Agenda:
    def add(self, first: Node, second: Node) -> None:
        """The children of a node: its decision taken, and refuted."""
        raise NotImplementedError

    def take(self, after_leaf: bool) -> Node | None:
        raise NotImplementedError

    def is_empty(self) -> bool:
        raise NotImplementedError


@final
class Ranked(Agenda):
    """Least rank first. That is the depth (bfs), the number of refutations (lds), or the depth of
    the last one (dds). Beyond the limit, new subtrees are searched depth first.
    A node with more refutations than the cap is dropped."""

    def __init__(self, kind: str, limit: int, cap: int | None = None) -> None:
        self.cap = cap
        self.kind = kind
        self.limit = limit
        self.heap: list[tuple[int, int, Node]] = []
        self.stack: list[Node] = []
        self.count = 0

    def add(self, first: Node, second: Node) -> None:
        if self.cap is not None and second.discrepancies > self.cap:
            self.stack.append(first)
            return
        if len(self.heap) >= self.limit:
            self.stack += [second, first]
            return
        second.rank = second.discrepancies if self.kind == "lds" else second.depth + 1
        if self.kind == "bfs":
            first.rank = second.rank
            self._rank(first)
        else:
            self.stack.append(first)
        self._rank(second)

    def _rank(self, node: Node) -> None:
        self.count += 1
        heapq.heappush(self.heap, (node.rank, self.count, node))

    def take(self, after_leaf: bool) -> Node | None:
        if self.stack:
            return self.stack.pop()
        return heapq.heappop(self.heap)[2] if self.heap else None

    def is_empty(self) -> bool:
        return not (self.heap or self.stack)


@final
class Interleaved(Agenda):
    """Several depth-first searches take turns, a leaf each (Meseguer, "Interleaved depth-first
    search", 1997). Here one that has nothing to do takes the highest open node."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.lanes: list[list[Node]] = [[]]
        self.turn = 0

    def add(self, first: Node, second: Node) -> None:
        self.lanes[self.turn] += [second, first]

    def take(self, after_leaf: bool) -> Node | None:
        if after_leaf:
            self.turn = (self.turn + 1) % self.count
            if self.turn == len(self.lanes):
                self.lanes.append([])
        if self.lanes[self.turn]:
            return self.lanes[self.turn].pop()
        busy = [lane for lane in self.lanes if lane]
        return min(busy, key=lambda lane: lane[0].depth).pop(0) if busy else None

    def is_empty(self) -> bool:
        return not any(self.lanes)


@final
class Frontier(Traversal):
    def __init__(self, context: Context, agenda: Agenda) -> None:
        self.context = context
        self.agenda = agenda
        self.path: list[Node] = []
        self.marks: list[tuple[i64, i64]] = []  # the state before each node of the path
        self.started = False

    def has_more(self) -> bool:
        return not self.agenda.is_empty()

    def advance(self) -> i64:
        context = self.context
        alive = not self.started and context.enter_root()
        self.started = True
        node: Node | None = None
        while True:
            if alive:
                decision = context.brancher.choose()
                if decision is None:
                    context.store.solutions += 1
                    return SOLVED
                number = context.node
                self.agenda.add(
                    Node(node, decision, True, number), Node(node, decision, False, number)
                )
            node = self.agenda.take(not alive)
            if node is None:
                return EXHAUSTED
            alive = self._go_to(node)

    def _go_to(self, target: Node) -> bool:
        context, path = self.context, self.path
        way = [target]
        node = target.parent
        while node is not None and not (node.depth < len(path) and path[node.depth] is node):
            way.append(node)
            node = node.parent
        self._leave(way[-1].depth)
        for step in reversed(way):
            path.append(step)
            self.marks.append(context.store.mark())
            if step is target:
                alive = context.enter(step.parent_number, step.decision, step.taken)
            else:
                alive = context.reenter(step.decision, step.taken)
            if not alive:
                self._leave(step.depth)
                return False
        return True

    def _leave(self, depth: int) -> None:
        if depth < len(self.path):
            self.context.store.back_to(self.marks[depth])
            del self.path[depth:]
            del self.marks[depth:]
