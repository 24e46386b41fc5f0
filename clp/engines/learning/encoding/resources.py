"""Machines and cumulative resources, with a literal for the order of tasks that cannot overlap."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import FALSE, TRUE, negation
from clp.engines.learning.encoding.builder import Builder, View, constant
from clp.engines.learning.encoding.linear import at_most, equal
from clp.engines.learning.encoding.neighbours import Neighbours
from clp.engines.learning.propagators.edge_finding import EdgeFinding
from clp.engines.learning.propagators.time_table import TimeTable
from clp.fd.scheduling.setups import Setups, least_gaps, least_rest

MAX_PAIRS: Final = 25_000
"""In a model with more pairs of tasks than this, time tables do the work of order literals."""
OPTIONAL_WEIGHT: Final = 3
"""A pair of tasks that may be absent costs as much as this many others."""
MAX_EDGE_FINDING: Final = 400


@final
class Task:
    def __init__(self, start: View, length: View, use: View) -> None:
        self.start = start
        self.length = length
        self.use = use


@final
class Resource:
    """`is_ordered` says that each two of its tasks have order literals."""

    def __init__(self, tasks: list[Task], limit: View, is_ordered: bool) -> None:
        self.tasks = tasks
        self.limit = limit
        self.is_ordered = is_ordered
        self.setups: Setups = ()
        self.neighbours: Neighbours | None = None


@final
class Order:
    """If the literal holds, the task that starts at `first` ends by `second`. If it is
    `exclusive`, the opposite order holds otherwise."""

    def __init__(self, packed: int, first: View, second: View, is_exclusive: bool) -> None:
        self.is_exclusive = is_exclusive
        self.literal = packed
        self.first = first
        self.second = second


@final
class Schedule:
    """The resources of a model."""

    def __init__(self, builder: Builder, pairs: int) -> None:
        self.b = builder
        self.has_orders = pairs <= MAX_PAIRS
        self.resources: list[Resource] = []
        self.orders: list[Order] = []  # one for each variable among the order literals
        self._ends: dict[tuple[int, int, int, int], View] = {}
        self._pairs: set[tuple[int, int, int, int, int, int, int, int]] = set()

    def _end(self, task: Task) -> View:
        b, start, length = self.b, task.start, task.length
        if b.is_fixed(length):
            return start.plus(b.low(length))
        key = (start.side, start.offset, length.side, length.offset)
        if key not in self._ends:
            end = b.new(b.low(start) + b.low(length), b.high(start) + b.high(length))
            equal(b, [(1, start), (1, length), (-1, end)], 0)
            self._ends[key] = end
        return self._ends[key]

    def _precede(self, one: Task, other: Task, packed: int, gap: int) -> None:
        at_most(self.b, [(1, self._end(one)), (-1, other.start)], -gap, packed)

    def separate(self, one: Task, other: Task, conditions: list[int]) -> None:
        """If the conditions hold, one of the tasks ends by the start of the other."""
        b = self.b
        conditions = [each for each in conditions if each != TRUE]
        u, v, x, y = self._end(one), self._end(other), one.start, other.start
        if b.high(u) <= b.low(y) or b.high(v) <= b.low(x) or FALSE in conditions:
            return
        if not conditions and b.guard == TRUE:
            key = (x.side, x.offset, u.side, u.offset, y.side, y.offset, v.side, v.offset)
            if key in self._pairs:
                return
            self._pairs.add(key)
        self._order(one, other, conditions, 0, 0)

    def _order(
        self, one: Task, other: Task, conditions: list[int], gap: int, back_gap: int
    ) -> tuple[int, int]:
        """Literals for either order, with a gap for each. One holds if all the conditions do."""
        b, x, y = self.b, one.start, other.start
        forward = b.new_literal()
        backward: int = b.new_literal() if conditions else negation(forward)
        self.orders.append(Order(forward, x, y, not conditions))
        rows, b.rows = b.rows, None  # the relaxation gains nothing by them
        if conditions:
            self.orders.append(Order(backward, y, x, False))
            b.clause([forward, backward, *[negation(each) for each in conditions]])
            for each in conditions:
                b.clause([negation(forward), each])
                b.clause([negation(backward), each])
            b.clause([negation(forward), negation(backward)])
        self._precede(one, other, forward, gap)
        self._precede(other, one, backward, back_gap)
        b.rows = rows
        return forward, backward

    def _find_edges(self, tasks: list[Task]) -> None:
        b = self.b
        if 2 < len(tasks) <= MAX_EDGE_FINDING:
            starts = vec[i64]([b.side(task.start) for task in tasks])
            lengths = vec[i64]([b.side(task.length) for task in tasks])
            presences = vec[i64]([b.at_least(task.use, 1) for task in tasks])
            for mirrored in (False, True):
                b.network.add(EdgeFinding(b.network, starts, lengths, presences, mirrored))

    def _time_table(self, tasks: list[Task], limit: View) -> None:
        b = self.b
        starts = vec[i64]([b.side(task.start) for task in tasks])
        lengths = vec[i64]([b.side(task.length) for task in tasks])
        uses = vec[i64]([b.side(task.use) for task in tasks])
        b.network.add(TimeTable(b.network, starts, lengths, uses, b.side(limit)))

    def machine(self, starts: list[View], lengths: list[View]) -> None:
        self.sequence([Task(x, lengths[at], constant(1)) for at, x in enumerate(starts)], ())

    def sequence(self, tasks: list[Task], setups: Setups) -> None:
        """A task is present if its use is 1. Of any two that are, one ends by the start of the
        other, even if it takes no time."""
        b = self.b
        for task in tasks:
            b.clause([b.at_least(task.length, 0)])
            b.clause([b.at_least(task.use, 0)])
            b.clause([b.at_most(task.use, 1)])
        if setups:
            self._set_up(tasks, setups)
            return
        is_ordered = (self.has_orders and len(tasks) ** 2 <= 2 * MAX_PAIRS) or b.guard != TRUE
        for at, task in enumerate(tasks):
            b.learner.poll()
            for other in tasks[:at]:
                if is_ordered or b.low(task.length) == 0 or b.low(other.length) == 0:
                    self.separate(other, task, [b.at_least(other.use, 1), b.at_least(task.use, 1)])
        if b.guard == TRUE:
            if not is_ordered:
                self._time_table(tasks, constant(1))
            self._find_edges(tasks)
        self.resources.append(Resource(tasks, constant(1), is_ordered))

    def _set_up(self, tasks: list[Task], setups: Setups) -> None:
        """The order keeps the tasks their least gaps apart. Only if some setup is longer than that
        does it matter which tasks are neighbours."""
        b, count = self.b, len(tasks)
        lengths = [max(b.low(task.length), 0) for task in tasks]
        presences = [b.at_least(task.use, 1) for task in tasks]
        gaps = least_gaps(setups, lengths)
        resource = Resource(tasks, constant(1), True)
        resource.setups = setups
        self.resources.append(resource)
        rows, b.rows = b.rows, None
        before = self._order_all(tasks, presences, gaps)
        if any(setups[i][j] > gaps[i][j] for i in range(count) for j in range(count) if i != j):
            neighbours = Neighbours(b, before, presences)
            ends = [self._end(task) for task in tasks]
            neighbours.set_up([task.start for task in tasks], ends, setups, gaps)
            neighbours.bar_shortcuts(lengths, setups, gaps)
            resource.neighbours = neighbours
        b.rows = rows
        self._find_edges(
            [Task(t.start, t.length.plus(least_rest(gaps, i)), t.use) for i, t in enumerate(tasks)]
        )

    def _order_all(
        self, tasks: list[Task], presences: list[int], gaps: list[list[int]]
    ) -> list[list[int]]:
        """The literal for each task being before each other. Ties go by place in the list."""
        b = self.b
        before: list[list[int]] = [[FALSE for _ in tasks] for _ in tasks]
        for j, task in enumerate(tasks):
            b.learner.poll()
            for i, other in enumerate(tasks[:j]):
                conditions = [each for each in [presences[i], presences[j]] if each != TRUE]
                if FALSE in conditions:
                    continue
                forward, backward = self._order(other, task, conditions, gaps[i][j], gaps[j][i])
                before[i][j], before[j][i] = forward, backward
                if gaps[j][i] == 0 and b.low(task.length) <= 0 and b.low(other.length) <= 0:
                    at_most(b, [(1, task.start), (-1, self._end(other))], -1, backward)
        return before

    def cumulative(self, tasks: list[Task], limit: View) -> None:
        b = self.b
        b.clause([b.at_least(limit, 0)])
        for task in tasks:
            b.clause([b.at_least(task.length, 0)])
            b.clause([b.at_least(task.use, 0)])
            at_most(b, [(1, task.use), (-1, limit)], 0, b.at_least(task.length, 1))
        tasks = [task for task in tasks if b.high(task.length) > 0 and b.high(task.use) > 0]
        if sum([b.high(task.use) for task in tasks]) <= b.low(limit):
            return
        big = [task for task in tasks if 2 * max(b.low(task.use), 1) > b.high(limit)]
        is_machine = len(big) == len(tasks) and self.has_orders and len(tasks) ** 2 <= 2 * MAX_PAIRS
        if is_machine:
            for at, task in enumerate(tasks):
                b.learner.poll()
                for other in tasks[:at]:
                    amounts = [task.length, task.use, other.length, other.use]
                    self.separate(other, task, [b.at_least(x, 1) for x in amounts])
        else:
            self._time_table(tasks, limit)
        self._find_edges(big)
        self.resources.append(Resource(tasks, limit, is_machine))
