"""Linear constraints, each stated by the cheapest means: clauses, edges or sums."""

from __future__ import annotations

import math
from typing import Final, TypeAlias

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import FALSE, MAX_SUM, TRUE, literal, negation
from clp.engines.learning.encoding.builder import Builder, View
from clp.engines.learning.propagators.sums import Inequality, Sum

FEW_VALUES: Final = 32
"""Two variables with no more values than this are compared value by value."""
MANY_VALUES: Final = 300
"""Up to this many, that is still so for a disequality, and if both have equality literals."""

Terms: TypeAlias = list[tuple[int, View]]
Sides: TypeAlias = list[tuple[int, int]]
"""Positive scales, with sides of different variables that are not fixed."""


def normalised(b: Builder, terms: Terms, total: int) -> tuple[Sides, int]:
    scales: dict[int, int] = {}
    for scale, x in terms:
        if b.is_fixed(x):
            total -= scale * b.low(x)
        else:
            total -= scale * x.offset
            scales[x.side & ~1] = scales.get(x.side & ~1, 0) + (-scale if x.side & 1 else scale)
    sides = [
        (abs(scale), side if scale > 0 else side + 1) for side, scale in scales.items() if scale
    ]
    return sides, total


def _opposite(sides: Sides) -> Sides:
    return [(scale, side ^ 1) for scale, side in sides]


def _divisor(sides: Sides) -> int:
    divisor = 0
    for scale, _ in sides:
        divisor = math.gcd(divisor, scale)
    return max(divisor, 1)


def _span(b: Builder, term: tuple[int, int]) -> int:
    return term[0] * int(b.trail.upper(term[1]) - b.trail.lower[term[1]])


