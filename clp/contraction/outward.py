"""Interval arithmetic on bare floats. Each result is pushed outward by a few doubles.

That is cheaper than the directed rounding of `clp.interval`, and allocates nothing. A range is
empty if lo > hi. Otherwise lo is never +inf and hi never -inf, so no NaN arises.
"""

from __future__ import annotations

from typing import Final, TypeAlias

from mypy_extensions import i64

Range: TypeAlias = tuple[float, float]

INF: Final = 1e999
HUGE: Final = 1e290
TINY: Final = 1e-150
"""More than any underflow loses, and its square is still a normal number."""
ROUNDING: Final = 2.3e-16
"""Over twice the relative error of one operation."""
_SHRINK: Final = 0.9999999999999996  # 1 - 2^-51
_GROW: Final = 1.0000000000000004


def down(x: float) -> float:
    """Below any number that became x by two roundings."""
    if x > 0.0:
        return (x if x < HUGE else HUGE) * _SHRINK - TINY
    return x * _GROW - TINY


def up(x: float) -> float:
    return -down(-x)


def least(a: float, b: float) -> float:
    return a if a < b else b


def most(a: float, b: float) -> float:
    return a if a > b else b


def size_of(lo: float, hi: float) -> float:
    return most(-lo, hi)


def is_bounded(lo: float, hi: float) -> bool:
    """Whether it is not empty, and small enough that products of three such cannot overflow."""
    return -1e100 < lo <= hi < 1e100


def middle(lo: float, hi: float) -> float:
    return least(most(0.5 * lo + 0.5 * hi, lo), hi)


def radius(lo: float, hi: float) -> float:
    """At least the distance from `middle` to either end."""
    centre = middle(lo, hi)
    return up(most(hi - centre, centre - lo))


def times_down(a: float, b: float) -> float:
    return 0.0 if a == 0.0 or b == 0.0 else down(a * b)


def times_up(a: float, b: float) -> float:
    return -times_down(-a, b)


def product(alo: float, ahi: float, blo: float, bhi: float) -> Range:
    if alo >= 0.0:
        lo = times_down(alo if blo >= 0.0 else ahi, blo)
        return lo, times_up(ahi if bhi >= 0.0 else alo, bhi)
    if ahi <= 0.0:
        lo = times_down(alo if bhi >= 0.0 else ahi, bhi)
        return lo, times_up(ahi if blo >= 0.0 else alo, blo)
    lo = least(times_down(alo, bhi), times_down(ahi, blo))
    return lo, most(times_up(alo, blo), times_up(ahi, bhi))


def _least_quotient(a: float, blo: float, bhi: float) -> float:
    """Of a over the positive part of b."""
    if a >= 0.0:
        return most(down(a / bhi), 0.0)
    return down(a / blo) if blo > 0.0 else -INF


def quotient(alo: float, ahi: float, blo: float, bhi: float, lo: float, hi: float) -> Range:
    """The hull of the quotients a / b that lie between lo and hi."""
    low, high = INF, -INF
    if bhi > 0.0:
        low = most(_least_quotient(alo, blo, bhi), lo)
        high = least(-_least_quotient(-ahi, blo, bhi), hi)
        if low > high:
            low, high = INF, -INF
    if blo < 0.0:
        other_low = most(_least_quotient(-ahi, -bhi, -blo), lo)
        other_high = least(-_least_quotient(alo, -bhi, -blo), hi)
        if other_low <= other_high:
            return least(low, other_low), most(high, other_high)
    return low, high


def factor(zlo: float, zhi: float, blo: float, bhi: float, lo: float, hi: float) -> Range:
    """The x between lo and hi for which x * b = z."""
    if blo <= 0.0 <= bhi and zlo <= 0.0 <= zhi:
        return lo, hi
    return quotient(zlo, zhi, blo, bhi, lo, hi)


def power_down(x: float, exponent: i64) -> float:
    """x ^ exponent, extended to negative x as an odd function. The exponent is small."""
    if x == 0.0:
        return 0.0
    size = abs(x)
    result = size
    for _ in range(exponent - 1):
        result *= size
    error = float(exponent) * ROUNDING
    return most(down(result * (1.0 - error)), 0.0) if x > 0.0 else down(-result * (1.0 + error))
