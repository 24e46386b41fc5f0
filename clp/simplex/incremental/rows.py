"""Linear forms in integers over a common denominator, and the unknowns that they mention."""

# Not compiled: its time goes to big integers and dictionaries.

from __future__ import annotations

from fractions import Fraction
from math import gcd, lcm
from typing import TypeAlias

from clp.kernel.trail import CLOCK

Rational: TypeAlias = int | Fraction
Row: TypeAlias = "tuple[int, int, dict[Unknown, int]]"
"""(d, c, terms) is (c + the sum of a * x for x, a in terms) / d, with d > 0. Never changed."""

EQUAL, AT_LEAST, ABOVE, DIFFERENT = "=", ">=", ">", "=\\="
"""How a form compares with zero."""


class Unknown:
    """A variable of a tableau: basic if it has a row, and otherwise a parameter, valued at zero.

    One with a `relation` to zero stands for a constraint. It is a *slack* if that is an inequality.
    """

    __slots__ = ("age", "is_slack", "owner", "relation", "row", "stamp", "users")

    def __init__(self, relation: str = "", owner: object = None) -> None:
        self.relation = relation
        self.is_slack = relation in (AT_LEAST, ABOVE)
        self.owner = owner
        self.age = CLOCK.tick()
        self.stamp = -1  # older unknowns will list it as a user, so its first row is always saved
        self.row: Row | None = None
        self.users: dict[Unknown, None] = {}  # those whose rows mention it

    def form(self) -> Row:
        """Its value in terms of the parameters."""
        return self.row or (1, 0, {self: 1})

    def define(self, row: Row | None) -> None:
        before = self.row[2].keys() if self.row else _NO_TERMS.keys()
        after = row[2].keys() if row else _NO_TERMS.keys()
        for x in before - after:
            del x.users[self]
        for x in after - before:
            x.users[self] = None
        self.row = row


_NO_TERMS: dict[Unknown, int] = {}


def reduced(d: int, c: int, terms: dict[Unknown, int]) -> Row:
    g = gcd(d, *terms.values(), c)
    return (d, c, terms) if g == 1 else (d // g, c // g, {x: a // g for x, a in terms.items()})


def negated(row: Row) -> Row:
    return row[0], -row[1], {x: -a for x, a in row[2].items()}


def magnitude(value: Rational) -> Rational:
    return -value if value < 0 else value


def sample(row: Row) -> Rational:
    """The value when every parameter is zero."""
    return row[1] if row[0] == 1 else Fraction(row[1], row[0])


def combination(parts: list[tuple[Rational, Row]], constant: Rational) -> Row:
    """The constant plus the sum of factor * row."""
    d = lcm(constant.denominator, *[k.denominator * row[0] for k, row in parts])
    c = constant.numerator * (d // constant.denominator)
    terms: dict[Unknown, int] = {}
    for k, row in parts:
        factor = k.numerator * (d // (k.denominator * row[0]))
        c += factor * row[1]
        for x, a in row[2].items():
            terms[x] = terms.get(x, 0) + factor * a
    if 0 in terms.values():
        terms = {x: a for x, a in terms.items() if a}
    return reduced(d, c, terms)


def substituted(row: Row, x: Unknown, value: Row) -> Row:
    d, c, terms = row
    scale, constant, others = value
    factor = terms[x]
    g = gcd(factor, scale)
    factor //= g
    scale //= g
    rest = terms.copy()
    del rest[x]
    take = rest.pop
    merged = {y: total for y, a in others.items() if (total := take(y, 0) * scale + factor * a)}
    merged.update(rest if scale == 1 else {y: a * scale for y, a in rest.items()})
    return reduced(d * scale, c * scale + factor * constant, merged)


def solved(row: Row, x: Unknown, value: Unknown | None = None) -> Row:
    """The form of x, given that the row equals value, or else zero."""
    d, c, terms = row
    pivot = terms[x]
    sign = -1 if pivot > 0 else 1
    others = {y: sign * a for y, a in terms.items() if y is not x}
    if value is None:
        return reduced(abs(pivot), sign * c, others)
    others[value] = -sign * d
    return abs(pivot), sign * c, others
