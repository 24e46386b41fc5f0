"""What the integer operations mean, written apart from the solver's own evaluation."""

import math
from fractions import Fraction


def _whole(number):
    return int(number) if number.denominator == 1 else None


OPERATIONS = {
    "+": lambda x, y: x + y,
    "-": lambda x, y: x - y,
    "*": lambda x, y: x * y,
    "/": lambda x, y: _whole(Fraction(x, y)),
    "//": lambda x, y: math.trunc(Fraction(x, y)),
    "div": lambda x, y: math.floor(Fraction(x, y)),
    "rem": lambda x, y: x - y * math.trunc(Fraction(x, y)),
    "mod": lambda x, y: x - y * math.floor(Fraction(x, y)),
    "^": lambda x, y: _whole(Fraction(x) ** y),
    "min": min,
    "max": max,
    "/\\": lambda x, y: x & y,
    "\\/": lambda x, y: x | y,
    "xor": lambda x, y: x ^ y,
    "<<": lambda x, y: math.floor(x * Fraction(2) ** y),
    ">>": lambda x, y: math.floor(x / Fraction(2) ** y),
    "abs": lambda x, _: abs(x),
    "msb": lambda x, _: len(bin(x)) - 3 if x > 0 else None,
    "lsb": lambda x, _: len(bin(x)) - len(bin(x).rstrip("0")) if x > 0 else None,
    "popcount": lambda x, _: bin(x).count("1"),
}


def value_of(name, x, y=0):
    """None if the operation, or one of its operands, is undefined."""
    if x is None or y is None:
        return None
    try:
        return OPERATIONS[name](x, y)
    except ZeroDivisionError:
        return None
