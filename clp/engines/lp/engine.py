"""engine(lp): branch and bound directed by the linear relaxation.

After Dakin, "A tree-search algorithm for mixed integer programming problems" (1965). We also
propagate at each node, and drop a node only on a proof that allows for rounding errors.

Constraints that are not linear are left to propagation. Integers with no bounds are searched in
rounds, each within a wider window, since a dive among them may never end.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from clp.engines.lp.relaxation import GAP, Point, Relaxation, UnboundedError
from clp.engines.lp.rows import MAX_NUMBER, read_row
from clp.engines.model import NoOptimumError, UnsupportedError, capture
from clp.fd.variable import IntVar, constant
from clp.interval.arithmetic import Interval
from clp.interval.comparison import RealComparison
from clp.interval.linear_part import LinearPart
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
FIRST_REACH = 16
WIDENING = 8


class Witness(NamedTuple):
    """Exact values at a leaf. They are not sure to be a solution if the model asks for more than
    linear rows can say. If it does not, they are complete."""

    values: dict[Variable, Fraction]
    is_sure: bool
    is_complete: bool


class RelaxationSolver(Solver):
    """Set `reals`, which answers narrow around an exact solution, and any `real_objective`."""

    reals: Sequence[RealVar] = ()
    real_objective: RealVar | None = None
    variables: Sequence[Variable] = ()
    needs_proof = False  # whether an optimum still rests on the reals having a solution
    _has_postponed = False  # whether this round has left out a node beyond its window
    _witness: Witness | None = None
    _best_witness: Witness | None = None

    def _prepare(self) -> bool:
        """False if that shows that there is no solution."""
        self._labeled = [x for phase in self.phases for x in phase.variables]
        roots: list[Any] = [*self._labeled, *self.objectives, *self.reals]
        self._relaxation, self._is_complete = self._read(roots, self.real_objective)
        self.variables = variables = self._relaxation.variables
        for index, x in enumerate(variables):
            if bounds_of(x).lo > MAX_NUMBER or bounds_of(x).hi < -MAX_NUMBER:
                if self._relaxation.solution(None, INF) is None:
                    return False
                raise UnsupportedError("engine(lp) needs values within 10^15", Ref(index))
        self._places = {x: index for index, x in enumerate(variables)}
        self._integers = [x for x in variables if isinstance(x, IntVar)]
        self._all_reals: list[Any] = [x for x in variables if isinstance(x, RealVar)]
        self._relaxed = set(connected(self._all_reals)[1])
        self._objective: Variable | None = None
        self.cutoff: float | Fraction = INF
        self._point: Point | None = None
        self.context.brancher = ByRule(self._integers, self._choose)
        self._endless = [x for x in self._integers if not x.is_bounded()]
        self._centres: dict[IntVar, int] = {}
        self._reach = FIRST_REACH
        return True

    def _read(self, roots: list[Any], objective: Variable | None) -> tuple[Relaxation, bool]:
        """The linear part of what the roots reach now, and whether that is all of it."""
        model, variables = capture([Phase(roots)], objective)
        rows = []
        for constraint in model.constraints:
            self.store.stop.spend(500)
            if (row := read_row(model, constraint)) is not None:
                rows.append(row)
        return Relaxation(variables, rows, self.store.stop), len(rows) == len(model.constraints)

    def _rounds(self) -> Iterator[None]:
        """Until one has searched everything."""
        self._reach, self._centres = FIRST_REACH, {}
        while True:
            self._has_postponed, self._point = False, None
            yield
            if not self._has_postponed:
                return
            self._reach *= WIDENING

    def _is_beyond_window(self, open_: list[IntVar], point: Point) -> bool:
        if not self._centres:
            self._centres = {x: round(point[self._places[x]]) for x in self._endless}
        for x in filter(self._centres.__contains__, open_):
            low, high = self._centres[x] - self._reach, self._centres[x] + self._reach
            if (x.has_min() and x.min > high) or (x.has_max() and x.max < low):
                self._has_postponed = self._has_postponed or self._is_exactly_feasible()
                return True
        return False

    def _is_exactly_feasible(self) -> bool:
        """Propagation can drive bounds so far out that floats see no contradiction."""
        place = None if self._objective is None else self._places[self._objective]
        try:
            return self._relaxation.solution(place, self._limit()) is not None
        except UnboundedError:
            return True

    def prove(self, objective: IntVar, floor: int) -> None:
        if not self._has_postponed:
            super().prove(objective, floor)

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
        try:
            return self._decide(open_, self._relax(is_leaf=not open_))
        except UnboundedError:
            return self._decide_unbounded(open_)

    def _close(self) -> Decision:
        return Decision(constant(self.store, 0), NEITHER, 0)

    def _decide(self, open_: list[IntVar], point: Point | None) -> Decision | None:
        if point is None or (open_ and self._is_beyond_window(open_, point)):
            return self._close()
        if open_:
            return self._split(open_, point)
        if self._all_reals:
            self._witness = self._find_witness()
        return self._close() if self._all_reals and self._witness is None else None

    def _decide_unbounded(self, open_: list[IntVar]) -> Decision | None:
        """Fixing the bounded integers may yet bound the objective, through constraints that become
        linear and goals that wake. If it does not, any solution shows that there is no optimum."""
        bounded = [x for x in open_ if x.is_bounded()]
        if bounded:
            point = self._relaxation.point(None, INF)
            return self._close() if point is None else self._split(bounded, point)
        assert self._objective is not None
        relaxation, is_complete = self._read(list(self.variables), None)
        try:
            point = relaxation.point(self._places[self._objective], self._limit())
            return self._decide(open_, point)
        except UnboundedError:
            if not self._has_solution():
                return self._close()
        raise NoOptimumError(
            "the objective is unbounded"
            if is_complete
            else "the linear constraints leave the objective unbounded; give it a bound"
        )

    def _has_solution(self) -> bool:
        saved = self._objective, self._labeled
        self._objective, self._labeled, self._point = None, self._integers, None
        mark = self.store.mark()
        try:
            search = DepthFirst(self.context)
            while search.advance() == SOLVED:
                if self.host.accepts():
                    return True
            return False
        finally:
            self.store.back_to(mark)
            self._objective, self._labeled = saved
            self._point = None

    def _split(self, open_: list[IntVar], point: Point) -> Decision:
        values: list[tuple[IntVar, Any]] = [(x, point[self._places[x]]) for x in open_]
        x, value = max(
            values,
            key=lambda pair: (pair[0] is not self._objective) * abs(pair[1] - round(pair[1])),
        )
        if abs(value - round(value)) <= WHOLE and x.contains(round(value)):
            return Decision(x, EQUAL, round(value))
        below = min(math.floor(value), x.max - 1) if x.has_max() else math.floor(value)
        below = max(below, x.min) if x.has_min() else below
        return (
            Decision(x, AT_MOST, below)
            if value - below <= 0.5
            else Decision(x, AT_LEAST, below + 1)
        )

    def _find_witness(self) -> Witness | None:
        """None if the reals have no solution at this leaf, or none that is good enough."""
        relaxation, is_complete = self._relaxation, True
        has_new_rows = not (
            self._is_complete and self._relaxed.issuperset(connected(self._all_reals)[1])
        )
        if has_new_rows:
            relaxation, is_complete = self._read(self._all_reals, self._objective)
        variables = relaxation.variables
        place = None if self._objective is None else variables.index(self._objective)
        if has_new_rows and relaxation.point(place, self._limit()) is None:
            return None
        solution = relaxation.solution(place, self._limit())
        if solution is None:
            return None
        values = dict(zip(variables, solution, strict=True))
        is_wanted = self._objective is not None or not is_complete
        return Witness(values, is_wanted and self._is_accepted(values, is_complete), is_complete)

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

    def is_narrowed(self) -> bool:
        """Whether an optimum comes with its reals narrowed."""
        return self._best_witness is not None and self._best_witness.is_sure

    def record(self) -> None:
        self._best_witness = self._witness
        super().record()

    def restore_best(self) -> bool:
        restored = super().restore_best()
        if restored and self._best_witness and self._best_witness.is_sure:
            self._narrow_reals(self._best_witness)
        return restored

    def enumerate(self) -> Iterator[None]:
        self._objective = None
        is_endless = not set(self._endless).isdisjoint(self._labeled)
        given: set[tuple[int, ...]] = set()
        for _ in self._rounds():
            mark = self.store.mark() if is_endless else None
            for _ in super().enumerate():
                if is_endless:
                    self.more = self.more or self._has_postponed
                    values = tuple(x.min for x in self._labeled)
                    if values in given:
                        continue
                    given.add(values)
                if self._witness and (self._witness.is_complete or self._witness.is_sure):
                    self._narrow_reals(self._witness)
                yield
            if mark is not None:
                self.store.back_to(mark)

    def minimize(self, objective: IntVar, known: int | None = None) -> int | None:
        self._objective = objective
        for _ in self._rounds():
            known = super().minimize(objective, known)
        return known

    def _minimize_real(self, objective: RealVar) -> Iterator[str]:
        self._objective = objective
        for _ in self._rounds():
            mark = self.store.mark()
            search = DepthFirst(self.context)
            while search.advance() == SOLVED:
                assert self._witness is not None
                if self.host.accepts():
                    value = self._witness.values[objective]
                    self.cutoff = value - GAP * (1 + abs(value))
                    self.record()
            self.store.back_to(mark)
        self.store.back_to(self._root)
        self.more = False
        if self.restore_best():
            yield OPTIMAL

    def _start(self) -> Iterator[str]:
        if not (self.context.settle() and self._prepare()):
            return
        objective = self.real_objective
        for status in super()._start() if objective is None else self._minimize_real(objective):
            if status == OPTIMAL and self._best_witness and not self._best_witness.is_sure:
                self.needs_proof = objective is None and not self._best_witness.is_complete
                if not self.needs_proof:
                    status = SOLUTION if self.in_order else BEST_FOUND
            yield status


def _around(value: Fraction) -> Interval:
    margin = GAP * (1 + abs(value))
    return Interval(round_down(value - margin), round_up(value + margin))


def _is_decided(propagator: Propagator) -> bool:
    if isinstance(propagator, LinearPart):
        return True
    if not (isinstance(propagator, RealComparison) and propagator.truth.is_fixed()):
        return False
    return propagator.judge(propagator.box()) == propagator.truth.min
