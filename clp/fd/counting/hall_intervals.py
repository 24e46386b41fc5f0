"""Bounds consistency for all_different, by Hall intervals.

A Hall interval has as many values as there are variables confined to it, so no other variable can
take one of them.

After López-Ortiz, Quimper, Tromp and van Beek, "A fast and simple algorithm for bounds consistency
of the alldifferent constraint" (2003). Upper bounds are found by running the pass for lower bounds
on the mirror image, and an infinite bound is replaced by a distant finite one.
"""

from __future__ import annotations

from typing import final

from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint
from clp.kernel.store import FAILED, LINEAR, NOT_AT_FIXPOINT, Propagator, Status
from clp.kernel.variable import BOUNDS


@final
class HallIntervals(Propagator):
    """Moves each bound out of the intervals that other variables fill. O(n log n)."""

    def __init__(self, variables: list[IntVar]) -> None:
        super().__init__(variables[0].store, LINEAR, len(variables))
        self.variables = variables
        # Kept from run to run, so that they are nearly sorted already.
        self.by_start = list(range(len(variables)))
        self.by_end = list(range(len(variables)))

    def subscribe(self) -> None:
        for variable in self.variables:
            variable.watch(BOUNDS, self)

    def describe(self) -> list[Constraint[IntVar]]:
        return []

    def degree(self) -> int:
        return 0

    def propagate(self) -> Status:
        variables = self.variables
        far = _beyond_reach(variables)
        starts = [x.min if x.has_min() else -far for x in variables]
        ends = [x.max + 1 if x.has_max() else far for x in variables]
        self.by_start.sort(key=starts.__getitem__)
        self.by_end.sort(key=ends.__getitem__)
        points = self._rank(starts, ends)
        last = len(points) - 1
        raised = _raise_starts(points, starts, ends, self.by_end)
        if raised is None:
            return FAILED
        lowered = _raise_starts(
            [-point for point in reversed(points)],
            [last - end for end in ends],
            [last - start for start in starts],
            self.by_start[::-1],
        )
        if lowered is None:
            return FAILED
        for index, x in enumerate(variables):
            start, end = raised[index], last - lowered[index]
            if start != starts[index] and not x.at_least(points[start]):
                return FAILED
            if end != ends[index] and not x.at_most(points[end] - 1):
                return FAILED
        return NOT_AT_FIXPOINT  # a bound may have jumped over a hole

    def _rank(self, starts: list[int], ends: list[int]) -> list[int]:
        """The starts and ends in order, between two sentinels. Each is replaced by its place."""
        by_start = self.by_start
        points = [starts[by_start[0]] - 2]
        opened = 0
        for closing in self.by_end:
            end = ends[closing]
            while opened < len(by_start) and starts[by_start[opened]] < end:
                opening = by_start[opened]
                starts[opening] = _place(points, starts[opening])
                opened += 1
            ends[closing] = _place(points, end)
        points.append(points[-1] + 2)
        return points


def _beyond_reach(variables: list[IntVar]) -> int:
    """A stand-in for infinity: too far out for the variables to fill an interval up to it."""
    reach = 0
    for x in variables:
        reach = max(reach, max(x.max, -x.min))
    return reach + len(variables) + 2


def _place(points: list[int], point: int) -> int:
    if points[-1] != point:
        points.append(point)
    return len(points) - 1


def _raise_starts(
    points: list[int], starts: list[int], ends: list[int], by_end: list[int]
) -> list[int] | None:
    """The new starts, as places among the points, or None if an interval is overfull.

    In order of their ends, the variables each take the first free value. `room[k]` counts the free
    values between points k - 1 and k. Two forests point upwards: `full` over the gaps with no room,
    and `hall` over Hall intervals. A root points down, to the root before it.
    """
    full = list(range(-1, len(points) - 1))
    hall = full.copy()
    room = [0] * len(points)
    for place in range(1, len(points)):
        room[place] = points[place] - points[place - 1]
    raised = starts.copy()
    for index in by_end:
        start, end = starts[index], ends[index]
        gap = _root(full, start + 1)
        before = full[gap]
        room[gap] -= 1
        if room[gap] == 0:
            full[gap] = gap + 1
            gap = _root(full, gap + 1)
            full[gap] = before
        _redirect(full, start + 1, gap, gap)
        spare = room[gap] - (points[gap] - points[end])
        if spare < 0:
            return None
        if hall[start] > start:
            past = _root(hall, start)
            raised[index] = past
            _redirect(hall, start, past, past)
        if spare == 0:
            _redirect(hall, hall[end], before - 1, end)
            hall[end] = before - 1
    return raised


def _root(forest: list[int], place: int) -> int:
    while forest[place] > place:
        place = forest[place]
    return place


def _redirect(forest: list[int], place: int, stop: int, target: int) -> None:
    while place != stop:
        following = forest[place]
        forest[place] = target
        place = following
