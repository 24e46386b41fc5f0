"""Evaluating and comparing numbers, and the relations between integers."""

from __future__ import annotations

from fractions import Fraction
from typing import final

from mypy_extensions import i64

from clp.kernel.big_integers import divide, floor_root, power
from clp.machine.arithmetic.evaluation import COMPARISONS, compare_values, evaluate
from clp.machine.arithmetic.functions import Randomness
from clp.machine.arithmetic.integer_functions import positive
from clp.machine.core import Machine, Step
from clp.machine.natives import builtin, control
from clp.machine.solutions import Solutions
from clp.runtime.text_values import CELL_BYTES, atomic_text
from clp.terms.errors import domain_error, evaluation_error, mistyped
from clp.terms.expect import expect_integer, expect_natural
from clp.terms.term import NIL, Struct, Term, Var, bind, cons, deref, is_atom


@builtin("is/2", safe=True)
def is_(m: Machine, result: Term, expression: Term) -> bool:
    """is(?Number, +Expression): Number is the value of Expression."""
    return m.unify(result, evaluate(m, expression))


def _holds(m: Machine, comparison: str, left: Term, right: Term) -> bool:
    outcomes: i64 = COMPARISONS[comparison]
    return compare_values(m, left, right) & outcomes != 0


@builtin("=:=/2", safe=True)
def equal(m: Machine, left: Term, right: Term) -> bool:
    """=:=(+A, +B): The value of A equals that of B."""
    return _holds(m, "=:=", left, right)


@builtin("=\\=/2", safe=True)
def unequal(m: Machine, left: Term, right: Term) -> bool:
    """=\\=(+A, +B): The value of A differs from that of B."""
    return _holds(m, "=\\=", left, right)


@builtin("</2", safe=True)
def less(m: Machine, left: Term, right: Term) -> bool:
    """<(+A, +B): The value of A is less than that of B."""
    return _holds(m, "<", left, right)


@builtin("=</2", safe=True)
def at_most(m: Machine, left: Term, right: Term) -> bool:
    """=<(+A, +B): The value of A is at most that of B."""
    return _holds(m, "=<", left, right)


@builtin(">/2", safe=True)
def greater(m: Machine, left: Term, right: Term) -> bool:
    """>(+A, +B): The value of A is greater than that of B."""
    return _holds(m, ">", left, right)


@builtin(">=/2", safe=True)
def at_least(m: Machine, left: Term, right: Term) -> bool:
    """>=(+A, +B): The value of A is at least that of B."""
    return _holds(m, ">=", left, right)


@builtin("succ/2", safe=True)
def succ(m: Machine, before: Term, after: Term) -> bool:
    """succ(?N, ?Next): Next is N + 1, and neither is negative."""
    if isinstance(before, Var):
        number = expect_natural(after)
        return number > 0 and m.unify(before, number - 1)
    number = expect_natural(before)
    if not isinstance(after, Var):
        expect_natural(after)
    return m.unify(after, number + 1)


@builtin("plus/3", safe=True)
def plus(m: Machine, left: Term, right: Term, total: Term) -> bool:
    """plus(?A, ?B, ?Sum): Sum is A + B, where at least two of the integers are given."""
    if isinstance(left, Var):
        return m.unify(left, expect_integer(total) - expect_integer(right))
    if isinstance(right, Var):
        return m.unify(right, expect_integer(total) - expect_integer(left))
    if not isinstance(total, Var):
        expect_integer(total)
    return m.unify(total, expect_integer(left) + expect_integer(right))


@final
class _Counting(Solutions):
    """Counts up to `high`, or without end if it starts above that."""

    def __init__(self, var: Var, low: int, high: int) -> None:
        super().__init__()
        self.var = var
        self.upcoming = low
        self.high = high

    def attempt(self, m: Machine) -> bool:
        value = self.upcoming
        self.upcoming = value + 1
        self.more = value != self.high
        bind(self.var, value, m.trail)
        return True


@control("between/3", safe=True)
def between(m: Machine, low: Term, high: Term, value: Term) -> Step:
    """between(+Low, +High, ?N): N is an integer from Low to High, which may be inf."""
    first = expect_integer(low)
    endless = is_atom(high, "inf") or is_atom(high, "infinite")
    last = first - 1 if endless else expect_integer(high)
    if isinstance(value, Var):
        return _Counting(value, first, last).start(m) if endless or first <= last else None
    number = expect_integer(value)
    return m.proceed() if first <= number and (endless or number <= last) else None


@builtin("$integers/3", safe=True)
def integers(m: Machine, low: Term, high: Term, result: Term) -> bool:
    """'$integers'(+Low, +High, -List): The work of numlist/3."""
    first, number = expect_integer(low), expect_integer(high)
    m.limits.memory.reserve((number - first) * (CELL_BYTES + 32))
    items: Term = NIL
    while number >= first:
        m.stop.spend(1)
        items = cons(number, items)
        number -= 1
    return m.unify(result, items)


@builtin("divmod/4", safe=True)
def divmod_(m: Machine, dividend: Term, divisor: Term, quotient: Term, remainder: Term) -> bool:
    """divmod(+A, +B, -Quotient, -Remainder): Quotient is A div B, and Remainder is A mod B."""
    a = expect_integer(dividend)
    b = expect_integer(divisor)
    if b == 0:
        raise evaluation_error("zero_divisor")
    whole, rest = divide(a, b)
    return m.unify(quotient, whole) and m.unify(remainder, rest)


@builtin("rational/3", safe=True)
def rational(m: Machine, number: Term, numerator: Term, denominator: Term) -> bool:
    """rational(@Number, -Numerator, -Denominator): Number is this fraction, in lowest terms."""
    if isinstance(number, int):
        return m.unify(numerator, number) and m.unify(denominator, 1)
    if not isinstance(number, Fraction):
        return False
    return m.unify(numerator, number.numerator) and m.unify(denominator, number.denominator)


@builtin("nth_integer_root_and_remainder/4", safe=True)
def nth_root(m: Machine, degree: Term, number: Term, root: Term, remainder: Term) -> bool:
    """nth_integer_root_and_remainder(+N, +I, -Root, -Rest): I is Root^N + Rest, with Root
    rounded towards zero."""
    n = positive(expect_integer(degree))
    value = expect_integer(number)
    if value < 0 and n % 2 == 0:
        raise evaluation_error("undefined")
    found = floor_root(value, n) if value >= 0 else -floor_root(-value, n)
    return m.unify(root, found) and m.unify(remainder, value - power(found, n))


@builtin("set_random/1", safe=True)
def set_random(m: Machine, option: Term) -> bool:
    """set_random(+Option): Restart the random generator from seed(Seed); seed(random) asks the
    operating system for one."""
    if not isinstance(option, Struct):
        raise mistyped("random_option", option)
    if not option.has("seed", 1):
        raise domain_error("random_option", option)
    seed = deref(option.first)
    randomness = m.program.part(Randomness)
    randomness.seed(None if is_atom(seed, "random") else atomic_text(seed, "seed"))
    return True
