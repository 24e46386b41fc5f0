"""Every operation encloses its true values and slopes, and loses no operand going backward."""

import math
import random
from fractions import Fraction

import mpmath
import pytest

from clp.interval import rounding
from clp.interval.arithmetic import Interval, enclose, point
from clp.interval.operations import OPERATIONS

mpmath.mp.prec = 2400  # enough for an exact sum of any two doubles
TRUTH = {
    ("+", 2): lambda a, b: a + b,
    ("-", 2): lambda a, b: a - b,
    ("*", 2): lambda a, b: a * b,
    ("/", 2): lambda a, b: a / b,
    ("^", 2): mpmath.power,
    ("**", 2): mpmath.power,
    ("max", 2): max,
    ("min", 2): min,
    ("-", 1): lambda a, _: -a,
    ("abs", 1): lambda a, _: abs(a),
}
for name in "sqrt exp log sin cos tan asin acos atan".split():
    TRUTH[name, 1] = lambda a, _, name=name: getattr(mpmath, name)(a)


def number(draw, tame):
    kind = draw.random()
    if kind < 0.35:
        return float(draw.choice([-3, -2, -1, -0.5, 0, 0, 0.5, 1, 1, 2, 3, math.pi, math.pi / 2]))
    return draw.uniform(-2, 2) * (
        10.0 ** draw.randint(-3, 2) if kind < 0.85 or tame else 10.0 ** draw.randint(-320, 307)
    )


def around(draw, x):
    lo, hi = (draw.choice([x, x, number(draw, True), x + draw.uniform(-1, 1)]) for _ in "lh")
    lo, hi = min(lo, x), max(hi, x)
    return Interval(
        -math.inf if draw.random() < 0.1 else lo, math.inf if draw.random() < 0.1 else hi
    )


def true_value(key, a, b):
    try:
        value = TRUTH[key](mpmath.mpf(a), mpmath.mpf(b))
    except ZeroDivisionError:
        return None
    return value if isinstance(value, mpmath.mpf) and mpmath.isfinite(value) else None


def holds(interval, value):
    return interval.lo <= value <= interval.hi


@pytest.mark.parametrize("key", OPERATIONS, ids=lambda key: f"{key[0]}/{key[1]}")
def test_forward_backward_and_slope(key):
    operation, draw, checked = OPERATIONS[key], random.Random(str(key)), 0
    tame = key[0] in ("^", "**", "exp")
    for _ in range(500):
        a, b = number(draw, tame), number(draw, tame)
        x, y = around(draw, a), around(draw, b)
        value = true_value(key, a, b)
        context = (a, b, x, y)
        if value is None:
            assert not operation.is_total(x, y), context
            continue
        checked += 1
        whole, sharp = operation.value(x, y), operation.value(point(a), point(b))
        assert holds(whole, value) and holds(sharp, value), context
        for z in (whole, whole.meet(sharp)):
            assert holds(operation.left(x, y, z), a), context
            assert key[1] == 1 or holds(operation.right(x, y, z), b), context
        other = x.middle()
        if operation.is_total(x, y) and other != a and abs(other) < 1e3:
            secant = (true_value(key, other, b) - value) / (mpmath.mpf(other) - a)
            assert holds(operation.left_slope(x, y, whole), secant), context
    assert checked > 100


def test_basic_operations_round_to_the_neighbouring_doubles():
    draw = random.Random(1)
    for _ in range(3000):
        a, b = number(draw, False), abs(number(draw, False)) or 1.0
        for down, up, exact in [
            (rounding.add_down, rounding.add_up, Fraction(a) + Fraction(b)),
            (rounding.multiply_down, rounding.multiply_up, Fraction(a) * Fraction(b)),
            (rounding.divide_down, rounding.divide_up, Fraction(a) / Fraction(b)),
        ]:
            assert (down(a, b), up(a, b)) == (rounding.round_down(exact), rounding.round_up(exact))
        assert rounding.step_up(a) == math.nextafter(a, math.inf)


def test_numbers_that_are_not_doubles_are_enclosed():
    assert (enclose(2**53 + 1).lo, enclose(2**53 + 1).hi) == (2**53, 2**53 + 2)
    assert (enclose(10**400).lo, enclose(10**400).hi) == (rounding.LARGEST, math.inf)
