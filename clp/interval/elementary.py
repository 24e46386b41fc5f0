"""Exponentials, logarithms, real powers and trigonometry on intervals, forward and backward."""

from __future__ import annotations

import math
from typing import Final

from clp.interval.arithmetic import (
    EMPTY,
    NON_NEGATIVE,
    NON_POSITIVE,
    ONE,
    REALS,
    UNIT,
    ZERO,
    Interval,
    absolute,
    add,
    divide,
    enclose,
    integer_power,
    multiply,
    negate,
    point,
    root,
    solve_integer_power,
    solve_product,
    subtract,
)
from clp.interval.rounding import INF, LARGEST, step_down, step_up

LIBM_STEPS: Final = 4
"""The platform's libm is trusted to within 2 units in the last place. Below a power of two the
doubles are twice as dense, hence 4."""

PI: Final = Interval(math.pi, math.nextafter(math.pi, INF))
HALF_PI: Final = Interval(PI.lo / 2, PI.hi / 2)
E: Final = Interval(math.e, math.nextafter(math.e, INF))
PERIODS_TOLD_APART: Final = 1e15


def _around(value: float, is_exact: bool) -> Interval:
    """What a result of libm stands for."""
    lo = hi = value
    if not is_exact:
        for _ in range(LIBM_STEPS):
            lo = step_down(lo)
            hi = step_up(hi)
    return Interval(lo, hi)


def _exp(x: float) -> Interval:
    try:
        return _around(math.exp(x), x == 0.0)
    except OverflowError:
        return _around(INF, False)


def exp(a: Interval) -> Interval:
    return Interval(max(_exp(a.lo).lo, 0.0), _exp(a.hi).hi)


def log(a: Interval) -> Interval:
    if a.hi <= 0.0:
        return EMPTY
    lo = _around(math.log(a.lo), a.lo == 1.0).lo if a.lo > 0.0 else -INF
    return Interval(lo, _around(math.log(a.hi), a.hi == 1.0).hi)


def whole_number(a: Interval) -> int | None:
    """The integer that an interval is, if it is one."""
    return int(a.lo) if a.lo == a.hi and a.lo == math.floor(a.lo) else None


def has_integer(a: Interval) -> bool:
    return not a.is_finite() or math.ceil(a.lo) <= a.hi


def _integers(a: Interval) -> Interval:
    """The hull of the integers in it."""
    if a.is_empty() or not has_integer(a):
        return EMPTY
    lo = float(math.ceil(a.lo)) if a.lo > -INF else -INF
    return Interval(lo, float(math.floor(a.hi)) if a.hi < INF else INF)


def _corner(x: float, y: float) -> Interval:
    """x ^ y for x >= 0, or its limit."""
    if x == 1.0 or y == 0.0:
        return ONE
    if x == 0.0 or x == INF or abs(y) == INF:
        return Interval(LARGEST, INF) if (x > 1.0) == (y > 0.0) else ZERO
    try:
        return _around(math.pow(x, y), y == 1.0).meet(NON_NEGATIVE)
    except OverflowError:
        return _around(INF, False)


def _power_of_size(a: Interval, b: Interval) -> Interval:
    if a.is_empty() or (a.hi == 0.0 and b.hi < 0.0):
        return EMPTY
    if a.hi == 0.0:
        return Interval(0.0 if b.hi > 0.0 else 1.0, 1.0 if b.lo <= 0.0 else 0.0)
    low = _corner(a.lo, b.lo).hull(_corner(a.lo, b.hi))
    return low.hull(_corner(a.hi, b.lo)).hull(_corner(a.hi, b.hi))


def power(a: Interval, b: Interval) -> Interval:
    """A negative base needs an exponent that is an integer."""
    exponent = whole_number(b)
    if exponent is not None:
        return integer_power(a, exponent)
    if b.lo == 0.5 and b.hi == 0.5:
        return root(a, 2)
    result = _power_of_size(a.meet(NON_NEGATIVE), b)
    if a.lo < 0.0 and has_integer(b):
        return result.hull(_power_of_negative(a.meet(NON_POSITIVE), _integers(b)))
    return result


def _power_of_negative(a: Interval, integers: Interval) -> Interval:
    """The sign is known once the exponent is."""
    exponent = whole_number(integers)
    if exponent is not None:
        return integer_power(a, exponent)
    size = _power_of_size(negate(a), integers)
    return size.hull(negate(size))


def solve_base(x: Interval, exponent: Interval, result: Interval) -> Interval:
    """x ^ exponent = result, where the exponent is not one integer."""
    found = ZERO.meet(x) if _zero_gives(exponent, result) else EMPTY
    if x.hi > 0.0 and result.hi > 0.0:
        logarithm = solve_product(log(x), exponent, log(result))
        if not logarithm.is_empty():
            found = found.hull(exp(logarithm).meet(x))
    if x.lo < 0.0 and has_integer(exponent):
        negative = x.meet(NON_POSITIVE)
        whole = whole_number(_integers(exponent))
        if whole is not None:
            negative = solve_integer_power(negative, whole, result)
        return found.hull(negative)
    return found


