"""All the constraints x + gap <= y, each under a condition, as the edges of one graph."""

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from clp.engines.learning.core.literals import MASK, SHIFT, TRUE, negation
from clp.engines.learning.core.propagator import CHEAP, Network, Propagator
from clp.engines.learning.core.stack import Stack, Stacks


@final
class Differences(Propagator):
    """An edge raises its head to its tail plus its gap, or else makes its condition false.

    Edges come in pairs, the second for the upper bounds. An event's data is its edge, or the
    complement of that if it is about the condition.
    """

    def __init__(self, network: Network) -> None:
        super().__init__(network, CHEAP)
        self.is_brief = True
        self.tails = Stack()
        self.heads = Stack()
        self.gaps = Stack()
        self.conditions = Stack()
        self.origins = Stack()
        self.leaving = Stacks()  # by tail, four integers an edge: condition, head, gap, number
        self.guarded = Stacks()  # by the side of their condition
        self.has_run: i64 = 0  # the edges before this

    def _subscribe(self, side: i64) -> None:
        if self.leaving.of(side) is self.leaving.empty:
            self.leaving.own(side)
            self.network.subscribers.own(side).push((side << SHIFT) | self.number)

    def add(self, x: i64, gap: i64, y: i64, condition: i64) -> None:
        """Above the root, it must be taken back by `truncate` before backtracking goes on."""
        self.trail.work += 40 if condition == TRUE else 400
        self._add_edge(x, gap, y, condition)
        self._add_edge(y ^ 1, gap, x ^ 1, condition)
        self.schedule()

    def _add_edge(self, tail: i64, gap: i64, head: i64, condition: i64) -> None:
        edge = self.tails.size
        self.tails.push(tail)
        self.heads.push(head)
        self.gaps.push(gap)
        self.conditions.push(condition)
        self.origins.push(self.network.origin)
        self._subscribe(tail)
        leaving = self.leaving.of(tail)
        leaving.push(condition)
        leaving.push(head)
        leaving.push(gap)
        leaving.push(edge)
        if condition != TRUE:
            self._subscribe(condition & MASK)
            self.guarded.own(condition & MASK).push(edge)

    def truncate(self, count: i64) -> None:
        """Delete the newest edges, which have no condition, down to that many."""
        while self.tails.size > count:
            self.leaving.of(self.tails.pop()).size -= 4
        self.heads.size = self.gaps.size = self.conditions.size = self.origins.size = count
        self.has_run = min(self.has_run, count)

    def propagate(self) -> bool:
        while self.has_run < self.tails.size:
            self.has_run += 1
            if not self._relax(self.has_run - 1):
                return False
        return True

    def _relax(self, edge: i64) -> bool:
        trail, condition, head = self.trail, self.conditions.items[edge], self.heads.items[edge]
        value = trail.lower[self.tails.items[edge]] + self.gaps.items[edge]
        trail.work += 3
        if trail.holds(condition):
            return trail.raise_lower(head, value, self.number, edge)
        return value <= trail.upper(head) or trail.imply(negation(condition), self.number, ~edge)

    def notify(self, tag: i64, old: i64, new: i64) -> bool:
        trail = self.trail
        guarded = self.guarded.of(tag)
        for index in range(guarded.size):
            edge = guarded.items[index]
            if old < self.conditions.items[edge] >> SHIFT <= new and not self._relax(edge):
                return False
        leaving = self.leaving.of(tag)
        if leaving.size == 0 or new < trail.lower[tag]:  # a later event will do it
            return True
        items, lower = leaving.items, trail.lower
        trail.work += leaving.size >> 2
        for at in range(0, leaving.size, 4):
            head = items[at + 1]
            value = new + items[at + 2]
            if value <= lower[head]:
                continue
            condition = items[at]
            if lower[condition & MASK] >= condition >> SHIFT:
                if not trail.raise_lower(head, value, self.number, items[at + 3]):
                    return False
            elif value + lower[head ^ 1] > 0:
                trail.imply(negation(condition), self.number, ~items[at + 3])
        return True

    def explain(self, side: i64, value: i64, data: i64, position: i64) -> None:
        trail = self.trail
        if data >= 0:
            trail.because_of(self.conditions.items[data])
            trail.because(self.tails.items[data], value - self.gaps.items[data])
            return
        opposite = self.heads.items[~data] ^ 1
        bound = trail.lower_at(opposite, position)
        trail.because(opposite, bound)
        trail.because(self.tails.items[~data], 1 - bound - self.gaps.items[~data])

    def driver(self, side: i64, data: i64) -> i64:
        return self.tails.items[data] if data >= 0 else -1

    def explain_gap(self, side: i64, data: i64, driver: i64) -> i64:
        self.trail.because_of(self.conditions.items[data])
        return self.gaps.items[data]

    def origin_of(self, data: i64) -> i64:
        return self.origins.items[data if data >= 0 else ~data]
