"""The terms and ranges of indexicals, as postfix code and its evaluation.

An expression that cannot be used yet, or that divides by zero, has the value None.
"""

from __future__ import annotations

import math
from typing import Final, TypeAlias, final

from clp.fd.domain import EMPTY, Domain, between, of_values, union_of
from clp.fd.variable import IntVar

Extended: TypeAlias = int | float
"""An integer, or a float that is infinite or undefined."""

INF: Final = -math.inf
SUP: Final = math.inf

# Terms.
NUMBER: Final = 0
INFINITY: Final = 1
MIN: Final = 2
MAX: Final = 3
CARD: Final = 4
VAL: Final = 5
NEGATE: Final = 6
ADD: Final = 7
MULTIPLY: Final = 8
FLOOR: Final = 9
CEILING: Final = 10
MOD: Final = 11
# Ranges.
DOM: Final = 12
SET: Final = 13
INTERVAL: Final = 14
COMPLEMENT: Final = 15
MIRROR: Final = 16
MEET: Final = 17
JOIN: Final = 18
SUMS: Final = 19
REMAINDERS: Final = 20
PROVIDED: Final = 21


@final
class Operation:
    """The operand is a number, a sign, the place of a variable or the size of a set.

    A range must be unable to grow, or, if it is `negated` (under a complement), unable to shrink.
    """

    def __init__(self, code: int, operand: int = 0, negated: bool = False) -> None:
        self.code = code
        self.operand = operand
        self.negated = negated


@final
class _Value:
    """What a term is now, and the least and the most that it can become as domains shrink."""

    def __init__(self, low: Extended, now: Extended, high: Extended) -> None:
        self.low = low
        self.now = now
        self.high = high


def evaluate(code: list[Operation], xs: list[IntVar]) -> Domain | None:
    """The range, if it is monotone: no smaller domains can make it grow."""
    terms: list[_Value | None] = []
    ranges: list[Domain | None] = []
    for operation in code:
        kind = operation.code
        if kind == NUMBER:
            terms.append(_constant(operation.operand))
        elif kind == INFINITY:
            terms.append(_constant(SUP if operation.operand > 0 else INF))
        elif kind <= VAL:
            terms.append(_reading(kind, xs[operation.operand]))
        elif kind == NEGATE:
            terms.append(_negated(terms.pop()))
        elif kind <= MOD:
            b = terms.pop()
            a = terms.pop()
            terms.append(None if a is None or b is None else _combined(kind, a, b))
        elif kind == DOM:
            x = xs[operation.operand]
            ranges.append(None if operation.negated and not x.is_fixed() else x.domain())
        elif kind == SET:
            ranges.append(_set([terms.pop() for _ in range(operation.operand)]))
        elif kind == INTERVAL:
            b = terms.pop()
            ranges.append(_interval(terms.pop(), b, operation.negated))
        elif kind <= MIRROR:
            only = ranges.pop()
            if only is not None:
                only = only.negated() if kind == MIRROR else only.complement()
            ranges.append(only)
        else:
            right = ranges.pop()
            ranges.append(_joined(kind, ranges.pop(), right))
    return ranges[0]


def _constant(value: Extended) -> _Value:
    return _Value(value, value, value)


def _reading(kind: int, x: IntVar) -> _Value | None:
    if kind == VAL:
        return _constant(x.min) if x.is_fixed() else None
    if kind == CARD:
        return _Value(1, x.size(), x.size()) if x.is_bounded() else _Value(1, SUP, SUP)
    value = _Value(x.min, x.min, x.max)
    if not x.has_min():
        value.low = INF
    if not x.has_max():
        value.high = SUP
    value.now = value.low if kind == MIN else value.high
    return value


def _negated(a: _Value | None) -> _Value | None:
    return None if a is None else _Value(_minus(a.high), _minus(a.now), _minus(a.low))


