"""Real variables, and reading or narrowing a variable of either store as an interval."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import final

from clp.fd.variable import IntVar
from clp.interval.arithmetic import REALS, Interval, enclose
from clp.interval.rounding import INF, round_down, round_up
from clp.kernel.store import Store
from clp.kernel.trail import Entry
from clp.kernel.variable import Variable, notify


@final
class RealVar(Variable):
    """It never counts as fixed, so its Prolog variable reads the same whatever its width.

    `assured` is where no declaration or inequality has cut anything off. A root of the equations
    that lies there has survived all narrowing, which is what an existence proof needs to know.

    Doubles cannot tell one tenth from its neighbours, so the rationals `low` and `high` bound it
    exactly, and meet once the value is known. Variables that are known to be equal come to
    have the same `alias`.
    """

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.bounds = REALS
        self.assured = REALS
        self.low: Fraction | None = None
        self.high: Fraction | None = None
        self.exact: Fraction | None = None
        self.alias: Variable | None = None

    def is_fixed(self) -> bool:
        return False

    def is_known(self) -> bool:
        return self.exact is not None or self.bounds.is_point()

    def narrow(self, within: Interval, assured: Interval) -> bool:
        bounds = self.bounds.meet(within)
        if bounds.is_empty():
            return False
        assured = self.assured.meet(assured)
        if bounds is self.bounds and assured is self.assured:
            return True
        if bounds.is_point() and not self._admits(bounds.lo):
            return False
        self._save()
        self.assured = assured
        if bounds is not self.bounds:
            self.bounds = bounds
            notify(self.on_bounds)
        return True

    def _admits(self, value: float) -> bool:
        low, high = self.low, self.high
        return (low is None or low <= value) and (high is None or high >= value)

    def confine(self, low: Fraction | None, high: Fraction | None) -> bool:
        """Keep it between two rationals. None is no bound."""
        if low is None or (self.low is not None and self.low > low):
            low = self.low
        if high is None or (self.high is not None and self.high < high):
            high = self.high
        if low is not None and high is not None and low > high:
            return False
        self._save()
        self.low = low
        self.high = high
        if self.exact is None and low is not None and low == high:
            self.exact = low
            notify(self.on_bounds)
        lo = -INF if low is None else round_down(low)
        hi = INF if high is None else round_up(high)
        if not self.narrow(Interval(lo, hi), REALS):
            return False
        return not self.bounds.is_point() or self._admits(self.bounds.lo)

    def take_alias(self, alias: Variable) -> None:
        self._save()
        self.alias = alias
        notify(self.on_bounds)

    def _save(self) -> None:
        trail = self.store.trail
        if self.stamp < trail.boundary:
            saved = (self.bounds, self.assured, self.low, self.high, self.exact, self.alias)
            trail.push(self, self.stamp).saved = saved
            self.stamp = trail.boundary

    def restore(self, entry: Entry) -> None:
        saved = entry.saved
        assert isinstance(saved, tuple)
        self.bounds = saved[0]
        self.assured = saved[1]
        self.low = saved[2]
        self.high = saved[3]
        self.exact = saved[4]
        self.alias = saved[5]
        self.stamp = entry.stamp


def alias_of(x: Variable) -> Variable:
    alias = x.alias if isinstance(x, RealVar) else None
    return x if alias is None else alias


def share_alias(x: Variable, y: Variable) -> None:
    """Give two equal variables the first of their aliases, in an order with integers first."""
    a, b = alias_of(x), alias_of(y)
    first = a if (isinstance(a, RealVar), id(a)) < (isinstance(b, RealVar), id(b)) else b
    for each in [x, y]:
        if isinstance(each, RealVar) and alias_of(each) is not first:
            each.take_alias(first)


def assign(x: Variable, value: Fraction) -> bool:
    if isinstance(x, RealVar):
        return x.confine(value, value)
    assert isinstance(x, IntVar)
    return value.denominator == 1 and x.fix(value.numerator)


def bounds_of(x: Variable) -> Interval:
    if isinstance(x, RealVar):
        return x.bounds
    assert isinstance(x, IntVar)
    lo = enclose(x.min).lo if x.has_min() else -INF
    return Interval(lo, enclose(x.max).hi if x.has_max() else INF)


def exact_bounds(x: Variable) -> tuple[Fraction | None, Fraction | None]:
    """None is no bound."""
    if isinstance(x, IntVar):
        return Fraction(x.min) if x.has_min() else None, Fraction(x.max) if x.has_max() else None
    assert isinstance(x, RealVar)
    low, high = x.low, x.high
    if x.bounds.lo > -INF and (low is None or low < Fraction(x.bounds.lo)):
        low = Fraction(x.bounds.lo)
    if x.bounds.hi < INF and (high is None or high > Fraction(x.bounds.hi)):
        high = Fraction(x.bounds.hi)
    return low, high


def narrow(x: Variable, within: Interval, assured: Interval = REALS) -> bool:
    if isinstance(x, RealVar):
        return x.narrow(within, assured)
    assert isinstance(x, IntVar)
    if within.is_empty() or (within.lo > -INF and not x.at_least(math.ceil(within.lo))):
        return False
    return within.hi == INF or x.at_most(math.floor(within.hi))
