"""What pairs of tasks do not see on a machine: overloads, and tasks that must follow a whole set.

The rules are those of Carlier and Pinson, "An algorithm for solving the job-shop problem" (1989),
in quadratic time. They are explained by the widest window that still forces them (Vilim, "Computing
explanations for the unary resource constraint", 2005).
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import MASK, MAX_SUM, SHIFT, negation
from clp.engines.learning.core.propagator import COSTLY, Network, Propagator
from clp.engines.learning.core.stack import filled
from clp.engines.learning.propagators.time_table import sort_by

MAX_REST: Final = 64


@final
class EdgeFinding(Propagator):
    """Tasks that are present run one at a time. It only prunes more: others must enforce that.

    A task is taken at its least length. With `mirrored`, time runs backwards. While its runs find
    nothing, it skips ever more of them.
    """

    def __init__(
        self,
        network: Network,
        starts: vec[i64],
        lengths: vec[i64],
        presences: vec[i64],
        mirrored: bool,
    ) -> None:
        super().__init__(network, COSTLY)
        count = len(starts)
        self.starts = starts
        self.lengths = lengths
        self.presences = presences
        self.mirrored = mirrored
        # As they were at the start of the run: earliest start, latest end, and length if present.
        self.est = filled(count)
        self.lct = filled(count)
        self.length = filled(count)
        self.order = vec[i64](range(count))
        self.by_est = filled(count)  # the first `count` are the tasks that are not absent
        self.count: i64 = 0
        self.load = filled(count + 1)  # by place in that order: of the due tasks from there on
        self.rest: i64 = 0
        self.fruitless: i64 = 0
        for task in range(count):
            for side in (starts[task], starts[task] ^ 1, lengths[task], presences[task] & MASK):
                self.watch(side, task)

    def notify(self, tag: i64, old: i64, new: i64) -> bool:
        if not self.trail.is_false(self.presences[tag]):
            self.schedule()
        return True

    def propagate(self) -> bool:
        trail = self.trail
        if self.rest > 0 and trail.level > 1:
            self.rest -= 1
            return True
        before = trail.size
        is_alive = self._filter()
        if trail.size == before and is_alive:
            self.fruitless = min(self.fruitless + 1, 2 * MAX_REST)
        else:
            self.fruitless = self.fruitless * 3 // 4 if is_alive else 0
        self.rest = min(self.fruitless >> 1, MAX_REST)
        return is_alive

    def _filter(self) -> bool:
        trail, count = self.trail, len(self.starts)
        for task in range(count):
            start, length = self.starts[task], trail.lower[self.lengths[task]]
            low, high = trail.lower[start], trail.upper(start) + length
            self.est[task] = -high if self.mirrored else low
            self.lct[task] = -low if self.mirrored else high
            self.length[task] = length if trail.holds(self.presences[task]) else 0
        sort_by(self.order, self.est)
        self.count = 0
        for task in self.order:
            if not trail.is_false(self.presences[task]):
                self.by_est[self.count] = task
                self.count += 1
        trail.work += 8 * count
        for task in range(count):
            if self.length[task] > 0 and not self._filter_until(self.lct[task]):
                return False
        return True

    def _filter_until(self, deadline: i64) -> bool:
        """Reason about the due tasks: those that must end by the deadline."""
        est, lct, length, by_est, load = self.est, self.lct, self.length, self.by_est, self.load
        count = self.count
        finish: i64 = -MAX_SUM  # the earliest by which they can all be done
        critical: i64 = 0  # the place from which they take so long
        total: i64 = 0
        self.trail.work += 2 * count
        for place in range(count - 1, -1, -1):
            task = by_est[place]
            if lct[task] <= deadline and length[task] > 0:
                total += length[task]
                if est[task] + total > finish:
                    finish, critical = est[task] + total, place
            load[place] = total
        if finish > deadline:
            self._explain_due(critical, deadline, finish - 1, count, 0)
            return self.trail.fail()
        reach: i64 = -MAX_SUM
        first: i64 = 0
        for place in range(count):
            task = by_est[place]
            if est[task] >= finish:
                break
            if est[task] + load[place] > reach:
                reach, first = est[task] + load[place], place
            if lct[task] <= deadline and length[task] > 0:
                continue
            if reach + self.trail.lower[self.lengths[task]] > deadline:
                if not self._exclude(task, first, max(first, critical), deadline, reach):
                    return False
        return True

    def _exclude(self, task: i64, first: i64, critical: i64, deadline: i64, reach: i64) -> bool:
        """The task cannot end by the deadline along with the due tasks from the first place on."""
        trail, count, origin = self.trail, len(self.starts), self.est[self.by_est[first]]
        length = self.length[task]
        if length == 0:
            presence, start = self.presences[task], self.starts[task]
            length = trail.lower[self.lengths[task]]
            low, high = trail.lower[start], trail.upper(start) + length
            opens, closes = (-high, -low) if self.mirrored else (low, high)
            if length == 0 or trail.is_false(presence) or opens < origin or closes > deadline:
                return True
            self._explain_due(first, deadline, reach + length - 1, count, 0)
            self._explain_window(task, length, origin, reach + length - 1)
            return trail.conclude(negation(presence) & MASK, negation(presence) >> SHIFT)
        later = self.est[self.by_est[critical]]
        finish = later + self.load[critical]
        side = self.starts[task] ^ 1 if self.mirrored else self.starts[task]
        value = finish + length if self.mirrored else finish
        if value <= trail.lower[side] or self.load[critical] == 0:
            return True
        self._explain_due(first, deadline, reach + length - 1, critical, later)
        self._explain_window(task, length, origin, MAX_SUM)
        trail.because_of(self.presences[task])
        return trail.conclude(side, value)

    def _explain_due(self, first: i64, deadline: i64, end: i64, critical: i64, later: i64) -> None:
        """The due tasks from the first place on lie between its start and the end. Those from the
        critical place on start no sooner than `later`."""
        origin = self.est[self.by_est[first]]
        for place in range(first, self.count):
            task = self.by_est[place]
            if self.lct[task] <= deadline and self.length[task] > 0:
                begin = later if place >= critical else origin
                self._explain_window(task, self.length[task], begin, end)
                self.trail.because_of(self.presences[task])

    def _explain_window(self, task: i64, length: i64, begin: i64, end: i64) -> None:
        trail, start = self.trail, self.starts[task]
        trail.because(start, -end if self.mirrored else begin)
        trail.because(start ^ 1, length + begin if self.mirrored else length - end)
        trail.because(self.lengths[task], length)
