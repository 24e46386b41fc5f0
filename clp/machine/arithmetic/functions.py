"""The evaluable functions: the table of them all, and those that take any kind of number."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Final, final

from clp.kernel.big_integers import divide, floor_root, make_room, multiply, power
from clp.kernel.running import FORKS
from clp.kernel.stop import poll_limits
from clp.machine.arithmetic.integer_functions import INTEGER_FUNCTIONS, positive
from clp.machine.arithmetic.real_functions import REAL_FUNCTIONS, apply_real, as_float, checked
from clp.machine.core import Machine
from clp.terms.errors import evaluation_error, resource_error, type_error
from clp.terms.expect import expect_integer
from clp.terms.term import NIL, Term, indicator

MAX_RATIONAL_BITS: Final = 400_000
"""Python reduces a fraction in one step that nothing can interrupt: about 0.2 s at this size."""

CONSTANTS: Final[dict[str, Term]] = {
    "pi": math.pi,
    "e": math.e,
    "inf": math.inf,
    "infinite": math.inf,
    "nan": math.nan,
    "epsilon": sys.float_info.epsilon,
    "max_integer": 2**63 - 1,
    "min_integer": -(2**63),
    "max_tagged_integer": 2**60 - 1,
    "min_tagged_integer": -(2**60),
}


@final
class Randomness:
    """An instance's random generator, made on first use.

    The child of a fork gets numbers of its own, unless the program has chosen a seed.
    """

    def __init__(self) -> None:
        self.made: Any = None
        self.is_seeded = False
        self.forks = 0

    def generator(self) -> Any:
        if self.made is None or (self.forks != FORKS.count and not self.is_seeded):
            import random

            self.made = random.Random()
            self.forks = FORKS.count
        return self.made

    def seed(self, seed: str | None) -> None:
        """With None, the operating system gives one."""
        self.generator().seed(seed)
        self.is_seeded = seed is not None


def constant(m: Machine, name: str) -> Term:
    """The value of an atom."""
    if name == NIL:
        raise type_error("evaluable", name)
    value = CONSTANTS.get(name)
    return apply_function(m, name, []) if value is None else value


def apply_binary(m: Machine, name: str, a: Term, b: Term) -> Term:
    """As `apply_function`, with no look-up for the four basic operations."""
    if name == "+":
        return _add(m, a, b)
    if name == "*":
        return _multiply(m, a, b)
    if name == "-":
        return _subtract(m, a, b)
    if name == "/" and b != 0:
        return _divide(m, a, b)
    return apply_function(m, name, [a, b])


def apply_function(m: Machine, name: str, args: list[Term]) -> Term:
    """The value of a function of numbers."""
    key = (name, len(args))
    try:
        function = FUNCTIONS.get(key)
        if function is not None:
            return function(m, *args)
        on_integers = INTEGER_FUNCTIONS.get(key)
        if on_integers is not None:
            return on_integers(*[expect_integer(arg) for arg in args])
        on_floats = REAL_FUNCTIONS.get(key)
        if on_floats is not None:
            return apply_real(on_floats, args)
    except ZeroDivisionError:
        raise evaluation_error("zero_divisor") from None
    raise type_error("evaluable", indicator(name, len(args)))


def _real(number: Term) -> float:
    return number if isinstance(number, float) else as_float(number)


def _lowest(ratio: Fraction) -> Term:
    return ratio.numerator if ratio.denominator == 1 else ratio


def _ratio(number: Term) -> Fraction:
    if not (isinstance(number, int) or isinstance(number, Fraction)):
        raise type_error("rational", number)
    ratio = number if isinstance(number, Fraction) else Fraction(number)
    _admit_rational(_bits(ratio))
    return ratio


def _bits(ratio: Fraction) -> int:
    return max(ratio.numerator.bit_length(), ratio.denominator.bit_length())


def _admit_rational(bits: int) -> None:
    if bits > MAX_RATIONAL_BITS:
        raise resource_error("rational_size", f"it would need over {MAX_RATIONAL_BITS} bits")
    poll_limits(1 + (bits >> 8) ** 2)


def _add(m: Machine, a: Term, b: Term) -> Term:
    if isinstance(a, int) and isinstance(b, int):
        return a + b
    if isinstance(a, float) or isinstance(b, float):
        return checked(_real(a) + _real(b))
    return _lowest(_ratio(a) + _ratio(b))


def _subtract(m: Machine, a: Term, b: Term) -> Term:
    if isinstance(a, int) and isinstance(b, int):
        return a - b
    if isinstance(a, float) or isinstance(b, float):
        return checked(_real(a) - _real(b))
    return _lowest(_ratio(a) - _ratio(b))


def _multiply(m: Machine, a: Term, b: Term) -> Term:
    if isinstance(a, int) and isinstance(b, int):
        return multiply(a, b)
    if isinstance(a, float) or isinstance(b, float):
        return checked(_real(a) * _real(b))
    return _lowest(_ratio(a) * _ratio(b))


def _divide(m: Machine, a: Term, b: Term) -> Term:
    if isinstance(a, int) and isinstance(b, int):
        quotient, rest = divide(a, b)
        if rest == 0:
            return quotient
        if m.program.flags.get("prefer_rationals") != "true":
            return _real(a) / _real(b)
    elif isinstance(a, float) or isinstance(b, float):
        x = _real(a)
        y = _real(b)
        if y == 0.0 and (x == 0.0 or not math.isfinite(x)):
            return checked(math.nan if x == 0.0 else x)
        return checked(x / y)
    return _rdiv(m, a, b)


def _rdiv(m: Machine, a: Term, b: Term) -> Term:
    return _lowest(_ratio(a) / _ratio(b))


def _power(m: Machine, base: Any, exponent: Any) -> Term:
    if exponent == 0:
        return 1
    if isinstance(base, int) and (base == 1 or (base == 0 and exponent > 0)):
        return base
    if not (isinstance(base, float) or isinstance(exponent, float)):
        exact = _exact_power(m, base, exponent)
        if exact is not None:
            return exact
    if base == 0 and exponent < 0:
        raise ZeroDivisionError
    if base < 0 and isinstance(exponent, Fraction) and exponent.denominator % 2 == 1:
        size = apply_real(math.pow, [-base, exponent])
        return -size if exponent.numerator % 2 == 1 else size
    return apply_real(math.pow, [base, exponent])


def _exact_power(m: Machine, base: Term, exponent: Term) -> Term | None:
    """A power of rationals as a rational, or None if it is to be a float."""
    if isinstance(base, int) and isinstance(exponent, int):
        if exponent > 0:
            return power(base, exponent)
        if base == -1:
            return 1 if exponent % 2 == 0 else -1
        if m.program.flags.get("prefer_rationals") != "true":
            return None
    ratio = _ratio(base)
    times = _ratio(exponent)
    degree = times.denominator
    if degree > 1:
        top = floor_root(abs(ratio.numerator), degree)
        root = Fraction(-top if ratio < 0 else top, floor_root(ratio.denominator, degree))
        if root**degree != ratio:
            return None
        ratio = root
    _admit_rational((_bits(ratio) - 1) * abs(times.numerator))
    return _lowest(ratio**times.numerator)


def _shift_left(m: Machine, a: Term, b: Term) -> Term:
    value = expect_integer(a)
    distance = expect_integer(b)
    if distance < 0 or value == 0:
        return value >> min(abs(distance), value.bit_length())
    make_room(value.bit_length() + distance)
    return value << distance


def _shift_right(m: Machine, a: Term, b: Term) -> Term:
    return _shift_left(m, expect_integer(a), -expect_integer(b))


def _same(m: Machine, a: Term) -> Term:
    return a


def _negate(m: Machine, a: Any) -> Term:
    return -a


def _abs(m: Machine, a: Any) -> Term:
    return abs(a)


def _sign(m: Machine, a: Any) -> Term:
    sign = 1 if a > 0 else -1 if a < 0 else 0
    if isinstance(a, float):
        return a if math.isnan(a) else float(sign)
    return sign


def _copysign(m: Machine, a: Any, b: Any) -> Term:
    is_negative = math.copysign(1.0, b) < 0.0 if isinstance(b, float) else b < 0
    return -abs(a) if is_negative else abs(a)


def _is_nan(a: Term) -> bool:
    return isinstance(a, float) and math.isnan(a)


def _extreme(a: Any, b: Any, sign: float) -> Term:
    """Of equal numbers a float wins, and -0.0 is below 0.0. NaN loses to every number."""
    if _is_nan(a) or _is_nan(b):
        return a if _is_nan(b) else b
    if a != b:
        return a if (a > b) == (sign > 0.0) else b
    if a == 0 and math.copysign(1.0, a) != math.copysign(1.0, b):
        return a if math.copysign(1.0, a) == sign else b
    return a if isinstance(a, float) else b


def _max(m: Machine, a: Term, b: Term) -> Term:
    return _extreme(a, b, 1.0)


def _min(m: Machine, a: Term, b: Term) -> Term:
    return _extreme(a, b, -1.0)


def _is_special(a: Term) -> bool:
    return isinstance(a, float) and not math.isfinite(a)


def _floor(m: Machine, a: Any) -> Term:
    if _is_special(a):
        return a
    return a.__floor__()


def _ceiling(m: Machine, a: Any) -> Term:
    if _is_special(a):
        return a
    return a.__ceil__()


def _truncate(m: Machine, a: Any) -> Term:
    return _ceiling(m, a) if a < 0 else _floor(m, a)


def _round(m: Machine, a: Any) -> Term:
    """Halves round away from zero."""
    whole: Any = _truncate(m, a)
    if abs(a - whole) >= 0.5:
        return whole + (1 if a > 0 else -1)
    return whole


def _float(m: Machine, a: Term) -> Term:
    return _real(a)


def _integer_part(m: Machine, a: Term) -> Term:
    return math.modf(a)[1] if isinstance(a, float) else _truncate(m, a)


def _fractional_part(m: Machine, a: Term) -> Term:
    return math.modf(a)[0] if isinstance(a, float) else _subtract(m, a, _truncate(m, a))


def _numerator(m: Machine, a: Term) -> Term:
    return a if isinstance(a, int) else _ratio(a).numerator


def _denominator(m: Machine, a: Term) -> Term:
    return 1 if isinstance(a, int) else _ratio(a).denominator


def _rational(m: Machine, a: Term) -> Term:
    if not isinstance(a, float):
        return a
    if _is_special(a):
        raise evaluation_error("undefined" if math.isnan(a) else "rational_overflow")
    return _lowest(Fraction(a))


def _rationalize(m: Machine, a: Term) -> Term:
    """The first convergent of a float's continued fraction that reads back as the float."""
    if not isinstance(a, float):
        return a
    rest = _ratio(_rational(m, a))
    top, earlier_top, bottom, earlier_bottom = 1, 0, 0, 1
    while True:
        whole = rest.numerator // rest.denominator
        top, earlier_top = whole * top + earlier_top, top
        bottom, earlier_bottom = whole * bottom + earlier_bottom, bottom
        if as_float(Fraction(top, bottom)) == a:
            return _lowest(Fraction(top, bottom))
        rest = 1 / (rest - whole)


