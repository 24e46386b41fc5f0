"""engine(lp): branch and bound directed by the linear relaxation.

After Dakin, "A tree-search algorithm for mixed integer programming problems" (1965). We also
propagate at each node, and drop a node only on a proof that allows for rounding errors.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from clp.engines.lp.relaxation import GAP, Point, Relaxation
from clp.engines.lp.rows import MAX_NUMBER, read_row
from clp.engines.model import UnsupportedError, capture
from clp.fd.variable import IntVar, constant
from clp.interval.arithmetic import Interval
from clp.interval.comparison import RealComparison
from clp.interval.rounding import INF, round_down, round_up
from clp.interval.variable import RealVar, assign, bounds_of, narrow
from clp.kernel.constraint import Ref
from clp.kernel.network import connected
from clp.kernel.store import Propagator
from clp.kernel.variable import Variable
from clp.search.branching import ByRule
from clp.search.context import SOLVED
from clp.search.decision import AT_LEAST, AT_MOST, EQUAL, NEITHER, Decision
from clp.search.depth_first import DepthFirst
from clp.search.solver import BEST_FOUND, OPTIMAL, SOLUTION, Solver
from clp.search.strategy import Phase

WHOLE = 1e-6
"""A value this near to an integer counts as one when choosing where to branch."""


class Witness(NamedTuple):
    """Exact values at a leaf. They are not sure to be a solution if woken goals ask for more than
    linear rows can say."""

    values: dict[Variable, Fraction]
    is_sure: bool


class RelaxationSolver(Solver):
    """Set `reals`, which answers narrow around an exact solution, and any `real_objective`."""

    reals: Sequence[RealVar] = ()
    real_objective: RealVar | None = None
    variables: Sequence[Variable] = ()
    _witness: Witness | None = None
    _best_witness: Witness | None = None

    def _prepare(self) -> None:
        self._labeled = [x for phase in self.phases for x in phase.variables]
        roots: list[Any] = [*self._labeled, *self.objectives, *self.reals]
        model, variables = capture([Phase(roots)], self.real_objective)
        self.variables = variables
        rows = []
        for constraint in model.constraints:
            self.store.stop.spend(500)
            rows.append(read_row(model, constraint))
        for index, x in enumerate(variables):
            part = bounds_of(x)
            is_open_objective = x in self.objectives and part.hi == INF
            if part.lo < -MAX_NUMBER or (part.hi > MAX_NUMBER and not is_open_objective):
                raise UnsupportedError("engine(lp) needs bounds within 10^15", Ref(index))
        self._relaxation = Relaxation(variables, rows, self.store.stop)
        self._places = {x: index for index, x in enumerate(variables)}
        self._integers = [x for x in variables if isinstance(x, IntVar)]
        self._all_reals: list[Any] = [x for x in variables if isinstance(x, RealVar)]
        self._relaxed = set(connected(self._all_reals)[1])
        self._objective: Variable | None = None
        self.cutoff: float | Fraction = INF
        self._point: Point | None = None
        self.context.brancher = ByRule(self._integers, self._choose)

    def _limit(self) -> float | Fraction:
        """The most that the objective may be at this node."""
        x = self._objective
        return INF if x is None else min(bounds_of(x).hi, self.cutoff)

    def _relax(self, is_leaf: bool) -> Point | None:
        """None if the present node cannot hold a better solution."""
        place = None if self._objective is None else self._places[self._objective]
        point, limit = self._point, self._limit()
        if point is not None and not is_leaf and (place is None or point[place] <= limit):
            self.store.stop.spend(5 * len(point))
            boxes = map(bounds_of, self.variables)
            if all(box.lo <= value <= box.hi for box, value in zip(boxes, point, strict=True)):
                return point
        self._point = self._relaxation.point(place, limit)
        return self._point

    def _choose(self) -> Decision | None:
        wanted = self._labeled if self._objective is None else self._integers
        open_ = [x for x in wanted if not x.is_fixed()]
        if not open_ and not self._all_reals and all(x.is_fixed() for x in self._integers):
            return None
        point = self._relax(is_leaf=not open_)
        if point is not None and open_:
            return self._split(open_, point)
        if point is not None and self._all_reals:
            self._witness = self._find_witness()
        if point is None or (self._all_reals and self._witness is None):
            return Decision(constant(self.store, 0), NEITHER, 0)
        return None

    def _split(self, open_: list[IntVar], point: Point) -> Decision:
        values = [(x, float(point[self._places[x]])) for x in open_]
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

    def _find_witness(self) -> Witness | None:
        """None if the reals have no solution at this leaf, or none that is good enough."""
        relaxation, is_complete = self._relaxation, True
        has_new_rows = not self._relaxed.issuperset(connected(self._all_reals)[1])
        if has_new_rows:
            relaxation, is_complete = self._relax_again()
        variables = relaxation.variables
        place = None if self._objective is None else variables.index(self._objective)
        if has_new_rows and relaxation.point(place, self._limit()) is None:
            return None
        solution = relaxation.solution(place, self._limit())
        if solution is None:
            return None
        values = dict(zip(variables, solution, strict=True))
        is_sure = self._objective is not None and self._is_accepted(values, is_complete)
        return Witness(values, is_sure)

    def _relax_again(self) -> tuple[Relaxation, bool]:
        """With the rows that woken goals have posted, and whether they posted nothing else."""
        model, variables = capture([Phase(self._all_reals)], self._objective)
        rows = []
        for constraint in model.constraints:
            with suppress(UnsupportedError):
                rows.append(read_row(model, constraint))
        return Relaxation(variables, rows, self.store.stop), len(rows) == len(model.constraints)

    def _is_accepted(self, values: dict[Variable, Fraction], is_complete: bool) -> bool:
        """Whether the store and the woken goals take these values, with nothing left in doubt."""
        mark = self.store.mark()
        is_accepted = (
            all(assign(x, value) for x, value in values.items())
            and self.context.settle()
            and self.host.accepts()
            and (is_complete or all(map(_is_decided, connected(values)[1])))
        )
        self.store.back_to(mark)
        return is_accepted

    def _narrow_reals(self, witness: Witness | None) -> None:
        """Close in on the witness. The store can refuse that only if it is not a solution."""
        reals = [*self.reals, *([] if self.real_objective is None else [self.real_objective])]
        if witness is None or not reals:
            return
        mark = self.store.mark()
        if not (
            all(narrow(x, _around(witness.values[x])) for x in reals) and self.store.propagate()
        ):
            self.store.back_to(mark)

    def record(self) -> None:
        self._best_witness = self._witness
        super().record()

    def restore_best(self) -> bool:
        restored = super().restore_best()
        if restored and self._best_witness and self._best_witness.is_sure:
            self._narrow_reals(self._best_witness)
        return restored

    def enumerate(self) -> Iterator[None]:
        self._objective = self._point = None
        for _ in super().enumerate():
            self._narrow_reals(self._witness)
            yield

    def minimize(self, objective: IntVar, known: int | None = None) -> int | None:
        self._objective, self._point = objective, None
        return super().minimize(objective, known)

    def _minimize_real(self, objective: RealVar) -> Iterator[str]:
        self._objective = objective
        search = DepthFirst(self.context)
        while search.advance() == SOLVED:
            assert self._witness is not None
            if self.host.accepts():
                value = self._witness.values[objective]
                self.cutoff = value - GAP * (1 + abs(value))
                self.record()
        self.store.back_to(self._root)
        self.more = False
        if self.restore_best():
            yield OPTIMAL

    def _start(self) -> Iterator[str]:
        if not self.context.settle():
            return
        self._prepare()
        objective = self.real_objective
        for status in super()._start() if objective is None else self._minimize_real(objective):
            if status == OPTIMAL and self._best_witness and not self._best_witness.is_sure:
                status = SOLUTION if self.in_order else BEST_FOUND
            yield status


def _around(value: Fraction) -> Interval:
    margin = GAP * (1 + abs(value))
    return Interval(round_down(value - margin), round_up(value + margin))


def _is_decided(propagator: Propagator) -> bool:
    if not (isinstance(propagator, RealComparison) and propagator.truth.is_fixed()):
        return False
    return propagator.judge(propagator.box()) == propagator.truth.min
