"""Evaluable functions that take integers alone."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Final

from clp.kernel.big_integers import divide, gcd, modular_power, multiply, truncating_divide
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
    return truncating_divide(a, b)[0]


def _remainder(a: int, b: int) -> int:
    return truncating_divide(a, b)[1]


def _div(a: int, b: int) -> int:
    return divide(a, b)[0]


def _mod(a: int, b: int) -> int:
    return divide(a, b)[1]


def _lcm(a: int, b: int) -> int:
    return abs(multiply(a, _div(b, gcd(a, b)))) if a != 0 and b != 0 else 0


def _msb(a: int) -> int:
    return positive(a).bit_length() - 1


def _lsb(a: int) -> int:
    return (positive(a) & -a).bit_length() - 1


def _popcount(a: int) -> int:
    return _natural(a).bit_count()


def _getbit(a: int, position: int) -> int:
    return (a >> position) & 1 if _natural(a).bit_length() > _natural(position) else 0


def _powm(base: int, exponent: int, modulus: int) -> int:
    return modular_power(_natural(base), _natural(exponent), positive(modulus))


def _succ(a: int) -> int:
    return a + 1


INTEGER_FUNCTIONS: Final[dict[tuple[str, int], Callable[..., int]]] = {
    ("//", 2): _quotient,
    ("rem", 2): _remainder,
    ("div", 2): _div,
    ("mod", 2): _mod,
    ("gcd", 2): gcd,
    ("lcm", 2): _lcm,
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
