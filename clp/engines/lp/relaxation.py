"""The linear relaxation of some rows, over the present bounds of their variables.

Nothing is refuted on the word of the simplex in floats. Its multipliers must prove it with all
rounding errors counted, or else the rational simplex decides.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from clp.engines.lp.rows import Row
from clp.fd.arithmetic.relations import EQ
from clp.fd.variable import IntVar
from clp.interval.arithmetic import enclose
from clp.interval.comparison import LT
from clp.interval.rounding import INF, round_down, round_up
from clp.interval.variable import RealVar, exact_bounds
from clp.kernel.stop import Stop
from clp.kernel.variable import Variable
from clp.simplex.dual import AT_LOWER, INFEASIBLE, OPTIMAL, UNBOUNDED, Simplex
from clp.simplex.program import Program
from clp.simplex.rational import ONE, ZERO, RationalSimplex

GAP = Fraction(1, 10**9)
"""A real objective must improve by this, relative to 1 + its size."""
TIE = 1e-6
"""A value that is no further than this above the cutoff may be at it, but for rounding."""
FAR = 1e18
"""In floats, a bound beyond this is left out."""

Point = Sequence[float | Fraction]


class UnboundedError(Exception):
    """The rows have solutions, and the objective has no least value over them."""


def _nearest(scale: Fraction) -> float:
    return float(scale) or math.ulp(0.0)


class Relaxation:
    """An objective is the place of a variable. A cutoff is the most that it may be."""

    def __init__(self, variables: Sequence[Variable], rows: list[Row], stop: Stop) -> None:
        self.variables = variables
        self.rows = rows
        self.stop = stop
        # In floats an integer is counted from its value nearest to 0, which keeps more digits.
        self._origins = [_origin(x) for x in variables]
        self._program = Program(len(variables))
        for scales, relation, total in rows:
            stop.spend(20 * len(scales))
            total -= sum(scale * self._origins[j] for j, scale in scales.items())
            lower = round_down(total) if relation == EQ else -INF
            floats = [_nearest(scale) for scale in scales.values()]
            self._program.add_row(list(scales), floats, lower, round_up(total))
        self._simplex = Simplex(self._program, stop)
        self._objective: int | None = None
        lines = len(variables) + len(rows)
        self._work_limit = (100 + 10 * lines) * (50 + lines + sum(len(row.scales) for row in rows))

    def point(self, objective: int | None, cutoff: float | Fraction) -> Point | None:
        """Near to an optimum. None only if there is no solution within the cutoff."""
        program, simplex = self._program, self._simplex
        self._load(objective)
        status = simplex.solve(self._work_limit)
        room = INF
        if objective is not None and cutoff < INF:
            room = round_up(Fraction(cutoff) - self._origins[objective])
            program.upper[objective] = room
        if status == INFEASIBLE and program.proved_bound(simplex.ray(), False) > 0:
            return None
        values = simplex.values()
        if status == OPTIMAL and all(map(math.isfinite, values)):
            excess = -INF if objective is None else values[objective] - room
            if excess > 0 and program.proved_bound(simplex.multipliers()) > room:
                return None
            if excess <= TIE:
                return [value + origin for value, origin in zip(values, self._origins, strict=True)]
        solution = self.solution(objective, cutoff)
        if status != OPTIMAL and solution is not None:
            simplex.forget_basis()
        return solution

    def _load(self, objective: int | None) -> None:
        program = self._program
        self.stop.spend(100 + 10 * len(self.variables))
        for j, x in enumerate(self.variables):
            if isinstance(x, IntVar):
                origin = self._origins[j]
                lower = enclose(x.min - origin).lo if x.has_min() else -INF
                upper = enclose(x.max - origin).hi if x.has_max() else INF
            else:
                assert isinstance(x, RealVar)
                lower, upper = x.bounds.lo, x.bounds.hi
            program.set_bounds(j, lower if lower > -FAR else -INF, upper if upper < FAR else INF)
        if self._objective is not None:
            program.cost[self._objective] = 0.0
        if objective is not None:
            program.cost[objective] = 1.0
            program.upper[objective] = INF  # so that a node over the cutoff leaves a useful basis
        self._objective = objective

    @cached_property
    def _rational(self) -> RationalSimplex:
        """It has one more column: the margin by which the strict rows hold."""
        margin = len(self.variables)
        rows = [
            {**row.scales, margin: ONE} if row.relation == LT else row.scales for row in self.rows
        ]
        return RationalSimplex(margin + 1, rows, self.stop)

    def solution(self, objective: int | None, cutoff: float | Fraction) -> list[Fraction] | None:
        """An exact optimum, from the basis of the last `point`. None if there is none within the
        cutoff. Where strict rows leave no optimum, it is within half the gap of the infimum."""
        rational, margin = self._rational, len(self.variables)
        states = list(self._simplex.states)
        rational.start_from([*states[:margin], AT_LOWER, *states[margin:]])
        bounds = [*map(exact_bounds, self.variables), (ZERO, ZERO)]
        bounds += [(row.total if row.relation == EQ else None, row.total) for row in self.rows]
        status = rational.solve(bounds, {} if objective is None else {objective: ONE})
        if status == UNBOUNDED:
            raise UnboundedError
        if status == INFEASIBLE:
            return None
        least = ZERO if objective is None else rational.values[objective]
        if objective is not None and least > cutoff:
            return None
        sums = zip(self.rows, rational.values[margin + 1 :], strict=True)
        if any(row.relation == LT and value == row.total for row, value in sums):
            # By convexity, if the strict rows hold anywhere, they do so this near to the optimum.
            if objective is not None:
                low, high = bounds[objective]
                most = least + GAP * (1 + abs(least)) / 2
                bounds[objective] = (low, most if high is None else min(most, high))
            bounds[margin] = (ZERO, ONE)
            rational.solve(bounds, {margin: -ONE})
            if rational.values[margin] == 0:
                return None
        return rational.values[:margin]


def _origin(x: Variable) -> int:
    if not isinstance(x, IntVar):
        return 0
    return x.min if x.has_min() and x.min > 0 else x.max if x.has_max() and x.max < 0 else 0
