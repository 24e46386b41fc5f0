"""Equations that can be solved for the argument of their one nonlinear term."""

# Not compiled: it loads with its library.

from __future__ import annotations

import math
from fractions import Fraction

from clp.constraints.linear.expressions import POWERS, Reader
from clp.constraints.linear.numbers import plain
from clp.simplex.incremental.rows import Rational, magnitude
from clp.terms.term import Struct, Term, binary, unary

_NEVER = binary("=", 0, 1)
_ARCS = {"sin": "asin", "cos": "acos", "tan": "atan"}


def inverted(reader: Reader, term: Struct, value: Rational) -> Term | None:
    """Simpler constraints for term = value, if there are any."""
    value = plain(value)
    x = term.first
    if term.has("/", 2):
        divisor = term.second
        return binary(",", binary("=\\=", divisor, 0), binary("=", x, binary("*", value, divisor)))
    if term.arity == 2 and term.name in POWERS:
        base, exponent = reader.value(x), reader.value(term.second)
        if exponent is not None:
            return _roots(x, exponent, value, reader.has_floats)
        if base is not None and base > 0 and base != 1:
            return _logarithm(term.second, base, value, reader.has_floats)
    if term.arity == 1 and reader.has_floats:
        if term.name in _ARCS:
            is_reached = term.name == "tan" or magnitude(value) <= 1
            return binary("=", x, unary(_ARCS[term.name], value)) if is_reached else _NEVER
        if term.name == "exp":
            return binary("=", x, unary("log", value)) if value > 0 else _NEVER
        if term.name == "log":
            return binary("=", x, unary("exp", value))
    if term.has("sqrt", 1):
        return binary("=", x, binary("*", value, value)) if value >= 0 else _NEVER
    return None


def _log(value: Rational) -> float:
    return math.log(value.numerator) - math.log(value.denominator)


def _roots(x: Term, exponent: Rational, value: Rational, has_floats: bool) -> Term | None:
    if value == 0:
        return binary("=", x, 0) if exponent > 0 else _NEVER
    is_odd = exponent.denominator == 1 and exponent % 2 == 1
    if value < 0 and not is_odd:
        return _NEVER
    root: Term = _exact_root(magnitude(value), exponent)
    if root is None:
        if not has_floats:
            return None
        root = binary("^", magnitude(value), binary("/", 1, exponent))
    positive, negative = binary("=", x, root), binary("=", x, unary("-", root))
    if exponent.denominator == 1 and not is_odd:
        return binary(";", positive, negative)
    return positive if value > 0 else negative


def _exact_root(value: Rational, exponent: Rational) -> Rational | None:
    if exponent.denominator != 1 or magnitude(exponent) > 1000:
        return None
    n = abs(exponent.numerator)
    root = Fraction(_floor_root(value.numerator, n), _floor_root(value.denominator, n))
    return plain(root if exponent > 0 else 1 / root) if root**n == value else None


def _floor_root(value: int, n: int) -> int:
    root = 1 << -(-value.bit_length() // n)
    while (better := ((n - 1) * root + value // root ** (n - 1)) // n) < root:
        root = better
    return root


def _logarithm(x: Term, base: Rational, value: Rational, has_floats: bool) -> Term | None:
    if value <= 0:
        return _NEVER
    if _log(base) == 0:
        return None
    estimate = _log(value) / _log(base)
    whole = round(estimate)
    size = value.numerator.bit_length() + value.denominator.bit_length()
    if abs(whole) <= size and Fraction(base) ** whole == value:
        return binary("=", x, whole)
    return binary("=", x, estimate) if has_floats else None
