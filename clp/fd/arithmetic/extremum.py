"""Absolute value, and the maximum or minimum of several variables."""

from __future__ import annotations

from collections.abc import Callable
from typing import final

from clp.fd.arithmetic.relations import EQ, LE
from clp.fd.arithmetic.sharing import unshared
from clp.fd.arithmetic.short_sums import equate
from clp.fd.bits import ones, reverse_bits
from clp.fd.decomposition import Decomposable, Scope
from clp.fd.variable import NARROW, IntVar
from clp.kernel.constraint import Constraint, Ref, V, W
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
class AbsolutePropagator(Propagator):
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
            return (
                AT_FIXPOINT if z.intersect_negated(x, 0) and x.intersect_negated(z, 0) else FAILED
            )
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

    def describe(self) -> list[Constraint[IntVar]]:
        return [Absolute(self.x, self.z)]


def post_absolute(store: Store, x: IntVar, z: IntVar) -> bool:
    return z.at_least(0) and (x is z or store.post(AbsolutePropagator(x, z)))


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
class ExtremumPropagator(Propagator):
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

    def describe(self) -> list[Constraint[IntVar]]:
        variables = [item.variable for item in self.items]
        return [Extremum(variables, self.z.variable, self.z.upward)]


def post_extremum(store: Store, variables: list[IntVar], z: IntVar, upward: bool) -> bool:
    variables = unshared([z, *dict.fromkeys(variables)])[1:]
    return store.post(ExtremumPropagator(variables, z, upward))


@final
class Absolute(Decomposable[V]):
    """z = |x|."""

    def __init__(self, x: V, z: V) -> None:
        self.x = x
        self.z = z

    def map(self, f: Callable[[V], W]) -> Absolute[W]:
        return Absolute(f(self.x), f(self.z))

    def post(self: Absolute[IntVar], store: Store) -> bool:
        return post_absolute(store, self.x, self.z)

    def holds(self: Absolute[int]) -> bool:
        return self.z == abs(self.x)

    def decompose(self: Absolute[Ref], scope: Scope) -> None:
        negated = scope.new(scope.domain(self.x).negated())
        scope.linear([1, 1], [self.x, negated], EQ, 0)
        scope.linear([-1], [self.z], LE, 0)
        scope.add(Extremum([self.x, negated], self.z, True))


@final
class Extremum(Constraint[V]):
    """z is the greatest of xs, or the least if not `upward`."""

    def __init__(self, xs: list[V], z: V, upward: bool) -> None:
        self.xs = xs
        self.z = z
        self.upward = upward

    def map(self, f: Callable[[V], W]) -> Extremum[W]:
        return Extremum([f(x) for x in self.xs], f(self.z), self.upward)

    def post(self: Extremum[IntVar], store: Store) -> bool:
        return post_extremum(store, self.xs, self.z, self.upward)

    def holds(self: Extremum[int]) -> bool:
        return len(self.xs) > 0 and self.z == (max(self.xs) if self.upward else min(self.xs))
