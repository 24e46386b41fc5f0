"""The nonlinear integer operations: their values, and how each splits into cases by sign."""

from __future__ import annotations

from typing import Final, final

from clp.fd.arithmetic.magnitudes import (
    Magnitude,
    opposite_remainder,
    power,
    product,
    quotient,
    remainder,
)
from clp.fd.bits import lowest_bit
from clp.fd.domain import INTEGERS, Domain, between, of_values
from clp.fd.variable import IntVar
from clp.kernel import big_integers
from clp.kernel.big_integers import divide, make_room, multiply, truncating_divide

DIVISIONS: Final = ("//", "div", "mod", "rem", "/")
UNARY: Final = ("msb", "lsb", "popcount")
"""These take a second operand like the others, and ignore it."""
BINARY: Final = (*DIVISIONS, "*", "^", "/\\", "\\/", "xor", "<<", ">>")


def apply(operation: str, x: int, y: int) -> int | None:
    """The value of an operation, or None where it is undefined."""
    if operation == "*":
        return multiply(x, y)
    if operation == "mod":
        return divide(x, y)[1] if y != 0 else None
    if operation == "div":
        return divide(x, y)[0] if y != 0 else None
    if operation == "//" or operation == "rem" or operation == "/":
        if y == 0:
            return None
        truncated, rest = truncating_divide(x, y)
        return rest if operation == "rem" else truncated if rest == 0 or operation == "//" else None
    if operation != "^":
        return _apply_to_bits(operation, x, y)
    if x == 1 or x == -1:
        return x if y & 1 == 1 else 1
    return big_integers.power(x, y) if y >= 0 else None


def _apply_to_bits(operation: str, x: int, y: int) -> int | None:
    if operation == "/\\":
        return x & y
    if operation == "\\/":
        return x | y
    if operation == "xor":
        return x ^ y
    if operation == "popcount":
        return abs(x).bit_count()
    if operation == "msb" or operation == "lsb":
        return None if x < 1 else x.bit_length() - 1 if operation == "msb" else lowest_bit(x)
    left = y if operation == "<<" else -y
    if x != 0:
        make_room(left)
    return 0 if x == 0 else x << left if left >= 0 else x >> min(-left, x.bit_length() + 1)


def is_total(operation: str, x: IntVar, y: IntVar) -> bool:
    """Whether the operation is sure to be defined."""
    if operation == "/":
        return y.is_fixed() and abs(y.min) == 1
    if operation in DIVISIONS:
        return not y.contains(0)
    if operation == "^":
        return y.has_min() and y.min >= 0
    return operation not in ("msb", "lsb") or (x.has_min() and x.min >= 1)


PRODUCT: Final = 0
QUOTIENT: Final = 1
REMAINDER: Final = 2
OPPOSITE_REMAINDER: Final = 3
POWER: Final = 4


@final
class Sign:
    """How a variable maps to a Magnitude in one case."""

    def __init__(self, positive: bool, least: int, shift: int = 0) -> None:
        self.positive = positive
        self.least = least
        self.shift = shift

    def admits(self, x: IntVar) -> bool:
        edge = self.least + self.shift
        if self.positive:
            return x.max >= edge or not x.has_max()
        return x.min <= -edge or not x.has_min()

    def of(self, x: IntVar) -> Magnitude:
        return Magnitude(x, self.positive, self.shift, self.least)


@final
class Case:
    """A region in which z = x op y is one of the rules on magnitudes."""

    def __init__(self, rule: int, x: Sign, y: Sign, z: Sign, parity: int = -1) -> None:
        self.rule = rule
        self.x = x
        self.y = y
        self.z = z
        self.parity = parity  # of y, if the case needs one

    def narrow(self, x: IntVar, y: IntVar, z: IntVar) -> list[Magnitude] | None:
        """The ranges of x, y and z that can be solutions in this case; None if none can."""
        if not (self.x.admits(x) and self.y.admits(y) and self.z.admits(z)):
            return None
        a, b, c = self.x.of(x), self.y.of(y), self.z.of(z)
        if self.parity >= 0:
            b.low += (b.low ^ self.parity) & 1
            b.high -= (b.high ^ self.parity) & 1
            if b.is_empty():
                return None
        if self.rule == PRODUCT:
            product(a, b, c)
        elif self.rule == QUOTIENT:
            quotient(a, b, c)
        elif self.rule == REMAINDER:
            remainder(a, b, c)
        elif self.rule == OPPOSITE_REMAINDER:
            opposite_remainder(a, b, c)
        else:
            power(a, b, c)
        return None if a.is_empty() or b.is_empty() or c.is_empty() else [a, b, c]


