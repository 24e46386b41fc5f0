"""Filtering for a cumulative resource, beyond what its time table finds.

An overload is a span of time into which more work must fit than the resource can do. A clique is a
set of tasks of which any two use too much to run together, so that they run one at a time.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clp.fd.scheduling.disjunctive_filter import DisjunctiveFilter, TaskBounds, sort_windows
from clp.fd.variable import IntVar, all_fixed
from clp.kernel.constraint import Constraint
from clp.kernel.store import COSTLY, ENTAILED, FAILED, NOT_AT_FIXPOINT, Propagator, Status
from clp.kernel.variable import BOUNDS, LOWER, UPPER

MAX_CLIQUES: Final = 6
"""How many small tasks are sequenced with the big ones in a run. All of them would cost O(n^3)."""


@final
class OverloadAndCliques(Propagator):
    """Overload checking, and disjunctive filtering among tasks that cannot overlap. O(n^2).

    A task is big if it uses over half of the limit. No two big tasks overlap, and a maximal set of
    tasks that exclude each other has at most one small one.
    """

    def __init__(
        self, starts: list[IntVar], durations: list[IntVar], uses: list[IntVar], limit: IntVar
    ) -> None:
        super().__init__(limit.store, COSTLY, 1 + len(starts) * (len(starts) + 8) // 8)
        # Longest first, since those are the small tasks most worth sequencing.
        order = [i for _, i in sorted([(-each.min, i) for i, each in enumerate(durations)])]
        self.starts = [starts[i] for i in order]
        self.durations = [durations[i] for i in order]
        self.uses = [uses[i] for i in order]
        self.limit = limit
        self.disjunctive = DisjunctiveFilter(self.starts, self.durations)
        self.by_est = [TaskBounds(starts[i], durations[i], False, k) for k, i in enumerate(order)]

    def subscribe(self) -> None:
        self.limit.watch(UPPER, self)
        for start in self.starts:
            start.watch(BOUNDS, self)
        for amount in self.durations + self.uses:
            amount.watch(LOWER, self)

    def propagate(self) -> Status:
        if all_fixed(self.starts):
            return ENTAILED  # from here on the time table sees everything
        if not self._check_energy() or (self.limit.has_max() and not self._sequence()):
            return FAILED
        return NOT_AT_FIXPOINT

    def _check_energy(self) -> bool:
        """The limit is at least the mean use between any est and any lct."""
        windows = self.by_est
        total = 0
        for window in windows:
            start = window.start
            window.load(start.min, start.max)
            window.energy = window.length * self.uses[window.index].min if start.is_bounded() else 0
            total += window.energy
        sort_windows(windows)
        passed: i64 = 0
        for window in windows:
            passed += 1
            if window.energy > 0 and not self._check_until(window.lct, passed, total):
                return False
        return True

    def _check_until(self, lct: int, index: i64, total: int) -> bool:
        """The windows before the index are known to open before lct."""
        windows, limit = self.by_est, self.limit
        count: i64 = len(windows)
        while index < count and windows[index].est < lct:
            index += 1
        energy = 0
        while index > 0:
            index -= 1
            window = windows[index]
            if window.lct <= lct and window.energy > 0:
                energy += window.energy
                span = lct - window.est
                room = limit.min * span
                if room >= total:
                    break
                if energy > room and not limit.at_least((energy + span - 1) // span):
                    return False
        return True

    def _sequence(self) -> bool:
        capacity = self.limit.max
        half = capacity >> 1
        tallest = 0
        for use in self.uses:
            tallest = max(tallest, use.min)
        if tallest <= half:
            return True
        disjunctive = self.disjunctive
        disjunctive.load()
        if self._include_above(half) > 1 and not disjunctive.filter():
            return False
        cliques = 0
        for index, use in enumerate(self.uses):
            if use.min > half or use.min + tallest <= capacity or self.starts[index].is_fixed():
                continue
            if self._lasts(index) and self._include_above(capacity - use.min) > 0:
                disjunctive.include(index, True)
                if not disjunctive.filter():
                    return False
                cliques += 1
                if cliques == MAX_CLIQUES:
                    break
        return True

    def _lasts(self, index: int) -> bool:
        """A task that may take no time may lie inside another."""
        return self.disjunctive.forward.windows[index].length > 0

    def _include_above(self, height: int) -> int:
        count = 0
        for index, use in enumerate(self.uses):
            present = use.min > height and self._lasts(index)
            self.disjunctive.include(index, present)
            if present:
                count += 1
        return count

    def describe(self) -> list[Constraint[IntVar]]:
        return []

    def degree(self) -> int:
        return 0
