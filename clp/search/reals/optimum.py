"""Enclosing the global minimum of a real expression, by best-first branch and bound."""

# Not compiled: the contractors do the work.

from __future__ import annotations

import heapq

from clp.fd.variable import IntVar
from clp.interval.arithmetic import Interval, add, multiply, point, subtract
from clp.interval.comparison import RealComparison
from clp.interval.lagrangian import lower_bound
from clp.interval.rounding import INF, add_up
from clp.interval.variable import narrow
from clp.search.reals.boxes import Box, BoxSpace, hull_of
from clp.search.reals.incumbent import Incumbent
from clp.search.reals.pruning import NARROW, contractor_of, is_narrow, smear_order

MAX_SETTLED = 1000
"""With this many narrow boxes and still no proved solution near them, the search gives up."""
MAX_STALL = 500
"""It also ends when the gap is down to rounding, and so many splits have not halved it."""
ROUNDING_GAP = 1e-11


class Minimizer:
    """`definition` says that an expression minus the objective is 0.

    The lower bound is the least over the boxes that are left, and the upper is the incumbent's.
    A box goes through the store only where that may know more than the contractor.
    """

    def __init__(
        self, space: BoxSpace, definition: RealComparison, incumbent: Incumbent, precision: float
    ) -> None:
        self.space = space
        self.definition = definition
        self.incumbent = incumbent
        self.precision = precision
        self.objective = incumbent.objective
        self.place = space.variables.index(self.objective)
        self.contractor = contractor_of(space, self.objective, definition)
        self.splittable = [
            index
            for index, x in enumerate(space.variables)
            if index < space.listed or (isinstance(x, IntVar) and x.is_bounded())
        ]
        self.heap: list[tuple[float, int, Box, list[int]]] = []  # with the order of splitting
        self.settled: list[Box] = []
        self.in_hand: list[Box] = [space.box()]  # its parts may not all be on the heap yet
        self.count = 0
        whole = self.objective.bounds
        self.scale = min(max(-whole.lo, whole.hi), 1.0)

    def run(self) -> None:
        """The store stays as it was, and `enclosure` is right even if this is interrupted."""
        self._visit(self.in_hand[0].copy())
        self.in_hand = []
        halved, stall = INF, 0
        while self.heap and len(self.settled) < MAX_SETTLED and stall < MAX_STALL:
            floor, _, box, order = self.heap[0]
            gap = add_up(self.incumbent.ceiling, -floor)
            if gap <= self.precision:
                break
            if gap < 0.5 * halved:
                halved, stall = gap, 0
                self._show(floor)
            elif self.is_rounding(gap):
                stall += 1
            self.in_hand = [box]
            heapq.heappop(self.heap)
            self._split(box, order)
            self.in_hand = []

    def is_rounding(self, gap: float) -> bool:
        """Whether a gap is so small that rounding may be all that keeps it open."""
        return gap < ROUNDING_GAP * max(abs(self.incumbent.ceiling), self.scale)

    def enclosure(self) -> Box | None:
        """A box around every minimum; None if there is no solution."""
        hull: Box | None = None
        ceiling = self.incumbent.ceiling
        for box in self.settled + self.in_hand + [entry[2] for entry in self.heap]:
            if box[self.place].lo <= ceiling:
                hull = box.copy() if hull is None else hull_of(hull, box)
        if hull is not None:
            hull[self.place] = hull[self.place].meet(Interval(-INF, ceiling))
        return hull

    def _show(self, floor: float) -> None:
        ceiling = self.incumbent.ceiling
        if ceiling < INF:
            self.space.store.best_so_far = f"gap {ceiling - floor:.3g}"

    def _split(self, box: Box, order: list[int]) -> None:
        is_sharp = box[self.place].width() <= self.precision / 16
        for index in order:
            halves = self.space.halves(box, index, self.precision if is_sharp else 0.0)
            if halves:
                for half in halves:
                    self._visit(half)
                return
        self.settled.append(box)

    def _visit(self, given: Box) -> None:
        space, contractor, incumbent = self.space, self.contractor, self.incumbent
        self.count += 1
        given[self.place] = given[self.place].meet(Interval(-INF, incumbent.ceiling))
        box = None if given[self.place].is_empty() else contractor.contract(given)
        if box is None:
            space.count(False)
            return
        order = smear_order(space, contractor, box)
        if contractor.is_complete and box[self.place].lo < incumbent.ceiling - self.precision:
            incumbent.try_descent(contractor, box, self.precision)
        if self._needs_store(box):
            box = self._through_store(box)
        else:
            space.count(True)
        if box is not None:
            order = order or space.widest_first(box, self.splittable)
            heapq.heappush(self.heap, (box[self.place].lo, -self.count, box, order))

    def _needs_store(self, box: Box) -> bool:
        ceiling = self.incumbent.ceiling
        if not self.contractor.is_complete or is_narrow(box[: self.space.listed]):
            return True
        is_close = self.precision < ceiling - box[self.place].lo < NARROW * abs(ceiling)
        return is_close or self.count % (8 if ceiling == INF else 128) == 1

    def _through_store(self, box: Box) -> Box | None:
        space, incumbent = self.space, self.incumbent
        mark = space.store.mark()
        try:
            below = Interval(-INF, incumbent.ceiling)
            if not (narrow(self.objective, below) and space.contract(box)):
                return None
            if not (narrow(self.objective, self._mean_value()) and incumbent.settle()):
                return None
            floor = lower_bound(self.objective, space.network.comparisons)
            if not (narrow(self.objective, Interval(floor, INF)) and incumbent.settle()):
                return None
            box = space.box()
            incumbent.try_middle(self.splittable)
            return box
        finally:
            space.store.back_to(mark)

    def _mean_value(self) -> Interval:
        """The objective's range by the mean value theorem, whose excess shrinks quadratically."""
        definition = self.definition
        box = definition.box()
        box[definition.variables.index(self.objective)] = point(0.0)
        if not (definition.evaluate(box) and definition.formula.differentiate()):
            return self.objective.bounds
        centre = [point(part.middle()) for part in box]
        spread = point(0.0)
        for index, leaf in enumerate(definition.formula.leaves):
            spread = add(spread, multiply(leaf.slope, subtract(box[index], centre[index])))
        if not definition.evaluate(centre):
            return self.objective.bounds
        return add(definition.formula.root.value, spread)
