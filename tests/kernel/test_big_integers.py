"""Arithmetic in steps agrees with Python's, at sizes on both sides of a step."""

import math
import random

import pytest

from clp.kernel import big_integers


def numbers(seed, sizes):
    draw = random.Random(seed)
    return [sign * (draw.getrandbits(size) | 1 << size) for size in sizes for sign in (1, -1)]


@pytest.mark.parametrize("a", range(8))
def test_products_and_quotients(a):
    a = numbers(1, [3, 70, 150_000, 400_000])[a]
    for b in numbers(2, [0, 61, 5000, 100_000]):
        assert big_integers.multiply(a, b) == big_integers.multiply(b, a) == a * b
        assert big_integers.divide(a, b) == divmod(a, b)
        quotient, rest = big_integers.truncating_divide(a, b)
        assert quotient * b + rest == a and abs(rest) < abs(b) and rest * a >= 0


@pytest.mark.parametrize("base", [-12, -3, -1, 0, 1, 2, 10])
def test_powers(base):
    for exponent in [0, 1, 2, 63, 70_001, 150_000]:
        assert big_integers.power(base, exponent) == base**exponent


def test_gcd_and_modular_power():
    a, _, b, _, common, _ = numbers(3, [120_000, 110_000, 20_000])
    for x, y in [(a * common, -b * common), (a, a), (0, a), (0, 0), (12, 18), (a * b, b)]:
        assert big_integers.gcd(x, y) == math.gcd(x, y)
    for base, exponent, modulus in [(a, 300, common), (7, common, 10**300), (3, 0, a), (0, 0, 1)]:
        assert big_integers.modular_power(base, exponent, modulus) == pow(base, exponent, modulus)


@pytest.mark.parametrize("degree", [1, 2, 3, 7, 1000])
def test_roots(degree):
    for value in [*range(300), 3**1000, 3**1000 - 1, 3**84_000, 3**84_000 - 1]:
        root = big_integers.floor_root(value, degree)
        assert root**degree <= value < (root + 1) ** degree
