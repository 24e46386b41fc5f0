"""Which undecided literal took most part in recent conflicts.

This is Chaff's VSIDS with MiniSat's decay (Een and Sorensson, "An extensible SAT-solver", 2003).
The bounds of an integer compete one by one, as if each had a Boolean. They get their slots when the
variable first meets a conflict, and in a wide domain neighbours share one.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import extend, vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import MASK, SHIFT, TRUE, negation
from clp.engines.learning.core.stack import Stack, filled, grown
from clp.engines.learning.core.trail import Trail

MAX_SLOTS: Final = 256
DECAY: Final = 0.95
OUTSIDE: Final = -1
PARKED: Final = -2
UNUSED: Final = -3


@final
class Activity:
    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.increment = 1.0
        # By variable.
        self.first_slot = vec[i64]()  # or -1
        self.origin = vec[i64]()
        self.shift = vec[i64]()
        self.is_passive = vec[i64]()  # 1 if its literals are not to be decided
        # By slot.
        self.slots: i64 = 0
        self.score = vec[float]()
        self.literal = vec[i64]()  # the last that was bumped, on the variable's first side
        self.place = vec[i64]()  # in the heap, or one of the three states
        self.next_parked = vec[i64]()

        self.heap = Stack()
        self.in_use = Stack()
        # A slot whose literal is decided waits with the level that decided it.
        self.parked = vec[i64]()

    def _make_room(self) -> None:
        count = self.trail.variables
        self.first_slot = grown(self.first_slot, count, -1)
        self.origin = grown(self.origin, count)
        self.shift = grown(self.shift, count)
        self.is_passive = grown(self.is_passive, count)

    def set_passive(self, side: i64, is_passive: bool) -> None:
        self._make_room()
        self.is_passive[side >> 1] = 1 if is_passive else 0

    def _allot(self, variable: i64) -> None:
        root = self.trail.root
        origin = root[2 * variable] + 1
        span = max(-root[2 * variable + 1] - origin, 0)
        shift: i64 = 0
        while span >> shift >= MAX_SLOTS:
            shift += 1
        self.first_slot[variable] = self.slots
        self.origin[variable] = origin
        self.shift[variable] = shift
        self.slots += (span >> shift) + 1
        if self.slots > len(self.place):
            self.place = grown(self.place, self.slots, UNUSED)
            self.literal = grown(self.literal, self.slots)
            self.next_parked = grown(self.next_parked, self.slots)
            self.score = extend(self.score, vec[float]([0.0] * (len(self.place) - len(self.score))))

    def bump(self, packed: i64) -> None:
        """A literal that the root leaves open."""
        if packed & 1 != 0:
            packed = negation(packed)
        variable = (packed & MASK) >> 1
        if variable >= len(self.first_slot):
            self._make_room()
        if self.is_passive[variable] != 0:
            return
        if self.first_slot[variable] < 0:
            self._allot(variable)
        offset = ((packed >> SHIFT) - self.origin[variable]) >> self.shift[variable]
        slot = self.first_slot[variable] + offset
        self.literal[slot] = packed
        self.score[slot] = self.score[slot] + self.increment
        place = self.place[slot]
        if place >= 0:
            self._rise(slot, place)
        elif place != PARKED:
            if place == UNUSED:
                self.in_use.push(slot)
            self._insert(slot)

    def score_of(self, side: i64) -> float:
        """Of a Boolean, or of an integer's first slot, in units of one recent conflict."""
        variable = side >> 1
        if variable >= len(self.first_slot) or self.first_slot[variable] < 0:
            return 0.0
        return self.score[self.first_slot[variable]] / self.increment

    def decay(self) -> None:
        self.increment /= DECAY
        if self.increment > 1e100:
            self.increment *= 1e-100
            for index in range(self.in_use.size):
                slot = self.in_use.items[index]
                self.score[slot] = self.score[slot] * 1e-100

    def reset(self) -> None:
        """Forget all conflicts."""
        while self.in_use.size > 0:
            slot = self.in_use.pop()
            self.score[slot] = 0.0
            self.place[slot] = UNUSED
        self.heap.size = 0
        self.parked = filled(0)
        self.increment = 1.0

    def most_active(self) -> i64:
        """An undecided literal, or TRUE if none has met a conflict."""
        trail = self.trail
        while self.heap.size > 0:
            slot = self.heap.items[0]
            packed = self.literal[slot]
            if trail.is_false(packed):
                packed = negation(packed)
            elif not trail.holds(packed):
                return packed
            self._remove_top()
            position = trail.position_of(packed)
            if position < 0:
                self.place[slot] = OUTSIDE
                continue
            level = trail.level_of[position]
            if level >= len(self.parked):
                self.parked = grown(self.parked, level + 1, -1)
            self.place[slot] = PARKED
            self.next_parked[slot] = self.parked[level]
            self.parked[level] = slot
        return TRUE

    def undo_to(self, level: i64) -> None:
        """Call it before the trail's."""
        for undone in range(level + 1, min(self.trail.level + 1, len(self.parked))):
            slot = self.parked[undone]
            self.parked[undone] = -1
            while slot >= 0:
                self._insert(slot)
                slot = self.next_parked[slot]

    def _insert(self, slot: i64) -> None:
        self.heap.push(slot)
        self._rise(slot, self.heap.size - 1)

    def _rise(self, slot: i64, place: i64) -> None:
        heap, score = self.heap.items, self.score[slot]
        while place > 0:
            parent = heap[(place - 1) >> 1]
            if self.score[parent] >= score:
                break
            heap[place] = parent
            self.place[parent] = place
            place = (place - 1) >> 1
        heap[place] = slot
        self.place[slot] = place

    def _remove_top(self) -> None:
        slot = self.heap.pop()
        heap, size, score = self.heap.items, self.heap.size, self.score
        self.trail.work += 16
        if size == 0:
            return
        place: i64 = 0
        while 2 * place + 1 < size:
            child = 2 * place + 1
            if child + 1 < size and score[heap[child + 1]] > score[heap[child]]:
                child += 1
            if score[heap[child]] <= score[slot]:
                break
            heap[place] = heap[child]
            self.place[heap[child]] = place
            place = child
        heap[place] = slot
        self.place[slot] = place
