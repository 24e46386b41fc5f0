"""Linear constraints with unit coefficients over two or three variables."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint
from clp.kernel.store import (
    AT_FIXPOINT,
    ENTAILED,
    FAILED,
    NOT_AT_FIXPOINT,
    Propagator,
    Status,
)
from clp.kernel.trail import Entry, Reversible
from clp.kernel.variable import DOMAIN, FIXED, LOWER, UPPER

EQ: Final = "="
NE: Final = "\\="
LE: Final = "=<"


def linear(
    coefficients: list[int], variables: list[IntVar], relation: str, total: int
) -> Constraint:
    """The description of sum(coefficients * variables) relation total."""
    return Constraint("linear", [tuple(coefficients), variables, relation, total])


@final
class AtMost(Propagator):
    """x + gap <= y. Bounds consistent, O(1)."""

    def __init__(self, x: IntVar, gap: int, y: IntVar) -> None:
        super().__init__(x.store)
        self.x = x
        self.gap = gap
        self.y = y

    def subscribe(self) -> None:
        self.x.watch(LOWER, self)
        self.y.watch(UPPER, self)

    def propagate(self) -> Status:
        return precede(self.x, self.gap, self.y)

    def describe(self) -> list[Constraint]:
        if surely_precedes(self.x, self.gap, self.y):
            return []
        return [linear([1, -1], [self.x, self.y], LE, -self.gap)]


def precede(x: IntVar, gap: int, y: IntVar) -> Status:
    """Enforce x + gap <= y on the bounds."""
    if y.has_max() and not x.at_most(y.max - gap):
        return FAILED
    if x.has_min() and not y.at_least(x.min + gap):
        return FAILED
    return ENTAILED if surely_precedes(x, gap, y) else AT_FIXPOINT


def surely_precedes(x: IntVar, gap: int, y: IntVar) -> bool:
    return x.max + gap <= y.min and x.has_max() and y.has_min()


@final
class Offset(Propagator):
    """x = y + offset. Domain consistent, O(1) on bit sets."""

    def __init__(self, x: IntVar, y: IntVar, offset: int) -> None:
        super().__init__(x.store)
        self.x = x
        self.y = y
        self.offset = offset

    def subscribe(self) -> None:
        self.x.watch(DOMAIN, self)
        self.y.watch(DOMAIN, self)

    def propagate(self) -> Status:
        return equate(self.x, self.y, self.offset)

    def describe(self) -> list[Constraint]:
        return [linear([1, -1], [self.x, self.y], EQ, self.offset)]


def equate(x: IntVar, y: IntVar, offset: int) -> Status:
    """Enforce x = y + offset on the domains. Once they are fixed nothing wakes the caller again."""
    return AT_FIXPOINT if x.follow(y, offset) and y.follow(x, -offset) else FAILED


@final
class Mirror(Propagator):
    """x + y = total. Domain consistent, O(size)."""

    def __init__(self, x: IntVar, y: IntVar, total: int) -> None:
        super().__init__(x.store)
        self.x = x
        self.y = y
        self.total = total

    def subscribe(self) -> None:
        self.x.watch(DOMAIN, self)
        self.y.watch(DOMAIN, self)

    def propagate(self) -> Status:
        return _reflect(self.x, self.y, self.total)

    def describe(self) -> list[Constraint]:
        return [linear([1, 1], [self.x, self.y], EQ, self.total)]


def _reflect(x: IntVar, y: IntVar, total: int) -> Status:
    return AT_FIXPOINT if x.mirror(y, total) and y.mirror(x, total) else FAILED


@final
class Plus(Propagator):
    """x + y = z + offset, all bounded. Bounds consistent, and domain consistent once one is
    fixed. O(1) on bit sets."""

    def __init__(self, x: IntVar, y: IntVar, z: IntVar, offset: int) -> None:
        super().__init__(x.store)
        self.x = x
        self.y = y
        self.z = z
        self.offset = offset

    def subscribe(self) -> None:
        self.x.watch(DOMAIN, self)
        self.y.watch(DOMAIN, self)
        self.z.watch(DOMAIN, self)

    def propagate(self) -> Status:
        x, y, z, offset = self.x, self.y, self.z, self.offset
        if x.is_fixed():
            return equate(z, y, x.min - offset)
        if y.is_fixed():
            return equate(z, x, y.min - offset)
        if z.is_fixed():
            return _reflect(x, y, z.min + offset)
        if (
            z.within(x.min + y.min - offset, x.max + y.max - offset)
            and x.within(z.min + offset - y.max, z.max + offset - y.min)
            and y.within(z.min + offset - x.max, z.max + offset - x.min)
        ):
            return NOT_AT_FIXPOINT
        return FAILED

    def describe(self) -> list[Constraint]:
        return [linear([1, 1, -1], [self.x, self.y, self.z], EQ, self.offset)]


@final
class _Exclusion:
    """other != value + offset. Of the two that make up a disequality, one is primary."""

    def __init__(self, other: IntVar, offset: int, primary: bool, next: _Exclusion | None) -> None:
        self.other = other
        self.offset = offset
        self.primary = primary
        self.next = next


@final
class _Exclusions(Reversible):
    def __init__(self) -> None:
        self.first: _Exclusion | None = None
        self.count: i64 = 0

    def restore(self, entry: Entry) -> None:
        first = self.first
        assert first is not None
        self.first = first.next
        self.count -= 1


@final
class Apart(Propagator):
    """All the disequalities x + offset != y of one variable x, which act when it is fixed.
    Domain consistent, O(1) each."""

    def __init__(self, x: IntVar) -> None:
        super().__init__(x.store)
        self.x = x
        self.exclusions = _Exclusions()

    def subscribe(self) -> None:
        self.x.watch(FIXED, self)

    def add(self, other: IntVar, offset: int, primary: bool) -> None:
        exclusions = self.exclusions
        trail = self.store.trail
        if self.born < trail.boundary:
            trail.push(exclusions, self.born)
        exclusions.first = _Exclusion(other, offset, primary, exclusions.first)
        exclusions.count += 1
        self.work = 1 + (exclusions.count >> 3)

    def propagate(self) -> Status:
        if not self.x.is_fixed():
            return AT_FIXPOINT
        value = self.x.min
        exclusion = self.exclusions.first
        while exclusion is not None:
            if not exclusion.other.remove(value + exclusion.offset):
                return FAILED
            exclusion = exclusion.next
        return AT_FIXPOINT

    def excludes(self, other: IntVar) -> bool:
        """Whether x != other is among them."""
        return any(each.other is other and each.offset == 0 for each in self._live())

    def degree(self) -> int:
        return int(self.exclusions.count)

    def describe(self) -> list[Constraint]:
        live = [each for each in self._live() if each.primary]
        return [linear([1, -1], [self.x, each.other], NE, -each.offset) for each in live]

    def neighbours(self) -> list[Reversible]:
        return [each.other for each in self._live()]

    def _live(self) -> list[_Exclusion]:
        live: list[_Exclusion] = []
        exclusion = self.exclusions.first
        while exclusion is not None:
            if exclusion.other.meets(self.x, exclusion.offset):
                live.append(exclusion)
            exclusion = exclusion.next
        live.reverse()
        return live


_LOOK_BACK: Final = 8


def _apart(x: IntVar) -> Apart:
    """The variable's Apart if it is among its newest subscribers, or else a new one."""
    watch = x.on_fixed
    for _ in range(_LOOK_BACK):
        if watch is None:
            break
        propagator = watch.propagator
        if isinstance(propagator, Apart):
            return propagator
        watch = watch.next
    apart = Apart(x)
    x.store.begin_use()
    apart.subscribe()
    return apart


def post_apart(x: IntVar, y: IntVar, offset: int) -> bool:
    """x != y + offset, for two different variables that are not fixed."""
    _apart(x).add(y, -offset, True)
    _apart(y).add(x, offset, False)
    return True