def _limit(b: Builder, sides: Sides, total: int, condition: int, needs_row: bool) -> None:
    """If the condition holds, the sum is at most the total."""
    trail, divisor = b.trail, _divisor(sides)
    if divisor > 1:
        sides, total = [(scale // divisor, side) for scale, side in sides], total // divisor
    slack = total - sum([scale * int(trail.lower[side]) for scale, side in sides])
    spans = sorted([(-_span(b, term), index) for index, term in enumerate(sides)])
    whole = -sum([span for span, _ in spans])
    if whole <= slack or trail.is_false(condition):
        return
    if slack < 0 or len(sides) == 1:
        bound = FALSE if slack < 0 else b.at_most(View(sides[0][1], 0), total)
        b.clause([negation(condition), bound])
        return
    are_boolean = whole == sum([scale for scale, _ in sides])
    raised = [int(literal(side, trail.lower[side] + 1)) for _, side in sides]
    if are_boolean and whole + spans[-1][0] <= slack:
        b.clause([negation(condition), *[negation(each) for each in raised]])
        return
    condition = b.both(b.guard, TRUE if trail.holds(condition) else condition)
    if b.rows is not None and condition != TRUE:
        b.rows.add_conditional(sides, total, condition)
    elif b.rows is not None and needs_row:
        b.rows.add(sides, total, False, False)
    if are_boolean and condition == TRUE and -spans[0][0] <= slack < -spans[-1][0] - spans[-2][0]:
        b.at_most_one(raised)
    elif len(sides) == 2 and sides[0][0] == sides[1][0] == 1:
        b.differences.add(sides[0][1], -total, sides[1][1] ^ 1, condition)
    else:
        reach = [scale * max(-int(trail.lower[s]), int(trail.upper(s)), 1) for scale, s in sides]
        if 2 * sum(reach) + abs(total) >= MAX_SUM:
            raise OverflowError
        scales = vec[i64]([sides[index][0] for _, index in spans])
        ordered = vec[i64]([sides[index][1] for _, index in spans])
        b.network.add(Sum(b.network, Inequality(scales, ordered, total), condition))


def at_most(b: Builder, terms: Terms, total: int, condition: int = TRUE) -> None:
    sides, total = normalised(b, terms, total)
    _limit(b, sides, total, condition, True)


def _as_pair(b: Builder, sides: Sides, total: int, most: int) -> tuple[View, View] | None:
    """x and y, if the equation is x = y and is best stated value by value."""
    if len(sides) != 2 or not sides[0][0] == sides[1][0] == 1:
        return None
    x, y = View(sides[0][1], 0), View(sides[1][1] ^ 1, total)
    if b.has_equalities(x) and b.has_equalities(y):
        most = MANY_VALUES
    return (x, y) if max(b.size(x), b.size(y)) <= most else None


def equal(b: Builder, terms: Terms, total: int, condition: int = TRUE) -> None:
    sides, total = normalised(b, terms, total)
    pair = _as_pair(b, sides, total, FEW_VALUES)
    if pair is not None:
        for x, y in [pair, (pair[1], pair[0])]:
            for value in b.values(x):
                b.clause([negation(condition), negation(b.equals(x, value)), b.equals(y, value)])
    elif total % _divisor(sides) != 0:
        b.clause([negation(condition)])
    elif len(sides) == 1:
        b.clause([negation(condition), b.equals(View(sides[0][1], 0), total // sides[0][0])])
    else:
        _limit(b, sides, total, condition, False)
        _limit(b, _opposite(sides), -total, condition, False)
    if b.rows is not None and condition == TRUE and b.guard == TRUE:
        b.rows.add(sides, total, True, False)


def differ(b: Builder, terms: Terms, total: int, condition: int = TRUE) -> None:
    sides, total = normalised(b, terms, total)
    if total % _divisor(sides) != 0:
        return
    pair = _as_pair(b, sides, total, MANY_VALUES if condition == TRUE else FEW_VALUES)
    if pair is not None:
        for value in b.values(pair[0]):
            taken = [b.equals(pair[0], value), b.equals(pair[1], value)]
            b.clause([negation(condition), negation(taken[0]), negation(taken[1])])
    elif len(sides) == 1:
        taken = [b.equals(View(sides[0][1], 0), total // sides[0][0])]
        b.clause([negation(condition), negation(taken[0])])
    else:
        below = b.new_literal()
        above: int = negation(below) if condition == TRUE else b.new_literal()
        if condition != TRUE:
            b.clause([negation(condition), below, above])
        _limit(b, sides, total - 1, below, True)
        _limit(b, _opposite(sides), -total - 1, above, True)


def compare(b: Builder, terms: Terms, relation: str, total: int, condition: int = TRUE) -> None:
    if relation == "=<":
        at_most(b, terms, total, condition)
    elif relation == "=":
        equal(b, terms, total, condition)
    else:
        differ(b, terms, total, condition)


def reify(b: Builder, terms: Terms, relation: str, total: int, truth: int) -> None:
    compare(b, terms, relation, total, truth)
    if relation == "=<":
        at_most(b, [(-scale, x) for scale, x in terms], -total - 1, negation(truth))
    else:
        compare(b, terms, "\\=" if relation == "=" else "=", total, negation(truth))


def unary(b: Builder, terms: Terms, relation: str, total: int) -> int | None:
    """The literal that says a comparison, if it has one variable."""
    sides, total = normalised(b, terms, total)
    if len(sides) != 1:
        return None
    scale, x = sides[0][0], View(sides[0][1], 0)
    if relation == "=<":
        return b.at_most(x, total // scale)
    packed = b.equals(x, total // scale) if total % scale == 0 else FALSE
    return packed if relation == "=" else negation(packed)


def count(b: Builder, literals: list[int], least: int, most: int) -> None:
    """How many of the literals hold."""
    terms = [(1, b.boolean(each)) for each in literals]
    if least == most:
        equal(b, terms, most)
    else:
        at_most(b, terms, most)
        at_most(b, [(-1, x) for _, x in terms], -least)
