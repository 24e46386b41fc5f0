"""A revised primal simplex over the rationals. It is slow, so start it from a basis of floats."""

# Not compiled: it works on Fractions.

from __future__ import annotations

import heapq
from collections.abc import Sequence
from fractions import Fraction

from clp.kernel.stop import Stop
from clp.simplex.dual import AT_LOWER, AT_UPPER, BASIC, INFEASIBLE, OPTIMAL, UNBOUNDED

Vector = dict[int, Fraction]
"""Without its zeros."""
Bounds = tuple[Fraction | None, Fraction | None]

ZERO, ONE = Fraction(0), Fraction(1)
MAX_UPDATES = 30
STALL = 10
"""After this many steps of length 0, Bland's rule chooses, which cannot cycle."""


def _spend(stop: Stop, operations: int, sample: Fraction) -> None:
    size = sample.numerator.bit_length() + sample.denominator.bit_length()
    stop.spend((1 + operations) * (10 + (size >> 5)))


def _add(target: Vector, factor: Fraction, source: Vector, stop: Stop) -> None:
    for i, value in source.items():
        if total := target.get(i, ZERO) + factor * value:
            target[i] = total
        else:
            del target[i]
    _spend(stop, len(source), factor)


def _dot(line: Vector, other: Vector, stop: Stop) -> Fraction:
    total = sum((value * other[i] for i, value in line.items() if i in other), ZERO)
    _spend(stop, len(line), total)
    return total


class _Inverse:
    """Of a basis, as LU and updates. `basis` has the variable for each place, which is a row."""

    def __init__(self, columns: list[Vector], wanted: list[int], height: int, stop: Stop) -> None:
        self.stop = stop
        self.basis = [len(columns) - height + i for i in range(height)]
        self.updates: list[tuple[int, Fraction, Vector]] = []
        active = {j: dict(columns[j]) for j in wanted}
        rows: dict[int, set[int]] = {i: set() for i in range(height)}
        for j, column in active.items():
            for i in column:
                rows[i].add(j)
        queue = sorted((len(column), j) for j, column in active.items())
        steps, places = [], {}
        while queue:
            size, j = heapq.heappop(queue)
            if j not in active or size != len(active[j]) or size == 0:
                continue
            column = active.pop(j)
            places[j] = place = min(column, key=lambda i: len(rows[i]))
            self.basis[place] = j
            for i in column:
                rows[i].discard(j)
            pivot = column.pop(place)
            lower = {i: value / pivot for i, value in column.items()}
            upper = {k: active[k].pop(place) for k in rows.pop(place) if place in active.get(k, ())}
            for k, value in upper.items():
                _add(active[k], -value, lower, stop)
                heapq.heappush(queue, (len(active[k]), k))
            for i in lower:
                rows[i].update(upper)
            steps.append((place, pivot, lower, upper))
        self.steps = [
            (place, pivot, lower, {places[k]: v for k, v in upper.items() if k in places})
            for place, pivot, lower, upper in steps
        ] + [(place, -ONE, {}, {}) for place in rows]

    def solve(self, column: Vector) -> Vector:
        x, stop = dict(column), self.stop
        for place, _, lower, _ in self.steps:
            if place in x:
                _add(x, -x[place], lower, stop)
        for place, pivot, _, upper in reversed(self.steps):
            if value := x.pop(place, ZERO) - _dot(upper, x, stop):
                x[place] = value / pivot
        for place, pivot, others in self.updates:
            if place in x:
                x[place] /= pivot
                _add(x, -x[place], others, stop)
        return x

    def solve_transposed(self, row: Vector) -> Vector:
        y, stop = dict(row), self.stop
        for place, pivot, others in reversed(self.updates):
            if value := y.pop(place, ZERO) - _dot(others, y, stop):
                y[place] = value / pivot
        for place, pivot, _, upper in self.steps:
            if place in y:
                y[place] /= pivot
                _add(y, -y[place], upper, stop)
        for place, _, lower, _ in reversed(self.steps):
            if lower and (value := y.pop(place, ZERO) - _dot(lower, y, stop)):
                y[place] = value
        return y


