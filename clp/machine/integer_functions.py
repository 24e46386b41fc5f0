"""Evaluable functions that take integers alone."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Final

from clp.terms.errors import domain_error


def positive(number: int) -> int:
    if number < 1:
        raise domain_error("not_less_than_one", number)
    return number


def _natural(number: int) -> int:
    if number < 0:
        raise domain_error("not_less_than_zero", number)
    return number


def _quotient(a: int, b: int) -> int:
    """Rounds towards zero."""
    return a // b if (a < 0) == (b < 0) else -(-a // b)


def _remainder(a: int, b: int) -> int:
    return a - b * _quotient(a, b)


def _msb(a: int) -> int:
    return positive(a).bit_length() - 1


def _lsb(a: int) -> int:
    return (positive(a) & -a).bit_length() - 1


def _popcount(a: int) -> int:
    return _natural(a).bit_count()


def _getbit(a: int, position: int) -> int:
    return (a >> position) & 1 if _natural(a).bit_length() > _natural(position) else 0


def _powm(base: int, exponent: int, modulus: int) -> int:
    return pow(_natural(base), _natural(exponent), positive(modulus))


def _succ(a: int) -> int:
    return a + 1


def integer_root(number: int, degree: int) -> int:
    """The floor of a root of a natural number, by Newton's iteration from above."""
    if degree == 2:
        return math.isqrt(number)
    if degree >= number.bit_length():
        return min(number, 1)
    root = 1 << -(-number.bit_length() // degree)
    while True:
        better: int = ((degree - 1) * root + number // root ** (degree - 1)) // degree
        if better >= root:
            return root
        root = better


INTEGER_FUNCTIONS: Final[dict[tuple[str, int], Callable[..., int]]] = {
    ("//", 2): _quotient,
    ("rem", 2): _remainder,
    ("div", 2): operator.floordiv,
    ("mod", 2): operator.mod,
    ("gcd", 2): math.gcd,
    ("lcm", 2): math.lcm,
    ("/\\", 2): operator.and_,
    ("\\/", 2): operator.or_,
    ("xor", 2): operator.xor,
    ("\\", 1): operator.invert,
    ("msb", 1): _msb,
    ("lsb", 1): _lsb,
    ("popcount", 1): _popcount,
    ("getbit", 2): _getbit,
    ("powm", 3): _powm,
    ("succ", 1): _succ,
}
