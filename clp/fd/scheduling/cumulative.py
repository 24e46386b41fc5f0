"""Tasks that share a resource of limited capacity.

The time table is that of Baptiste, Le Pape and Nuijten, "Constraint-based scheduling" (2001), kept
as segments rather than moment by moment, and built anew at each run.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import final

from clp.fd.scheduling.overload import OverloadAndCliques
from clp.fd.variable import IntVar, all_fixed
from clp.kernel.constraint import Constraint, V, W
from clp.kernel.store import (
    ENTAILED,
    FAILED,
    LINEAR,
    NOT_AT_FIXPOINT,
    Propagator,
    Status,
    Store,
)
from clp.kernel.variable import BOUNDS, DOMAIN, UPPER


@final
class Task:
    """A task. Wherever it starts, it runs from its latest start to its earliest end: that is its
    compulsory part. The profile is the total use of the compulsory parts at each moment."""

    def __init__(self, start: IntVar, duration: IntVar, use: IntVar) -> None:
        self.start = start
        self.duration = duration
        self.use = use
        self.part_start = 0
        self.part_end = 0
        self.part_height = 0

    def share(self, segment: Segment) -> int:
        """What it adds to the height of a segment."""
        inside = self.part_start <= segment.start and segment.end <= self.part_end
        return self.part_height if inside else 0


@final
class Segment:
    def __init__(self, start: int, end: int, height: int) -> None:
        self.start = start
        self.end = end
        self.height = height


def _profile(tasks: list[Task]) -> list[Segment]:
    """The sum of the compulsory parts where it is not zero, split wherever one starts or ends."""
    changes: dict[int, int] = {}
    for task in tasks:
        task.part_start = task.start.max
        task.part_end = task.start.min + task.duration.min
        task.part_height = task.use.min if task.start.is_bounded() else 0
        if task.part_start < task.part_end and task.part_height > 0:
            changes[task.part_start] = changes.get(task.part_start, 0) + task.part_height
            changes[task.part_end] = changes.get(task.part_end, 0) - task.part_height
    profile: list[Segment] = []
    height = 0
    since = 0
    for time in sorted(changes):
        if height > 0:
            profile.append(Segment(since, time, height))
        height += changes[time]
        since = time
    return profile


def _first_ending_after(profile: list[Segment], time: int) -> int:
    low = 0
    high = len(profile)
    while low < high:
        middle = (low + high) >> 1
        if profile[middle].end <= time:
            low = middle + 1
        else:
            high = middle
    return low


@final
class TimeTable(Propagator):
    """No task overlaps a moment at which the compulsory parts of the others leave it no room. One
    that may use nothing does so once it has no room anywhere.

    O(n log n) to sweep out the profile and O(n) a task to filter, whatever the horizon.
    """

    def __init__(self, tasks: list[Task], limit: IntVar, implied: bool) -> None:
        super().__init__(limit.store, LINEAR, 1 + 2 * len(tasks))
        self.tasks = tasks
        self.limit = limit
        self.implied = implied
        self.variables: list[IntVar] = []
        for task in tasks:
            self.variables += [task.start, task.duration, task.use]

    def subscribe(self) -> None:
        self.limit.watch(UPPER, self)
        for task in self.tasks:
            event = BOUNDS if task.use.min > 0 else DOMAIN
            task.start.watch(event, self)
            task.duration.watch(BOUNDS, self)
            task.use.watch(event, self)

    def propagate(self) -> Status:
        settled = all_fixed(self.variables)
        profile = _profile(self.tasks)
        peak = 0
        for segment in profile:
            peak = max(peak, segment.height)
        if not self.limit.at_least(peak):
            return FAILED
        if settled:
            return ENTAILED
        if not self.limit.has_max():
            return NOT_AT_FIXPOINT
        for task in self.tasks:
            may_exceed = peak + task.use.max > self.limit.max or not task.use.has_max()
            if may_exceed and not self._filter(task, profile):
                return FAILED
        return NOT_AT_FIXPOINT

    def _filter(self, task: Task, profile: list[Segment]) -> bool:
        capacity = self.limit.max
        if task.use.min > capacity:
            return task.duration.fix(0)
        if task.duration.min > 0:
            if not task.use.at_most(capacity):
                return False
            if task.use.min == 0:
                if task.use.max > 0 and not _has_room(task, profile, capacity):
                    return task.use.fix(0)
            elif not task.start.is_fixed() and not (
                _push_right(task, profile, capacity) and _push_left(task, profile, capacity)
            ):
                return False
        if (task.use.is_fixed() and task.duration.is_fixed()) or not task.start.is_bounded():
            return True
        return _trim(task, profile, capacity)

    def degree(self) -> int:
        return 0 if self.implied else 1

    def describe(self) -> list[Constraint[IntVar]]:
        if self.implied:
            return []
        tasks = self.tasks
        starts, durations = [task.start for task in tasks], [task.duration for task in tasks]
        return [Cumulative(starts, durations, [task.use for task in tasks], self.limit)]


def _has_room(task: Task, profile: list[Segment], capacity: int) -> bool:
    """Whether a task that may use nothing could start anywhere with its least other use."""
    start, length, room = task.start, task.duration.min, capacity - task.use.after(0)
    if not start.is_bounded():
        return True
    time = start.min
    index = _first_ending_after(profile, time)
    while index < len(profile) and profile[index].start < time + length:
        segment = profile[index]
        if segment.end > time and segment.height - task.share(segment) > room:
            if segment.end > start.max:
                return False
            time = start.after(segment.end - 1)
        index += 1
    return True


def _push_right(task: Task, profile: list[Segment], capacity: int) -> bool:
    start, length, room = task.start, task.duration.min, capacity - task.use.min
    if not start.has_min():
        return True
    index = _first_ending_after(profile, start.min)
    while index < len(profile) and profile[index].start < start.min + length:
        segment = profile[index]
        if segment.height - task.share(segment) > room and not start.at_least(segment.end):
            return False
        index += 1
    return True


def _push_left(task: Task, profile: list[Segment], capacity: int) -> bool:
    start, length, room = task.start, task.duration.min, capacity - task.use.min
    if not start.has_max():
        return True
    index = min(_first_ending_after(profile, start.max + length), len(profile) - 1)
    while index >= 0 and profile[index].end > start.max:
        segment = profile[index]
        if segment.height - task.share(segment) > room:
            if segment.start < start.max + length and not start.at_most(segment.start - length):
                return False
        index -= 1
    return True


def _trim(task: Task, profile: list[Segment], capacity: int) -> bool:
    """Cap the use where the task must run, and the duration at the first wall after its start."""
    start, duration, use = task.start, task.duration, task.use
    index = _first_ending_after(profile, start.max)
    while index < len(profile):
        segment = profile[index]
        if segment.start >= start.max + duration.max and duration.has_max():
            break
        room = capacity - segment.height + task.share(segment)
        moment = max(segment.start, start.max)
        if moment < start.min + duration.min and not use.at_most(room):
            return False
        if use.min > room:
            return duration.at_most(moment - start.min)
        index += 1
    return True


def post_cumulative(
    store: Store, starts: list[IntVar], durations: list[IntVar], uses: list[IntVar], limit: IntVar
) -> bool:
    if not all(variable.at_least(0) for variable in [*durations, *uses, limit]):
        return False
    return post_resource(starts, durations, uses, limit, implied=False)


def post_resource(
    starts: list[IntVar], durations: list[IntVar], uses: list[IntVar], limit: IntVar, implied: bool
) -> bool:
    """The propagators of cumulative. They describe nothing if another constraint implies it."""
    store = limit.store
    tasks = [Task(start, durations[i], uses[i]) for i, start in enumerate(starts)]
    store.post(TimeTable(tasks, limit, implied))
    return len(tasks) < 2 or store.post(OverloadAndCliques(starts, durations, uses, limit))


@final
class Cumulative(Constraint[V]):
    """Task i uses uses[i] >= 0 from starts[i] up to, not including, starts[i] + durations[i], with
    durations[i] >= 0. At no moment is the total above limit >= 0."""

    def __init__(self, starts: list[V], durations: list[V], uses: list[V], limit: V) -> None:
        self.starts = starts
        self.durations = durations
        self.uses = uses
        self.limit = limit

    def map(self, f: Callable[[V], W]) -> Cumulative[W]:
        return Cumulative(
            [f(x) for x in self.starts],
            [f(x) for x in self.durations],
            [f(x) for x in self.uses],
            f(self.limit),
        )

    def post(self: Cumulative[IntVar], store: Store) -> bool:
        return post_cumulative(store, self.starts, self.durations, self.uses, self.limit)

    def holds(self: Cumulative[int]) -> bool:
        tasks = list(zip(self.starts, self.durations, self.uses, strict=True))
        loads = [sum([use for s, d, use in tasks if s <= time < s + d]) for time in self.starts]
        return (
            min([*self.durations, *self.uses, self.limit]) >= 0 and max([0, *loads]) <= self.limit
        )
