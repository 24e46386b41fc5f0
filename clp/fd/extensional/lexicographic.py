"""Lists in lexicographic order.

After Frisch, Hnich, Kiziltan, Miguel and Walsh, "Global constraints for lexicographic orderings"
(2002). We keep their first pointer on the trail, and scan for what their second one says.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import final

from clp.fd.arithmetic.reified import done
from clp.fd.arithmetic.relations import LE, Linear
from clp.fd.decomposition import Decomposable, Scope
from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint, Ref, V, W
from clp.kernel.store import ENTAILED, FAILED, LINEAR, NOT_AT_FIXPOINT, Propagator, Status, Store
from clp.kernel.trail import Cell
from clp.kernel.variable import BOUNDS


@final
class LexOrder(Propagator):
    """xs comes before ys, or equals it unless strict. Domain consistent, O(n).

    Only the first pair that may differ can be pruned: it must differ if the rest cannot be in
    order.
    """

    def __init__(self, store: Store, xs: list[IntVar], ys: list[IntVar], strict: bool) -> None:
        super().__init__(store, LINEAR, 1 + len(xs) // 4)
        self.xs = xs
        self.ys = ys
        self.strict = strict
        self.first = Cell(0)

    def subscribe(self) -> None:
        for variable in self.xs + self.ys:
            variable.watch(BOUNDS, self)

    def propagate(self) -> Status:
        for at in range(self.first.value, len(self.xs)):
            x, y = self.xs[at], self.ys[at]
            if x is y:
                continue
            if not self._may_hold(at + 1):
                return self._become_comparison(x, y, 1)
            if self._must_hold(at + 1):
                return self._become_comparison(x, y, 0)
            if (y.has_max() and not x.at_most(y.max)) or (x.has_min() and not y.at_least(x.min)):
                return FAILED
            if x.has_max() and y.has_min() and x.max < y.min:
                return ENTAILED
            if not (x.is_fixed() and y.is_fixed()):
                self.first.set(self.store.trail, at)
                return NOT_AT_FIXPOINT
        return done(not self.strict)

    def _may_hold(self, start: int) -> bool:
        """Whether the lists from this place on can be in order."""
        for at in range(start, len(self.xs)):
            x, y = self.xs[at], self.ys[at]
            if x is not y:
                if not (x.has_min() and y.has_max()):
                    return True
                if x.min != y.max:
                    return x.min < y.max
        return not self.strict

    def _must_hold(self, start: int) -> bool:
        for at in range(start, len(self.xs)):
            x, y = self.xs[at], self.ys[at]
            if x is not y:
                if not (x.has_max() and y.has_min()):
                    return False
                if x.max != y.min:
                    return x.max < y.min
        return not self.strict

    def _become_comparison(self, x: IntVar, y: IntVar, gap: int) -> Status:
        """All that is left to say is x + gap <= y."""
        if x.is_fixed():
            return done(y.at_least(x.min + gap))
        if y.is_fixed():
            return done(x.at_most(y.min - gap))
        return done(Linear((1, -1), [x, y], LE, -gap).post(self.store))

    def describe(self) -> list[Constraint[IntVar]]:
        return [Lex(self.xs, self.ys, self.strict)]


def post_lex(store: Store, xs: list[IntVar], ys: list[IntVar], strict: bool) -> bool:
    return store.post(LexOrder(store, xs, ys, strict))


@final
class Lex(Decomposable[V]):
    """xs is lexicographically before ys, a list of the same length, or equal unless strict."""

    def __init__(self, xs: list[V], ys: list[V], strict: bool) -> None:
        self.xs = xs
        self.ys = ys
        self.strict = strict

    def map(self, f: Callable[[V], W]) -> Lex[W]:
        return Lex([f(x) for x in self.xs], [f(x) for x in self.ys], self.strict)

    def post(self: Lex[IntVar], store: Store) -> bool:
        return post_lex(store, self.xs, self.ys, self.strict)

    def holds(self: Lex[int]) -> bool:
        return self.xs < self.ys if self.strict else self.xs <= self.ys

    def decompose(self: Lex[Ref], scope: Scope) -> None:
        tied = scope.constant(1)
        for at, x in enumerate(self.xs):
            scope.clause([scope.test([1, -1], [x, self.ys[at]], LE, 0)], [tied])
            tied = scope.all_of([tied, scope.test([-1, 1], [x, self.ys[at]], LE, 0)])
        if self.strict:
            scope.clause([], [tied])