class RationalSimplex:
    """Variables are numbered as in `Program`. None stands for an infinite bound."""

    def __init__(self, width: int, rows: Sequence[Vector], stop: Stop) -> None:
        self.stop = stop
        self.height = len(rows)
        self.columns: list[Vector] = [{} for _ in range(width)]
        for i, row in enumerate(rows):
            for j, value in row.items():
                self.columns[j][i] = value
            self.columns.append({i: -ONE})
        self.values: list[Fraction] = []
        self.start_from([AT_LOWER] * len(self.columns))

    def start_from(self, states: Sequence[int]) -> None:
        """Take the `states` of a Simplex. They need not make a basis."""
        self.at_upper = {j for j, state in enumerate(states) if state == AT_UPPER}
        self._factorise([j for j, state in enumerate(states) if state == BASIC])

    def _factorise(self, basis: list[int]) -> None:
        self.inverse = _Inverse(self.columns, basis, self.height, self.stop)

    def solve(self, bounds: Sequence[Bounds], cost: Vector) -> int:
        """OPTIMAL, with `values` set, INFEASIBLE or UNBOUNDED. It goes on from the last basis, and
        lessens the sum of the violations for as long as there are any."""
        if any(low is not None and high is not None and low > high for low, high in bounds):
            return INFEASIBLE
        self._place(bounds)
        stalled = 0
        while True:
            if len(self.inverse.updates) >= MAX_UPDATES:
                self._factorise(self.inverse.basis)
            basis = self.inverse.basis
            violations = {j: side for j in basis if (side := _side(self.values[j], bounds[j]))}
            entering, sign = self._entering(bounds, violations or cost, stalled >= STALL)
            if not sign:
                return INFEASIBLE if violations else OPTIMAL
            step = self._move(bounds, violations, entering, sign)
            if step is None:
                return UNBOUNDED
            stalled = 0 if step else stalled + 1

    def _place(self, bounds: Sequence[Bounds]) -> None:
        self.values = []
        sums: Vector = {}
        basic = set(self.inverse.basis)
        for j, (low, high) in enumerate(bounds):
            value = high if high is not None and (low is None or j in self.at_upper) else low
            self.values.append(value or ZERO)
            if value and j not in basic:
                _add(sums, -value, self.columns[j], self.stop)
        solved = self.inverse.solve(sums)
        for place, j in enumerate(self.inverse.basis):
            self.values[j] = solved.get(place, ZERO)

    def _entering(self, bounds: Sequence[Bounds], cost: Vector, first: bool) -> tuple[int, int]:
        """A variable that lessens the cost, and the sign of its move, which is 0 if none does."""
        basis = self.inverse.basis
        y = self.inverse.solve_transposed({i: cost[j] for i, j in enumerate(basis) if j in cost})
        basic = set(basis)
        best, steepest = (0, 0), ZERO
        for j, (low, high) in enumerate(bounds):
            if j not in basic and (low is None or low != high):
                reduced = cost.get(j, ZERO) - _dot(self.columns[j], y, self.stop)
                if abs(reduced) > steepest and self.values[j] != (low if reduced > 0 else high):
                    best, steepest = (j, -1 if reduced > 0 else 1), abs(reduced)
                    if first:
                        break
        return best

    def _move(
        self, bounds: Sequence[Bounds], violations: Vector, entering: int, sign: int
    ) -> Fraction | None:
        """Go until a variable meets a bound, and give the distance. None if none ever does."""
        values, basis = self.values, self.inverse.basis
        column = self.inverse.solve(self.columns[entering])
        rates = {basis[place]: -sign * value for place, value in column.items()}
        rates[entering] = Fraction(sign)
        stops = []
        for j, rate in rates.items():
            _spend(self.stop, 4, rate)
            side = violations.get(j, ZERO)
            is_upper = side > 0 if side else rate > 0
            bound = bounds[j][is_upper]
            if bound is not None and side * rate <= 0:
                stops.append(((bound - values[j]) / rate, j, is_upper))
        if not stops:
            return None
        step, leaving, is_upper = min(stops)
        for j, rate in rates.items():
            values[j] += step * rate
        (self.at_upper.add if is_upper else self.at_upper.discard)(leaving)
        if leaving != entering:
            place = basis.index(leaving)
            basis[place] = entering
            self.inverse.updates.append((place, column.pop(place), column))
        return step


def _side(value: Fraction, bounds: Bounds) -> Fraction:
    """-1 if it is below them, 1 if above, and 0 if between."""
    low, high = bounds
    return (
        -ONE
        if low is not None and value < low
        else ONE
        if high is not None and value > high
        else ZERO
    )
