"""Rectangles that do not overlap."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations
from typing import final

from clp.fd.arithmetic.relations import LE
from clp.fd.decomposition import Decomposable, Scope
from clp.fd.domain import between
from clp.fd.scheduling.cumulative import Cumulative, post_resource
from clp.fd.scheduling.disjunctive import may_precede, precede
from clp.fd.variable import IntVar, new_variable
from clp.kernel.constraint import Constraint, Ref, V, W
from clp.kernel.store import ENTAILED, FAILED, LINEAR, NOT_AT_FIXPOINT, Propagator, Status, Store
from clp.kernel.variable import BOUNDS


@final
class Side:
    """A rectangle's extent along one axis, with its outer bounds at the last `load`."""

    def __init__(self, start: IntVar, size: IntVar) -> None:
        self.start = start
        self.size = size
        self.bounded = False
        self.fixed = False
        self.low = 0
        self.high = 0
        self.reach = 0

    def load(self) -> None:
        start, size = self.start, self.size
        self.bounded = start.is_bounded() and size.is_bounded()
        self.fixed = start.is_fixed() and size.is_fixed()
        self.low = start.min
        self.high = start.max + size.max
        # A side of size 0 still claims the place where it starts.
        self.reach = self.high if size.max > 0 else self.high + 1

    def avoids(self, other: Side) -> bool:
        apart = self.reach <= other.low or other.reach <= self.low
        return apart and self.bounded and other.bounded

    def may_precede(self, other: Side) -> bool:
        return may_precede(self.start, self.size, other.start)

    def precede(self, other: Side) -> bool:
        return precede(self.start, self.size, other.start)


def _crosses(a: int, a_size: int, b: int, b_size: int) -> bool:
    return a < b + b_size and b < a + a_size


def _meets(a: int, a_size: int, b: int, b_size: int) -> bool:
    return a <= b < a + a_size or b <= a < b + b_size


def collide(ax: int, aw: int, ay: int, ah: int, bx: int, bw: int, by: int, bh: int) -> bool:
    """Crossing and meeting differ only where a side of size 0 starts together with the other."""
    return (_meets(ax, aw, bx, bw) and _crosses(ay, ah, by, bh)) or (
        _crosses(ax, aw, bx, bw) and _meets(ay, ah, by, bh)
    )


def _separate(ax: Side, ay: Side, bx: Side, by: Side) -> bool:
    """Of the four ways for two rectangles to lie apart, enforce the last that is left."""
    left, right = ax.may_precede(bx), bx.may_precede(ax)
    if left and right:
        return True
    below, above = ay.may_precede(by), by.may_precede(ay)
    if left or right:
        return below or above or (ax.precede(bx) if left else bx.precede(ax))
    if below:
        return above or ay.precede(by)
    return above and by.precede(ay)


def _fit(sides: list[Side], extent: IntVar) -> bool:
    """Load the sides, and keep the extent within the span that they can cover."""
    bounded = True
    low = sides[0].start.min
    high = low
    for side in sides:
        side.load()
        bounded = bounded and side.bounded
        low = min(low, side.low)
        high = max(high, side.high)
    return not bounded or extent.at_most(high - low)


