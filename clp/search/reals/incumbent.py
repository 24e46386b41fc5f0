"""The best proved solution of a real minimisation, and the ways of finding a better one."""

# Not compiled: the store and the descent do the work.

from __future__ import annotations

from collections.abc import Callable

from clp.contraction.contractor import Contractor
from clp.contraction.descent import Descent
from clp.fd.variable import IntVar
from clp.interval.arithmetic import Interval, point
from clp.interval.rounding import INF, add_up, round_down, round_up
from clp.interval.variable import RealVar, bounds_of, narrow
from clp.kernel.variable import Variable
from clp.search.context import Host
from clp.search.reals.boxes import Box, BoxSpace
from clp.simplex.sparse import floats

LEEWAY = 1e-7
"""The relative distance from a guess within which the equations are solved."""


class Incumbent:
    """`ceiling` is the objective at a point that is proved to be a solution, so it never cuts off
    the true minimum. Where goals have been woken, `is_solvable` must prove that the store has a
    solution with what they posted."""

    def __init__(
        self, space: BoxSpace, objective: RealVar, host: Host, is_solvable: Callable[[], bool]
    ) -> None:
        self.space = space
        self.objective = objective
        self.host = host
        self.is_solvable = is_solvable
        self.has_run_goals = False
        self.ceiling = INF
        self._descent: Descent | None = None
        self._refusals = self._pause = 0

    def settle(self) -> bool:
        store = self.space.store
        if not store.propagate():
            return False
        self.has_run_goals = self.has_run_goals or store.trail.has_woken
        return not store.trail.has_woken or self.host.run_woken()

    def try_middle(self, splittable: list[int]) -> None:
        """Fix variables at their middles, listed ones first, until equations give the rest.
        The caller undoes that."""
        space = self.space
        box, others = space.box(), list(range(len(space.variables)))
        for index in space.widest_first(box, splittable) + space.widest_first(box, others):
            x = space.variables[index]
            part = bounds_of(x)
            if x is self.objective or part.is_point():
                continue
            if isinstance(x, IntVar):
                middle = int(part.middle())
                fixed = x.fix(x.after(middle - 1) if x.is_bounded() else middle)
            else:
                system = space.network.system()
                if self._is_determined(x) or (system is not None and x in system.unknowns):
                    continue
                fixed = narrow(x, point(part.middle()))
            if not (fixed and self.settle()):
                return
        self._prove()

    def _is_determined(self, x: Variable) -> bool:
        """Whether an equation, other than the objective's, has as good as fixed it."""
        part = bounds_of(x)
        if part.width() > 1e-14 * abs(part.middle()):
            return False
        if isinstance(x, RealVar) and x.is_known():
            return True
        equations = self.space.network.equations()
        return any(x in e.variables and self.objective not in e.variables for e in equations)

    def try_descent(self, contractor: Contractor, box: Box, precision: float) -> None:
        """From the least point of the relaxation of the box that was contracted last."""
        if self._pause > 0:
            self._pause -= 1
            return
        descent = self._descent = self._descent or self._new_descent(contractor)
        relaxation = contractor.relaxation
        start = relaxation.point if relaxation.has_point else floats(len(box))
        for index, part in enumerate(box):
            descent.unit[index] = min(max(part.hi - part.lo, 1e-9 * abs(start[index]), 1e-30), 1e6)
            if not relaxation.has_point:
                start[index] = part.middle()
        ceiling = self.ceiling
        if not descent.seek(start, ceiling - 0.05 * precision, precision):
            return
        mark = self.space.store.mark()
        try:
            if self._go_to(descent):
                self._prove()
        finally:
            self.space.store.back_to(mark)
        self._refusals = 0 if self.ceiling < ceiling else self._refusals + 1
        self._pause = self._refusals // 4  # proofs are costly, and some models allow none

    def _new_descent(self, contractor: Contractor) -> Descent:
        stop = self.space.store.stop
        descent = Descent(contractor.graph, stop, contractor.objective)
        for index, x in enumerate(self.space.variables):
            assert isinstance(x, RealVar)
            lo = max(x.bounds.lo, x.assured.lo, -INF if x.low is None else round_up(x.low))
            hi = min(x.bounds.hi, x.assured.hi, INF if x.high is None else round_down(x.high))
            descent.lo[index], descent.hi[index] = (
                (x.bounds.lo, x.bounds.hi) if lo > hi else (lo, hi)
            )
        return descent

    def _go_to(self, descent: Descent) -> bool:
        dependents = descent.dependents()
        for index, x in enumerate(self.space.variables):
            assert isinstance(x, RealVar)
            value = descent.point[index]
            leeway = LEEWAY * (abs(value) + 1e-3) if index in dependents else 0.0
            is_given = x is self.objective or x.is_known()
            if not (is_given or narrow(x, Interval(value - leeway, value + leeway))):
                return False
        return self.settle()

    def _prove(self) -> None:
        network = self.space.network
        root = network.prove() if network.contract() else None
        if root is None or not root.is_solution:
            return
        value = root.box[self.objective]
        ceiling = value.hi
        if self.has_run_goals:  # a second proof needs some room for its own rounding
            ceiling = add_up(ceiling, 4.0 * value.width())
            below = Interval(-INF, ceiling)
            if ceiling >= self.ceiling or not narrow(self.objective, below, below):
                return
            if not (self.settle() and self.is_solvable()):
                return
        self.ceiling = min(self.ceiling, ceiling)