def _zero_gives(exponent: Interval, result: Interval) -> bool:
    return result.contains(0.0) or (exponent.contains(0.0) and result.contains(1.0))


def solve_exponent(x: Interval, base: Interval, result: Interval) -> Interval:
    if base.contains(0.0) and _zero_gives(x, result):
        return x
    found = _exponent_of_size(x, base, result)
    if base.lo < 0.0:
        found = found.hull(_integers(_exponent_of_size(x, negate(base), absolute(result))))
    return found


def _exponent_of_size(x: Interval, base: Interval, result: Interval) -> Interval:
    return solve_product(x, log(base), log(result)) if base.hi > 0.0 and result.hi > 0.0 else EMPTY


def _half_turns(a: Interval, shift: float) -> tuple[int, int]:
    """The first and last k for which (k + shift) * pi may lie in a finite interval."""
    turns = subtract(divide(a, PI), point(shift))
    return math.ceil(turns.lo), math.floor(turns.hi)


def _wave(a: Interval, ends: Interval, shift: float) -> Interval:
    """The range of a wave with peaks at (even + shift) * pi and troughs between them."""
    first, last = _half_turns(a, shift)
    if first > last:
        return ends.meet(UNIT)
    return UNIT if first < last else ends.meet(UNIT).hull(point(-1.0 if first & 1 else 1.0))


def cos(a: Interval) -> Interval:
    if not a.is_finite():
        return UNIT
    ends = _around(math.cos(a.lo), a.lo == 0.0).hull(_around(math.cos(a.hi), a.hi == 0.0))
    return ends.meet(UNIT) if a.is_point() else _wave(a, ends, 0.0)


def sin(a: Interval) -> Interval:
    if not a.is_finite():
        return UNIT
    ends = _around(math.sin(a.lo), a.lo == 0.0).hull(_around(math.sin(a.hi), a.hi == 0.0))
    return ends.meet(UNIT) if a.is_point() else _wave(a, ends, 0.5)


def has_pole(a: Interval) -> bool:
    """Whether tan may be undefined in it. No double is a pole."""
    if not a.is_finite():
        return True
    first, last = _half_turns(a, 0.5)
    return first <= last and not a.is_point()


def tan(a: Interval) -> Interval:
    if has_pole(a):
        return REALS
    return Interval(
        _around(math.tan(a.lo), a.lo == 0.0).lo, _around(math.tan(a.hi), a.hi == 0.0).hi
    )


def _within_quarter_turn(lo: Interval, hi: Interval) -> Interval:
    return Interval(max(lo.lo, -HALF_PI.hi), min(hi.hi, HALF_PI.hi))


def asin(a: Interval) -> Interval:
    a = a.meet(UNIT)
    if a.is_empty():
        return EMPTY
    lo = _around(math.asin(a.lo), a.lo == 0.0)
    return _within_quarter_turn(lo, _around(math.asin(a.hi), a.hi == 0.0))


def acos(a: Interval) -> Interval:
    a = a.meet(UNIT)
    if a.is_empty():
        return EMPTY
    lo = max(_around(math.acos(a.hi), a.hi == 1.0).lo, 0.0)
    return Interval(lo, min(_around(math.acos(a.lo), a.lo == 1.0).hi, PI.hi))


def atan(a: Interval) -> Interval:
    lo = _around(math.atan(a.lo), a.lo == 0.0)
    return _within_quarter_turn(lo, _around(math.atan(a.hi), a.hi == 0.0))


def _least_solution(x: Interval, even: Interval, odd: Interval) -> float:
    """A lower bound on the points of x that are k * pi + (even or odd, as k is)."""
    if abs(x.lo) > PERIODS_TOLD_APART:
        return x.lo
    turn = math.floor(x.lo / PI.lo) - 2
    while True:
        piece = add(multiply(enclose(turn), PI), odd if turn & 1 else even)
        if piece.hi >= x.lo:
            return max(piece.lo, x.lo)
        turn += 1


def _solve_periodic(x: Interval, even: Interval, odd: Interval) -> Interval:
    if even.is_empty():
        return EMPTY
    lo = _least_solution(x, even, odd)
    hi = -_least_solution(negate(x), negate(even), negate(odd))
    return Interval(lo, hi) if lo <= hi else EMPTY


def solve_sin(x: Interval, result: Interval) -> Interval:
    angle = asin(result)
    return _solve_periodic(x, angle, negate(angle))


def solve_cos(x: Interval, result: Interval) -> Interval:
    angle = acos(result)
    return EMPTY if angle.is_empty() else _solve_periodic(x, angle, subtract(PI, angle))


def solve_tan(x: Interval, result: Interval) -> Interval:
    angle = atan(result)
    return _solve_periodic(x, angle, angle)


def solve_atan(x: Interval, result: Interval) -> Interval:
    if result.lo >= HALF_PI.hi or result.hi <= -HALF_PI.hi:
        return EMPTY
    lo = tan(point(result.lo)).lo if result.lo > -HALF_PI.hi else -INF
    return x.meet(Interval(lo, tan(point(result.hi)).hi if result.hi < HALF_PI.hi else INF))
