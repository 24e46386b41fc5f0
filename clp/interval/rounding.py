"""Directed rounding of doubles, without touching the processor's rounding mode.

Each operation is done to nearest, and its exact error (Knuth's sum, Dekker's product) tells whether
to step outward. So an exact result stays exact.

The product is from Dekker, "A floating-point technique for extending the available precision"
(1971).

The step outward is from Rump, Zimmermann, Boldo and Melquiond, "Computing predecessor and successor
in rounding to nearest" (2009).
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Final

INF: Final = math.inf
LARGEST: Final = 1.7976931348623157e308

_SPLITTER: Final = 134217729.0
_SUCCESSOR: Final = 1.1102230246251568e-16  # 2^-53 + 2^-105 (Rump et al. 2009)
# Between these, a product's error can neither overflow nor underflow.
_SAFE_LOW: Final = 1e-140
_SAFE_HIGH: Final = 1e140


def _is_safe(x: float) -> bool:
    return _SAFE_LOW < abs(x) < _SAFE_HIGH


def step_up(x: float) -> float:
    return x + _SUCCESSOR * abs(x) if _is_safe(x) else math.nextafter(x, INF)


def step_down(x: float) -> float:
    return -step_up(-x)


def round_down(exact: Fraction | int) -> float:
    try:
        nearest = float(exact)
    except OverflowError:
        return LARGEST if exact > 0 else -INF
    return step_down(nearest) if Fraction(nearest) > exact else nearest


def round_up(exact: Fraction | int) -> float:
    return -round_down(-exact)


def add_down(a: float, b: float) -> float:
    total = a + b
    if abs(total) == INF:
        return LARGEST if total > 0.0 and a < INF and b < INF else total
    part = total - a
    error = (a - (total - part)) + (b - part)
    return total if error >= 0.0 else step_down(total)


def add_up(a: float, b: float) -> float:
    return -add_down(-a, -b)


def _product_error(a: float, b: float, product: float) -> float:
    scaled = _SPLITTER * a
    a_high = scaled - (scaled - a)
    a_low = a - a_high
    scaled = _SPLITTER * b
    b_high = scaled - (scaled - b)
    b_low = b - b_high
    return ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low


def _scaled_down(x: float, exponent: int) -> float:
    """x * 2 ^ exponent rounded down, for x near 1 or -1."""
    if math.frexp(x)[1] + exponent > 1024:
        return LARGEST if x > 0.0 else -INF
    scaled = math.ldexp(x, exponent)
    return step_down(scaled) if math.ldexp(scaled, -exponent) > x else scaled


def multiply_down(a: float, b: float) -> float:
    """Zero times infinity is zero, since an infinite bound is never attained."""
    if a == 0.0 or b == 0.0:
        return 0.0
    product = a * b
    if _is_safe(a) and _is_safe(b):
        return product if _product_error(a, b, product) >= 0.0 else step_down(product)
    if abs(a) == INF or abs(b) == INF:
        return product
    (a, a_exponent), (b, b_exponent) = math.frexp(a), math.frexp(b)
    return _scaled_down(multiply_down(a, b), a_exponent + b_exponent)


def multiply_up(a: float, b: float) -> float:
    return -multiply_down(-a, b)


def divide_down(a: float, b: float) -> float:
    """For b > 0, and not both infinite."""
    quotient = a / b
    if _is_safe(quotient) and _is_safe(b):
        product = quotient * b
        return (
            quotient if a - product >= _product_error(quotient, b, product) else step_down(quotient)
        )
    if a == 0.0 or abs(a) == INF or b == INF:
        return quotient
    (a, a_exponent), (b, b_exponent) = math.frexp(a), math.frexp(b)
    return _scaled_down(divide_down(a, b), a_exponent - b_exponent)


def divide_up(a: float, b: float) -> float:
    return -divide_down(-a, b)


def power_rounded(x: float, exponent: int, upward: bool) -> float:
    """For x >= 0 and exponent >= 0."""
    result = 1.0
    while exponent > 0:
        if exponent & 1 == 1:
            result = multiply_up(result, x) if upward else multiply_down(result, x)
        exponent >>= 1
        if exponent > 0:
            x = multiply_up(x, x) if upward else multiply_down(x, x)
    return result


def root_rounded(x: float, degree: int, upward: bool) -> float:
    """For x >= 0 and degree >= 1. A guess is moved outward until its power proves it right."""
    if x == 0.0 or x == INF or degree == 1:
        return x
    if degree == 2:
        root = math.sqrt(x)
    else:
        root = math.pow(x, 1 / degree)
        power = power_rounded(root, degree, False)
        if _is_safe(power):
            root += root * ((x - power) / power) * (1 / degree)  # 1 / degree was not exact
    step = step_up(root) - root if upward else root - step_down(root)
    while (
        power_rounded(root, degree, False) < x if upward else power_rounded(root, degree, True) > x
    ):
        root = root + step if upward else max(root - step, 0.0)
        step *= 2.0
    return root
