"""Bounds that follow from linear constraints on integers.

Variables are eliminated as by Fourier and Motzkin, with integer rounding. Equations are also
solved over the integers, and two inequalities in two variables give their first integer point.

For elimination over the integers, see Pugh, "The Omega test: a fast and practical integer
programming algorithm for dependence analysis" (1991). That is a decision procedure; we only derive
bounds, and may give up.
"""

# Not compiled: it runs only when a fixpoint is taking very long.

from __future__ import annotations

import heapq
import itertools
import math
from collections import defaultdict

from clp.fd.convergence.lattice import Line, Sum, combined, first_between, solved
from clp.kernel.stop import Stop

MAX_ROW = 24
MAX_PAIRS = 64
MAX_COEFFICIENT = 1 << 400
FEW_VARIABLES = 6

Inequality = tuple[Sum, int]
"""sum <= total."""
Box = dict[tuple[int, bool], int]
"""The greatest value of a variable x at (x, True), and of -x at (x, False), where there is one."""
_Row = tuple[tuple[int, int], ...]


class Unsatisfiable(Exception):
    """The constraints have no integer solution."""


class Effort:
    """The work that may still be done beyond one elimination."""

    def __init__(self, stop: Stop, left: int) -> None:
        self.stop = stop
        self.left = left

    def spend(self, units: int) -> None:
        self.left -= units
        self.stop.spend(50 * units)


