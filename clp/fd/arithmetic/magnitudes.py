"""Bounds reasoning for products, quotients, remainders and powers of naturals.

Signs are split off before these rules run, so each is monotone and only upper bounds are infinite.
"""

from __future__ import annotations

from typing import Final, final

from clp.fd.domain import Domain, between
from clp.fd.variable import IntVar
from clp.kernel import big_integers
from clp.kernel.big_integers import floor_root

MAX_BOUND_BITS: Final = 1 << 16
"""A power with more bits than this is not worth computing for the sake of a bound."""


@final
class Magnitude:
    """The range of m >= least, where the variable is m + shift if positive, else -m - shift."""

    def __init__(self, x: IntVar, positive: bool, shift: int, least: int) -> None:
        self.positive = positive
        self.shift = shift
        self.low = least
        if x.has_min() if positive else x.has_max():
            self.low = max(least, (x.min if positive else -x.max) - shift)
        self.finite = x.has_max() if positive else x.has_min()
        self.high = (x.max if positive else -x.min) - shift

    def is_empty(self) -> bool:
        return self.finite and self.low > self.high

    def is_fixed(self) -> bool:
        return self.finite and self.low == self.high

    def at_least(self, value: int) -> None:
        if value > self.low:
            self.low = value

    def at_most(self, value: int) -> None:
        if not self.finite or value < self.high:
            self.high = value
            self.finite = True

    def domain(self) -> Domain:
        """The values of the variable that the range stands for."""
        domain = between(self.low + self.shift, self.high + self.shift if self.finite else None)
        return domain if self.positive else domain.negated()

    def impose(self, x: IntVar) -> bool:
        low, high = self.low + self.shift, self.high + self.shift
        if self.positive:
            return x.at_least(low) and (not self.finite or x.at_most(high))
        return x.at_most(-low) and (not self.finite or x.at_least(-high))


def product(x: Magnitude, y: Magnitude, z: Magnitude) -> None:
    """z = x * y, all at least 1."""
    z.at_least(x.low * y.low)
    if x.finite and y.finite:
        z.at_most(x.high * y.high)
    _factor(x, y, z)
    if not x.is_empty():
        _factor(y, x, z)


def _factor(x: Magnitude, y: Magnitude, z: Magnitude) -> None:
    if y.finite:
        x.at_least((z.low + y.high - 1) // y.high)
    if z.finite:
        x.at_most(z.high // y.low)


def quotient(x: Magnitude, y: Magnitude, z: Magnitude) -> None:
    """z = floor(x / y), with y at least 1."""
    if x.finite:
        z.at_most(x.high // y.low)
    if y.finite:
        z.at_least(x.low // y.high)
    if z.is_empty():
        return
    x.at_least(z.low * y.low)
    if z.finite:
        if y.finite:
            x.at_most((z.high + 1) * y.high - 1)
        y.at_least(x.low // (z.high + 1) + 1)
    if x.finite and z.low > 0:
        y.at_most(x.high // z.low)


def remainder(x: Magnitude, y: Magnitude, z: Magnitude) -> None:
    """z = x mod y, with y at least 1."""
    _below(z, y)
    x.at_least(z.low)
    if x.finite:
        z.at_most(x.high)
        if x.high < y.low:
            z.at_least(x.low)
            x.at_most(z.high)
        elif x.low > z.high:
            y.at_most(x.high - z.low)
    if y.is_fixed() and not z.is_empty():
        _residues(x, y.low, z)


def _below(z: Magnitude, y: Magnitude) -> None:
    y.at_least(z.low + 1)
    if y.finite:
        z.at_most(y.high - 1)


def _residues(x: Magnitude, modulus: int, z: Magnitude) -> None:
    """Move the bounds of x to the nearest values whose residues z allows."""
    residue = x.low % modulus
    if residue < z.low or residue > z.high:
        x.at_least(x.low - residue + z.low + (modulus if residue > z.high else 0))
    if x.finite:
        residue = x.high % modulus
        if residue < z.low or residue > z.high:
            x.at_most(x.high - residue + z.high - (modulus if residue < z.low else 0))
        if x.low // modulus == x.high // modulus:
            z.at_least(x.low % modulus)
            z.at_most(x.high % modulus)


def opposite_remainder(x: Magnitude, y: Magnitude, z: Magnitude) -> None:
    """z = (-x - 1) mod y, which is y - 1 - x mod y, with y at least 1."""
    _below(z, y)
    if y.is_fixed() and not z.is_empty():
        z.low, z.high = y.low - 1 - z.high, y.low - 1 - z.low
        _residues(x, y.low, z)
        z.low, z.high = y.low - 1 - z.high, y.low - 1 - z.low


def power(x: Magnitude, y: Magnitude, z: Magnitude) -> None:
    """z = x ^ y, with x and z at least 2 and y at least 1."""
    if z.finite:
        y.at_most(floor_log(z.high, x.low))
        if y.is_empty():
            return
        x.at_most(floor_root(z.high, y.low))
    if x.is_empty():
        return
    if y.finite:
        x.at_least(floor_root(z.low - 1, y.high) + 1)
    if x.finite:
        y.at_least(floor_log(z.low - 1, x.high) + 1)
    if y.low * x.low.bit_length() <= MAX_BOUND_BITS:
        z.at_least(x.low**y.low)
    if x.finite and y.finite and y.high * x.high.bit_length() <= MAX_BOUND_BITS:
        z.at_most(x.high**y.high)


def floor_log(value: int, base: int) -> int:
    """The greatest e with base ^ e <= value, for value >= 1 and base >= 2."""
    low = 0
    high = value.bit_length() // (base.bit_length() - 1)
    while low < high:
        middle = (low + high + 1) // 2
        if big_integers.power(base, middle) <= value:
            low = middle
        else:
            high = middle - 1
    return low
