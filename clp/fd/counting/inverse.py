"""Two permutations of 1..n, each the inverse of the other."""

from __future__ import annotations

from collections.abc import Callable
from typing import final

from clp.fd.bits import lowest_bit, ones
from clp.fd.counting.cardinality import permutation_flow
from clp.fd.decomposition import Decomposable, Scope
from clp.fd.domain import between
from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint, Ref, V, W
from clp.kernel.store import ENTAILED, FAILED, LINEAR, NOT_AT_FIXPOINT, Propagator, Status, Store
from clp.kernel.trail import Cell
from clp.kernel.variable import DOMAIN


@final
class _Place:
    """A variable, the list that its values point into, and its domain when last looked at."""

    def __init__(self, number: int, variable: IntVar, opposite: list[IntVar]) -> None:
        self.number = number
        self.variable = variable
        self.opposite = opposite
        self.size = Cell(0)
        self.values = Cell(ones(len(opposite)))  # a bit set, with 1 at place 0

    def pass_on(self, size: int) -> bool:
        """Tell the opposite list what has changed."""
        x = self.variable
        values = x.mask() << (x.min - 1) if x.is_narrow() else x.domain().bits(1, x.max)
        lost = self.values.value ^ values
        self.values.set(x.store.trail, values)
        self.size.set(x.store.trail, size)
        x.store.stop.spend(1 + len(self.opposite) // 16)
        while lost != 0:
            if not self.opposite[lowest_bit(lost)].remove(self.number):
                return False
            lost &= lost - 1
        return size > 1 or self.opposite[x.min - 1].fix(self.number)


@final
class Channel(Propagator):
    """xs[i] = j exactly if ys[j] = i. Domain consistent on each such pair, O(n + values lost)."""

    def __init__(self, xs: list[IntVar], ys: list[IntVar]) -> None:
        super().__init__(xs[0].store, LINEAR, 1 + len(xs) // 2)
        self.xs = xs
        self.ys = ys
        self.places = [_Place(index + 1, x, ys) for index, x in enumerate(xs)]
        self.places += [_Place(index + 1, y, xs) for index, y in enumerate(ys)]

    def subscribe(self) -> None:
        for place in self.places:
            place.variable.watch(DOMAIN, self)

    def propagate(self) -> Status:
        settled = True
        for place in self.places:
            size = place.variable.size()
            if size != place.size.value and not place.pass_on(size):
                return FAILED
            settled = settled and size == 1
        return ENTAILED if settled else NOT_AT_FIXPOINT

    def degree(self) -> int:
        return len(self.xs)

    def describe(self) -> list[Constraint[IntVar]]:
        return [Assignment(self.xs, self.ys)]


def post_assignment(store: Store, xs: list[IntVar], ys: list[IntVar]) -> bool:
    size = len(xs)
    assert len(ys) == size
    if len(set(xs)) < size or len(set(ys)) < size:
        return False
    for variable in xs + ys:
        if not variable.within(1, size):
            return False
    # The channel makes both sides one bipartite graph, so a flow on one of them is enough.
    return size == 0 or (store.post(Channel(xs, ys)) and store.post(permutation_flow(xs)))


@final
class Assignment(Decomposable[V]):
    """Both lists have n variables over 1..n, and xs[i - 1] = j exactly if ys[j - 1] = i."""

    def __init__(self, xs: list[V], ys: list[V]) -> None:
        self.xs = xs
        self.ys = ys

    def map(self, f: Callable[[V], W]) -> Assignment[W]:
        return Assignment([f(x) for x in self.xs], [f(x) for x in self.ys])

    def post(self: Assignment[IntVar], store: Store) -> bool:
        return post_assignment(store, self.xs, self.ys)

    def holds(self: Assignment[int]) -> bool:
        ys = self.ys
        return all(1 <= x <= len(ys) and ys[x - 1] == index + 1 for index, x in enumerate(self.xs))

    def decompose(self: Assignment[Ref], scope: Scope) -> None:
        for x in self.xs:
            scope.clause([scope.within(x, between(1, len(self.ys)))])
        for i, x in enumerate(self.xs):
            for j, y in enumerate(self.ys):
                scope.equate(scope.equals(x, j + 1), scope.equals(y, i + 1))
