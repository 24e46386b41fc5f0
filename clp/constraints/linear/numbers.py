"""The rational number that a float stands for."""

# Not compiled: it loads with its library.

from __future__ import annotations

import functools
import math
from fractions import Fraction

from clp.simplex.incremental.rows import Rational
from clp.terms.errors import domain_error, evaluation_error

SIMPLE = 10**11
"""A fraction is simple if its numerator times its denominator is below this. Few floats are close
to one by chance."""


@functools.lru_cache(maxsize=1024)
def meaning(x: float, is_forgiving: bool) -> tuple[Rational, bool]:
    """A short decimal or simple fraction that rounds to x, and True; or else x as it is printed,
    and False. If forgiving, x may be a few roundings away, as 0.1 + 0.2 is from 3/10."""
    if not math.isfinite(x):
        raise domain_error("finite_number", x)
    error = abs(x) * 2.0**-50 if is_forgiving else 0.0
    short = f"{x:.12g}"
    if abs(float(short) - x) <= error:
        return plain(Fraction(short)), True
    n, d = x.as_integer_ratio()
    p, q, earlier_p, earlier_q = 1, 0, 0, 1
    while d and abs(p) * q < SIMPLE:  # the convergents of the continued fraction
        if q and abs(p / q - x) <= error:
            return plain(Fraction(p, q)), True
        whole, n, d = n // d, d, n % d
        p, q, earlier_p, earlier_q = whole * p + earlier_p, whole * q + earlier_q, p, q
    return plain(Fraction(repr(x))), False


def plain(number: Rational) -> Rational:
    """As a term: never a whole Fraction."""
    return number.numerator if number.denominator == 1 else number


def quotient(numerator: int, denominator: int, as_float: bool) -> Rational | float:
    if not as_float:
        return plain(Fraction(numerator, denominator))
    try:
        return numerator / denominator or 0.0  # never -0.0
    except OverflowError:
        raise evaluation_error("float_overflow") from None
