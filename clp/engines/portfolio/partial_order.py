"""Neighbourhoods of a schedule: the tasks that are not freed keep their order, not their times.

On a cumulative resource that order is a set of chains (Policella, Cesta, Oddi and Smith, "From
precedence constraint posting to partial order schedules", 2007), as in Godard, Laborie and Nuijten,
"Randomized large neighborhood search for cumulative scheduling" (2005).
"""

from __future__ import annotations

from random import Random
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import MASK, SHIFT, TRUE, literal, negation
from clp.engines.learning.core.stack import filled
from clp.engines.learning.core.trail import DECIDED
from clp.engines.learning.encoding.builder import View
from clp.engines.learning.encoding.problem import Problem, value_of
from clp.engines.learning.encoding.resources import Resource, Task

AT_RANDOM: Final = 0
IN_A_WINDOW: Final = 1
ON_RESOURCES: Final = 2
KINDS: Final = (AT_RANDOM, IN_A_WINDOW, ON_RESOURCES)


def _alternatives(problem: Problem) -> dict[int, list[int]]:
    """For the start of a task, those of its alternatives: it cannot move to one that is kept."""
    resources = problem.schedule.resources
    starts = {task.use.side: task.start.side >> 1 for each in resources for task in each.tasks}
    found: dict[int, list[int]] = {}
    for presences in problem.flat.alternatives:
        group = [starts[x.side] for x in problem.views(presences) if x.side in starts]
        for start in group:
            found[start] = group
    return found


@final
class PartialOrder:
    """A task is known by the variable of its start."""

    def __init__(self, problem: Problem, random: Random) -> None:
        schedule = problem.schedule
        starts = [task.start for each in schedule.resources for task in each.tasks]
        starts += [x for order in schedule.orders for x in (order.first, order.second)]
        self.problem = problem
        self.random = random
        self.starts = list({x.side >> 1: x for x in starts if x.side > 1}.values())
        self.is_free = filled(problem.size)
        self.alternatives = _alternatives(problem)

    def choose(self, kind: int, count: int, values: vec[i64]) -> None:
        random, starts = self.random, self.starts
        if kind == AT_RANDOM or (kind == ON_RESOURCES and not self.problem.schedule.resources):
            chosen = random.sample(starts, count)
        elif kind == IN_A_WINDOW:
            chosen = self._window(starts, count, values)
        else:
            chosen = []
            resources = self.problem.schedule.resources
            for resource in random.sample(resources, len(resources)):
                chosen += [t.start for t in resource.tasks if value_of(t.use, values) > 0]
                if len(chosen) >= 2 * count:
                    break
            chosen = self._window(chosen, min(count, len(chosen)), values)
        for x in starts:
            self.is_free[x.side >> 1] = 0
        for x in chosen:
            self.is_free[x.side >> 1] = 1
            for other in self.alternatives.get(x.side >> 1, []):
                self.is_free[other] = 1

    def _window(self, starts: list[View], count: int, values: vec[i64]) -> list[View]:
        times = sorted([(value_of(x, values), at) for at, x in enumerate(starts)])
        first = min(
            max(self.random.randint(-count // 2, len(starts) - count // 2), 0), len(starts) - count
        )
        return [starts[at] for _, at in times[first : first + count]]

    def _is_kept(self, start: View) -> bool:
        return self.is_free[start.side >> 1] == 0

    def impose(self, values: vec[i64]) -> bool:
        """At a level of its own. It adds edges to the differences. False on a conflict."""
        problem, trail = self.problem, self.problem.learner.trail
        for resource in problem.schedule.resources:
            tasks = [task for task in resource.tasks if self._is_kept(task.start)]
            trail.work += 30 * len(resource.tasks)
            for task in tasks:
                for x in [task.length, task.use]:
                    value = values[x.side >> 1]
                    if not trail.imply(literal(x.side & ~1, value), DECIDED, 0):
                        return False
                    if not trail.imply(literal(x.side | 1, -value), DECIDED, 0):
                        return False
            if not resource.is_ordered:
                self._chain(resource, tasks, values)
        trail.work += 3 * len(problem.schedule.orders)
        for order in problem.schedule.orders:
            if self._is_kept(order.first) and self._is_kept(order.second):
                packed: i64 = order.literal
                value = values[(packed & MASK) >> 1]
                if (-value if packed & 1 != 0 else value) < packed >> SHIFT:
                    packed = negation(packed) if order.is_exclusive else TRUE
                if not trail.imply(packed, DECIDED, 0):
                    return False
        return True

    def _chain(self, resource: Resource, tasks: list[Task], values: vec[i64]) -> None:
        """Each task takes its units over from those that ended last before it."""
        differences = self.problem.builder.differences
        timed = sorted([(value_of(task.start, values), at) for at, task in enumerate(tasks)])
        unused = value_of(resource.limit, values)
        holders: list[
            tuple[int, int, int]
        ] = []  # the end, the task, and the units that it has left
        for start, at in timed:
            task = tasks[at]
            length, use = value_of(task.length, values), value_of(task.use, values)
            need = use if length > 0 else 0
            holders.sort()
            differences.trail.work += 40 + 10 * len(holders)
            for place in range(len(holders) - 1, -1, -1):
                end, earlier, units = holders[place]
                if need > 0 and end <= start:
                    x, y = tasks[earlier].start, task.start
                    gap = end - value_of(x, values) + x.offset - y.offset
                    differences.add(x.side, gap, y.side, TRUE)
                    taken = min(units, need)
                    need -= taken
                    if taken == units:
                        del holders[place]
                    else:
                        holders[place] = (end, earlier, units - taken)
            unused -= need
            assert unused >= 0
            if length > 0 and use > 0:
                holders.append((start + length, at, use))
