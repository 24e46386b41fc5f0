"""Literals for which task is next on a machine, where its setups depend on more than the order."""

from __future__ import annotations

from typing import Final, final

from clp.engines.learning.core.literals import FALSE, TRUE, negation
from clp.engines.learning.encoding.builder import Builder, View
from clp.engines.learning.encoding.linear import at_most
from clp.fd.scheduling.setups import Setups

MAX_SHORTCUTS: Final = 20_000
"""How many clauses a machine gets that keep a short task out from between neighbours."""


@final
class Neighbours:
    """before[i][j] says that both tasks are present, and i is earlier. arcs[i][j] says that j is
    next after i. The last row and column stand for the machine's opening and closing.

    The order has no cycles and the arcs agree with it, so they form a single path.
    """

    def __init__(self, b: Builder, before: list[list[int]], presences: list[int]) -> None:
        count = len(before)
        self.b = b
        self.before = before
        self.presences = presences
        self.arcs = [[self._arc(each) for each in [*before[i], presences[i]]] for i in range(count)]
        self.arcs.append([*[self._arc(each) for each in presences], b.new_literal()])
        for i, presence in enumerate([*presences, TRUE]):
            for arcs in [self.arcs[i], [row[i] for row in self.arcs]]:
                b.clause([negation(presence), *arcs])
                b.at_most_one(arcs)
        for i in range(count):
            b.learner.poll()
            for j in range(count):
                b.clause([negation(before[i][j]), negation(self.arcs[count][j])])
                b.clause([negation(before[i][j]), negation(self.arcs[i][count])])

    def _arc(self, condition: int) -> int:
        if self.b.trail.is_false(condition):
            return FALSE
        arc = self.b.new_literal()
        self.b.clause([negation(arc), condition])
        return arc

    def set_up(
        self, starts: list[View], ends: list[View], setups: Setups, gaps: list[list[int]]
    ) -> None:
        """The order already keeps the tasks `gaps` apart."""
        for i, row in enumerate(setups):
            self.b.learner.poll()
            for j, setup in enumerate(row):
                if i != j and setup > gaps[i][j]:
                    at_most(self.b, [(1, ends[i]), (-1, starts[j])], -setup, self.arcs[i][j])

    def bar_shortcuts(self, lengths: list[int], setups: Setups, gaps: list[list[int]]) -> None:
        """No task lies between neighbours. It is implied, but seen late if the task would fit."""
        before, left = self.before, MAX_SHORTCUTS
        for i, row in enumerate(setups):
            for j, setup in enumerate(row):
                if left > 0 and setup > gaps[i][j] and self.arcs[i][j] != FALSE:
                    self.b.learner.poll()
                    for k, length in enumerate(lengths):
                        if k != i and k != j and gaps[i][k] + length + gaps[k][j] <= setup:
                            literals = [self.arcs[i][j], before[i][k], before[k][j]]
                            self.b.clause([negation(each) for each in literals])
                            left -= 1

    def entry(self, task: int, starts: list[View]) -> int:
        """A decision that appends a present task to the path so far; TRUE if there is none.

        It is the arc from the latest task that is known to be before it. If another is next after
        that one, it is that the task comes after this other too.
        """
        b, count = self.b, len(starts)
        latest = count
        for i in range(count):
            if b.trail.holds(self.before[i][task]):
                if latest == count or b.low(starts[i]) > b.low(starts[latest]):
                    latest = i
        b.trail.work += 2 * count
        packed = self.arcs[latest][task]
        for i in range(count):
            if i != task and b.trail.holds(self.arcs[latest][i]):
                packed = self.before[i][task]
        return TRUE if b.trail.holds(packed) or b.trail.is_false(packed) else packed