class _System:
    """Inequalities, which narrow a box as they are added and combined."""

    def __init__(self, box: Box, effort: Effort) -> None:
        self.box = box
        self.effort = effort
        self.totals: dict[_Row, int] = {}
        self.rows_of: defaultdict[int, dict[_Row, None]] = defaultdict(dict)

    def _width(self, x: int) -> int | None:
        high, depth = self.box.get((x, True)), self.box.get((x, False))
        return None if high is None or depth is None else high + depth

    def _bound(self, x: int, upward: bool, limit: int) -> None:
        if limit < self.box.get((x, upward), limit + 1):
            self.box[x, upward] = limit
            if (self._width(x) or 0) < 0:
                raise Unsatisfiable

    def _relaxed(self, row: Sum, total: int, kept: tuple[int, ...]) -> int | None:
        """The total, with all variables but those kept at their most favourable bounds."""
        for x, scale in row.items():
            if x not in kept:
                limit = self.box.get((x, scale < 0))
                if limit is None:
                    return None
                total += abs(scale) * limit
        return total

    def cap(self, row: Sum, total: int) -> None:
        for x, scale in row.items():
            room = self._relaxed(row, total, (x,))
            if room is not None:
                self._bound(x, scale > 0, room // abs(scale))

    def add(self, row: Sum, total: int) -> None:
        self.effort.spend(1)
        kept = [x for x in row if self._width(x) != 0]
        if len(kept) > MAX_ROW:
            widths = {x: self._width(x) or math.inf for x in kept}
            kept = heapq.nlargest(MAX_ROW // 3, kept, key=widths.__getitem__)
        room = self._relaxed(row, total, tuple(kept))
        if room is None or not kept:
            if room is not None and room < 0:
                raise Unsatisfiable
            return
        divisor = math.gcd(*[row[x] for x in kept])
        row, total = {x: row[x] // divisor for x in sorted(kept)}, room // divisor
        self.cap(row, total)
        if len(row) > 1 and max(map(abs, row.values())) < MAX_COEFFICIENT:
            key = tuple(row.items())
            self.totals[key] = min(total, self.totals.get(key, total))
            for x in row:
                self.rows_of[x][key] = None

    def eliminate(self, x: int) -> list[Inequality]:
        """Replace the inequalities on x, which are returned, by their consequences without it."""
        removed = [(dict(key), self.totals.pop(key)) for key in self.rows_of.pop(x, {})]
        for row, _ in removed:
            for other in row:
                if other != x:
                    del self.rows_of[other][tuple(row.items())]
        uppers = [each for each in removed if each[0][x] > 0]
        lowers = [each for each in removed if each[0][x] < 0]
        if (x, True) in self.box:
            uppers.append(({x: 1}, self.box[x, True]))
        if (x, False) in self.box:
            lowers.append(({x: -1}, self.box[x, False]))
        pairs = itertools.product(uppers, lowers)
        for (upper, s), (lower, t) in heapq.nsmallest(MAX_PAIRS, pairs, key=_length):
            a, b = upper[x], -lower[x]
            self.add(combined(b, upper, a, lower), b * s + a * t)
            if a > 1 and b > 1:  # otherwise there is an integer x wherever there is a real one
                for y in upper:
                    if y != x and upper[y] * lower.get(y, 0) < 0:
                        self._round(x, y, (upper, s), (lower, t))
        return removed

    def _round(self, x: int, y: int, upper: Inequality, lower: Inequality) -> None:
        """Move the bounds of y to where an integer x fits between two inequalities."""
        s, t = self._relaxed(*upper, (x, y)), self._relaxed(*lower, (x, y))
        if s is None or t is None or self._width(y) is None:
            return
        for sign in (1, -1):
            below: Line = (sign * lower[0][y], -lower[0][x], -t)
            above: Line = (-sign * upper[0][y], upper[0][x], s)
            low, high = -self.box[y, sign < 0], self.box[y, sign > 0]
            first = first_between(below, above, low, high)
            self.effort.spend(1 if first == low else 20)
            if first is None:
                raise Unsatisfiable
            self._bound(y, sign < 0, -first)

    def project(self, order: list[int]) -> None:
        """Bound the last variable as tightly as the reals allow, and the others from it."""
        for removed in reversed([self.eliminate(x) for x in order]):
            for row, total in removed:
                self.cap(row, total)


def _length(pair: tuple[Inequality, Inequality]) -> int:
    return len(pair[0][0]) + len(pair[1][0])


def _loaded(rows: list[Inequality], box: Box, effort: Effort) -> _System:
    system = _System(box, effort)
    for row, total in rows:
        system.add(row, total)
    return system


def _project(system: _System) -> None:
    """Eliminate in several orders, since each is best for its last variable."""
    rows = [(dict(key), total) for key, total in system.totals.items()]
    order = sorted(system.rows_of, key=lambda x: len(system.rows_of[x]))
    system.project(order)
    others = [order[::-1]]
    if len(order) <= FEW_VARIABLES:
        others = [[*(y for y in order if y != x), x] for x in order[:-1]]
    for other in others:
        if system.effort.left > 0:
            _loaded(rows, system.box, system.effort).project(other)


def _narrow_on_lattice(rows: list[Inequality], box: Box, effort: Effort) -> None:
    """Eliminate again, over the parameters of the integer solutions of the equations."""
    system = _loaded(rows, box, effort)
    equations = [
        (dict(key), total)
        for key, total in system.totals.items()
        if key[0][1] > 0 and system.totals.get(tuple((x, -c) for x, c in key)) == -total
    ]
    if all(abs(scale) == 1 for row, _ in equations for scale in row.values()):
        return
    effort.spend(len(equations) ** 2 // 16)
    values = solved(equations, itertools.count(-1, -1).__next__, MAX_ROW)
    if values is None:
        raise Unsatisfiable
    limits = [({x: 1 if up else -1}, limit) for (x, up), limit in box.items() if x in values]
    parametric = _System(dict(box), effort)
    for key, total in [*((tuple(r.items()), t) for r, t in limits), *system.totals.items()]:
        row = dict(key)
        for x, scale in key:
            if x in values:
                row = combined(1, row, scale, {**values[x][0], x: -1})
                total -= scale * values[x][1]
        parametric.add(row, total)
    _project(parametric)
    for x, (value, constant) in values.items():
        row = {**value, x: -1}
        parametric.cap(row, -constant)
        parametric.cap({y: -scale for y, scale in row.items()}, constant)
    box.update({key: limit for key, limit in parametric.box.items() if key[0] >= 0})


def narrowed(rows: list[Inequality], box: Box, effort: Effort) -> Box | None:
    """A part of the box with all its integer solutions, or None if it is found to have none.

    Variables are numbered from 0.
    """
    box = dict(box)
    try:
        _project(_loaded(rows, box, effort))
        _narrow_on_lattice(rows, box, effort)
    except Unsatisfiable:
        return None
    return box
