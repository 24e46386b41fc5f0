"""Tasks that run one at a time, if they run at all, with setup times between neighbours.

Overload checking for optional tasks is after Vilím, Barták and Čepek, "Extension of O(n log n)
filtering algorithms for the unary resource constraint to optional activities" (2005), with sweeps
in place of their trees.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import final

from clp.fd.scheduling.disjunctive import may_precede, post_serialized, precede
from clp.fd.scheduling.disjunctive_filter import DisjunctiveFilter, TaskBounds
from clp.fd.scheduling.setups import Setups, least_gaps, least_rest, overrun
from clp.fd.variable import IntVar, constant
from clp.kernel.constraint import Constraint, V, W
from clp.kernel.stop import poll_limits
from clp.kernel.store import COSTLY, ENTAILED, FAILED, NOT_AT_FIXPOINT, Propagator, Status, Store
from clp.kernel.variable import BOUNDS, DOMAIN


@final
class SequencedPropagator(Propagator):
    """The present tasks get DisjunctiveFilter, and the gaps between pairs. An undecided task keeps
    its bounds, and becomes absent once it has no room among them.

    O(n^2), and O(n) more for each pair whose setup a task between them would shorten.
    """

    def __init__(
        self,
        store: Store,
        starts: list[IntVar],
        durations: list[IntVar],
        presences: list[IntVar],
        setups: Setups,
    ) -> None:
        super().__init__(store, COSTLY, 1 + len(starts) * (len(starts) + 8) // 8)
        self.starts = starts
        self.durations = durations
        self.presences = presences
        self.setups = setups
        self.gaps = least_gaps(setups, [duration.min for duration in durations])
        spans = [
            constant(store, each.min + least_rest(self.gaps, i)) if each.is_fixed() else each
            for i, each in enumerate(durations)
        ]
        self.disjunctive = DisjunctiveFilter(starts, spans)

    def subscribe(self) -> None:
        for i, start in enumerate(self.starts):
            start.watch(BOUNDS if self.presences[i].is_fixed() else DOMAIN, self)
        for variable in self.durations + self.presences:
            if not variable.is_fixed():
                variable.watch(BOUNDS, self)

    def propagate(self) -> Status:
        present: list[int] = []
        undecided: list[int] = []
        settled = True
        for i, presence in enumerate(self.presences):
            self.disjunctive.include(i, presence.min == 1)
            if presence.min == 1:
                present.append(i)
                settled = settled and self.starts[i].is_fixed() and self.durations[i].is_fixed()
            elif presence.max == 1:
                undecided.append(i)
        if not undecided and (settled or len(present) < 2):
            return ENTAILED if self._overrun() == 0 else FAILED
        self.disjunctive.load()
        if not (self.disjunctive.filter() and self._order_pairs(present)):
            return FAILED
        for i in undecided:
            if not self._has_room(i, present) and not self.presences[i].fix(0):
                return FAILED
        return NOT_AT_FIXPOINT if not undecided or self._drop_overloads() else FAILED

    def _overrun(self) -> int:
        return overrun(
            [x.min for x in self.starts],
            [x.min for x in self.durations],
            [x.min for x in self.presences],
            self.setups,
        )

    def _may_precede(self, i: int, j: int) -> bool:
        return may_precede(self.starts[i], self.durations[i], self.starts[j], self.gaps[i][j])

    def _precede(self, i: int, j: int, gap: int) -> bool:
        return precede(self.starts[i], self.durations[i], self.starts[j], gap)

    def _order_pairs(self, present: list[int]) -> bool:
        for i in present:
            poll_limits(len(present) >> 2)
            for j in present:
                if i != j and not self._may_precede(j, i):
                    if not self._precede(i, j, self.gaps[i][j]):
                        return False
                    if self.setups and self.setups[i][j] > self.gaps[i][j]:
                        if not self._set_up(i, j):
                            return False
        return True

    def _set_up(self, i: int, j: int) -> bool:
        """Task j is later than task i. It waits for their setup, or another task lies between."""
        first, length, second = self.starts[i], self.durations[i], self.starts[j]
        setup, gaps = self.setups[i][j], self.gaps
        if first.has_max() and length.has_max() and second.has_min():
            if first.max + length.max + setup <= second.min:
                return True
        poll_limits(len(gaps) >> 2)
        least = setup
        shortcuts = 0
        shortcut = 0
        for k, presence in enumerate(self.presences):
            detour = gaps[i][k] + self.durations[k].min + gaps[k][j]
            if detour < setup and k != i and k != j and presence.max == 1:
                if self._may_precede(i, k) and self._may_precede(k, j):
                    if may_precede(first, length, second, detour):
                        least = min(least, detour)
                        shortcuts += 1
                        shortcut = k
        if shortcuts == 1 and not may_precede(first, length, second, setup):
            return (
                self.presences[shortcut].fix(1)
                and self._precede(i, shortcut, gaps[i][shortcut])
                and self._precede(shortcut, j, gaps[shortcut][j])
            )
        return self._precede(i, j, least)

    def _has_room(self, i: int, present: list[int]) -> bool:
        """Whether some start of the task is before or after each of the present ones."""
        start, length, gaps = self.starts[i], self.durations[i].min, self.gaps
        for j in present:
            if not (self._may_precede(i, j) or self._may_precede(j, i)):
                return False
        if not start.is_bounded():
            return True
        time = start.min
        has_moved = True
        while has_moved:
            poll_limits(len(present) >> 2)
            has_moved = False
            for j in present:
                other = self.starts[j]
                if other.is_bounded() and time + length + gaps[i][j] > other.max:
                    ready = other.min + self.durations[j].min + gaps[j][i]
                    if ready > start.max:
                        return False
                    if ready > time:
                        time = start.after(ready - 1)
                        has_moved = True
        return True

    def _drop_overloads(self) -> bool:
        """An undecided task is absent if, with it, the tasks due by some time are not done by then.

        It reads the windows as the filter has loaded and sorted them.
        """
        windows = [
            window
            for window in self.disjunctive.forward.by_est
            if self.presences[window.index].max == 1
        ]
        for window in windows:
            poll_limits(len(windows) >> 2)
            if not self._drop_by(windows, window.lct):
                return False
        return True

    def _drop_by(self, windows: list[TaskBounds], deadline: int) -> bool:
        remaining = 0
        for window in windows:
            if window.present and window.lct <= deadline:
                remaining += window.length
        end = windows[0].est
        for window in windows:
            if window.lct <= deadline:
                finish = max(window.est, end) + window.length
                if window.present:
                    end = finish
                    remaining -= window.length
                elif finish + remaining > deadline and not self.presences[window.index].fix(0):
                    return False
        return True

    def describe(self) -> list[Constraint[IntVar]]:
        return [Sequenced(self.starts, self.durations, self.presences, self.setups)]


def post_sequenced(
    store: Store,
    starts: list[IntVar],
    durations: list[IntVar],
    presences: list[IntVar],
    setups: Setups,
) -> bool:
    if not (all(x.at_least(0) for x in durations) and all(x.within(0, 1) for x in presences)):
        return False
    kept = [i for i, presence in enumerate(presences) if presence.max == 1]
    starts, durations = [starts[i] for i in kept], [durations[i] for i in kept]
    presences = [presences[i] for i in kept]
    rows = [tuple([0 if i == j else setups[i][j] for j in kept]) for i in kept if setups]
    if not any(max(row) > 0 for row in rows):
        rows = []
        if all(presence.min == 1 for presence in presences):
            return post_serialized(store, starts, durations)
    if len(kept) < 2:
        return True
    return store.post(SequencedPropagator(store, starts, durations, presences, tuple(rows)))


@final
class Sequenced(Constraint[V]):
    """Task i starts at starts[i], lasts durations[i] >= 0, and runs if presences[i] is 1, not 0.

    Those that run are in order of start, then of duration, then of index. If j is next after i, it
    starts at least setups[i][j] after i ends.
    """

    def __init__(
        self, starts: list[V], durations: list[V], presences: list[V], setups: Setups
    ) -> None:
        self.starts = starts
        self.durations = durations
        self.presences = presences
        self.setups = setups

    def map(self, f: Callable[[V], W]) -> Sequenced[W]:
        return Sequenced(
            [f(x) for x in self.starts],
            [f(x) for x in self.durations],
            [f(x) for x in self.presences],
            self.setups,
        )

    def post(self: Sequenced[IntVar], store: Store) -> bool:
        return post_sequenced(store, self.starts, self.durations, self.presences, self.setups)

    def holds(self: Sequenced[int]) -> bool:
        return (
            all(duration >= 0 for duration in self.durations)
            and all(0 <= presence <= 1 for presence in self.presences)
            and overrun(self.starts, self.durations, self.presences, self.setups) == 0
        )
