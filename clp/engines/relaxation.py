"""engine(lp): branch and bound directed by the linear relaxation (Dakin 1965)."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from clp.engines.linear_program import MAX_NUMBER, Relaxation
from clp.engines.model import Ref, UnsupportedError, capture
from clp.fd.variable import IntVar, constant
from clp.interval.arithmetic import Interval
from clp.interval.rounding import INF
from clp.interval.variable import RealVar, bounds_of, narrow
from clp.kernel.variable import Variable
from clp.search.branching import ByRule
from clp.search.context import SOLVED
from clp.search.decision import AT_LEAST, AT_MOST, EQUAL, NEITHER, Decision
from clp.search.depth_first import DepthFirst
from clp.search.solver import OPTIMAL, Solver
from clp.search.strategy import Phase

WHOLE = 1e-6
"""A value this near to an integer counts as one when choosing where to branch."""
GAP = 1e-9
"""A real objective must improve by this, relative to 1 + its size."""
MARGINS = (1e-9, 1e-7, 1e-5)


class RelaxationSolver(Solver):
    """Set `reals`, which answers narrow to the relaxation's values, and any `real_objective`."""

    reals: Sequence[RealVar] = ()
    real_objective: RealVar | None = None
    variables: Sequence[Variable] = ()

    def _prepare(self) -> None:
        self._labeled = [x for phase in self.phases for x in phase.variables]
        roots: list[Any] = [*self._labeled, *self.objectives, *self.reals]
        model, variables = capture([Phase(roots)], self.real_objective)
        self.variables = variables
        self._relaxation, self._elastic = Relaxation(model), Relaxation(model, elastic=True)
        self._first_box = [bounds_of(x) for x in variables]
        self._places = {x: index for index, x in enumerate(variables)}
        self._integers = [x for x in variables if isinstance(x, IntVar)]
        self._objective: Variable | None = None
        self._cutoff = INF
        self._point: list[float] | None = None
        self._best_point: list[float] | None = None
        for index, part in enumerate(self._first_box):
            is_open_objective = variables[index] in self.objectives and part.hi == INF
            if part.lo < -MAX_NUMBER or (part.hi > MAX_NUMBER and not is_open_objective):
                raise UnsupportedError("engine(lp) needs bounds within 10^15", Ref(index))
        self.context.brancher = ByRule(self._integers, self._choose)

    def _relax(self) -> bool:
        """Set `_point`. False if the present node cannot hold a better solution."""
        box = [bounds_of(x) for x in self.variables]
        place = None if self._objective is None else self._places[self._objective]
        cutoff = INF if place is None else min(box[place].hi, self._cutoff)
        point = self._point
        is_leaf = all(x.is_fixed() for x in self._integers)
        if point is not None and not is_leaf and all(map(Interval.contains, box, point)):
            if place is None or point[place] <= cutoff:
                return True
        self.store.stop.spend(500 + 20 * len(box))
        if place is not None:  # its bound prunes more cheaply than it makes the relaxation fail
            box[place] = Interval(box[place].lo, self._first_box[place].hi)
        self._point = self._relaxation.solve(box, place)
        if self._point is not None:
            return place is None or self._relaxation.bound() <= cutoff
        if self._elastic.solve(box, None) is not None and self._elastic.bound() > 0:
            return False
        return not is_leaf or len(self._integers) == len(box)

    def _choose(self) -> Decision | None:
        if not self._relax():
            return Decision(constant(self.store, 0), NEITHER, 0)
        open_ = [
            x
            for x in (self._labeled if self._objective is None else self._integers)
            if not x.is_fixed()
        ]
        if not open_:
            return None
        if self._point is None:
            return Decision(open_[0], AT_MOST, (open_[0].min + open_[0].max) // 2)
        values = [(x, self._point[self._places[x]]) for x in open_]
        x, value = max(
            values,
            key=lambda pair: (pair[0] is not self._objective) * abs(pair[1] - round(pair[1])),
        )
        if abs(value - round(value)) <= WHOLE and x.contains(round(value)):
            return Decision(x, EQUAL, round(value))
        below = max(min(math.floor(value), x.max - 1) if x.has_max() else math.floor(value), x.min)
        return (
            Decision(x, AT_MOST, below)
            if value - below <= 0.5
            else Decision(x, AT_LEAST, below + 1)
        )

    def _narrow_reals(self, point: list[float] | None) -> None:
        """Close in on a point of the relaxation, by the least margin that our store accepts."""
        reals = [*self.reals, *([] if self.real_objective is None else [self.real_objective])]
        if point is None or not reals:
            return
        values = [point[self._places[x]] for x in reals]
        for margin in MARGINS:
            mark = self.store.mark()
            boxes = [Interval(v - margin * (1 + abs(v)), v + margin * (1 + abs(v))) for v in values]
            if all(map(narrow, reals, boxes)) and self.store.propagate():
                return
            self.store.back_to(mark)

    def record(self) -> None:
        self._best_point = self._point
        super().record()

    def restore_best(self) -> bool:
        restored = super().restore_best()
        if restored:
            self._narrow_reals(self._best_point)
        return restored

    def enumerate(self) -> Iterator[None]:
        self._objective = self._point = None
        for _ in super().enumerate():
            self._narrow_reals(self._point)
            yield

    def minimize(self, objective: IntVar, known: int | None = None) -> int | None:
        self._objective, self._point = objective, None
        return super().minimize(objective, known)

    def _start(self) -> Iterator[str]:
        if not self.context.settle():
            return
        self._prepare()
        if self.real_objective is None:
            yield from super()._start()
            return
        self._objective = self.real_objective
        search = DepthFirst(self.context)
        while search.advance() == SOLVED:
            value = INF if self._point is None else self._point[self._places[self._objective]]
            if value < self._cutoff and self.host.accepts():
                self._cutoff = value - GAP * (1 + abs(value))
                self.record()
        self.store.back_to(self._root)
        self.more = False
        if self.restore_best():
            yield OPTIMAL
