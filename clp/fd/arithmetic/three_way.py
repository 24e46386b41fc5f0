"""Three-way comparison: a variable tells how two others are ordered."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import final

from clp.fd.arithmetic.linear import Comparison
from clp.fd.arithmetic.reified import done
from clp.fd.arithmetic.relations import EQ, LE
from clp.fd.arithmetic.short_sums import precede, surely_precedes
from clp.fd.decomposition import Decomposable, Scope
from clp.fd.domain import of_values
from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint, Ref, V, W
from clp.kernel.store import FAILED, NOT_AT_FIXPOINT, Propagator, Status, Store
from clp.kernel.variable import DOMAIN


@final
class ThreeWayPropagator(Propagator):
    """order is less, equal or greater as x is to y. Domain consistent, O(1) on bit sets."""

    def __init__(self, order: IntVar, codes: Sequence[int], x: IntVar, y: IntVar) -> None:
        super().__init__(order.store)
        self.order = order
        self.less = codes[0]
        self.equal = codes[1]
        self.greater = codes[2]
        self.x = x
        self.y = y

    def subscribe(self) -> None:
        self.order.watch(DOMAIN, self)
        self.x.watch(DOMAIN, self)
        self.y.watch(DOMAIN, self)

    def propagate(self) -> Status:
        order, x, y = self.order, self.x, self.y
        if x is y:
            return done(order.fix(self.equal))
        if (
            (surely_precedes(y, 0, x) and not order.remove(self.less))
            or (surely_precedes(x, 0, y) and not order.remove(self.greater))
            or not (x.meets(y, 0) or order.remove(self.equal))
        ):
            return FAILED
        if not order.is_fixed():
            return NOT_AT_FIXPOINT if self._exclude() else FAILED
        if order.min == self.equal:
            return done(Comparison([1, -1], [x, y], EQ, 0).post(self.store))
        sides = [x, y] if order.min == self.less else [y, x]
        return done(Comparison([1, -1], sides, LE, -1).post(self.store))

    def _exclude(self) -> bool:
        """Enforce the opposite of the one outcome, if any, that order has lost."""
        order, x, y = self.order, self.x, self.y
        if not order.contains(self.less):
            return precede(y, 0, x) != FAILED
        if not order.contains(self.greater):
            return precede(x, 0, y) != FAILED
        if order.contains(self.equal):
            return True
        return y.remove(x.min) if x.is_fixed() else not y.is_fixed() or x.remove(y.min)

    def describe(self) -> list[Constraint[IntVar]]:
        codes = (self.less, self.equal, self.greater)
        return [ThreeWay(self.order, codes, self.x, self.y)]


def post_three_way(store: Store, order: IntVar, codes: Sequence[int], x: IntVar, y: IntVar) -> bool:
    return order.restrict(of_values(list(codes))) and store.post(
        ThreeWayPropagator(order, codes, x, y)
    )


@final
class ThreeWay(Decomposable[V]):
    """order is codes[0] if x < y, codes[1] if x = y and codes[2] if x > y. The codes differ."""

    def __init__(self, order: V, codes: Sequence[int], x: V, y: V) -> None:
        self.order = order
        self.codes = codes
        self.x = x
        self.y = y

    def map(self, f: Callable[[V], W]) -> ThreeWay[W]:
        return ThreeWay(f(self.order), self.codes, f(self.x), f(self.y))

    def post(self: ThreeWay[IntVar], store: Store) -> bool:
        return post_three_way(store, self.order, self.codes, self.x, self.y)

    def holds(self: ThreeWay[int]) -> bool:
        return self.order == self.codes[0 if self.x < self.y else 1 if self.x == self.y else 2]

    def decompose(self: ThreeWay[Ref], scope: Scope) -> None:
        less = scope.test([1, -1], [self.x, self.y], LE, -1)
        greater = scope.test([-1, 1], [self.x, self.y], LE, -1)
        for index, case in enumerate([less, scope.same(self.x, self.y), greater]):
            scope.equate(scope.equals(self.order, self.codes[index]), case)
