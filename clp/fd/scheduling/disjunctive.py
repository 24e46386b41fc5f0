"""Tasks that run one at a time."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import final

from clp.fd.scheduling.disjunctive_filter import DisjunctiveFilter
from clp.fd.variable import IntVar, all_fixed
from clp.kernel.constraint import Constraint, V, W
from clp.kernel.store import COSTLY, ENTAILED, FAILED, NOT_AT_FIXPOINT, Propagator, Status, Store
from clp.kernel.variable import BOUNDS


def may_precede(start: IntVar, length: IntVar, other: IntVar, gap: int = 0) -> bool:
    """Whether the bounds allow start + length + gap <= other."""
    if start is other:
        return length.min + gap == 0
    return start.min + length.min + gap <= other.max or not (start.has_min() and other.has_max())


def precede(start: IntVar, length: IntVar, other: IntVar, gap: int = 0) -> bool:
    """Prune the bounds to start + length + gap <= other."""
    if start is other:
        return length.at_most(-gap)
    if start.has_min() and not other.at_least(start.min + length.min + gap):
        return False
    if not other.has_max():
        return True
    if not start.at_most(other.max - length.min - gap):
        return False
    return not start.has_min() or length.at_most(other.max - start.min - gap)


@final
class SerializedPropagator(Propagator):
    """Of any two tasks, one ends by the start of the other. By DisjunctiveFilter, O(n^2)."""

    def __init__(self, store: Store, starts: list[IntVar], durations: list[IntVar]) -> None:
        super().__init__(store, COSTLY, 1 + len(starts) * (len(starts) + 8) // 8)
        self.starts = starts
        self.durations = durations
        self.disjunctive = DisjunctiveFilter(starts, durations)
        self.elastic = [duration for duration in durations if not duration.is_fixed()]

    def subscribe(self) -> None:
        for start in self.starts:
            start.watch(BOUNDS, self)
        for duration in self.elastic:
            duration.watch(BOUNDS, self)

    def propagate(self) -> Status:
        rigid = all_fixed(self.elastic)
        self.disjunctive.load()
        if not self.disjunctive.filter():
            return FAILED
        if rigid:
            return ENTAILED if self.disjunctive.was_apart() else NOT_AT_FIXPOINT
        return NOT_AT_FIXPOINT if self._cap_durations() else FAILED

    def _cap_durations(self) -> bool:
        starts, durations = self.starts, self.durations
        for i, duration in enumerate(durations):
            if duration.is_fixed():
                continue
            start = starts[i]
            for j, other in enumerate(starts):
                if i != j and not may_precede(other, durations[j], start):
                    if not precede(start, duration, other):
                        return False
        return True

    def describe(self) -> list[Constraint[IntVar]]:
        return [Serialized(self.starts, self.durations)]


def post_serialized(store: Store, starts: list[IntVar], durations: list[IntVar]) -> bool:
    if not all(duration.at_least(0) for duration in durations):
        return False
    lasting = [start for i, start in enumerate(starts) if durations[i].min > 0]
    if len(set(lasting)) < len(lasting):
        return False
    return len(starts) < 2 or store.post(SerializedPropagator(store, starts, durations))


@final
class Serialized(Constraint[V]):
    """Task i starts at starts[i] and lasts durations[i] >= 0. Of any two, one ends by the start of
    the other, so a task of duration 0 may touch another but not lie strictly inside it."""

    def __init__(self, starts: list[V], durations: list[V]) -> None:
        self.starts = starts
        self.durations = durations

    def map(self, f: Callable[[V], W]) -> Serialized[W]:
        return Serialized([f(x) for x in self.starts], [f(x) for x in self.durations])

    def post(self: Serialized[IntVar], store: Store) -> bool:
        return post_serialized(store, self.starts, self.durations)

    def holds(self: Serialized[int]) -> bool:
        tasks = sorted(zip(self.starts, self.durations, strict=True))
        return min([0, *self.durations]) == 0 and all(
            a[0] + a[1] <= b[0] for a, b in pairwise(tasks)
        )
