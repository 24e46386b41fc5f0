"""Maxima and products."""

from __future__ import annotations

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import MAX_SUM, TRUE, negation
from clp.engines.learning.encoding.builder import Builder, View, constant
from clp.engines.learning.encoding.linear import at_most, equal
from clp.engines.learning.propagators.cover import Cover
from clp.engines.learning.propagators.product import Product

FEW_LEVELS: Final = 4
"""A maximum with no more values than this is a clause for each."""


def cover(b: Builder, z: View, items: list[View], conditions: list[int]) -> None:
    """z is at most some item whose condition holds."""
    sides = vec[i64]([x.side for x in items])
    offsets = vec[i64]([x.offset - z.offset for x in items])
    b.network.add(Cover(b.network, z.side, sides, offsets, vec[i64](conditions)))


def maximum(b: Builder, items: list[View], z: View) -> None:
    for x in items:
        at_most(b, [(1, x), (-1, z)], 0)
    if b.high(z) - b.low(z) < FEW_LEVELS or not items:
        for value in range(b.low(z), b.high(z) + 1):
            b.clause([b.at_most(z, value - 1), *[b.at_least(x, value) for x in items]])
    else:
        cover(b, z, items, [TRUE] * len(items))


def magnitude(b: Builder, x: View, z: View) -> None:
    b.clause([b.at_least(z, 0)])
    maximum(b, [x, x.negated()], z)


def _size_of(b: Builder, x: View) -> View:
    if b.low(x) >= 0 or b.high(x) <= 0:
        return x if b.low(x) >= 0 else x.negated()
    size = b.new(0, max(-b.low(x), b.high(x)))
    magnitude(b, x, size)
    return size


def product(b: Builder, x: View, y: View, z: View) -> None:
    if b.high(x) - b.low(x) < b.high(y) - b.low(y):
        x, y = y, x
    if b.high(y) - b.low(y) <= 1:
        for value in range(b.low(y), b.high(y) + 1):
            equal(b, [(value, x), (-1, z)], 0, b.equals(y, value))
        if b.low(x) < 0 or b.low(y) != 0:
            return
        at_most(b, [(1, z), (-1, x)], 0)
        at_most(b, [(-1, z), (1, constant(0))], 0)
    for u in (x, x.negated()):
        for v in (y, y.negated()):
            signed = z if (u is x) == (v is y) else z.negated()
            b.clause(
                [negation(b.at_least(u, 0)), negation(b.at_least(v, 0)), b.at_least(signed, 0)]
            )
    sizes = [_size_of(b, each) for each in (x, y, z)]
    if b.high(sizes[0]) * b.high(sizes[1]) >= MAX_SUM:
        raise OverflowError
    b.network.add(Product(b.network, b.side(sizes[0]), b.side(sizes[1]), b.side(sizes[2])))
