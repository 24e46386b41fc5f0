"""The revised dual simplex with bounded variables, in floats.

It prices by dual steepest edge, after Forrest and Goldfarb, "Steepest-edge simplex algorithms for
linear programming" (1992). Its ratio test flips bounds, and has the tolerance of Harris, "Pivot
selection methods of the Devex LP code" (1973). Nothing that it says is sure until
`Program.proved_bound` has checked it.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i32, i64

from clp.kernel.stop import Stop
from clp.simplex.factors import Factors
from clp.simplex.program import INF, Program
from clp.simplex.sparse import Entries, Matrix, clear, floats, integers

UNFINISHED: Final = 0
OPTIMAL: Final = 1
INFEASIBLE: Final = 2
UNBOUNDED: Final = 3

BASIC: Final = 0
AT_LOWER: Final = 1
AT_UPPER: Final = 2
AT_ZERO: Final = 3
"""Where a variable with no bounds rests."""

_MAIN: Final = 0
_AUXILIARY: Final = 1
"""Seeks a dual feasible basis, by solving with bounds of 0 for finite ones and 1 for the others."""
_FEASIBILITY: Final = 2
"""There is no such basis, so any feasible point shows that the program is unbounded."""

PRIMAL_TOLERANCE: Final = 1e-9
DUAL_TOLERANCE: Final = 1e-9
PIVOT_TOLERANCE: Final = 1e-9
PERTURBATION: Final = 1e-6
STALL: Final = 20
"""The costs are perturbed after this many pivots in a row that gain nothing."""
MAX_CLEANUPS: Final = 3


@final
class Simplex:
    """Change the program's bounds and costs, or add rows, and `solve` goes on from the last basis.

    Work is in the units of `Stop`, and the basis is whole wherever that may raise.
    """

    def __init__(self, program: Program, stop: Stop) -> None:
        self.program = program
        self.stop = stop
        self.pivots: i64 = 0
        self.work: i64 = 0
        self.states = integers(program.width, AT_LOWER)
        self._basis = integers(0)
        self._weights = floats(program.width, 1.0)
        self._phase: i64 = _MAIN
        self._stalled: i64 = 0
        self._cleanups: i64 = 0
        self._seed: i64 = 1
        self._is_perturbed = False
        self._is_factored = False
        self._is_midway = False
        self._tolerance = PRIMAL_TOLERANCE
        self._cost_unit = 1.0
        self._direction = 1.0  # 1 if the leaving variable is above its bounds, -1 if below
        self._candidates = Entries()
        self._flips = Entries()
        # All below is in scaled units, and the rows are A x - s = 0.
        self._units = floats(0)
        self._rows = Matrix()
        self._columns = Matrix()
        self._factors = Factors(0, stop)
        self._given = Program(0)  # the bounds and costs at the last call
        self._lower, self._upper, self._cost = floats(0), floats(0), floats(0)
        self._x, self._reduced, self._pivot_row = floats(0), floats(0), floats(0)
        self._inverse_row, self._column, self._spare = floats(0), floats(0), floats(0)

    def solve(self, work_limit: i64) -> i64:
        """UNFINISHED after about that much work; another call then goes on where this ended."""
        began = self.stop.spent()
        try:
            return self._run(began + int(work_limit))
        finally:
            self.work += self.stop.spent() - began

    def values(self) -> list[float]:
        """Of the columns. They may break rows and bounds unless the status is OPTIMAL."""
        return [self._x[j] * self._units[j] for j in range(self.program.width)]

    def multipliers(self) -> vec[float]:
        """Of the rows, for `Program.proved_bound`, whatever the status was."""
        y = floats(len(self._basis))
        if self._is_factored:
            self._price(y)
        return self._unscaled(y, self._cost_unit)

    def ray(self) -> vec[float]:
        """After INFEASIBLE: Farkas's multipliers, for `Program.proved_bound` without the cost."""
        return self._unscaled(self._inverse_row, self._direction)

    def forget_basis(self) -> None:
        """Have the next `solve` start afresh."""
        self.states = integers(self.program.width, AT_LOWER)
        self._weights = floats(self.program.width, 1.0)
        self._basis, self._units = integers(0), floats(0)

    def _unscaled(self, y: vec[float], factor: float) -> vec[float]:
        width = self.program.width
        return vec[float]([y[i] * factor / self._units[width + i] for i in range(len(y))])

    def _run(self, end: int) -> i64:
        if len(self._units) != len(self.program.lower):
            self._load_rows()
        if self._read_changes() or not self._is_midway:
            for j in range(len(self._x)):
                if self.program.lower[j] > self.program.upper[j]:
                    self._is_midway = False
                    clear(self._inverse_row)
                    return INFEASIBLE
            self._is_midway = False
            self._cleanups = self._stalled = 0
            self._begin(_MAIN)
        while True:
            self._is_midway = False
            status = self._step()
            if status != UNFINISHED:
                return status
            self._is_midway = True
            self.stop.spend(1 + ((self._factors.size() + len(self._x)) >> 2))
            if self.stop.spent() >= end:
                return UNFINISHED

    def _load_rows(self) -> None:
        """Scale the matrix. The variables of new rows join the basis."""
        program = self.program
        width, given = program.width, program.rows
        height, size = given.lines, len(program.lower)
        units = program.units(self.stop)
        rows = Matrix()
        for i in range(height):
            for k in range(given.start[i], given.start[i + 1]):
                j = i64(given.entries.index[k])
                rows.entries.add(j, given.entries.value[k] * units[j] / units[width + i])
            rows.entries.add(width + i, -1.0)
            rows.end_line()
            self.stop.spend(1 + ((given.start[i + 1] - given.start[i]) >> 3))
        self._units, self._rows, self._columns = units, rows, rows.transposed(size)
        for j in range(len(self.states), size):
            self.states = append(self.states, BASIC)
            self._weights = append(self._weights, 1.0)
            self._basis = append(self._basis, i32(j))
        self._factors = Factors(height, self.stop)
        self._is_factored = self._is_midway = False
        self._given = Program(size)
        self._lower, self._upper, self._cost = floats(size), floats(size), floats(size)
        self._x, self._reduced, self._pivot_row = floats(size), floats(size), floats(size)
        self._inverse_row, self._column = floats(height), floats(height)
        self._spare = floats(height)

    def _read_changes(self) -> bool:
        program, given = self.program, self._given
        has_changed = _copy(program.lower, given.lower)
        has_changed = _copy(program.upper, given.upper) or has_changed
        return _copy(program.cost, given.cost) or has_changed

    def _begin(self, phase: i64) -> None:
        """Set the bounds and the unperturbed costs of a phase."""
        program, units = self.program, self._units
        self._phase = phase
        self._is_perturbed = False
        for j in range(len(units)):
            lower, upper = program.lower[j], program.upper[j]
            if phase == _AUXILIARY:
                self._lower[j] = -1.0 if lower == -INF else 0.0
                self._upper[j] = 1.0 if upper == INF else 0.0
            else:
                self._lower[j] = lower / units[j]
                self._upper[j] = upper / units[j]
        clear(self._cost)
        if phase != _FEASIBILITY:
            largest = 0.0
            for j in range(program.width):
                largest = max(largest, abs(program.cost[j]) * units[j])
            self._cost_unit = largest if largest > 0.0 else 1.0
            for j in range(program.width):
                self._cost[j] = program.cost[j] * units[j] / self._cost_unit
        if self._recompute() > 100 * DUAL_TOLERANCE and phase == _MAIN:
            self._cleanups += 1
            if self._cleanups <= MAX_CLEANUPS:
                self._begin(_AUXILIARY)

    def _price(self, y: vec[float]) -> None:
        for i in range(len(y)):
            y[i] = self._cost[i64(self._basis[i])]
        self._factors.solve_transposed(y)

    def _factorise(self) -> None:
        self._is_factored = False
        basis = self._factors.factorise(self._columns, self._basis)
        for j in self._basis:
            self.states[i64(j)] = AT_LOWER
        for j in basis:
            self.states[i64(j)] = BASIC
        self._basis = basis
        self._is_factored = True

    def _recompute(self) -> float:
        """Derive the reduced costs and the values from the basis. Where no bound suits the sign of
        a reduced cost, the cost is shifted; gives the largest such shift."""
        if not self._is_factored:
            self._factorise()
        states, x, sums = self.states, self._x, self._spare
        y = self._column
        self._price(y)
        clear(sums)
        shift, largest = 0.0, 0.0
        for j in range(len(x)):
            if states[j] == BASIC:
                self._reduced[j] = 0.0
                continue
            reduced = self._cost[j] - self._columns.dot(j, y)
            lower, upper = self._lower[j], self._upper[j]
            if (reduced > 0.0 and lower == -INF) or (reduced < 0.0 and upper == INF):
                shift = max(shift, abs(reduced))
                self._cost[j] = self._cost[j] - reduced
                reduced = 0.0
            self._reduced[j] = reduced
            is_up = reduced < 0.0 if abs(reduced) > DUAL_TOLERANCE else states[j] == AT_UPPER
            if upper < INF and (is_up or lower == -INF):
                states[j], x[j] = AT_UPPER, upper
            elif lower > -INF:
                states[j], x[j] = AT_LOWER, lower
            else:
                states[j], x[j] = AT_ZERO, 0.0
            if x[j] != 0.0:
                self._columns.add_to(sums, j, -x[j])
                largest = max(largest, abs(x[j]))
        self._factors.solve(sums)
        for i in range(len(sums)):
            x[i64(self._basis[i])] = sums[i]
        self._tolerance = PRIMAL_TOLERANCE + 1e-15 * largest
        self._is_perturbed = self._is_perturbed or shift > 100 * DUAL_TOLERANCE
        self.stop.spend(1 + ((self._rows.entries.size + self._factors.size()) >> 3))
        return shift

    def _refresh(self) -> None:
        self._is_factored = False
        self._recompute()

    def _step(self) -> i64:
        if self._factors.is_worn():
            self._refresh()
        if self._stalled >= STALL:
            self._perturb()
        place = self._leaving()
        if place < 0:
            return self._end_phase()
        leaving = i64(self._basis[place])
        is_above = self._x[leaving] > self._upper[leaving]
        bound = self._upper[leaving] if is_above else self._lower[leaving]
        self._direction = 1.0 if is_above else -1.0
        self._find_pivot_row(place)
        entering = self._entering(abs(self._x[leaving] - bound))
        if entering < 0:
            if self._phase != _AUXILIARY:
                return INFEASIBLE
            self._begin(_MAIN)  # 0 is feasible here, so the numbers have gone wrong
            return UNFINISHED
        column = self._column
        clear(column)
        self._columns.add_to(column, entering, 1.0)
        self._factors.solve(column)
        pivot = self._pivot_row[entering]
        if not abs(column[place] - pivot) <= 1e-6 * abs(pivot) and self._factors.updates.lines > 0:
            self._refresh()
            return UNFINISHED
        if not abs(column[place]) > 0.5 * abs(pivot):
            column[place] = pivot
        self._move_duals(entering, leaving)
        self._flip()
        self._reweigh(place, entering)
        step = (self._x[leaving] - bound) / column[place]
        self._move_basics(column, step)
        self._x[entering] = self._x[entering] + step
        self._x[leaving] = bound
        self.states[leaving] = AT_UPPER if is_above else AT_LOWER
        self.states[entering] = BASIC
        self._basis[place] = i32(entering)
        self._factors.update(place, column)
        self.pivots += 1
        return UNFINISHED

    def _end_phase(self) -> i64:
        """The basis is feasible."""
        if self._phase == _FEASIBILITY:
            return UNBOUNDED
        if self._is_perturbed and self._cleanups < MAX_CLEANUPS:
            self._cleanups += 1
            self._begin(self._phase)
        elif self._phase == _MAIN:
            return OPTIMAL
        else:
            descent = 0.0
            for j in range(len(self._x)):
                descent = min(descent, self._reduced[j] * self._x[j])
            self._begin(_FEASIBILITY if descent < -100 * DUAL_TOLERANCE else _MAIN)
        return UNFINISHED

    def _perturb(self) -> None:
        """Move each reduced cost away from 0, by less after each clean-up."""
        self._stalled = 0
        self._is_perturbed = True
        size = PERTURBATION / float(1 + 10 * self._cleanups)
        for j in range(len(self._x)):
            if self.states[j] == AT_LOWER or self.states[j] == AT_UPPER:
                self._seed = self._seed * 48271 % 2147483647
                change = size * (1.0 + float(self._seed) / 2147483647.0)
                change = change if self.states[j] == AT_LOWER else -change
                self._cost[j] = self._cost[j] + change
                self._reduced[j] = self._reduced[j] + change

    def _leaving(self) -> i64:
        """The place of the basic variable that is furthest out along its edge, or -1."""
        basis, x, lower, upper = self._basis, self._x, self._lower, self._upper
        best: i64 = -1
        steepest = 0.0
        for i in range(len(basis)):
            j = i64(basis[i])
            excess = max(lower[j] - x[j], x[j] - upper[j])
            if excess > self._tolerance and excess * excess > steepest * self._weights[j]:
                best, steepest = i, excess * excess / self._weights[j]
        return best

    def _find_pivot_row(self, place: i64) -> None:
        y = self._inverse_row
        clear(y)
        y[place] = 1.0
        self._factors.solve_transposed(y)
        clear(self._pivot_row)
        work: i64 = 0
        for i in range(len(y)):
            if abs(y[i]) > 1e-14:
                self._rows.add_to(self._pivot_row, i, y[i])
                work += self._rows.start[i + 1] - self._rows.start[i]
            else:
                y[i] = 0.0
        self.stop.spend(work >> 4)

    def _entering(self, excess: float) -> i64:
        """Pass groups of near ties for as long as flipping them leaves some of the excess, and take
        the largest pivot of the last group. -1 if the excess outlasts them all."""
        row, reduced, states = self._pivot_row, self._reduced, self.states
        candidates, flips = self._candidates, self._flips
        candidates.size = flips.size = 0
        for j in range(len(row)):
            if abs(row[j]) > PIVOT_TOLERANCE and states[j] != BASIC:
                rate = row[j] * self._direction
                blocks = states[j] == AT_ZERO or (states[j] == AT_LOWER) == (rate > 0.0)
                if blocks and self._lower[j] < self._upper[j]:
                    candidates.add(j, reduced[j] / rate)
        while candidates.size > 0:
            self.stop.spend(candidates.size >> 4)
            reach = INF
            for k in range(candidates.size):
                slack = DUAL_TOLERANCE / abs(row[i64(candidates.index[k])])
                reach = min(reach, candidates.value[k] + slack)
            passed = flips.size
            best: i64 = -1
            for k in range(candidates.size - 1, -1, -1):
                if not candidates.value[k] > reach:
                    j = i64(candidates.index[k])
                    excess -= abs(row[j]) * (self._upper[j] - self._lower[j])
                    if best < 0 or abs(row[j]) > abs(row[best]):
                        best = j
                    flips.add(j, 0.0)
                    candidates.remove_at(k)
            if not excess > self._tolerance:
                flips.size = passed
                return best
        return -1

    def _move_duals(self, entering: i64, leaving: i64) -> None:
        row, reduced, states = self._pivot_row, self._reduced, self.states
        step = reduced[entering] / row[entering]
        self._stalled = self._stalled + 1 if abs(step) <= DUAL_TOLERANCE else 0
        if step * self._direction < 0.0:  # within the tolerance: shift its cost, and stay
            self._cost[entering] = self._cost[entering] - reduced[entering]
        elif step != 0.0:
            for j in range(len(row)):
                if states[j] != BASIC:
                    reduced[j] = reduced[j] - step * row[j]
            reduced[leaving] = -step
        reduced[entering] = 0.0

    def _flip(self) -> None:
        if self._flips.size == 0:
            return
        change = self._spare
        clear(change)
        for k in range(self._flips.size):
            j = i64(self._flips.index[k])
            goes_up = self.states[j] == AT_LOWER
            value = self._upper[j] if goes_up else self._lower[j]
            self._columns.add_to(change, j, value - self._x[j])
            self._x[j] = value
            self.states[j] = AT_UPPER if goes_up else AT_LOWER
        self._factors.solve(change)
        self._move_basics(change, 1.0)

    def _move_basics(self, column: vec[float], step: float) -> None:
        basis, x = self._basis, self._x
        for i in range(len(column)):
            if column[i] != 0.0:
                j = i64(basis[i])
                x[j] = x[j] - step * column[i]

    def _reweigh(self, place: i64, entering: i64) -> None:
        """A weight is the squared length of a row of the inverse."""
        y, column, products = self._inverse_row, self._column, self._spare
        weight = 0.0
        for i in range(len(y)):
            products[i] = y[i]
            weight += y[i] * y[i]
        self._factors.solve(products)
        pivot = column[place]
        for i in range(len(y)):
            if column[i] != 0.0:
                j, ratio = i64(self._basis[i]), column[i] / pivot
                updated = self._weights[j] + ratio * (ratio * weight - 2.0 * products[i])
                self._weights[j] = updated if updated > 1e-4 else 1e-4
        self._weights[entering] = max(weight / pivot / pivot, 1e-4)


def _copy(source: vec[float], target: vec[float]) -> bool:
    """Whether that changed the target."""
    has_changed = False
    for j in range(len(source)):
        if target[j] != source[j]:
            target[j] = source[j]
            has_changed = True
    return has_changed
