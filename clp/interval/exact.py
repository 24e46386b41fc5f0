"""Exact values of literals, and of expressions that stay within the rationals."""

# Not compiled: it works on Fractions.

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

Steps = Sequence[tuple[Any, ...]]
"""An expression, operands first: ("var", index), ("const", literal), or an operation's name and the
places of its operands. The last step is the whole."""

MAX_BITS = 100_000

_RATIONAL: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": lambda a, b=None: -a if b is None else a - b,
    "*": operator.mul,
    "/": operator.truediv,
    "abs": abs,
    "min": min,
    "max": max,
}
_RATIONAL_POINTS = {
    ("exp", 0): 1,
    ("log", 1): 0,
    ("sin", 0): 0,
    ("cos", 0): 1,
    ("tan", 0): 0,
    ("asin", 0): 0,
    ("acos", 1): 0,
    ("atan", 0): 0,
}
"""These functions are irrational at every other rational (Lindemann)."""

_ZERO, _ONE = Fraction(0), Fraction(1)


class Affine(NamedTuple):
    """constant + the sum of factor * unknown. No factor is zero."""

    constant: Fraction
    factors: dict[object, Fraction]


def literal_value(number: int | float | Fraction) -> Fraction:
    """A float means the decimal that it prints as: 0.1 is one tenth."""
    return Fraction(repr(number) if isinstance(number, float) else number)


def affine_form(steps: Steps, values: Sequence[object]) -> tuple[Affine, bool]:
    """The expression where it is defined, and whether it is sure to be defined.

    A value is a number, or else stands for an unknown. A part that is not affine, may be irrational
    or is huge becomes an unknown too, the same for equal parts. Raises ZeroDivisionError if the
    expression is sure to be undefined.
    """
    results: list[Affine] = []
    parts: dict[object, object] = {}
    for name, *operands in steps:
        if name == "var":
            value = values[operands[0]]
            if isinstance(value, int | float | Fraction):
                result = Affine(Fraction(value), {})
            else:
                result = _unknown(value)
        elif name == "const":
            value = operands[0]
            result = _unknown(value) if isinstance(value, str) else Affine(literal_value(value), {})
        else:
            forms = [results[place] for place in operands]
            found = _apply(name, forms)
            if found is None or max(map(_bits, [found[0], *found[1].values()])) > MAX_BITS:
                key = (name, *[(each.constant, frozenset(each.factors.items())) for each in forms])
                found = _unknown(parts.setdefault(key, object()))
            result = found
        results.append(result)
    return results[-1], not parts


def _unknown(name: object) -> Affine:
    return Affine(_ZERO, {name: _ONE})


def _apply(name: str, forms: list[Affine]) -> Affine | None:
    a, b = forms[0], forms[-1]
    if not (a.factors or b.factors):
        value = _rational(name, [each.constant for each in forms])
        return None if value is None else Affine(value, {})
    if name == "+":
        return summed(a, b)
    if name == "-":
        return scaled(a, -_ONE) if len(forms) == 1 else summed(a, scaled(b, -_ONE))
    if name == "*" and not (a.factors and b.factors):
        return scaled(a, b.constant) if a.factors else scaled(b, a.constant)
    return scaled(a, 1 / b.constant) if name == "/" and not b.factors else None


def summed(a: Affine, b: Affine) -> Affine:
    factors = a.factors.copy()
    for name, factor in b.factors.items():
        total = factors.pop(name, _ZERO) + factor
        if total:
            factors[name] = total
    return Affine(a.constant + b.constant, factors)


def scaled(a: Affine, scale: Fraction) -> Affine:
    factors = {name: factor * scale for name, factor in a.factors.items()} if scale else {}
    return Affine(a.constant * scale, factors)


def _rational(name: str, operands: list[Fraction]) -> Fraction | None:
    a = operands[0]
    if name in _RATIONAL:
        return Fraction(_RATIONAL[name](*operands))
    if name in ("^", "**", "sqrt"):
        return _power(a, Fraction(1, 2) if name == "sqrt" else operands[1])
    if (name == "log" and a <= 0) or (name in ("asin", "acos") and abs(a) > 1):
        raise ZeroDivisionError
    value = _RATIONAL_POINTS.get((name, a.numerator)) if a.denominator == 1 else None
    return None if value is None else Fraction(value)


def _power(base: Fraction, exponent: Fraction) -> Fraction | None:
    degree = exponent.denominator
    if degree > 1:
        if base < 0:
            raise ZeroDivisionError
        root = Fraction(_root(base.numerator, degree), _root(base.denominator, degree))
        if root**degree != base:
            return None
        base = root
    is_huge = base not in (-1, 0, 1) and abs(exponent.numerator) * _bits(base) > MAX_BITS
    return None if is_huge else base**exponent.numerator


def _root(number: int, degree: int) -> int:
    """Rounded down, by Newton's method from above."""
    if number.bit_length() <= degree:
        return min(number, 1)
    root: int = 1 << -(-number.bit_length() // degree)
    while (lower := ((degree - 1) * root + number // root ** (degree - 1)) // degree) < root:
        root = lower
    return root


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """A rational of low..high with the least denominator, by continued fractions."""
    if low <= 0 <= high:
        return _ZERO
    if high < 0:
        return -simplest_between(-high, -low)
    wholes = []
    while math.ceil(low) > high:
        wholes.append(math.floor(low))
        low, high = 1 / (high - wholes[-1]), 1 / (low - wholes[-1])
    result = Fraction(math.ceil(low))
    for whole in reversed(wholes):
        result = whole + 1 / result
    return result


def _bits(number: Fraction) -> int:
    return number.numerator.bit_length() + number.denominator.bit_length()
