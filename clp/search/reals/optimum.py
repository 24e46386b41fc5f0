"""Enclosing the global minimum of a real expression, by best-first branch and bound."""

from __future__ import annotations

import heapq
from collections.abc import Callable
from typing import Final, final

from clp.fd.variable import IntVar
from clp.interval.arithmetic import Interval, add, multiply, point, subtract
from clp.interval.comparison import RealComparison
from clp.interval.lagrangian import lower_bound
from clp.interval.rounding import INF, add_up
from clp.interval.variable import RealVar, bounds_of, narrow
from clp.search.context import Host
from clp.search.reals.boxes import Box, BoxSpace, hull_of

MAX_SETTLED: Final = 1000
"""With this many narrow boxes and still no proved solution near them, the search gives up."""


@final
class Minimizer:
    """`definition` says that an expression minus the objective is 0.

    The lower bound is the least over the boxes that are left. The upper bound is the value at a
    point that is proved to be a solution, so that it never cuts off the true minimum. Where goals
    have been woken, `is_solvable` must prove that the store has a solution with what they posted.
    """

    def __init__(
        self,
        space: BoxSpace,
        objective: RealVar,
        definition: RealComparison,
        host: Host,
        is_solvable: Callable[[], bool],
    ) -> None:
        self.space = space
        self.objective = objective
        self.place = space.variables.index(objective)
        self.definition = definition
        self.host = host
        self.is_solvable = is_solvable
        self.has_run_goals = False
        self.ceiling = INF
        self.heap: list[tuple[float, int, Box]] = []
        self.count = 0
        self.splittable = [
            index
            for index, x in enumerate(space.variables)
            if index < space.listed or (isinstance(x, IntVar) and x.is_bounded())
        ]

    def enclosure(self, precision: float) -> Box | None:
        """A box around every minimum; None if there is no solution. The store stays as it was."""
        settled: list[Box] = []
        self._visit(self.space.box())
        while self.heap and len(settled) < MAX_SETTLED:
            if add_up(self.ceiling, -self.heap[0][0]) <= precision:
                break
            box = heapq.heappop(self.heap)[2]
            is_sharp = box[self.place].width() <= precision / 16
            halves: list[Box] = []
            for index in self.space.widest_first(box, self.splittable):
                halves = halves or self.space.halves(box, index, precision if is_sharp else 0.0)
            if not halves:
                settled.append(box)
            for half in halves:
                self._visit(half)
        hull: Box | None = None
        for box in settled + [entry[2] for entry in self.heap]:
            if box[self.place].lo <= self.ceiling:
                hull = box if hull is None else hull_of(hull, box)
        if hull is not None:
            hull[self.place] = hull[self.place].meet(Interval(-INF, self.ceiling))
        return hull

    def _visit(self, box: Box) -> None:
        space = self.space
        mark = space.store.mark()
        try:
            if not (narrow(self.objective, Interval(-INF, self.ceiling)) and space.contract(box)):
                return
            if not (narrow(self.objective, self._mean_value()) and self._settle()):
                return
            floor = lower_bound(self.objective, space.network.comparisons)
            if not (narrow(self.objective, Interval(floor, INF)) and self._settle()):
                return
            box = space.box()
            self.count += 1
            heapq.heappush(self.heap, (box[self.place].lo, -self.count, box))
            self._seek_solution()
        finally:
            space.store.back_to(mark)

    def _settle(self) -> bool:
        store = self.space.store
        if not store.propagate():
            return False
        self.has_run_goals = self.has_run_goals or store.trail.has_woken
        return not store.trail.has_woken or self.host.run_woken()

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

    def _seek_solution(self) -> None:
        """Fix variables at their middles, listed ones first, until equations give the rest."""
        space = self.space
        box, others = space.box(), list(range(len(space.variables)))
        for index in space.widest_first(box, self.splittable) + space.widest_first(box, others):
            x = space.variables[index]
            part = bounds_of(x)
            if x is self.objective or part.is_point():
                continue
            if isinstance(x, IntVar):
                middle = int(part.middle())
                fixed = x.fix(x.after(middle - 1) if x.is_bounded() else middle)
            else:
                system = space.network.system()
                if (system is not None and x in system.unknowns) or self._is_determined(part):
                    continue
                fixed = narrow(x, point(part.middle()))
            if not (fixed and self._settle()):
                return
        root = space.network.prove() if space.network.contract() else None
        if root is None or not root.is_solution:
            return
        value = root.box[self.objective]
        ceiling = value.hi
        if self.has_run_goals:  # a second proof needs some room for its own rounding
            ceiling = add_up(ceiling, 4.0 * value.width())
            below = Interval(-INF, ceiling)
            if ceiling >= self.ceiling or not narrow(self.objective, below, below):
                return
            if not (self._settle() and self.is_solvable()):
                return
        self.ceiling = min(self.ceiling, ceiling)

    def _is_determined(self, part: Interval) -> bool:
        return part.width() <= 1e-14 * abs(part.middle())
