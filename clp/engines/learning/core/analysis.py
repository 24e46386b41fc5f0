"""From a conflict to the nogood that is learnt from it.

The nogood has one literal of the conflict's level, the first unique implication point (Zhang,
Madigan, Moskewicz and Malik, "Efficient conflict driven learning in a Boolean satisfiability
solver", 2001), and loses those that the others imply (Sorensson and Biere, "Minimizing learned
clauses", 2009). Unlike there, a literal may be weaker than the event that made it true, and only
that much of the event is explained.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.activity import Activity
from clp.engines.learning.core.literals import MASK, SHIFT, literal
from clp.engines.learning.core.nogoods import Nogoods
from clp.engines.learning.core.propagator import Network
from clp.engines.learning.core.stack import Stack, grown
from clp.engines.learning.core.trail import BY_LITERAL, BY_NOGOOD, BY_STORED, DECIDED

MAX_DEPTH: Final = 24
"""How far back the search for a redundant literal's support goes."""


@final
class Analysis:
    def __init__(self, network: Network, nogoods: Nogoods, activity: Activity) -> None:
        self.trail = network.trail
        self.network = network
        self.nogoods = nogoods
        self.activity = activity
        self.base: i64 = 0  # what holds up to this level is taken for granted
        self.stamp: i64 = 0  # marks are current if they equal it
        # By position.
        self.seen = vec[i64]()
        self.need = vec[i64]()  # how much of a seen event is needed
        self.judged = vec[i64]()  # the stamp if redundant, its negation if not
        self.judged_need = vec[i64]()

        self.level_seen = vec[i64]()
        self.side_seen = vec[i64]()
        self.side_place = vec[i64]()
        self.earlier = Stack()  # the seen positions below the conflict's level
        self.pending: i64 = 0  # how many at that level are not resolved
        # The results.
        self.nogood = Stack()
        self.glue: i64 = 0
        self.jump: i64 = 0

    def explain(self, side: i64, value: i64, source: i64, data: i64, position: i64) -> None:
        trail = self.trail
        if source >= 0:
            self.network.propagators[source].explain(side, value, data, position)
        elif source == BY_LITERAL:
            trail.reason.push(data)
        elif source == BY_NOGOOD:
            self.nogoods.explain(data, side)
        else:
            assert source == BY_STORED
            for index in range(trail.stored.items[data]):
                trail.reason.push(trail.stored.items[data + 1 + index])

    def explain_event(self, position: i64, value: i64) -> None:
        trail = self.trail
        side = trail.literal[position] & MASK
        self.explain(side, value, trail.source[position], trail.data[position], position)

    def explain_clash(self) -> None:
        """Write true literals that cannot all hold."""
        trail = self.trail
        side, value, source = trail.clash_side, trail.clash_value, trail.clash_source
        trail.reason.size = 0
        if source >= 0:
            value = trail.upper(side) + 1
        elif source == BY_NOGOOD:
            self.nogoods.touch(trail.clash_data, self.stamp)
        self.explain(side, value, source, trail.clash_data, trail.size)
        trail.because(side ^ 1, 1 - value)

    def _begin(self) -> None:
        trail = self.trail
        self.stamp += 1
        self.earlier.size = self.nogood.size = self.pending = 0
        if trail.size > len(self.seen):
            self.seen = grown(self.seen, trail.size)
            self.need = grown(self.need, trail.size)
            self.judged = grown(self.judged, trail.size)
            self.judged_need = grown(self.judged_need, trail.size)
        if trail.level >= len(self.level_seen):
            self.level_seen = grown(self.level_seen, trail.level + 1)
        if 2 * trail.variables > len(self.side_seen):
            self.side_seen = grown(self.side_seen, 2 * trail.variables)
            self.side_place = grown(self.side_place, 2 * trail.variables)

    def _mark_reason(self, level: i64) -> None:
        """Take in the literals that were written. Those from this level up are to be resolved."""
        trail, reason = self.trail, self.trail.reason
        trail.work += 4 + 6 * reason.size
        for index in range(reason.size):
            packed = reason.items[index]
            position = trail.position_of(packed)
            if position < 0 or trail.level_of[position] <= self.base:
                continue
            if self.seen[position] == self.stamp:
                self.need[position] = max(self.need[position], packed >> SHIFT)
                continue
            self.seen[position] = self.stamp
            self.need[position] = packed >> SHIFT
            self.activity.bump(packed)
            if trail.level_of[position] >= level:
                self.pending += 1
            else:
                self.earlier.push(position)
                self.level_seen[trail.level_of[position]] = self.stamp
        reason.size = 0

    def learn(self) -> bool:
        """From the conflict that was written, set the results. False if it holds at the base."""
        trail = self.trail
        self._begin()
        position: i64 = -1
        for index in range(trail.reason.size):
            position = max(position, trail.position_of(trail.reason.items[index]))
        if position < 0 or trail.level_of[position] <= self.base:
            trail.reason.size = 0
            return False
        level = trail.level_of[position]
        self._mark_reason(level)
        while True:
            while self.seen[position] != self.stamp:
                position -= 1
            if self.pending == 1:
                break
            if trail.source[position] == BY_NOGOOD:
                self.nogoods.touch(trail.data[position], self.stamp)
            self.explain_event(position, self.need[position])
            self._mark_reason(level)
            self.pending -= 1
            position -= 1
        self._include(position)
        for index in range(self.earlier.size):
            other = self.earlier.items[index]
            if not self._is_redundant(other, self.need[other], 0):
                self._include(other)
        self._finish()
        return True

    def _include(self, position: i64) -> None:
        """Of two literals on one side, the stronger is enough."""
        side = self.trail.literal[position] & MASK
        packed = literal(side, self.need[position])
        if self.side_seen[side] != self.stamp:
            self.side_seen[side] = self.stamp
            self.side_place[side] = self.nogood.size
            self.nogood.push(packed)
        elif packed > self.nogood.items[self.side_place[side]]:
            self.nogood.items[self.side_place[side]] = packed

    def _finish(self) -> None:
        """Count the levels, and put second the literal whose level the search jumps to."""
        trail, literals = self.trail, self.nogood.items
        self.glue = 1
        self.jump = self.base
        for index in range(1, self.nogood.size):
            level = trail.level_of[trail.position_of(literals[index])]
            if self.level_seen[level] == self.stamp:
                self.level_seen[level] = 0
                self.glue += 1
            if level > self.jump:
                self.jump = level
                literals[1], literals[index] = literals[index], literals[1]

    def _is_redundant(self, position: i64, need: i64, depth: i64) -> bool:
        """Whether seen literals from before the event imply this much of it."""
        trail = self.trail
        if self.judged[position] == -self.stamp:
            return False
        if self.judged[position] == self.stamp and self.judged_need[position] >= need:
            return True
        source = trail.source[position]
        if source == DECIDED or depth > MAX_DEPTH:
            return False
        if source >= 0 and not self.network.propagators[source].is_brief:
            return False
        start = trail.reason.size
        self.explain_event(position, need)
        end = trail.reason.size
        trail.work += 4 + 2 * (end - start)
        index = start
        while index < end and self._is_implied(trail.reason.items[index], position, depth):
            index += 1
        trail.reason.size = start
        self.judged[position] = self.stamp if index == end else -self.stamp
        self.judged_need[position] = need
        return index == end

    def _is_implied(self, packed: i64, before: i64, depth: i64) -> bool:
        trail = self.trail
        value = packed >> SHIFT
        event = trail.latest[packed & MASK]
        while event >= 0:
            if event < before and self.seen[event] == self.stamp and self.need[event] >= value:
                return True
            if trail.old[event] < value:
                break
            event = trail.previous[event]
        if event < 0 or trail.level_of[event] <= self.base:
            return True
        if self.level_seen[trail.level_of[event]] != self.stamp:
            return False
        return self._is_redundant(event, value, depth + 1)

    def decisions_behind(self, packed: i64) -> list[int]:
        """The decisions that imply a true literal."""
        trail = self.trail
        self._begin()
        trail.reason.size = 0
        trail.because_of(packed)
        self._mark_reason(0)
        decisions: list[int] = []
        position = trail.size
        while self.pending > 0:
            position -= 1
            if self.seen[position] == self.stamp:
                self.pending -= 1
                if trail.source[position] == DECIDED:
                    decisions.append(int(trail.literal[position]))
                else:
                    self.explain_event(position, self.need[position])
                    self._mark_reason(0)
        return decisions
