"""The operations of real expressions: value, inverse and derivative of each."""

from __future__ import annotations

from typing import Final, final

from clp.interval import arithmetic as algebra
from clp.interval import elementary
from clp.interval.arithmetic import (
    EMPTY,
    NON_NEGATIVE,
    ONE,
    REALS,
    UNIT,
    ZERO,
    Interval,
    add,
    divide,
    integer_power,
    multiply,
    negate,
    root,
    solve_product,
    subtract,
)

MINUS_ONE: Final = Interval(-1.0, -1.0)


class Operation:
    """z = a op b. A unary one ignores b. Where a slope has a corner, it encloses both sides."""

    def value(self, a: Interval, b: Interval) -> Interval:
        raise NotImplementedError

    def is_total(self, a: Interval, b: Interval) -> bool:
        return True

    def left(self, a: Interval, b: Interval, z: Interval) -> Interval:
        """The part of a that can give z."""
        raise NotImplementedError

    def right(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return self.left(b, a, z)

    def left_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        raise NotImplementedError

    def right_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return self.left_slope(b, a, z)


@final
class _Add(Operation):
    def value(self, a: Interval, b: Interval) -> Interval:
        return add(a, b)

    def left(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return a.meet(subtract(z, b))

    def left_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return ONE


@final
class _Subtract(Operation):
    def value(self, a: Interval, b: Interval) -> Interval:
        return subtract(a, b)

    def left(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return a.meet(add(z, b))

    def right(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return b.meet(subtract(a, z))

    def left_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return ONE

    def right_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return MINUS_ONE


@final
class _Multiply(Operation):
    def value(self, a: Interval, b: Interval) -> Interval:
        return multiply(a, b)

    def left(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return solve_product(a, b, z)

    def left_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return b


@final
class _Divide(Operation):
    def value(self, a: Interval, b: Interval) -> Interval:
        return divide(a, b)

    def is_total(self, a: Interval, b: Interval) -> bool:
        return not b.contains(0.0)

    def left(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return a.meet(multiply(z, b))

    def right(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return solve_product(b, z, a)

    def left_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return divide(ONE, b)

    def right_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return negate(divide(z, b))


@final
class _Power(Operation):
    def value(self, a: Interval, b: Interval) -> Interval:
        return elementary.power(a, b)

    def is_total(self, a: Interval, b: Interval) -> bool:
        if elementary.whole_number(b) is not None:
            return b.lo >= 0.0 or not a.contains(0.0)
        return a.lo > 0.0 or (a.lo == 0.0 and b.lo > 0.0)

    def left(self, a: Interval, b: Interval, z: Interval) -> Interval:
        exponent = elementary.whole_number(b)
        if exponent is None:
            return elementary.solve_base(a, b, z)
        return algebra.solve_integer_power(a, exponent, z)

    def right(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return b if b.is_point() else elementary.solve_exponent(b, a, z)

    def left_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        exponent = elementary.whole_number(b)
        if exponent is None:
            return multiply(b, divide(z, a)) if a.lo > 0.0 else REALS
        return multiply(b, integer_power(a, exponent - 1)) if exponent != 0 else ZERO

    def right_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return multiply(z, elementary.log(a)) if a.lo > 0.0 else REALS


@final
class _Extremum(Operation):
    def __init__(self, upward: bool) -> None:
        self.upward = upward

    def value(self, a: Interval, b: Interval) -> Interval:
        return algebra.maximum(a, b) if self.upward else algebra.minimum(a, b)

    def left(self, a: Interval, b: Interval, z: Interval) -> Interval:
        if self.upward:
            return algebra.solve_maximum(a, b, z)
        return negate(algebra.solve_maximum(negate(a), negate(b), negate(z)))

    def left_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        if a.meet(b).is_empty():
            return ONE if (a.lo > b.hi) == self.upward else ZERO
        return ONE.hull(ZERO)


@final
class _Negate(Operation):
    def value(self, a: Interval, b: Interval) -> Interval:
        return negate(a)

    def left(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return a.meet(negate(z))

    def left_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return MINUS_ONE


@final
class _Absolute(Operation):
    def value(self, a: Interval, b: Interval) -> Interval:
        return algebra.absolute(a)

    def left(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return algebra.solve_absolute(a, z)

    def left_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return ONE if a.lo >= 0.0 else MINUS_ONE if a.hi <= 0.0 else UNIT


@final
class _SquareRoot(Operation):
    def value(self, a: Interval, b: Interval) -> Interval:
        return root(a, 2)

    def is_total(self, a: Interval, b: Interval) -> bool:
        return a.lo >= 0.0

    def left(self, a: Interval, b: Interval, z: Interval) -> Interval:
        size = z.meet(NON_NEGATIVE)
        return EMPTY if size.is_empty() else a.meet(integer_power(size, 2))

    def left_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return divide(ONE, add(z, z))


@final
class _Exp(Operation):
    def value(self, a: Interval, b: Interval) -> Interval:
        return elementary.exp(a)

    def left(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return a.meet(elementary.log(z))

    def left_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return z


@final
class _Log(Operation):
    def value(self, a: Interval, b: Interval) -> Interval:
        return elementary.log(a)

    def is_total(self, a: Interval, b: Interval) -> bool:
        return a.lo > 0.0

    def left(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return a.meet(elementary.exp(z))

    def left_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return divide(ONE, a)


@final
class _Wave(Operation):
    def __init__(self, is_sine: bool) -> None:
        self.is_sine = is_sine

    def value(self, a: Interval, b: Interval) -> Interval:
        return elementary.sin(a) if self.is_sine else elementary.cos(a)

    def left(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return elementary.solve_sin(a, z) if self.is_sine else elementary.solve_cos(a, z)

    def left_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return elementary.cos(a) if self.is_sine else negate(elementary.sin(a))


@final
class _Tan(Operation):
    def value(self, a: Interval, b: Interval) -> Interval:
        return elementary.tan(a)

    def is_total(self, a: Interval, b: Interval) -> bool:
        return not elementary.has_pole(a)

    def left(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return elementary.solve_tan(a, z)

    def left_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return add(ONE, integer_power(z, 2))


@final
class _InverseWave(Operation):
    def __init__(self, is_sine: bool) -> None:
        self.is_sine = is_sine

    def value(self, a: Interval, b: Interval) -> Interval:
        return elementary.asin(a) if self.is_sine else elementary.acos(a)

    def is_total(self, a: Interval, b: Interval) -> bool:
        return UNIT.covers(a)

    def left(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return a.meet(elementary.sin(z) if self.is_sine else elementary.cos(z))

    def left_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return divide(
            ONE if self.is_sine else MINUS_ONE, root(subtract(ONE, integer_power(a, 2)), 2)
        )


@final
class _Atan(Operation):
    def value(self, a: Interval, b: Interval) -> Interval:
        return elementary.atan(a)

    def left(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return elementary.solve_atan(a, z)

    def left_slope(self, a: Interval, b: Interval, z: Interval) -> Interval:
        return divide(ONE, add(ONE, integer_power(a, 2)))


OPERATIONS: Final[dict[tuple[str, int], Operation]] = {
    ("+", 2): _Add(),
    ("-", 2): _Subtract(),
    ("*", 2): _Multiply(),
    ("/", 2): _Divide(),
    ("^", 2): _Power(),
    ("**", 2): _Power(),
    ("max", 2): _Extremum(True),
    ("min", 2): _Extremum(False),
    ("-", 1): _Negate(),
    ("abs", 1): _Absolute(),
    ("sqrt", 1): _SquareRoot(),
    ("exp", 1): _Exp(),
    ("log", 1): _Log(),
    ("sin", 1): _Wave(True),
    ("cos", 1): _Wave(False),
    ("tan", 1): _Tan(),
    ("asin", 1): _InverseWave(True),
    ("acos", 1): _InverseWave(False),
    ("atan", 1): _Atan(),
}
