"""Exact values of literals, and of expressions that stay within the rationals."""

# Not compiled: it works on Fractions.

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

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


def literal_value(number: int | float | Fraction) -> Fraction:
    """A float means the decimal that it prints as: 0.1 is one tenth."""
    return Fraction(repr(number) if isinstance(number, float) else number)


def exact_value(steps: Steps, values: Sequence[Fraction]) -> Fraction | None:
    """None if it may be irrational, or is huge. Raises ZeroDivisionError if it is undefined."""
    results: list[Fraction] = []
    for name, *operands in steps:
        if name == "var":
            result = values[operands[0]]
        elif name == "const":
            if isinstance(operands[0], str):
                return None
            result = literal_value(operands[0])
        elif name in _RATIONAL:
            result = _RATIONAL[name](*[results[place] for place in operands])
        elif name in ("^", "**"):
            base, exponent = (results[place] for place in operands)
            if exponent.denominator != 1 or abs(exponent) * _bits(base) > MAX_BITS:
                return None
            result = base ** int(exponent)
        else:
            return None
        if _bits(result) > MAX_BITS:
            return None
        results.append(result)
    return results[-1]


def _bits(number: Fraction) -> int:
    return number.numerator.bit_length() + number.denominator.bit_length()