def _cases() -> dict[str, list[Case]]:
    signs = [(x, y) for x in (True, False) for y in (True, False)]
    floored = [Case(QUOTIENT, Sign(y, 0), Sign(y, 1), Sign(True, 0)) for y in (True, False)]
    floored += [
        Case(QUOTIENT, Sign(not y, 0, 1), Sign(y, 1), Sign(False, 0, 1)) for y in (True, False)
    ]
    modulo = [Case(REMAINDER, Sign(y, 0), Sign(y, 1), Sign(y, 0)) for y in (True, False)]
    modulo += [
        Case(OPPOSITE_REMAINDER, Sign(not y, 0, 1), Sign(y, 1), Sign(y, 0)) for y in (True, False)
    ]
    return {
        "*": [Case(PRODUCT, Sign(x, 1), Sign(y, 1), Sign(x == y, 1)) for x, y in signs],
        "//": [Case(QUOTIENT, Sign(x, int(not x)), Sign(y, 1), Sign(x == y, 0)) for x, y in signs],
        "rem": [Case(REMAINDER, Sign(x, int(not x)), Sign(y, 1), Sign(x, 0)) for x, y in signs],
        "div": floored,
        "mod": modulo,
        "^": [
            Case(POWER, Sign(True, 2), Sign(True, 1), Sign(True, 2)),
            Case(POWER, Sign(False, 2), Sign(True, 1), Sign(True, 2), 0),
            Case(POWER, Sign(False, 2), Sign(True, 1), Sign(False, 2), 1),
        ],
    }


CASES: Final = _cases()

_ZERO: Final = between(0, 0)
_ONE: Final = between(1, 1)
CORNERS: Final[dict[str, list[list[Domain]]]] = {
    "*": [[_ZERO, INTEGERS, _ZERO], [INTEGERS, _ZERO, _ZERO]],
    "^": [
        [INTEGERS, _ZERO, _ONE],
        [_ONE, INTEGERS, _ONE],
        [_ZERO, between(1, None), _ZERO],
        [between(-1, -1), INTEGERS, of_values([-1, 1])],
    ],
}
"""Boxes (x, y, z) that hold the solutions which no Case covers."""


def narrow_bitwise(operation: str, x: IntVar, y: IntVar, z: IntVar) -> bool:
    """Bound the result of an operation on bits."""
    if operation in UNARY:
        if not (z.at_least(0) and (operation == "popcount" or x.at_least(1))):
            return False
        if operation == "msb" and z.has_max() and z.max < 4096:
            return x.within(1 << z.min, (2 << z.max) - 1) and z.at_most(x.max.bit_length() - 1)
        return not x.is_bounded() or z.at_most(max(-x.min, x.max).bit_length())
    if not (x.is_bounded() and y.is_bounded()):
        return True
    if operation == "<<" or operation == ">>":
        if max(-y.min, y.max) > 4096:
            return True
        ends = [apply(operation, a, b) or 0 for a in (x.min, x.max) for b in (y.min, y.max)]
        return z.within(min(ends), max(ends))
    span = 1 << max(-x.min, x.max, -y.min, y.max, 0).bit_length()
    if x.min < 0 or y.min < 0:
        return z.within(-span, span - 1)
    if operation == "/\\":
        return z.within(0, min(x.max, y.max)) and x.at_least(z.min) and y.at_least(z.min)
    return z.within(max(x.min, y.min) if operation == "\\/" else 0, min(span - 1, x.max + y.max))
