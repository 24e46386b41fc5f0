"""Real variables, and reading or narrowing a variable of either store as an interval."""

from __future__ import annotations

import math
from typing import final

from clp.fd.variable import IntVar
from clp.interval.arithmetic import REALS, Interval, enclose
from clp.interval.rounding import INF
from clp.kernel.store import Store
from clp.kernel.trail import Entry
from clp.kernel.variable import Variable, notify


@final
class RealVar(Variable):
    """It never counts as fixed, so its Prolog variable reads the same whatever its width.

    `assured` is where no declaration or inequality has cut anything off. A root of the equations
    that lies there has survived all narrowing, which is what an existence proof needs to know.
    """

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.bounds = REALS
        self.assured = REALS

    def is_fixed(self) -> bool:
        return False

    def narrow(self, within: Interval, assured: Interval) -> bool:
        bounds = self.bounds.meet(within)
        if bounds.is_empty():
            return False
        assured = self.assured.meet(assured)
        if bounds is self.bounds and assured is self.assured:
            return True
        trail = self.store.trail
        if self.stamp < trail.boundary:
            trail.push(self, self.stamp).saved = (self.bounds, self.assured)
            self.stamp = trail.boundary
        self.assured = assured
        if bounds is not self.bounds:
            self.bounds = bounds
            notify(self.on_bounds)
        return True

    def restore(self, entry: Entry) -> None:
        saved = entry.saved
        assert isinstance(saved, tuple)
        self.bounds = saved[0]
        self.assured = saved[1]
        self.stamp = entry.stamp


def bounds_of(x: Variable) -> Interval:
    if isinstance(x, RealVar):
        return x.bounds
    assert isinstance(x, IntVar)
    lo = enclose(x.min).lo if x.has_min() else -INF
    return Interval(lo, enclose(x.max).hi if x.has_max() else INF)


def narrow(x: Variable, within: Interval, assured: Interval = REALS) -> bool:
    if isinstance(x, RealVar):
        return x.narrow(within, assured)
    assert isinstance(x, IntVar)
    if within.is_empty() or (within.lo > -INF and not x.at_least(math.ceil(within.lo))):
        return False
    return within.hi == INF or x.at_most(math.floor(within.hi))
