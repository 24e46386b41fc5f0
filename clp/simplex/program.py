"""The data of a linear program, its scaling, and the bound that any multipliers prove.

The bound is after Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear
programming" (2004).
"""

from __future__ import annotations

import math
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from clp.kernel.stop import Stop
from clp.simplex.sparse import Matrix, floats

INF: Final = math.inf
ROUNDING: Final = 2.3e-16
"""Over twice the relative error of one operation."""
UNDERFLOW: Final = 1e-290
"""More than all the products of a sum can lose by underflow."""
SCALING_PASSES: Final = 4


@final
class Program:
    """Minimise cost . x, with each variable between its bounds, which may be infinite.

    Variables below `width` are the columns. Variable `width + i` is the sum of row i.
    """

    def __init__(self, width: i64) -> None:
        self.width = width
        self.rows = Matrix()
        self.cost = floats(width)
        self.lower = floats(width, -INF)
        self.upper = floats(width, INF)

    def add_row(self, columns: list[int], scales: list[float], lower: float, upper: float) -> int:
        """No column may come twice. Gives the row's variable."""
        for k in range(len(columns)):
            if scales[k] != 0.0:
                self.rows.entries.add(columns[k], scales[k])
        self.rows.end_line()
        self.lower = append(self.lower, lower)
        self.upper = append(self.upper, upper)
        return len(self.lower) - 1

    def set_bounds(self, variable: i64, lower: float, upper: float) -> None:
        self.lower[variable] = lower
        self.upper[variable] = upper

    def units(self, stop: Stop) -> vec[float]:
        """For each variable a power of two, in which units the coefficients are near 1."""
        width, rows = self.width, self.rows
        index, value = rows.entries.index, rows.entries.value
        units = floats(width + rows.lines, 1.0)
        for turn in range(SCALING_PASSES + 1):
            stop.spend(rows.entries.size >> 3)
            least, most = floats(width, INF), floats(width)
            for i in range(rows.lines):
                low, high = INF, 0.0
                for k in range(rows.start[i], rows.start[i + 1]):
                    size = abs(value[k]) * units[i64(index[k])]
                    low, high = min(low, size), max(high, size)
                unit = _mean_power(high if turn == SCALING_PASSES else low, high)
                units[width + i] = unit
                for k in range(rows.start[i], rows.start[i + 1]):
                    j = i64(index[k])
                    least[j] = min(least[j], abs(value[k]) / unit)
                    most[j] = max(most[j], abs(value[k]) / unit)
            if turn < SCALING_PASSES:
                for j in range(width):
                    units[j] = 1.0 / _mean_power(least[j], most[j])
        return units

    def proved_bound(self, multipliers: vec[float], with_cost: bool = True) -> float:
        """A sure lower bound on the cost, whatever the multipliers of the rows are (Neumaier and
        Shcherbina 2004). Without the cost it bounds 0, so a positive one proves infeasibility.

        It still holds if the true costs and coefficients are numbers that round to those here.
        """
        width, rows = self.width, self.rows
        index, value = rows.entries.index, rows.entries.value
        reduced, error, terms = floats(width), floats(width), floats(width, 2.0)
        if with_cost:
            for j in range(width):
                reduced[j] = self.cost[j]
                error[j] = abs(self.cost[j])
        total, magnitude = 0.0, 0.0
        for i in range(rows.lines):
            y = multipliers[i]
            side = self.lower[width + i] if y > 0.0 else self.upper[width + i]
            if y != 0.0 and abs(side) < INF:
                total += y * side
                magnitude += abs(y * side)
                for k in range(rows.start[i], rows.start[i + 1]):
                    j = i64(index[k])
                    reduced[j] = reduced[j] - y * value[k]
                    error[j] = error[j] + (abs(y * value[k]) + UNDERFLOW * (1.0 + abs(y)))
                    terms[j] = terms[j] + 1.0
        for j in range(width):
            if error[j] != 0.0:
                doubt = error[j] * terms[j] * ROUNDING
                least = min(
                    _least_product(reduced[j] - doubt, self.lower[j], self.upper[j]),
                    _least_product(reduced[j] + doubt, self.lower[j], self.upper[j]),
                )
                total += least
                magnitude += abs(least)
        bound = total - (magnitude * float(width + rows.lines + 2) * ROUNDING + UNDERFLOW)
        return bound if magnitude < INF else -INF


def _least_product(factor: float, lower: float, upper: float) -> float:
    return 0.0 if factor == 0.0 else factor * (lower if factor > 0.0 else upper)


def _mean_power(low: float, high: float) -> float:
    """The power of two nearest to the geometric mean, within reason. 1 if there are no numbers."""
    if high == 0.0:
        return 1.0
    mean = min(max(math.sqrt(low) * math.sqrt(high), 1e-30), 1e30)
    return math.pow(2.0, float(math.floor(math.log(mean) / math.log(2.0) + 0.5)))
