"""Filtering for tasks that run one at a time.

The rules are those of Vilím, "O(n log n) filtering algorithms for unary resource constraint"
(2004). In place of his trees, each task costs a sweep or two over the tasks whose windows overlap
its own, directly or through others: O(n^2) at worst, with nothing to build or to allocate.
"""

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from clp.fd.variable import IntVar
from clp.kernel.stop import poll_limits


@final
class TaskBounds:
    """A task at its least duration, as seen in one direction of time.

    est, lst and lct are its earliest start, latest start and latest completion at the last `load`.
    Pruning leaves them alone, so every rule of one run reasons from the same bounds.
    """

    def __init__(self, start: IntVar, duration: IntVar, mirrored: bool, index: int) -> None:
        self.index = index
        self.start = start
        self.duration = duration
        self.mirrored = mirrored
        self.present = True
        self.length = 0
        self.est = 0
        self.lst = 0
        self.lct = 0
        self.energy = 0

    def load(self, earliest: int, latest: int) -> None:
        """Take the bounds of the start, in real time."""
        length = self.duration.min
        self.length = length
        if self.mirrored:
            self.est = -latest - length
            self.lct = -earliest
        else:
            self.est = earliest
            self.lct = latest + length
        self.lst = self.lct - length

    def start_from(self, time: int) -> bool:
        return self._at_most(-time - self.length) if self.mirrored else self._at_least(time)

    def end_by(self, time: int) -> bool:
        return self._at_least(-time) if self.mirrored else self._at_most(time - self.length)

    # What follows for a bound that only stands in for infinity does not hold of the variable.
    def _at_least(self, value: int) -> bool:
        return not self.start.has_min() or self.start.at_least(value)

    def _at_most(self, value: int) -> bool:
        return not self.start.has_max() or self.start.at_most(value)


def sort_windows(windows: list[TaskBounds]) -> None:
    """By est, then lct. By insertion, since the order changes little from run to run."""
    count: i64 = len(windows)
    index: i64 = 1
    while index < count:
        window = windows[index]
        place = index
        while place > 0:
            other = windows[place - 1]
            if other.est < window.est or (other.est == window.est and other.lct <= window.lct):
                break
            windows[place] = other
            place -= 1
        if place != index:
            windows[place] = window
        index += 1


@final
class Direction:
    """The tasks in one direction of time. The mirror image turns not-last into not-first."""

    def __init__(self, starts: list[IntVar], durations: list[IntVar], mirrored: bool) -> None:
        self.windows = [
            TaskBounds(start, durations[i], mirrored, i) for i, start in enumerate(starts)
        ]
        self.by_est = self.windows.copy()
        # Its first places hold the tasks that are present, by est.
        self.row = self.windows.copy()
        self.contested = False

    def filter(self) -> bool:
        """Split the tasks where no window spans a moment, and filter each group alone."""
        sort_windows(self.by_est)
        self.contested = False
        row = self.row
        count: i64 = 0
        reach = 0
        longest = 0
        for window in self.by_est:
            if not window.present:
                continue
            if count == 0 or window.est >= reach:
                if count > 1 and not self._filter_group(count, longest):
                    return False
                count = 0
                reach = window.lct
                longest = 0
            row[count] = window
            count += 1
            if window.lct > reach:
                reach = window.lct
            if window.length > longest:
                longest = window.length
        return count < 2 or self._filter_group(count, longest)

    def _filter_group(self, count: i64, longest: int) -> bool:
        self.contested = True
        index: i64 = 0
        while index < count:
            poll_limits(count >> 2)
            if not self._filter_task(self.row[index], count, longest):
                return False
            index += 1
        return True

    def _filter_task(self, task: TaskBounds, count: i64, longest: int) -> bool:
        """One sweep finds the earliest completion of three sets:

        - `due_end`: the tasks due by this one's lct, for overload checking and edge finding;
        - `before_end`: the others that must start before it can end (detectable precedences);
        - `rival_end`: the others that must start before its lct (not-last).
        """
        row = self.row
        lct = task.lct
        ect = task.est + task.length
        origin = row[0].est
        due_end = origin
        before_end = origin
        rival_end = origin
        last_rival = origin
        due_length = 0
        index: i64 = 0
        while index < count:
            other = row[index]
            index += 1
            est = other.est
            if est > lct:
                break
            length = other.length
            if other.lct <= lct:
                due_end = (est if est > due_end else due_end) + length
                due_length += length
            lst = other.lst
            if lst < lct and other is not task:
                rival_end = (est if est > rival_end else rival_end) + length
                if lst > last_rival:
                    last_rival = lst
                if lst < ect:
                    before_end = (est if est > before_end else before_end) + length
        if due_end > lct:
            return False
        if before_end > task.est and not task.start_from(before_end):
            return False
        if rival_end > task.lst and not task.end_by(last_rival):
            return False
        return due_end + longest <= lct or self._find_edges(count, lct, due_end, due_length)

    def _find_edges(self, count: i64, lct: int, due_end: int, remaining: int) -> bool:
        """A task that cannot be done by lct along with those due by then follows them all."""
        row = self.row
        end = row[0].est
        index: i64 = 0
        while index < count:
            other = row[index]
            index += 1
            est = other.est
            if est >= due_end:
                break
            finish = (est if est > end else end) + other.length
            if other.lct <= lct:
                end = finish
                remaining -= other.length
            elif finish + remaining > lct and not other.start_from(due_end):
                return False
        return True


@final
class DisjunctiveFilter:
    """Overload checking, detectable precedences, not-first/not-last and edge finding."""

    def __init__(self, starts: list[IntVar], durations: list[IntVar]) -> None:
        self.forward = Direction(starts, durations, False)
        self.backward = Direction(starts, durations, True)
        self.bounded = False

    def include(self, index: int, present: bool) -> None:
        """Choose whether `filter` counts a task. At first it counts them all."""
        self.forward.windows[index].present = present
        self.backward.windows[index].present = present

    def load(self) -> None:
        """Read the bounds that `filter` will reason from."""
        self.bounded = True
        self._load(self.forward.windows)
        self._load(self.backward.windows)

    def filter(self) -> bool:
        return self.forward.filter() and (not self.forward.contested or self.backward.filter())

    def was_apart(self) -> bool:
        """Whether the last `filter` found that no two windows overlap."""
        return self.bounded and not self.forward.contested

    def _load(self, windows: list[TaskBounds]) -> None:
        for window in windows:
            start = window.start
            if not start.is_bounded():
                self.bounded = False
                _load_unbounded(windows)
                return
            window.load(start.min, start.max)


def _load_unbounded(windows: list[TaskBounds]) -> None:
    """Stand in for infinity with a time so far out that all the tasks fit beyond every bound.

    Any schedule can be packed into that span by moving tasks away from their infinite ends only.
    """
    far = 1
    total = 0
    for window in windows:
        far = max(far, abs(window.start.min), abs(window.start.max))
        total += window.duration.min
    far += 2 * total
    for window in windows:
        start = window.start
        window.load(start.min if start.has_min() else -far, start.max if start.has_max() else far)