@final
class Disjoint(Propagator):
    """Each pair of rectangles lies apart on some axis. O(n^2).

    It also bounds `width` and `height`, the limits of the two resources that help it.
    """

    def __init__(self, store: Store, across: list[Side], up: list[Side]) -> None:
        super().__init__(store, LINEAR, 1 + len(across) * (len(across) + 8) // 8)
        self.across = across
        self.up = up
        self.width = new_variable(store, between(0, None))
        self.height = new_variable(store, between(0, None))

    def subscribe(self) -> None:
        for side in self.across + self.up:
            side.start.watch(BOUNDS, self)
            side.size.watch(BOUNDS, self)

    def propagate(self) -> Status:
        across, up = self.across, self.up
        if not (_fit(across, self.width) and _fit(up, self.height)):
            return FAILED
        entailed = True
        for i in range(1, len(across)):
            ax, ay = across[i], up[i]
            for j in range(i):
                bx, by = across[j], up[j]
                if ax.avoids(bx) or ay.avoids(by):
                    continue
                if ax.fixed and ay.fixed and bx.fixed and by.fixed:
                    aw, ah, bw, bh = ax.size.min, ay.size.min, bx.size.min, by.size.min
                    if collide(ax.low, aw, ay.low, ah, bx.low, bw, by.low, bh):
                        return FAILED
                    continue
                entailed = False
                if not _separate(ax, ay, bx, by):
                    return FAILED
        return ENTAILED if entailed else NOT_AT_FIXPOINT

    def describe(self) -> list[Constraint[IntVar]]:
        xs, widths = [side.start for side in self.across], [side.size for side in self.across]
        ys, heights = [side.start for side in self.up], [side.size for side in self.up]
        return [Disjoint2(xs, widths, ys, heights)]


def post_disjoint2(
    store: Store, xs: list[IntVar], widths: list[IntVar], ys: list[IntVar], heights: list[IntVar]
) -> bool:
    if not all(size.at_least(0) for size in widths + heights):
        return False
    if len(xs) < 2:
        return True
    across = [Side(x, widths[i]) for i, x in enumerate(xs)]
    disjoint = Disjoint(store, across, [Side(y, heights[i]) for i, y in enumerate(ys)])
    return (
        store.post(disjoint)
        and post_resource(xs, widths, heights, disjoint.height, implied=True)
        and post_resource(ys, heights, widths, disjoint.width, implied=True)
    )


def _apart(scope: Scope, starts: list[Ref], sizes: list[Ref], i: int, j: int) -> list[Ref]:
    """The tests that side i ends by the start of side j, and the other way round."""
    return [
        scope.test([1, 1, -1], [starts[a], sizes[a], starts[b]], LE, 0) for a, b in [(i, j), (j, i)]
    ]


def _project(
    scope: Scope, us: list[Ref], spans: list[Ref], vs: list[Ref], sizes: list[Ref]
) -> None:
    """Along one axis, the rectangles are tasks that share the extent of the other."""
    top = max([scope.high(v) + scope.high(sizes[at]) for at, v in enumerate(vs)])
    extent = max(top - min([scope.low(v) for v in vs]), 0)
    scope.add(Cumulative(us, spans, sizes, scope.constant(extent)))


@final
class Disjoint2(Decomposable[V]):
    """Rectangle i has the corner (xs[i], ys[i]) and the sizes widths[i], heights[i] >= 0.

    If one of two rectangles starts within the other's half-open extent on an axis, then on the
    other axis one ends by the start of the other. With positive sizes: they do not overlap.
    """

    def __init__(self, xs: list[V], widths: list[V], ys: list[V], heights: list[V]) -> None:
        self.xs = xs
        self.widths = widths
        self.ys = ys
        self.heights = heights

    def map(self, f: Callable[[V], W]) -> Disjoint2[W]:
        return Disjoint2(
            [f(x) for x in self.xs],
            [f(x) for x in self.widths],
            [f(x) for x in self.ys],
            [f(x) for x in self.heights],
        )

    def post(self: Disjoint2[IntVar], store: Store) -> bool:
        return post_disjoint2(store, self.xs, self.widths, self.ys, self.heights)

    def holds(self: Disjoint2[int]) -> bool:
        xs, widths, ys, heights = self.xs, self.widths, self.ys, self.heights
        return min([0, *widths, *heights]) == 0 and not any(
            collide(xs[i], widths[i], ys[i], heights[i], xs[j], widths[j], ys[j], heights[j])
            for i, j in combinations(range(len(xs)), 2)
        )

    def decompose(self: Disjoint2[Ref], scope: Scope) -> None:
        xs, widths, ys, heights = self.xs, self.widths, self.ys, self.heights
        for i, j in combinations(range(len(xs)), 2):
            across, up = _apart(scope, xs, widths, i, j), _apart(scope, ys, heights, i, j)
            if all(scope.low(size) > 0 for size in [widths[i], widths[j], heights[i], heights[j]]):
                scope.clause(across + up)
                continue
            for starts, ordered, other in [(xs, across, up), (ys, up, across)]:
                scope.clause(
                    [ordered[0], *other], [scope.test([1, -1], [starts[i], starts[j]], LE, 0)]
                )
                scope.clause(
                    [ordered[1], *other], [scope.test([1, -1], [starts[j], starts[i]], LE, 0)]
                )
        if xs:
            _project(scope, xs, widths, ys, heights)
            _project(scope, ys, heights, xs, widths)
