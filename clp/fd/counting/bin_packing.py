"""Items of known sizes in bins.

After Shaw, "A constraint for bin packing" (2004). We use its basic rules: the bounds of each load,
their total, ruling an item out of a bin that it would overfill, and committing an item to a bin
that cannot do without it. We omit its subset-sum reasoning and its bound on the number of bins.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import final

from clp.fd.arithmetic.relations import EQ, LE
from clp.fd.decomposition import Decomposable, Scope
from clp.fd.domain import between, of_values, union_of
from clp.fd.scheduling.cumulative import Cumulative
from clp.fd.variable import IntVar, all_fixed
from clp.kernel.constraint import Constraint, Ref, V, W
from clp.kernel.store import (
    COSTLY,
    ENTAILED,
    FAILED,
    LINEAR,
    NOT_AT_FIXPOINT,
    Propagator,
    Status,
    Store,
)
from clp.kernel.trail import Cell
from clp.kernel.variable import BOUNDS, DOMAIN


@final
class _Item:
    def __init__(self, bin: IntVar, size: int) -> None:
        self.bin = bin
        self.size = size


def _size(item: _Item) -> int:
    return item.size


def _largest_first(bins: list[IntVar], sizes: Sequence[int]) -> list[_Item]:
    """An item of size 0 loads nothing, so it is left out."""
    items = [_Item(x, sizes[index]) for index, x in enumerate(bins) if sizes[index] > 0]
    return sorted(items, key=_size, reverse=True)


@final
class _Bin:
    """`packed`, `possible` and `candidates` (largest first) are those at the start of a run."""

    def __init__(self, name: int, load: IntVar) -> None:
        self.name = name
        self.load = load
        self.packed = 0
        self.possible = 0
        self.candidates: list[_Item] = []

    def measure(self, items: list[_Item]) -> None:
        self.packed = 0
        self.possible = 0
        self.candidates.clear()
        for item in items:
            if item.bin.contains(self.name):
                self.possible += item.size
                if item.bin.is_fixed():
                    self.packed += item.size
                else:
                    self.candidates.append(item)

    def sift(self) -> bool:
        """Eliminate the items that would overfill it, and commit those it cannot do without."""
        room = self.load.max - self.packed
        surplus = self.possible - self.load.min
        for item in self.candidates:
            if item.size <= room and item.size <= surplus:
                break
            if item.size > room and not item.bin.remove(self.name):
                return False
            if item.size > surplus and not item.bin.fix(self.name):
                return False
        return True


@final
class Packing(Propagator):
    """Load bounds, their total, item elimination and commitment. O(items * bins).

    It has no description when it helps Capacity.
    """

    def __init__(
        self, store: Store, items: list[_Item], bins: list[_Bin], stated: list[Constraint[IntVar]]
    ) -> None:
        super().__init__(store, COSTLY, 1 + len(items) * len(bins) // 8)
        self.items = items
        self.bins = bins
        self.stated = stated
        self.total = sum([item.size for item in items])

    def subscribe(self) -> None:
        for item in self.items:
            item.bin.watch(DOMAIN, self)
        for bin in self.bins:
            bin.load.watch(BOUNDS, self)

    def describe(self) -> list[Constraint[IntVar]]:
        return self.stated

    def degree(self) -> int:
        return len(self.stated)

    def propagate(self) -> Status:
        is_settled = True
        for bin in self.bins:
            bin.measure(self.items)
            is_settled = is_settled and not bin.candidates
        # A load that is repeated may shrink after it is summed, so its bounds are kept as summed.
        lows: list[int] = []
        highs: list[int] = []
        for bin in self.bins:
            if not bin.load.within(bin.packed, bin.possible):
                return FAILED
            lows.append(bin.load.min)
            highs.append(bin.load.max)
        if is_settled:
            return ENTAILED
        rise, fall = self.total - sum(lows), sum(highs) - self.total
        for index, bin in enumerate(self.bins):
            if not (bin.load.within(highs[index] - fall, lows[index] + rise) and bin.sift()):
                return FAILED
        return NOT_AT_FIXPOINT


def post_bin_packing(
    store: Store,
    bins: list[IntVar],
    sizes: Sequence[int],
    loads: list[IntVar],
    names: Sequence[int],
) -> bool:
    assert len(bins) == len(sizes) and len(loads) == len(names)
    known = of_values(list(names))
    for x in bins:
        if not x.restrict(known):
            return False
    stated = BinPacking(bins, sizes, loads, names)
    places = [_Bin(names[index], load) for index, load in enumerate(loads)]
    return store.post(Packing(store, _largest_first(bins, sizes), places, [stated]))


def _loads(bins: list[int], sizes: Sequence[int]) -> dict[int, int]:
    loads: dict[int, int] = {}
    for index, name in enumerate(bins):
        loads[name] = loads.get(name, 0) + sizes[index]
    return loads


@final
class Capacity(Propagator):
    """No bin holds more than the capacity, however many bins there are.

    With more bins than items the total says nothing, so it only eliminates items, in
    O(items * bins in use). With fewer it leaves the pruning to a Packing over loads of its own.
    """

    def __init__(
        self, store: Store, items: list[_Item], capacity: int, stated: BinCapacity[IntVar]
    ) -> None:
        super().__init__(store, LINEAR, 1 + len(items) // 4)
        self.items = items
        self.bins = [item.bin for item in items]
        self.sizes = [item.size for item in items]
        self.capacity = capacity
        self.stated = stated
        self.has_helper = Cell(0)

    def subscribe(self) -> None:
        for x in self.bins:
            x.watch(DOMAIN, self)

    def describe(self) -> list[Constraint[IntVar]]:
        return [self.stated]

    def propagate(self) -> Status:
        store = self.store
        if all_fixed(self.bins):
            loads = _loads([x.min for x in self.bins], self.sizes)
            return ENTAILED if max(loads.values()) <= self.capacity else FAILED
        if self.has_helper.value == 0:
            names = union_of([x.domain() for x in self.bins])
            if not names.is_finite() or names.size() > len(self.items):
                return NOT_AT_FIXPOINT if self._eliminate() else FAILED
            self.has_helper.set(store.trail, 1)
            places = [_Bin(name, IntVar(store, 0, self.capacity)) for name in names.values()]
            store.post(Packing(store, self.items, places, []))
        return NOT_AT_FIXPOINT

    def _eliminate(self) -> bool:
        packed = [item for item in self.items if item.bin.is_fixed()]
        waiting = [item for item in self.items if not item.bin.is_fixed()]
        loads = _loads([item.bin.min for item in packed], [item.size for item in packed])
        for name, load in loads.items():
            if load > self.capacity:
                return False
            self.store.stop.spend(self.work)
            for item in waiting:
                if load + item.size <= self.capacity:
                    break
                if not item.bin.remove(name):
                    return False
        return True


def post_bin_capacity(
    store: Store, bins: list[IntVar], sizes: Sequence[int], capacity: int
) -> bool:
    if max([0, *sizes]) > capacity:
        return False
    for x in bins:
        if not x.at_least(1):
            return False
    if sum(sizes) <= capacity:
        return True
    stated = BinCapacity(bins, sizes, capacity)
    return store.post(Capacity(store, _largest_first(bins, sizes), capacity, stated))


def _post_load(scope: Scope, bins: list[Ref], sizes: Sequence[int], name: int, load: Ref) -> None:
    able = [at for at, x in enumerate(bins) if scope.domain(x).contains(name)]
    inside = [scope.equals(bins[at], name) for at in able]
    scope.linear([*[sizes[at] for at in able], -1], [*inside, load], EQ, 0)


@final
class BinPacking(Decomposable[V]):
    """Each of bins is one of the names, which differ. The load of the bin names[j] is loads[j]:
    the sum of the sizes, none negative, of the items in it."""

    def __init__(
        self, bins: list[V], sizes: Sequence[int], loads: list[V], names: Sequence[int]
    ) -> None:
        self.bins = bins
        self.sizes = sizes
        self.loads = loads
        self.names = names

    def map(self, f: Callable[[V], W]) -> BinPacking[W]:
        return BinPacking(
            [f(x) for x in self.bins], self.sizes, [f(x) for x in self.loads], self.names
        )

    def post(self: BinPacking[IntVar], store: Store) -> bool:
        return post_bin_packing(store, self.bins, self.sizes, self.loads, self.names)

    def holds(self: BinPacking[int]) -> bool:
        actual = _loads(self.bins, self.sizes)
        are_known = set(self.bins) <= set(self.names)
        return are_known and self.loads == [actual.get(name, 0) for name in self.names]

    def decompose(self: BinPacking[Ref], scope: Scope) -> None:
        known = of_values(list(self.names))
        for x in self.bins:
            if not scope.domain(x).intersection(known).equals(scope.domain(x)):
                scope.clause([scope.within(x, known)])
        for index, load in enumerate(self.loads):
            _post_load(scope, self.bins, self.sizes, self.names[index], load)
        scope.linear([1] * len(self.loads), self.loads, EQ, sum(self.sizes))


@final
class BinCapacity(Decomposable[V]):
    """Bins count from 1. The sizes, none negative, in any one bin sum to at most the capacity."""

    def __init__(self, bins: list[V], sizes: Sequence[int], capacity: int) -> None:
        self.bins = bins
        self.sizes = sizes
        self.capacity = capacity

    def map(self, f: Callable[[V], W]) -> BinCapacity[W]:
        return BinCapacity([f(x) for x in self.bins], self.sizes, self.capacity)

    def post(self: BinCapacity[IntVar], store: Store) -> bool:
        return post_bin_capacity(store, self.bins, self.sizes, self.capacity)

    def holds(self: BinCapacity[int]) -> bool:
        loads = _loads(self.bins, self.sizes)
        return min([1, *self.bins]) == 1 and max([0, *loads.values()]) <= self.capacity

    def decompose(self: BinCapacity[Ref], scope: Scope) -> None:
        for x in self.bins:
            scope.linear([-1], [x], LE, -1)
        names = union_of([scope.domain(x) for x in self.bins])
        if names.size() <= len(self.bins):
            loads = [scope.new(between(0, self.capacity)) for _ in range(names.size())]
            scope.add(BinPacking(self.bins, self.sizes, loads, names.values()))
        else:
            ones = [scope.constant(1)] * len(self.bins)
            uses = [scope.constant(size) for size in self.sizes]
            scope.add(Cumulative(self.bins, ones, uses, scope.constant(self.capacity)))
