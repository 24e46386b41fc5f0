"""Functions of one operand: their range, inverse, slope and curvature."""

from __future__ import annotations

import math
from typing import Final, final

from mypy_extensions import i64

from clp.contraction.outward import (
    INF,
    Range,
    down,
    least,
    most,
    power_down,
    product,
    quotient,
    size_of,
    up,
)
from clp.interval.arithmetic import Interval
from clp.interval.operations import OPERATIONS

CONVEX: Final = 1
CONCAVE: Final = -1
WAVY: Final = 0

LIBM_ERROR: Final = 1e-15
"""Relative, and over twice what `clp.interval.elementary` trusts the platform's libm to keep."""
ROOT_ERROR: Final = 2e-13
"""Of pow(x, 1 / n), whose rounded exponent is magnified by up to |log x|."""
LEAST_ENTROPY: Final = -0.3678794411714424  # just below -1 / e


def _below(value: float) -> float:
    return down(value * (1.0 - LIBM_ERROR if value > 0.0 else 1.0 + LIBM_ERROR))


def _above(value: float) -> float:
    return -_below(-value)


def _exp(lo: float, hi: float) -> Range:
    low = most(_below(math.exp(least(lo, 700.0))), 0.0)
    return low, _above(math.exp(hi)) if hi < 700.0 else INF


def _log(lo: float, hi: float) -> Range:
    if hi <= 0.0:
        return INF, -INF
    return _below(math.log(lo)) if lo > 0.0 else -INF, _above(math.log(hi))


class Curve:
    """Every method takes a range of the operand that is not empty."""

    def value(self, lo: float, hi: float) -> Range:
        """Over the part of the range where it is defined."""
        raise NotImplementedError

    def operand(self, lo: float, hi: float, zlo: float, zhi: float) -> Range:
        """Holds each operand in the range whose value is between zlo and zhi."""
        raise NotImplementedError

    def slope(self, lo: float, hi: float) -> Range:
        """Only where `is_total`. At a corner inside the range it covers both sides."""
        raise NotImplementedError

    def is_total(self, lo: float, hi: float) -> bool:
        return True

    def curvature(self, lo: float, hi: float) -> i64:
        """Over the part of the range where it is defined, which is then in one piece."""
        return CONVEX


@final
class Power(Curve):
    """The exponent is small, and at least 2."""

    def __init__(self, exponent: i64) -> None:
        self.exponent = exponent
        self.is_odd = exponent & 1 == 1

    def _power(self, lo: float, hi: float, exponent: i64) -> Range:
        if exponent & 1 == 0:
            lo, hi = most(most(lo, -hi), 0.0), size_of(lo, hi)
        return power_down(lo, exponent), -power_down(-hi, exponent)

    def _root_down(self, z: float) -> float:
        if z == 0.0:
            return 0.0
        if self.exponent == 2:
            return down(math.sqrt(z) if z > 0.0 else -math.sqrt(-z))
        root = math.pow(abs(z), 1.0 / float(self.exponent))
        return down(root * (1.0 - ROOT_ERROR) if z > 0.0 else -root * (1.0 + ROOT_ERROR))

    def value(self, lo: float, hi: float) -> Range:
        return self._power(lo, hi, self.exponent)

    def operand(self, lo: float, hi: float, zlo: float, zhi: float) -> Range:
        inner, outer = self._root_down(zlo), -self._root_down(-zhi)
        if self.is_odd:
            return inner, outer
        return inner if lo > -inner else -outer, -inner if hi < inner else outer

    def slope(self, lo: float, hi: float) -> Range:
        low, high = self._power(lo, hi, self.exponent - 1)
        return product(float(self.exponent), float(self.exponent), low, high)

    def curvature(self, lo: float, hi: float) -> i64:
        return CONVEX if lo >= 0.0 or not self.is_odd else CONCAVE if hi <= 0.0 else WAVY


@final
class Exp(Curve):
    def value(self, lo: float, hi: float) -> Range:
        return _exp(lo, hi)

    def operand(self, lo: float, hi: float, zlo: float, zhi: float) -> Range:
        return _log(zlo, zhi)

    def slope(self, lo: float, hi: float) -> Range:
        return _exp(lo, hi)


@final
class Log(Curve):
    def value(self, lo: float, hi: float) -> Range:
        return _log(lo, hi)

    def operand(self, lo: float, hi: float, zlo: float, zhi: float) -> Range:
        return _exp(zlo, zhi)

    def slope(self, lo: float, hi: float) -> Range:
        return quotient(1.0, 1.0, lo, hi, -INF, INF)

    def is_total(self, lo: float, hi: float) -> bool:
        return lo > 0.0

    def curvature(self, lo: float, hi: float) -> i64:
        return CONCAVE


@final
class Entropy(Curve):
    """x * log(x), and 0 at 0. Taken as a product, it would be unbounded beside 0."""

    def _at(self, x: float) -> float:
        return x * math.log(x) if x > 0.0 else 0.0

    def value(self, lo: float, hi: float) -> Range:
        if hi < 0.0:
            return INF, -INF
        first, last = self._at(lo), self._at(hi)
        has_trough = lo < 0.36787944118 and hi > 0.36787944117
        return LEAST_ENTROPY if has_trough else _below(least(first, last)), _above(
            most(first, last)
        )

    def operand(self, lo: float, hi: float, zlo: float, zhi: float) -> Range:
        return 0.0, most(zhi, 3.0)  # from e on, the value is at least the operand

    def slope(self, lo: float, hi: float) -> Range:
        if hi <= 0.0:
            return -INF, INF
        low, high = _log(lo, hi)
        return down(low + 1.0), up(high + 1.0)

    def is_total(self, lo: float, hi: float) -> bool:
        return lo >= 0.0


@final
class Borrowed(Curve):
    """Any other operation of `clp.interval`. `exponent` is the second operand of a power."""

    def __init__(self, name: str, exponent: Interval) -> None:
        self.name = name
        self.operation = OPERATIONS[name, 2 if name == "^" else 1]
        self.exponent = exponent

    def value(self, lo: float, hi: float) -> Range:
        z = self.operation.value(Interval(lo, hi), self.exponent)
        return z.lo, z.hi

    def operand(self, lo: float, hi: float, zlo: float, zhi: float) -> Range:
        x = self.operation.left(Interval(lo, hi), self.exponent, Interval(zlo, zhi))
        return x.lo, x.hi

    def slope(self, lo: float, hi: float) -> Range:
        x = Interval(lo, hi)
        slope = self.operation.left_slope(x, self.exponent, self.operation.value(x, self.exponent))
        return (-INF, INF) if slope.is_empty() else (slope.lo, slope.hi)

    def is_total(self, lo: float, hi: float) -> bool:
        return self.operation.is_total(Interval(lo, hi), self.exponent)

    def curvature(self, lo: float, hi: float) -> i64:
        name, exponent = self.name, self.exponent
        if name == "abs":
            return CONVEX
        if name == "sqrt":
            return CONCAVE
        if name == "^":
            if lo >= 0.0 and (exponent.lo > 1.0 or exponent.hi < 0.0):
                return CONVEX
            return CONCAVE if lo >= 0.0 and exponent.lo > 0.0 and exponent.hi < 1.0 else WAVY
        if name in ("sin", "cos", "tan"):  # the second derivative follows the sign of the value
            lo, hi = self.value(lo, hi)
        above: i64 = CONVEX if name in ("tan", "asin") else CONCAVE
        return above if lo >= 0.0 else -above if hi <= 0.0 else WAVY
