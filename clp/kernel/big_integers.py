"""Integer arithmetic that limits can interrupt.

Python does each operation in one step, which for millions of digits takes seconds or hours. These
cut it into steps of a few milliseconds. Recursion is as deep as the logarithm of the length.
"""

from __future__ import annotations

import math
from typing import Final

from clp.kernel.stop import poll_limits, reserve

WORD: Final = 1 << 60
LARGE_BITS: Final = 1 << 16
STEP: Final = 1 << 33
"""The most that one step takes on, as the product of its operands' lengths in bits."""
LEADING_BITS: Final = 1 << 12


def make_room(bits: int) -> None:
    """Refuse an absurd result before computing it. Making one takes several times its size."""
    if bits > LARGE_BITS:
        reserve(bits)
        poll_limits(bits >> 10)


def _is_one_step(a_bits: int, b_bits: int) -> bool:
    size = (a_bits + 64) * (b_bits + 64)
    if size > STEP and min(a_bits, b_bits) > 64:
        return False
    poll_limits(size >> 16)
    return True


def multiply(a: int, b: int) -> int:
    if -WORD < a < WORD and -WORD < b < WORD:
        return a * b
    make_room(a.bit_length() + b.bit_length())
    product = _product(abs(a), abs(b))
    return product if (a < 0) == (b < 0) else -product


def _product(a: int, b: int) -> int:
    """Of naturals, by Karatsuba's method."""
    if _is_one_step(a.bit_length(), b.bit_length()):
        return a * b
    half = max(a.bit_length(), b.bit_length()) >> 1
    poll_limits(half >> 8)
    mask = (1 << half) - 1
    a1, a0, b1, b0 = a >> half, a & mask, b >> half, b & mask
    if a1 == 0 or b1 == 0:
        return (_product(a1 + b1, b0 if b1 == 0 else a0) << half) + _product(a0, b0)
    high, low = _product(a1, b1), _product(a0, b0)
    middle = _product(a1 + a0, b1 + b0) - high - low
    return (((high << half) + middle) << half) + low


def power(base: int, exponent: int) -> int:
    """The exponent is not negative."""
    if -1 <= base <= 1:
        return 1 if exponent == 0 else base if exponent & 1 == 1 else base * base
    if base.bit_length() * exponent <= LARGE_BITS:
        poll_limits(1 + ((base.bit_length() * exponent) >> 4))
        small: int = base**exponent
        return small
    make_room((base.bit_length() - 1) * exponent)
    twos = (base & -base).bit_length() - 1
    result = 1
    for place in range(exponent.bit_length() - 1, -1, -1):
        result = multiply(result, result)
        if (exponent >> place) & 1 == 1:
            result = multiply(result, base >> twos)
    return result << (twos * exponent)


def divide(a: int, b: int) -> tuple[int, int]:
    """As divmod."""
    if -WORD < a < WORD and -WORD < b < WORD:
        return a // b, a % b
    if b < 0:
        quotient, rest = divide(-a, -b)
        return quotient, -rest
    extra = a.bit_length() - b.bit_length()
    if _is_one_step(max(extra, 0), b.bit_length()):
        return divmod(a, b)
    dropped = b.bit_length() - extra - 32
    if dropped > extra >> 2:  # the leading bits give the quotient to within one
        quotient = divide(a >> dropped, b >> dropped)[0]
        more, rest = divmod(a - multiply(quotient, b), b)
        return quotient + more, rest
    half = extra >> 1
    high, rest = divide(a >> half, b)
    low, rest = divide((rest << half) | (a & ((1 << half) - 1)), b)
    return (high << half) + low, rest


def truncating_divide(a: int, b: int) -> tuple[int, int]:
    """The quotient rounds towards zero."""
    quotient, rest = divide(a, b)
    return (quotient + 1, rest - b) if rest != 0 and (a < 0) != (b < 0) else (quotient, rest)


def modular_power(base: int, exponent: int, modulus: int) -> int:
    """Of naturals."""
    base = divide(base, modulus)[1]
    if _is_one_step(
        (exponent.bit_length() + 1) * (modulus.bit_length() + 64), modulus.bit_length() + 65
    ):
        return pow(base, exponent, modulus)
    result = 1 % modulus
    for byte in exponent.to_bytes((exponent.bit_length() + 7) // 8, "big"):
        poll_limits(16)
        for place in range(7, -1, -1):
            result = divide(multiply(result, result), modulus)[1]
            if (byte >> place) & 1 == 1:
                result = divide(multiply(result, base), modulus)[1]
    return result


def gcd(a: int, b: int) -> int:
    """After Lehmer: Euclid's steps on the leading bits give a unimodular matrix for the whole."""
    a, b = max(abs(a), abs(b)), min(abs(a), abs(b))
    while not _is_one_step(a.bit_length(), b.bit_length()):
        shift = max(a.bit_length() - LEADING_BITS, 0)
        x, y = a >> shift, b >> shift
        p, q, r, s = 1, 0, 0, 1
        while y.bit_length() > LEADING_BITS // 2 + 64:
            times = x // y
            x, y = y, x - times * y
            p, q, r, s = r, s, p - times * r, q - times * s
        a, b = abs(multiply(p, a) + multiply(q, b)), abs(multiply(r, a) + multiply(s, b))
        a, b = max(a, b), min(a, b)
        if b != 0:
            a, b = b, divide(a, b)[1]
    return math.gcd(a, b)


def floor_root(value: int, degree: int) -> int:
    """The greatest r with r ^ degree <= value, which is not negative, by Newton's method."""
    bits = value.bit_length()
    if degree >= bits:
        return min(value, 1)
    if degree == 2 and bits <= LARGE_BITS:
        return math.isqrt(value)
    half = bits // degree // 2
    root = 4 if half == 0 else (floor_root(value >> (half * degree), degree) + 1) << half
    while True:
        quotient = divide(value, power(root, degree - 1))[0]
        better = ((degree - 1) * root + quotient) // degree
        if better >= root:
            return root
        root = better