def _minus(a: Extended) -> Extended:
    return _applied(MULTIPLY, a, -1)


def _combined(kind: int, a: _Value, b: _Value) -> _Value | None:
    if kind >= FLOOR:
        low, high = b.low, b.high
        if not (isinstance(low, int) and isinstance(high, int)) or low <= 0 <= high:
            return None
        if kind == MOD and not (low == high and isinstance(a.low, int) and a.low == a.high):
            return None
    value = _Value(
        _applied(kind, a.low, b.low), _applied(kind, a.now, b.now), _applied(kind, a.high, b.high)
    )
    if kind == ADD:
        is_undefined = _is_nan(value.low) or _is_nan(value.now) or _is_nan(value.high)
        return None if is_undefined else value
    corners = [value.low, value.high, _applied(kind, a.low, b.high), _applied(kind, a.high, b.low)]
    return _Value(min(corners), value.now, max(corners))


def _is_nan(a: Extended) -> bool:
    return isinstance(a, float) and math.isnan(a)


def _applied(kind: int, a: Extended, b: Extended) -> Extended:
    if isinstance(a, int) and isinstance(b, int):
        if kind == ADD:
            return a + b
        if kind == MULTIPLY:
            return a * b
        return a // b if kind == FLOOR else -(-a // b) if kind == CEILING else a % b
    # Beside an infinity only the sign of an integer counts, and it may be too large for a float.
    if kind == ADD:
        return _sign(a) + _sign(b)
    if a == 0 or b == 0:
        return 0
    return _sign(a) * _sign(b)


def _sign(a: Extended) -> float:
    if isinstance(a, int):
        return -1.0 if a < 0 else 1.0
    return a


def _set(members: list[_Value | None]) -> Domain | None:
    values: list[int] = []
    for member in members:
        if member is None or member.low != member.high:
            return None
        now = member.now
        if isinstance(now, int):
            values.append(now)
    return of_values(values)


def _interval(a: _Value | None, b: _Value | None, negated: bool) -> Domain | None:
    if a is None or b is None:
        return None
    low, high = a.now, b.now
    if low != (a.high if negated else a.low) or high != (b.low if negated else b.high):
        return None
    if (isinstance(low, float) and low > 0) or (isinstance(high, float) and high < 0):
        return EMPTY
    return between(low if isinstance(low, int) else None, high if isinstance(high, int) else None)


def _joined(kind: int, left: Domain | None, right: Domain | None) -> Domain | None:
    if kind == PROVIDED and left is not None:
        return EMPTY if left.is_empty() else right
    if left is None or right is None:
        return None
    if kind == MEET:
        return left.intersection(right)
    if kind == JOIN:
        return left.union(right)
    return _sums(left, right) if kind == SUMS else _remainders(left, right)


def _sums(left: Domain, right: Domain) -> Domain:
    if right.is_finite() and right.size() == 1:
        return left.shifted(right.edges[0])
    total = EMPTY
    for a, b in left.ranges():
        parts = [
            between(
                None if a is None or c is None else a + c, None if b is None or d is None else b + d
            )
            for c, d in right.ranges()
        ]
        total = total.union(union_of(parts))
    return total


def _remainders(dividends: Domain, divisors: Domain) -> Domain | None:
    """The divisors come from a term, so there is at most one."""
    if divisors.is_empty() or divisors.contains(0):
        return None
    divisor = divisors.edges[0]
    if divisor < 0:
        return _residues(dividends.negated(), -divisor).negated()
    return _residues(dividends, divisor)


def _residues(dividends: Domain, modulus: int) -> Domain:
    parts: list[Domain] = []
    for low, high in dividends.ranges():
        if low is None or high is None or high - low >= modulus:
            return between(0, modulus - 1)
        first, last = low % modulus, high % modulus
        if first <= last:
            parts.append(between(first, last))
        else:
            parts += [between(first, modulus - 1), between(0, last)]
    return union_of(parts)
