"""A cumulative resource.

The explanations are the pointwise ones of Schutt, Feydy, Stuckey and Wallace, "Explaining the
cumulative propagator" (2011). A task that would need many steps to pass a segment of the profile
jumps over it at once, and that is explained by the whole stretch.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import MASK, SHIFT
from clp.engines.learning.core.propagator import COSTLY, Network, Propagator
from clp.engines.learning.core.stack import filled

MAX_STEPS: Final = 4

# An event's data packs a moment with 4 * task + one of these.
DELAYED: Final = 0
ADVANCED: Final = 1
THINNED: Final = 2
LIMIT_RAISED: Final = 3


def sort_by(order: vec[i64], keys: vec[i64]) -> None:
    """By insertion, since the order changes little from run to run."""
    for index in range(1, len(order)):
        item = order[index]
        key = keys[item]
        place = index
        while place > 0 and keys[order[place - 1]] > key:
            order[place] = order[place - 1]
            place -= 1
        order[place] = item


@final
class TimeTable(Propagator):
    """No task overlaps a moment at which the compulsory parts of the others leave it no room.

    A task's compulsory part is from its latest start to its earliest end. O(n) for each task.
    """

    def __init__(
        self, network: Network, starts: vec[i64], lengths: vec[i64], uses: vec[i64], limit: i64
    ) -> None:
        super().__init__(network, COSTLY)
        count = len(starts)
        self.starts = starts
        self.lengths = lengths
        self.uses = uses
        self.limit = limit
        self.part_start = filled(count)
        self.part_end = filled(count)
        self.part_height = filled(count)  # 0 if it has no part
        self.by_start = vec[i64](range(count))
        self.by_end = vec[i64](range(count))
        # Segment k of the profile is from times[k] to times[k + 1].
        self.times = filled(2 * count + 1)
        self.heights = filled(2 * count + 1)
        self.segments: i64 = 0
        self.chosen = filled(count)
        self.watch(limit ^ 1, -1)
        for task in range(count):
            for side in (starts[task], starts[task] ^ 1, lengths[task], uses[task]):
                self.watch(side, task)

    def notify(self, tag: i64, old: i64, new: i64) -> bool:
        if tag < 0 or self.trail.upper(self.uses[tag]) > 0:
            self.schedule()
        return True

    def _build_profile(self) -> i64:
        """Gives its highest segment, or -1."""
        lower, count = self.trail.lower, len(self.starts)
        part_start, part_end, part_height = self.part_start, self.part_end, self.part_height
        by_start, by_end = self.by_start, self.by_end
        parts: i64 = 0
        for task in range(count):
            start = self.starts[task]
            part_start[task] = -lower[start ^ 1]
            part_end[task] = lower[start] + lower[self.lengths[task]]
            part_height[task] = lower[self.uses[task]] if part_start[task] < part_end[task] else 0
            if part_height[task] > 0:
                parts += 1
        self.trail.work += 10 + 5 * count
        self.segments = 0
        if parts == 0:
            return -1
        sort_by(by_start, part_start)
        sort_by(by_end, part_end)
        opened: i64 = 0
        closed: i64 = 0
        height: i64 = 0
        last: i64 = -1
        while parts > 0:
            while opened < count and part_height[by_start[opened]] == 0:
                opened += 1
            while part_height[by_end[closed]] == 0:
                closed += 1
            time = part_end[by_end[closed]]
            if opened < count and part_start[by_start[opened]] < time:
                time = part_start[by_start[opened]]
                height += part_height[by_start[opened]]
                opened += 1
            else:
                height -= part_height[by_end[closed]]
                closed += 1
                parts -= 1
            if last < 0 or self.times[last] != time:
                last += 1
                self.times[last] = time
            self.heights[last] = height
        self.segments = last
        peak: i64 = 0
        for segment in range(last):
            if self.heights[segment] > self.heights[peak]:
                peak = segment
        return peak

    def _prune(self, side: i64, value: i64, moment: i64, task: i64, rule: i64) -> bool:
        data = (moment << SHIFT) | (4 * task + rule)
        return self.trail.raise_lower(side, value, self.number, data)

    def propagate(self) -> bool:
        trail = self.trail
        peak = self._build_profile()
        if peak < 0:
            return True
        highest = self.heights[peak]
        middle = (self.times[peak] + self.times[peak + 1] - 1) >> 1
        if not self._prune(self.limit, highest, middle, 0, LIMIT_RAISED):
            return False
        capacity = trail.upper(self.limit)
        first, last = self.times[0], self.times[self.segments]
        for task in range(len(self.starts)):
            use, start = self.uses[task], self.starts[task]
            if (
                trail.lower[start] >= last
                or trail.upper(start) + trail.lower[self.lengths[task]] <= first
            ):
                continue
            if trail.upper(use) + highest <= capacity or trail.lower[self.lengths[task]] == 0:
                continue
            room = capacity - trail.lower[use]
            if highest > room and room < capacity and not trail.is_fixed(start):
                if not (self._delay(task, room) and self._advance(task, room)):
                    return False
            if not trail.is_fixed(use) and not self._thin(task, capacity):
                return False
        return True

    def _first_ending_after(self, time: i64) -> i64:
        low: i64 = 0
        high = self.segments
        while low < high:
            middle = (low + high) >> 1
            if self.times[middle + 1] <= time:
                low = middle + 1
            else:
                high = middle
        self.trail.work += 6
        return low

    def _others(self, task: i64, segment: i64) -> i64:
        """The height of a segment without the task."""
        is_inside = self.part_start[task] <= self.times[segment] < self.part_end[task]
        return self.heights[segment] - (self.part_height[task] if is_inside else 0)

    def _delay(self, task: i64, room: i64) -> bool:
        lower, start = self.trail.lower, self.starts[task]
        length = lower[self.lengths[task]]
        if lower[start] + length <= self.times[0]:
            return True
        segment = self._first_ending_after(lower[start])
        while segment < self.segments and self.times[segment] < lower[start] + length:
            if self.heights[segment] > room and self._others(task, segment) > room:
                end = self.times[segment + 1]
                while lower[start] < end:
                    moment = min(lower[start] + length, end) - 1
                    value = end if end - moment > MAX_STEPS * length else moment + 1
                    if not self._prune(start, value, moment, task, DELAYED):
                        return False
            segment += 1
        return True

    def _advance(self, task: i64, room: i64) -> bool:
        trail, start = self.trail, self.starts[task]
        length = trail.lower[self.lengths[task]]
        if trail.upper(start) >= self.times[self.segments]:
            return True
        segment = min(self._first_ending_after(trail.upper(start) + length - 1), self.segments - 1)
        while segment >= 0 and self.times[segment + 1] > trail.upper(start):
            if self.heights[segment] > room and self._others(task, segment) > room:
                begin = self.times[segment]
                while trail.upper(start) + length > begin:
                    moment = max(trail.upper(start), begin)
                    end = begin if moment - begin > MAX_STEPS * length else moment
                    if not self._prune(start ^ 1, length - end, moment, task, ADVANCED):
                        return False
            segment -= 1
        return True

    def _thin(self, task: i64, capacity: i64) -> bool:
        """Cap its use where it must run."""
        begin, end = self.part_start[task], self.part_end[task]
        segment = self._first_ending_after(begin) if begin < end else self.segments
        while segment < self.segments and self.times[segment] < end:
            value, moment = self._others(task, segment) - capacity, max(begin, self.times[segment])
            if not self._prune(self.uses[task] ^ 1, value, moment, task, THINNED):
                return False
            segment += 1
        return True

    def explain(self, side: i64, value: i64, data: i64, position: i64) -> None:
        trail = self.trail
        moment, task, rule = data >> SHIFT, (data & MASK) >> 2, data & 3
        if rule == LIMIT_RAISED:
            self._explain_height(moment, moment, -1, value, position)
            return
        start = self.starts[task]
        length = trail.lower_at(self.lengths[task], position)
        use = 1 - value if rule == THINNED else trail.lower_at(self.uses[task], position)
        capacity = -trail.lower_at(self.limit ^ 1, position)
        first, last = moment, moment
        if rule == DELAYED:
            last = max(value - 1, moment)
        elif rule == ADVANCED:
            first = min(length - value, moment)
        if rule != ADVANCED:
            trail.because(start, moment + 1 - length)
        if rule != DELAYED:
            trail.because(start ^ 1, -moment)
        if rule != THINNED:
            trail.because(self.uses[task], use)
        trail.because(self.lengths[task], length)
        trail.because(self.limit ^ 1, -capacity)
        self._explain_height(first, last, task, capacity + 1 - use, position)

    def _explain_height(
        self, first: i64, last: i64, without: i64, need: i64, position: i64
    ) -> None:
        """Why the other tasks use that much throughout first..last."""
        trail, lower = self.trail, self.trail.lower
        count: i64 = 0
        spare = -need
        for task in range(len(self.starts)):
            start, length = self.starts[task], self.lengths[task]
            if -lower[start ^ 1] > first or lower[start] + lower[length] <= last or task == without:
                continue
            if trail.lower_at(start, position) + trail.lower_at(length, position) > last:
                if -trail.lower_at(start ^ 1, position) <= first:
                    spare += trail.lower_at(self.uses[task], position)
                    self.chosen[count] = task
                    count += 1
        assert spare >= 0
        trail.work += 2 * len(self.starts) + 8 * count
        for index in range(count):
            task = self.chosen[index]
            use = trail.lower_at(self.uses[task], position)
            if use <= spare:
                spare -= use
                continue
            length = trail.lower_at(self.lengths[task], position)
            trail.because(self.starts[task], last + 1 - length)
            trail.because(self.starts[task] ^ 1, -first)
            trail.because(self.lengths[task], length)
            trail.because(self.uses[task], use)