def _random(m: Machine, a: Term) -> Term:
    return m.program.part(Randomness).generator().randrange(positive(expect_integer(a)))


def _random_float(m: Machine) -> Term:
    """Strictly between 0 and 1."""
    return m.program.part(Randomness).generator().random() or sys.float_info.min


def _cputime(m: Machine) -> Term:
    return time.process_time()


def _realtime(m: Machine) -> Term:
    return int(time.time())


FUNCTIONS: Final[dict[tuple[str, int], Callable[..., Term]]] = {
    ("+", 2): _add,
    ("plus", 2): _add,
    ("-", 2): _subtract,
    ("*", 2): _multiply,
    ("/", 2): _divide,
    ("rdiv", 2): _rdiv,
    ("**", 2): _power,
    ("^", 2): _power,
    ("<<", 2): _shift_left,
    (">>", 2): _shift_right,
    ("+", 1): _same,
    ("eval", 1): _same,
    ("-", 1): _negate,
    ("abs", 1): _abs,
    ("sign", 1): _sign,
    ("copysign", 2): _copysign,
    ("max", 2): _max,
    ("min", 2): _min,
    ("floor", 1): _floor,
    ("ceiling", 1): _ceiling,
    ("ceil", 1): _ceiling,
    ("truncate", 1): _truncate,
    ("trunc", 1): _truncate,
    ("round", 1): _round,
    ("integer", 1): _round,
    ("float", 1): _float,
    ("float_integer_part", 1): _integer_part,
    ("float_fractional_part", 1): _fractional_part,
    ("numerator", 1): _numerator,
    ("denominator", 1): _denominator,
    ("rational", 1): _rational,
    ("rationalize", 1): _rationalize,
    ("random", 1): _random,
    ("random_float", 0): _random_float,
    ("cputime", 0): _cputime,
    ("realtime", 0): _realtime,
}
