"""Absolute value, and the maximum or minimum of several variables."""

from __future__ import annotations

from typing import final

from clp.fd.binary import equate
from clp.fd.bits import ones, reverse_bits
from clp.fd.sharing import unshared
from clp.fd.variable import NARROW, IntVar
from clp.kernel.constraint import Constraint, checks, posts
from clp.kernel.store import (
    AT_FIXPOINT,
    CHEAP,
    FAILED,
    LINEAR,
    NOT_AT_FIXPOINT,
    Propagator,
    Status,
    Store,
)
from clp.kernel.variable import BOUNDS, DOMAIN


@final
class Absolute(Propagator):
    """z = |x|, for different variables. Domain consistent, O(size)."""

    def __init__(self, x: IntVar, z: IntVar) -> None:
        super().__init__(x.store)
        self.x = x
        self.z = z

    def subscribe(self) -> None:
        self.x.watch(DOMAIN, self)
        self.z.watch(DOMAIN, self)

    def propagate(self) -> Status:
        x, z = self.x, self.z
        if x.min >= 0 and x.has_min():
            return equate(x, z, 0)
        if x.max <= 0 and x.has_max():
            return AT_FIXPOINT if z.mirror(x, 0) and x.mirror(z, 0) else FAILED
        if x.wide is None and x.max - x.min < NARROW:
            mask, depth = x.mask(), -x.min
            negatives = mask & ones(depth) | 1 << depth
            if not z.keep(mask >> depth | reverse_bits(negatives) & ~1, 0):
                return FAILED
            upward = z.mask() << (z.min + z.max)
            return AT_FIXPOINT if x.keep(upward | reverse_bits(z.mask()), -z.max) else FAILED
        domain = x.domain()
        if not z.restrict(domain.union(domain.negated()).at_least(0)):
            return FAILED
        domain = z.domain()
        return AT_FIXPOINT if x.restrict(domain.union(domain.negated())) else FAILED

    def describe(self) -> list[Constraint]:
        return [Constraint("absolute", [self.x, self.z])]


@posts("absolute")
def post_absolute(store: Store, x: IntVar, z: IntVar) -> bool:
    return z.at_least(0) and (x is z or store.post(Absolute(x, z)))


@checks("absolute")
def absolute_holds(x: int, z: int) -> bool:
    return z == abs(x)


@final
class Oriented:
    """A variable, or its negation if not `upward`: one algorithm then serves both directions."""

    def __init__(self, variable: IntVar, upward: bool) -> None:
        self.variable = variable
        self.upward = upward

    def has_min(self) -> bool:
        return self.variable.has_min() if self.upward else self.variable.has_max()

    def has_max(self) -> bool:
        return self.variable.has_max() if self.upward else self.variable.has_min()

    def min(self) -> int:
        return self.variable.min if self.upward else -self.variable.max

    def max(self) -> int:
        return self.variable.max if self.upward else -self.variable.min

    def at_least(self, value: int) -> bool:
        return self.variable.at_least(value) if self.upward else self.variable.at_most(-value)

    def at_most(self, value: int) -> bool:
        return self.variable.at_most(value) if self.upward else self.variable.at_least(-value)


@final
class Extremum(Propagator):
    """z is the greatest of the variables, or the least if not `upward`. Bounds consistent, O(n)."""

    def __init__(self, variables: list[IntVar], z: IntVar, upward: bool) -> None:
        count = len(variables)
        super().__init__(z.store, CHEAP if count <= 2 else LINEAR, 1 + count // 4)
        self.items = [Oriented(variable, upward) for variable in variables]
        self.z = Oriented(z, upward)

    def subscribe(self) -> None:
        self.z.variable.watch(BOUNDS, self)
        for item in self.items:
            item.variable.watch(BOUNDS, self)

    def propagate(self) -> Status:
        z = self.z
        for x in self.items:
            if (x.has_min() and not z.at_least(x.min())) or (
                z.has_max() and not x.at_most(z.max())
            ):
                return FAILED
        highest: Oriented | None = None
        rivals = 0
        for x in self.items:
            if not (x.has_max() and z.has_min() and x.max() < z.min()):
                rivals += 1
                if highest is None or not x.has_max():
                    highest = x
                elif highest.has_max() and x.max() > highest.max():
                    highest = x
        if highest is None or (highest.has_max() and not z.at_most(highest.max())):
            return FAILED
        if rivals == 1 and z.has_min() and not highest.at_least(z.min()):
            return FAILED
        return NOT_AT_FIXPOINT

    def describe(self) -> list[Constraint]:
        variables = [item.variable for item in self.items]
        return [Constraint("extremum", [variables, self.z.variable, self.z.upward])]


@posts("extremum")
def post_extremum(store: Store, variables: list[IntVar], z: IntVar, upward: bool) -> bool:
    variables = unshared([z, *dict.fromkeys(variables)])[1:]
    return store.post(Extremum(variables, z, upward))


@checks("extremum")
def extremum_holds(values: list[int], z: int, upward: bool) -> bool:
    return len(values) > 0 and z == (max(values) if upward else min(values))
