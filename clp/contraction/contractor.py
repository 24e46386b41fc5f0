"""The contractors in their order, and the choice of what to split."""

from __future__ import annotations

import math
from typing import Final, final

from mypy_extensions import i64

from clp.contraction.allowance import Allowance
from clp.contraction.graph import DEFINITION, Graph
from clp.contraction.hull import Ranges
from clp.contraction.newton import Newton
from clp.contraction.outward import INF, down, least, most, size_of, up
from clp.contraction.relaxation import Relaxation
from clp.contraction.shaving import Shaver
from clp.contraction.slopes import Slopes
from clp.interval.arithmetic import Interval
from clp.kernel.stop import Stop
from clp.simplex.sparse import clear, floats

MAX_ROUNDS: Final = 30
HEADWAY: Final = 0.7
"""A contractor runs again if it left some variable less than this share of its width."""
MAX_RELAXED: Final = 5_000
"""A graph with more nodes gets no linear relaxation."""
MAX_SQUEEZED: Final = 40
MAX_HALVINGS: Final = 6.0
"""What refuting a box counts for."""
BOX_WORK: Final = 300.0
"""What the search spends on a box outside the contractor."""


@final
class Contractor:
    """To minimise, give the variable `objective`. Row DEFINITION must define it."""

    def __init__(self, graph: Graph, stop: Stop, objective: i64 = -1) -> None:
        self.graph = graph
        self.objective = objective
        self.is_complete = False  # the rows are all the constraints, and the variables all real
        self.ranges = Ranges(graph, stop)
        self.relaxation = Relaxation(self.ranges)
        self._shaver = Shaver(self.ranges)
        self._allowance = Allowance()
        self._newton = Newton(self.ranges)
        self._slopes = Slopes(graph, stop)
        self._start_lo, self._start_hi = floats(graph.size, -INF), floats(graph.size, INF)
        for row in range(len(graph.roots)):
            self._start_hi[graph.roots[row]] = 0.0
            if graph.is_equation[row]:
                self._start_lo[graph.roots[row]] = 0.0
        self._widths = floats(graph.width)
        self._scores = floats(graph.width)

    def contract(self, box: list[Interval]) -> list[Interval] | None:
        """A part of the box with all its solutions, or when minimising all its optimal points."""
        ranges = self.ranges
        began = ranges.spent()
        ranges.load(self._start_lo, self._start_hi)
        for x in range(self.graph.width):
            ranges.lo[x], ranges.hi[x] = box[x].lo, box[x].hi
        ranges.wake_all()
        self.relaxation.has_point = False
        is_alive = self._contract()
        self._allowance.note_box(ranges.spent() - began + BOX_WORK)
        if not (is_alive and self._squeeze()):
            return None
        return [ranges.interval(x) for x in range(self.graph.width)]

    def _contract(self) -> bool:
        if not (self.ranges.propagate() and self._iterate_newton()):
            return False
        shaver = self._shaver
        if shaver.is_due() and not (shaver.contract(self.order()) and self._iterate_newton()):
            return False
        if self.objective < 0:
            return True
        if self.is_complete and not self._follow_slopes():
            return False
        if self.graph.size > MAX_RELAXED:
            return True
        self.relaxation.build()
        return self.relaxation.lower_bound(self.objective) and self.ranges.propagate()

    def _squeeze(self) -> bool:
        """Narrow each variable by the relaxation, as often as that pays."""
        ranges = self.ranges
        if self.graph.size > MAX_RELAXED or not self._allowance.is_open():
            return True
        began = ranges.spent()
        variables = [x for x in self.order()[:MAX_SQUEEZED] if x != self.objective]
        self._note_widths()
        if not self.relaxation.has_point:
            self.relaxation.build()
        is_alive = self.relaxation.contract(variables) and ranges.propagate()
        halvings = 0.0 if is_alive else MAX_HALVINGS
        for x in range(self.graph.width if is_alive else 0):
            if 1e-30 < self._widths[x] < INF:
                kept = (ranges.hi[x] - ranges.lo[x]) / self._widths[x]
                halvings -= math.log(most(kept, 0.1)) / math.log(2.0)
        self._allowance.settle(ranges.spent() - began, least(halvings, MAX_HALVINGS))
        return is_alive

    def _note_widths(self) -> None:
        for x in range(self.graph.width):
            self._widths[x] = self.ranges.hi[x] - self.ranges.lo[x]

    def _has_made_headway(self) -> bool:
        for x in range(self.graph.width):
            width = self.ranges.hi[x] - self.ranges.lo[x]
            if width < HEADWAY * self._widths[x] and self._widths[x] > 1e-30:
                return True
        return False

    def _iterate_newton(self) -> bool:
        for _ in range(MAX_ROUNDS):
            self._note_widths()
            if not (self._newton.step() and self.ranges.propagate()):
                return False
            if not self._has_made_headway():
                break
        return True

    def _follow_slopes(self) -> bool:
        """If moving a variable one way lowers the objective and can break nothing, then every
        optimal point has it at that end."""
        graph, slopes, ranges = self.graph, self._slopes, self.ranges
        members = graph.members
        slopes.evaluate(ranges.lo, ranges.hi)
        if not slopes.is_total_everywhere():
            return True
        may_fall, may_rise = [False] * graph.width, [False] * graph.width
        for row in range(len(graph.roots)):
            is_goal = row == DEFINITION
            if not graph.is_equation[row] and slopes.values.hi[graph.roots[row]] < 0.0:
                continue
            slopes.differentiate(row)
            for at in range(members.start[row], members.start[row + 1]):
                x = i64(members.entries.index[at])
                if x >= graph.width or x == self.objective:
                    continue
                is_free = is_goal or not graph.is_equation[row]
                may_fall[x] = (is_goal or may_fall[x]) and is_free and slopes.lo[x] > 0.0
                may_rise[x] = (is_goal or may_rise[x]) and is_free and slopes.hi[x] < 0.0
        for x in range(graph.width):
            lo, hi = ranges.lo[x], ranges.hi[x]
            if may_fall[x] and lo > -INF:
                ranges.narrow(x, lo, up(lo))  # a declared bound may lie just inside
            elif may_rise[x] and hi < INF:
                ranges.narrow(x, down(hi), hi)
        return ranges.propagate()

    def order(self) -> list[int]:
        """The variables of the last box, by how much of the rows' variation is theirs.

        This is the relative smear of Araya, Reyes and Orellana, "More smear-based variable
        selection heuristics for NCSPs" (2013).
        """
        graph, scores = self.graph, self._scores
        self._slopes.evaluate(self.ranges.lo, self.ranges.hi)
        clear(scores)
        for row in range(len(graph.roots)):
            self._score(row)
        return [each[1] for each in sorted([(-scores[x], int(x)) for x in range(graph.width)])]

    def _score(self, row: i64) -> None:
        graph, slopes, lo, hi = self.graph, self._slopes, self.ranges.lo, self.ranges.hi
        root, members, smears = graph.roots[row], graph.members, self._widths
        if not graph.is_equation[row] and slopes.is_total(row) and slopes.values.hi[root] <= 0.0:
            return
        slopes.differentiate(row)
        total = 0.0
        for at in range(members.start[row], members.start[row + 1]):
            x = i64(members.entries.index[at])
            if x < graph.width:
                width = least(hi[x] - lo[x], 1e100) if x != self.objective else 0.0
                smears[x] = least(size_of(slopes.lo[x], slopes.hi[x]), 1e100) * width
                total += smears[x]
        for at in range(members.start[row], members.start[row + 1]):
            x = i64(members.entries.index[at])
            if x < graph.width:
                self._scores[x] += smears[x] / most(total, 1e-200)
