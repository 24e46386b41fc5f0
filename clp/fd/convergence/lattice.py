"""Integer points on lines, and between them."""

# Not compiled: it runs only when a fixpoint is taking very long.

from __future__ import annotations

from collections.abc import Callable

Sum = dict[int, int]
"""Coefficients by variable number, none of them zero."""
Line = tuple[int, int, int]
"""(a, b, c) is the function (a * x + c) / b, with b positive."""


def combined(a: int, left: Sum, b: int, right: Sum) -> Sum:
    """a * left + b * right."""
    result = {x: a * scale for x, scale in left.items()}
    for x, scale in right.items():
        result[x] = result.get(x, 0) + b * scale
    return {x: scale for x, scale in result.items() if scale}


def _floor_sum(line: Line, start: int, count: int) -> int:
    """The sum of the line's floors at `count` integers from `start`, by Euclid's algorithm."""
    a, b, c = line
    c += a * start
    total = 0
    while count > 0:
        total += a // b * (count * (count - 1) // 2) + c // b * count
        a, c = a % b, c % b
        count, c = divmod(a * count + c, b)
        a, b = b, a
    return total


def first_between(below: Line, above: Line, low: int, high: int) -> int | None:
    """The least x in low..high for which an integer lies in below(x)..above(x)."""
    (a, b, c), (d, e, f) = below, above
    slope, gap = d * b - a * e, f * b - c * e
    if slope > 0:
        low = max(low, -(gap // slope))
    elif slope < 0:
        high = min(high, gap // -slope)
    elif gap < 0:
        return None

    def has_point(last: int) -> bool:
        # Where the lines have not crossed, no column counts less than 0.
        count = last - low + 1
        return _floor_sum(above, low, count) + _floor_sum((-a, b, -c), low, count) + count > 0

    if low <= high and has_point(low):
        return low
    if low > high or not has_point(high):
        return None
    without = low
    while high - without > 1:
        middle = (without + high) // 2
        without, high = (without, middle) if has_point(middle) else (middle, high)
    return high


def solved(
    equations: list[tuple[Sum, int]], new_variable: Callable[[], int], longest: int
) -> dict[int, tuple[Sum, int]] | None:
    """Variables as a sum and a constant over others, old or new, that may be any integers.

    None if the equations have no integer solution. One that grows too long is left out.
    """
    values: dict[int, tuple[Sum, int]] = {}
    for row, total in equations:
        while len(row) <= longest:
            known = next((x for x in row if x in values), None)
            if known is not None:
                value, constant = values[known]
                total -= row[known] * constant
                row = combined(1, row, row[known], {**value, known: -1})
                continue
            if not row:
                if total != 0:
                    return None
                break
            x = min(row, key=lambda y: abs(row[y]))
            pivot = row[x]
            value = {y: -(c // pivot) for y, c in row.items() if y != x and c // pivot}
            if any(c % pivot for c in row.values()):
                value[new_variable()] = 1  # a step of Euclid's algorithm: the rest get smaller
            values[x] = (value, total // pivot)
            for y, (other, constant) in values.items():
                if x in other:
                    replaced = combined(1, other, other[x], {**value, x: -1})
                    values[y] = (replaced, constant + other[x] * (total // pivot))
    return values
