"""Solving the linear part of real comparisons over the rationals (Gauss, then Fourier-Motzkin).

A part that is not linear counts as a free unknown, and an integer as a real. So a refutation is
sound, and a point is only a guess.
"""

# Not compiled: it works on Fractions.

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from clp.fd.arithmetic.relations import EQ, LE, NE
from clp.interval.comparison import LT, RealComparison
from clp.interval.exact import Affine, affine_form, scaled, simplest_between, summed
from clp.interval.rounding import INF
from clp.interval.variable import RealVar, bounds_of
from clp.kernel.stop import Stop
from clp.kernel.store import RETIRED
from clp.kernel.variable import Variable

MAX_ROWS = 400
"""Each unknown that is eliminated can square the rows. Beyond this many, it gives up."""

Point = dict[object, Fraction]
_MINUS_ONE = Fraction(-1)


class _Row(NamedTuple):
    """form relation 0"""

    form: Affine
    relation: str


def linear_point(
    variables: list[Variable], comparisons: list[RealComparison], stop: Stop
) -> Point | None:
    """Values that satisfy the linear part: None if there are none, and empty if it gave up."""
    rows = [row for x in variables for row in _bound_rows(x)]
    if len(rows) + len(comparisons) > MAX_ROWS:
        return {}
    rows += [row for row in map(_row_of, comparisons) if row is not None]
    convex = [row for row in rows if row.relation != NE]
    point = _solve(convex, stop)
    for form, relation in rows:
        # Hyperplanes cover a convex set only if one of them does.
        if point and relation == NE and _value(form, point) == 0:
            below = _solve([*convex, _Row(form, LT)], stop)
            point = below or _solve([*convex, _Row(scaled(form, _MINUS_ONE), LT)], stop)
            if point is None:
                return below
    return point


def _bound_rows(x: Variable) -> list[_Row]:
    bounds = bounds_of(x)
    lows = [bounds.lo, x.low if isinstance(x, RealVar) else None]
    highs = [bounds.hi, x.high if isinstance(x, RealVar) else None]
    low = max(each for each in lows if each is not None)
    high = min(each for each in highs if each is not None)
    if low == high:
        return [_Row(Affine(Fraction(low), {x: _MINUS_ONE}), EQ)]
    rows = [] if low == -INF else [_Row(Affine(Fraction(low), {x: _MINUS_ONE}), LE)]
    return rows if high == INF else [*rows, _Row(Affine(-Fraction(high), {x: Fraction(1)}), LE)]


def _row_of(comparison: RealComparison) -> _Row | None:
    if comparison.state == RETIRED or not comparison.truth.is_fixed():
        return None
    values = comparison.exact_values(comparison.box())
    try:
        # An alias would cancel the very equation that it rests on.
        pairs = zip(comparison.variables, values, strict=True)
        own = [x if isinstance(value, Variable) else value for x, value in pairs]
        form, is_defined = affine_form(comparison.steps, own)
    except ZeroDivisionError:
        return None
    if comparison.truth.min == 1:
        return _Row(form, comparison.relation)
    opposite = {EQ: NE, NE: EQ, LE: LT, LT: LE}[comparison.relation]
    return _Row(scaled(form, _MINUS_ONE), opposite) if is_defined else None


def _value(form: Affine, point: Point) -> Fraction:
    return form.constant + sum(factor * point.get(x, 0) for x, factor in form.factors.items())


def _solve(rows: list[_Row], stop: Stop) -> Point | None:
    eliminated: list[tuple[object, list[_Row]]] = []
    while True:
        stop.spend(20 * len(rows))
        if not all(form.factors or _holds(form.constant, relation) for form, relation in rows):
            return None
        rows = _tightest([row for row in rows if row.form.factors])
        if not rows:
            break
        equation = next((row for row in rows if row.relation == EQ), None)
        x = next(iter(equation.form.factors)) if equation else _rarest(rows)
        own = [row for row in rows if x in row.form.factors]
        rows = [row for row in rows if x not in row.form.factors]
        if equation:
            pairs = [(row, equation) for row in own if row is not equation]
        else:
            above = [row for row in own if row.form.factors[x] > 0]
            pairs = [(a, b) for b in own if b.form.factors[x] < 0 for a in above]
        if len(rows) + len(pairs) > MAX_ROWS:
            return {}
        for a, b in pairs:
            form = summed(a.form, scaled(b.form, -a.form.factors[x] / b.form.factors[x]))
            rows.append(_Row(form, LT if b.relation == LT else a.relation))
        eliminated.append((x, [equation] if equation else own))
    point: Point = {}
    for x, own in reversed(eliminated):
        point[x] = _pick(x, own, point)
    return point


def _holds(value: Fraction, relation: str) -> bool:
    return value == 0 if relation == EQ else value < 0 if relation == LT else value <= 0


def _tightest(rows: list[_Row]) -> list[_Row]:
    """Of inequalities with the same factors, only the strongest."""
    kept: dict[object, _Row] = {}
    for place, (form, relation) in enumerate(rows):
        unit = scaled(form, 1 / max(map(abs, form.factors.values())))
        key = place if relation == EQ else frozenset(unit.factors.items())
        if key not in kept or (unit.constant, relation == LT) > (kept[key].form.constant, False):
            kept[key] = _Row(unit, relation)
    return list(kept.values())


def _rarest(rows: list[_Row]) -> object:
    """The unknown whose elimination makes the fewest rows."""
    signs: dict[object, list[int]] = {}
    for row in rows:
        for x, factor in row.form.factors.items():
            signs.setdefault(x, [0, 0])[factor > 0] += 1
    return min(signs, key=lambda x: signs[x][0] * signs[x][1])


def _pick(x: object, rows: list[_Row], point: Point) -> Fraction:
    """A value for x, off its limits if they leave room, given those eliminated after it."""
    limits = [(-_value(form, point) / form.factors[x], form.factors[x] > 0) for form, _ in rows]
    if rows[0].relation == EQ:
        return limits[0][0]
    lows = [limit for limit, is_upper in limits if not is_upper]
    highs = [limit for limit, is_upper in limits if is_upper]
    low = max(lows) if lows else min(highs) - 4
    high = min(highs) if highs else low + 4
    return simplest_between((3 * low + high) / 4, (low + 3 * high) / 4)
