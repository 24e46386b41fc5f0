"""How often each value is taken.

`Flow` is after Régin, "Generalized arc consistency for global cardinality constraint" (1996). There
each count is a fixed interval; here it is a variable, whose present bounds give the interval. Our
residual graph has nodes for the values only.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Final, final

from mypy_extensions import i64

from clp.fd.counting.bin_packing import BinPacking
from clp.fd.counting.components import Vertex, find_components
from clp.fd.decomposition import Decomposable, Scope
from clp.fd.domain import of_values
from clp.fd.variable import IntVar, all_fixed, constant
from clp.kernel.constraint import Constraint, Ref, V, W
from clp.kernel.store import (
    AT_FIXPOINT,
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

MAX_SPREAD: Final = 16
"""Keys that are no further apart than this, on average, are looked up in a list."""


@final
class _Bucket:
    """A key and its count."""

    def __init__(self, key: int, count: IntVar) -> None:
        self.key = key
        self.count = count
        # For Tally: how many fixed variables have the key, and how many others could.
        self.taken = Cell(0)
        self.candidates = 0
        # For Flow: the items that it holds, and the marks of its searches.
        self.load = 0
        self.first: _Item | None = None
        self.vertex = Vertex()
        self.mark: i64 = 0
        self.via: _Item | None = None
        self.queued: _Bucket | None = None


@final
class _Buckets:
    """The buckets, by key. There is at least one."""

    def __init__(self, keys: Sequence[int], counts: list[IntVar]) -> None:
        self.all = [_Bucket(key, counts[index]) for index, key in enumerate(keys)]
        self.origin = min(keys)
        self.sparse = {bucket.key: bucket for bucket in self.all}
        self.dense: list[_Bucket] = []
        span = max(keys) - self.origin + 1
        if span <= MAX_SPREAD * len(keys):
            self.dense = [self.sparse.get(self.origin + i, self.all[0]) for i in range(span)]

    def of(self, key: int) -> _Bucket:
        return self.dense[key - self.origin] if self.dense else self.sparse[key]


@final
class _Item:
    """A variable, in the doubly linked list of the bucket that the flow sends it to."""

    def __init__(self, variable: IntVar, bucket: _Bucket) -> None:
        self.variable = variable
        self.bucket = bucket
        self.previous: _Item | None = None
        self.next: _Item | None = None

    def enter(self, bucket: _Bucket) -> None:
        first = bucket.first
        if first is not None:
            first.previous = self
        self.previous = None
        self.next = first
        self.bucket = bucket
        bucket.first = self
        bucket.load += 1

    def move(self, bucket: _Bucket) -> None:
        previous = self.previous
        following = self.next
        if previous is None:
            self.bucket.first = following
        else:
            previous.next = following
        if following is not None:
            following.previous = previous
        self.bucket.load -= 1
        self.enter(bucket)


@final
class Tally(Propagator):
    """A count lies between the variables that have its key and those that could, and the counts
    add up to the number of variables. O(keys + values of unfixed variables).

    It also describes the whole constraint, whether or not Flow runs beside it.
    """

    def __init__(self, variables: list[IntVar], buckets: _Buckets, strength: str) -> None:
        super().__init__(variables[0].store, LINEAR, 1 + len(variables) * len(buckets.all) // 16)
        self.variables = variables
        self.buckets = buckets
        self.strength = strength
        self.pool = variables.copy()  # those counted in `taken` come after `live`
        self.live = Cell(len(variables))

    def subscribe(self) -> None:
        for variable in self.variables:
            variable.watch(DOMAIN, self)
        for bucket in self.buckets.all:
            bucket.count.watch(BOUNDS, self)

    def propagate(self) -> Status:
        live = self._tally()
        if not self._bound_counts():
            return FAILED
        if live == 0:
            return ENTAILED
        for bucket in self.buckets.all:
            if bucket.candidates > 0 and not self._settle(bucket, live):
                return FAILED
        return NOT_AT_FIXPOINT

    def _tally(self) -> i64:
        buckets, pool, trail = self.buckets, self.pool, self.store.trail
        for bucket in buckets.all:
            bucket.candidates = 0
        live: i64 = self.live.value
        index: i64 = 0
        while index < live:
            x = pool[index]
            value = x.min
            if value == x.max:
                live -= 1
                pool[index] = pool[live]
                pool[live] = x
                taken = buckets.of(value).taken
                taken.set(trail, taken.value + 1)
                continue
            while value <= x.max:
                buckets.of(value).candidates += 1
                value = x.after(value)
            index += 1
        if live != self.live.value:
            self.live.set(trail, live)
        return live

    def _bound_counts(self) -> bool:
        room = len(self.variables)
        excess = -room
        for bucket in self.buckets.all:
            count = bucket.count
            if not count.within(bucket.taken.value, bucket.taken.value + bucket.candidates):
                return False
            room -= count.min
            excess += count.max
        if room < 0 or excess < 0:
            return False
        # A count that occurs twice may have changed since it was added up, but only inwards,
        # which makes these bounds weaker.
        for bucket in self.buckets.all:
            count = bucket.count
            if not count.within(count.max - excess, count.min + room):
                return False
        return True

    def _settle(self, bucket: _Bucket, live: i64) -> bool:
        """Take the key from all its candidates if it is used up; give it to all if it must be."""
        full = bucket.count.max == bucket.taken.value
        if full or bucket.count.min == bucket.taken.value + bucket.candidates:
            key = bucket.key
            index: i64 = 0
            while index < live:
                x = self.pool[index]
                if x.contains(key) and not (x.remove(key) if full else x.fix(key)):
                    return False
                index += 1
        return True

    def describe(self) -> list[Constraint[IntVar]]:
        keys = tuple([bucket.key for bucket in self.buckets.all])
        counts = [bucket.count for bucket in self.buckets.all]
        return [GlobalCardinality(self.variables, keys, counts, self.strength)]


@final
class Flow(Propagator):
    """Domain consistent on the variables, for the bounds of the counts. It also fixes
    each count that is the same in every flow. O(values of all variables) a run, and as much again
    for each unit of flow to repair.

    The flow survives from run to run, and backtracking cannot spoil it. Variables are contracted
    out of the residual graph: u -> v says that a variable sent to u could take v instead.
    """

    def __init__(self, variables: list[IntVar], buckets: _Buckets) -> None:
        super().__init__(variables[0].store, COSTLY, 1 + len(variables) * len(buckets.all) // 16)
        self.buckets = buckets
        self.items = [_Item(variable, buckets.all[0]) for variable in variables]
        for item in self.items:
            item.enter(self._neediest(item.variable))
        self.sink = Vertex()
        self.vertices = [bucket.vertex for bucket in buckets.all] + [self.sink]
        self.mark: i64 = 0
        arguments = variables + [bucket.count for bucket in buckets.all]
        unfixed = [variable for variable in arguments if not variable.is_fixed()]
        self.has_repeats = len(set(unfixed)) < len(unfixed)

    def subscribe(self) -> None:
        for item in self.items:
            item.variable.watch(DOMAIN, self)
        for bucket in self.buckets.all:
            bucket.count.watch(BOUNDS, self)

    def describe(self) -> list[Constraint[IntVar]]:
        return []

    def degree(self) -> int:
        return 0

    def propagate(self) -> Status:
        if not self._repair():
            return FAILED
        self._draw()
        components = find_components(self.vertices, self.sink)
        if components > 1 and not self._prune():
            return FAILED
        return NOT_AT_FIXPOINT if self.has_repeats else AT_FIXPOINT

    def _neediest(self, x: IntVar) -> _Bucket:
        """Among its values: a bucket below its minimum, or else one with room, or else any."""
        value = x.min
        best = self.buckets.of(value)
        while value <= x.max:
            bucket = self.buckets.of(value)
            if bucket.load < bucket.count.min:
                return bucket
            if bucket.load < bucket.count.max:
                best = bucket
            value = x.after(value)
        return best

    def _repair(self) -> bool:
        for item in self.items:
            if not item.variable.contains(item.bucket.key):
                item.move(self._neediest(item.variable))
        for bucket in self.buckets.all:
            while bucket.load > bucket.count.max:
                self.mark += 1
                self._start_at(bucket, None)
                if not self._push(bucket, None):
                    return False
        for bucket in self.buckets.all:
            while bucket.load < bucket.count.min:
                if not self._fill(bucket):
                    return False
        return True

    def _start_at(self, bucket: _Bucket, others: _Bucket | None) -> None:
        bucket.mark = self.mark
        bucket.via = None
        bucket.queued = others

    def _fill(self, goal: _Bucket) -> bool:
        """Bring one unit from any bucket that can spare it."""
        self.mark += 1
        sources: _Bucket | None = None
        for bucket in self.buckets.all:
            if bucket.load > bucket.count.min:
                self._start_at(bucket, sources)
                sources = bucket
        return sources is not None and self._push(sources, goal)

    def _push(self, sources: _Bucket, goal: _Bucket | None) -> bool:
        """Move one unit along a shortest path to the goal, or if None to any bucket with room."""
        last = sources
        while (following := last.queued) is not None:
            last = following
        source: _Bucket | None = sources
        while source is not None:
            self.store.stop.spend(1 + source.load)
            item = source.first
            while item is not None:
                x = item.variable
                value = x.min
                while value <= x.max:
                    bucket = self.buckets.of(value)
                    if bucket.mark != self.mark:
                        bucket.mark = self.mark
                        bucket.via = item
                        if bucket is goal or (goal is None and bucket.load < bucket.count.max):
                            _shift_into(bucket)
                            return True
                        bucket.queued = None
                        last.queued = bucket
                        last = bucket
                    value = x.after(value)
                item = item.next
            source = source.queued
        return False

    def _draw(self) -> None:
        buckets, sink = self.buckets, self.sink
        sink.degree = 0
        for bucket in buckets.all:
            vertex = bucket.vertex
            vertex.degree = 0
            if bucket.load < bucket.count.max:
                vertex.link(sink)
            if bucket.load > bucket.count.min:
                sink.link(vertex)
            self.mark += 1
            bucket.mark = self.mark
            item = bucket.first
            while item is not None:
                x = item.variable
                value = x.min
                while value <= x.max:
                    target = buckets.of(value)
                    if target.mark != self.mark:
                        target.mark = self.mark
                        vertex.link(target.vertex)
                    value = x.after(value)
                item = item.next

    def _prune(self) -> bool:
        """Flow can change only round a cycle, so only within a component."""
        buckets = self.buckets
        for bucket in buckets.all:
            vertex = bucket.vertex
            if vertex.component != self.sink.component and not bucket.count.fix(bucket.load):
                return False
            item = bucket.first if vertex.crosses() else None
            while item is not None:
                x = item.variable
                value = x.min
                while value <= x.max:
                    outside = buckets.of(value).vertex.component != vertex.component
                    if outside and not x.remove(value):
                        return False
                    value = x.after(value)
                item = item.next
        return True


def _shift_into(bucket: _Bucket) -> None:
    while (item := bucket.via) is not None:
        source = item.bucket
        item.move(bucket)
        bucket = source


def permutation_flow(variables: list[IntVar]) -> Flow:
    """Domain consistency for n variables, already within 1..n, that must all differ.

    It describes nothing, and on sparse domains it is cheaper than Matching.
    """
    size = len(variables)
    once = constant(variables[0].store, 1)
    return Flow(variables, _Buckets(list(range(1, size + 1)), [once] * size))


def post_global_cardinality(
    store: Store, variables: list[IntVar], keys: Sequence[int], counts: list[IntVar], strength: str
) -> bool:
    assert len(keys) == len(counts)
    allowed = of_values(list(keys))
    for variable in variables:
        if not variable.restrict(allowed):
            return False
    for count in counts:
        if not count.within(0, len(variables)):
            return False
    if not variables:
        return True
    buckets = _Buckets(keys, counts)
    store.post(Tally(variables, buckets, strength))
    return strength == "value" or all_fixed(variables) or store.post(Flow(variables, buckets))


@final
class GlobalCardinality(Decomposable[V]):
    """Each variable is one of the keys, which are distinct, and counts[i] of them are keys[i].

    The strength is "value" or "domain".
    """

    def __init__(self, xs: list[V], keys: Sequence[int], counts: list[V], strength: str) -> None:
        self.xs = xs
        self.keys = keys
        self.counts = counts
        self.strength = strength

    def map(self, f: Callable[[V], W]) -> GlobalCardinality[W]:
        return GlobalCardinality(
            [f(x) for x in self.xs], self.keys, [f(x) for x in self.counts], self.strength
        )

    def post(self: GlobalCardinality[IntVar], store: Store) -> bool:
        return post_global_cardinality(store, self.xs, self.keys, self.counts, self.strength)

    def holds(self: GlobalCardinality[int]) -> bool:
        found = Counter(self.xs)
        return sum(self.counts) == len(self.xs) and [found[key] for key in self.keys] == self.counts

    def decompose(self: GlobalCardinality[Ref], scope: Scope) -> None:
        scope.add(BinPacking(self.xs, [1] * len(self.xs), self.counts, self.keys))
