"""Nogoods: sets of literals that cannot all hold. A clause is the nogood of its negated literals.

Each watches two of its literals that do not hold yet (Moskewicz, Madigan, Zhao, Zhang and Malik,
"Chaff: engineering an efficient SAT solver", 2001). Here the watches of all the literals of a side
share one list, and each says at which value it acts.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import MASK, SHIFT, literal, negation
from clp.engines.learning.core.stack import Stack, Stacks, filled
from clp.engines.learning.core.trail import BY_LITERAL, BY_NOGOOD, Trail

PERMANENT: Final = 0
"""The glue of a nogood that is never deleted. That of a learnt one is its number of levels."""
GOOD_GLUE: Final = 2


@final
class Nogoods:
    """A watch is two integers: its value packed with a tag, and a literal that makes it needless.

    An even tag is twice the number of a nogood. An odd one marks a permanent nogood of two
    literals, which is only its watches; the rest of that tag is its origin.
    """

    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.watches = Stacks()
        self.literals = Stack()  # of all the nogoods; the first two of each are watched
        self.starts = Stack()  # one more than there are nogoods
        self.starts.push(0)
        self.glue = Stack()
        self.used = Stack()  # of a learnt one, the conflict that last used it; else its origin
        self.learnt: i64 = 0
        self.culprit: i64 = -1  # the origin of the last one to be violated, if it has one

    def count(self) -> i64:
        return self.glue.size

    def _watch(self, watched: i64, tag: i64, other: i64) -> None:
        watches = self.watches.own(watched & MASK)
        watches.push((watched & ~MASK) | tag)
        watches.push(negation(other))

    def add(self, literals: Stack, glue: i64, used: i64) -> i64:
        """Two or more literals, of different sides. The first two are the last to hold.

        Gives its number, or -1 if it needs none.
        """
        first, second = literals.items[0], literals.items[1]
        number: i64 = -1
        tag = ((2 * used) | 1) & MASK
        if literals.size > 2 or glue != PERMANENT:
            number = self.count()
            tag = 2 * number
            if tag > MASK:
                raise OverflowError
            for index in range(literals.size):
                self.literals.push(literals.items[index])
            self.starts.push(self.literals.size)
            self.glue.push(glue)
            self.used.push(used)
            self.learnt += 0 if glue == PERMANENT else 1
        self._watch(first, tag, second)
        self._watch(second, tag, first)
        return number

    def propagate(self, side: i64, old: i64, new: i64) -> bool:
        """The side's lower bound has risen from old to new. False is a conflict."""
        watches = self.watches.of(side)
        if watches.size == 0:
            return True
        trail, items = self.trail, watches.items
        lower = trail.lower
        trail.work += watches.size >> 2
        at: i64 = 0
        while at < watches.size:
            head = items[at]
            at += 2
            value = head >> SHIFT
            if value > new or value <= old:
                continue
            blocker = items[at - 1]
            if lower[blocker & MASK] >= blocker >> SHIFT:
                continue
            if head & 1 != 0:
                if not trail.imply(blocker, BY_LITERAL, literal(side, value)):
                    self.culprit = -1 if head & MASK == MASK else (head & MASK) >> 1
                    return False
                continue
            number = (head & MASK) >> 1
            other = self._rewatch(number, literal(side, value))
            if other == -1:
                at -= 2
                watches.size -= 2
                items[at] = items[watches.size]
                items[at + 1] = items[watches.size + 1]
                continue
            items[at - 1] = other
            if not trail.imply(other, BY_NOGOOD, number):
                is_given = self.glue.items[number] == PERMANENT
                self.culprit = self.used.items[number] if is_given else -1
                return False
        return True

    def _rewatch(self, number: i64, held: i64) -> i64:
        """Watch another literal in place of one that holds, and give -1, which is no literal. If
        there is no need or no other, give the negation of the other watched literal."""
        trail, literals = self.trail, self.literals.items
        start, end = self.starts.items[number], self.starts.items[number + 1]
        other = literals[start]
        if other == held:
            other = literals[start + 1]
            literals[start] = other
            literals[start + 1] = held
        trail.work += 6
        if trail.is_false(other):
            return negation(other)
        lower = trail.lower
        for index in range(start + 2, end):
            candidate = literals[index]
            if lower[candidate & MASK] < candidate >> SHIFT:
                literals[start + 1] = candidate
                literals[index] = held
                self._watch(candidate, 2 * number, other)
                trail.work += (index - start) >> 1
                return -1
        trail.work += (end - start) >> 1
        return negation(other)

    def explain(self, number: i64, side: i64) -> None:
        """Why it raised the side."""
        literals = self.literals.items
        for index in range(self.starts.items[number], self.starts.items[number + 1]):
            if literals[index] & MASK != side ^ 1:
                self.trail.reason.push(literals[index])

    def touch(self, number: i64, conflict: i64) -> None:
        if self.glue.items[number] != PERMANENT:
            self.used.items[number] = conflict

    def reduce(self, first: i64) -> None:
        """Delete the half of the learnt nogoods, from the first on, that was used least lately.

        Those of good glue stay (Audemard and Simon, "Predicting learnt clauses quality in modern
        SAT solvers", 2009). No event may rest on any from the first on.
        """
        glue, used = self.glue.items, self.used.items
        times = sorted([int(used[k]) for k in range(first, self.count()) if glue[k] > GOOD_GLUE])
        median: i64 = times[len(times) // 2] if times else 0
        keep = filled(self.count() - first)
        for number in range(first, self.count()):
            if (glue[number] <= GOOD_GLUE or used[number] > median) and not self._is_void(number):
                keep[number - first] = 1
        self._compact(first, keep)

    def truncate(self, first: i64) -> None:
        """Delete every nogood from the first on."""
        self._compact(first, filled(self.count() - first))

    def _is_void(self, number: i64) -> bool:
        """Whether one of its literals is false at the root."""
        for index in range(self.starts.items[number], self.starts.items[number + 1]):
            packed = self.literals.items[index]
            if self.trail.root[(packed & MASK) ^ 1] + (packed >> SHIFT) > 0:
                return True
        return False

    def _compact(self, first: i64, keep: vec[i64]) -> None:
        """`keep` becomes each one's new number, or -1."""
        literals, starts = self.literals.items, self.starts.items
        sides: set[int] = set()
        count, start = first, starts[first]
        size = start
        for number in range(first, self.count()):
            end = starts[number + 1]
            sides.add(int(literals[start] & MASK))
            sides.add(int(literals[start + 1] & MASK))
            if keep[number - first] == 0:
                keep[number - first] = -1
                self.learnt -= 0 if self.glue.items[number] == PERMANENT else 1
            else:
                for index in range(start, end):
                    literals[size] = literals[index]
                    size += 1
                self.glue.items[count] = self.glue.items[number]
                self.used.items[count] = self.used.items[number]
                keep[number - first] = count
                count += 1
                starts[count] = size
            start = end
        self.trail.work += self.literals.size - starts[first]
        self.literals.size = size
        self.glue.size = self.used.size = count
        self.starts.size = count + 1
        for side in sides:
            self._renumber(self.watches.of(side), first, keep)

    def _renumber(self, watches: Stack, first: i64, numbers: vec[i64]) -> None:
        items = watches.items
        size: i64 = 0
        for at in range(0, watches.size, 2):
            head = items[at]
            number = (head & MASK) >> 1
            if head & 1 == 0 and number >= first:
                if numbers[number - first] < 0:
                    continue
                head = (head & ~MASK) | (2 * numbers[number - first])
            items[size] = head
            items[size + 1] = items[at + 1]
            size += 2
        self.trail.work += watches.size >> 1
        watches.size = size
