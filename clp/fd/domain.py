"""Immutable sets of integers, possibly infinite."""

from __future__ import annotations

from typing import Final, final

from clp.fd.bits import lowest_bit, ones
from clp.kernel.stop import poll_limits, reserve

MANY_VALUES: Final = 256
VALUE_BYTES: Final = 40


@final
class Domain:
    """Membership flips at each edge, in increasing order; `from_inf` is its state below them all.

    So 1..3 is (False, [1, 4]), and inf..0 \\/ 5..sup is (True, [1, 5]).
    """

    def __init__(self, from_inf: bool, edges: list[int]) -> None:
        self.from_inf = from_inf
        self.edges = edges

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Domain) and self.equals(other)

    def __hash__(self) -> int:
        return hash((self.from_inf, tuple(self.edges)))

    def __reduce__(self) -> tuple[object, ...]:
        return Domain, (self.from_inf, self.edges)

    def __repr__(self) -> str:
        return f"Domain({self.ranges()})"

    def equals(self, other: Domain) -> bool:
        return self is other or (self.from_inf == other.from_inf and self.edges == other.edges)

    def to_sup(self) -> bool:
        return self.from_inf != (len(self.edges) & 1 == 1)

    def is_empty(self) -> bool:
        return not self.from_inf and not self.edges

    def is_finite(self) -> bool:
        return not self.from_inf and len(self.edges) & 1 == 0

    def lower(self) -> int | None:
        """The least value of a set that is not empty; None for inf."""
        return None if self.from_inf else self.edges[0]

    def upper(self) -> int | None:
        return None if self.to_sup() else self.edges[-1] - 1

    def size(self) -> int:
        """Of a finite set."""
        edges = self.edges
        size = 0
        for index in range(0, len(edges), 2):
            size += edges[index + 1] - edges[index]
        return size

    def nth(self, rank: int) -> int:
        """The member of a finite set that has this many below it."""
        edges = self.edges
        index = 0
        while rank >= edges[index + 1] - edges[index]:
            rank -= edges[index + 1] - edges[index]
            index += 2
        return edges[index] + rank

    def ranges(self) -> list[tuple[int | None, int | None]]:
        """The maximal ranges, inclusive, with None for an infinite end."""
        ranges: list[tuple[int | None, int | None]] = []
        inside = self.from_inf
        start: int | None = None
        for edge in self.edges:
            if inside:
                ranges.append((start, edge - 1))
            start = edge
            inside = not inside
        if inside:
            ranges.append((start, None))
        return ranges

    def values(self) -> list[int]:
        """Of a finite set."""
        values: list[int] = []
        size = self.size()
        if size > MANY_VALUES:
            reserve(VALUE_BYTES * size)
            poll_limits(size)
        for index in range(0, len(self.edges), 2):
            values.extend(range(self.edges[index], self.edges[index + 1]))
        return values

    def rank(self, value: int) -> int:
        """How many edges are at or below the value."""
        edges = self.edges
        low = 0
        high = len(edges)
        while low < high:
            middle = (low + high) >> 1
            if edges[middle] <= value:
                low = middle + 1
            else:
                high = middle
        return low

    def contains(self, value: int) -> bool:
        return self.from_inf != (self.rank(value) & 1 == 1)

    def at_least(self, value: int) -> Domain:
        rank = self.rank(value)
        if self.from_inf == (rank & 1 == 1):
            return self if rank == 0 else Domain(False, self.edges[rank:])
        if not self.from_inf and self.edges[0] == value:
            return self
        return Domain(False, [value, *self.edges[rank:]])

    def at_most(self, value: int) -> Domain:
        rank = self.rank(value)
        edges = self.edges
        if self.from_inf == (rank & 1 == 1):
            return self if rank == len(edges) else Domain(self.from_inf, edges[:rank])
        if rank == len(edges) - 1 and edges[rank] == value + 1:
            return self
        return Domain(self.from_inf, [*edges[:rank], value + 1])

    def without(self, value: int) -> Domain:
        rank = self.rank(value)
        if self.from_inf == (rank & 1 == 1):
            return self
        edges = self.edges.copy()
        if rank < len(edges) and edges[rank] == value + 1:
            del edges[rank]
        else:
            edges.insert(rank, value + 1)
        if rank > 0 and edges[rank - 1] == value:
            del edges[rank - 1]
        else:
            edges.insert(rank, value)
        return Domain(self.from_inf, edges)

    def complement(self) -> Domain:
        return Domain(not self.from_inf, self.edges)

    def intersection(self, other: Domain) -> Domain:
        mine = self.edges
        theirs = other.edges
        in_mine = self.from_inf
        in_theirs = other.from_inf
        inside = in_mine and in_theirs
        edges: list[int] = []
        i = 0
        j = 0
        while (i < len(mine) or in_mine) and (j < len(theirs) or in_theirs):
            if i < len(mine) and (j == len(theirs) or mine[i] <= theirs[j]):
                edge = mine[i]
                i += 1
                in_mine = not in_mine
            elif j < len(theirs):
                edge = theirs[j]
            else:
                break
            if j < len(theirs) and theirs[j] == edge:
                j += 1
                in_theirs = not in_theirs
            if inside != (in_mine and in_theirs):
                inside = not inside
                edges.append(edge)
        return Domain(self.from_inf and other.from_inf, edges)

    def union(self, other: Domain) -> Domain:
        return self.complement().intersection(other.complement()).complement()

    def shifted(self, offset: int) -> Domain:
        return Domain(self.from_inf, [edge + offset for edge in self.edges]) if offset else self

    def negated(self) -> Domain:
        return Domain(self.to_sup(), [1 - edge for edge in reversed(self.edges)])

    def bits(self, low: int, high: int) -> int:
        """Its values in low..high as a bit set, with low at place 0."""
        edges = self.edges
        index = self.rank(low)
        inside = self.from_inf != (index & 1 == 1)
        start = low
        bits = 0
        while start <= high:
            end = min(edges[index], high + 1) if index < len(edges) else high + 1
            if inside:
                bits |= ones(end - start) << (start - low)
            start = end
            inside = not inside
            index += 1
        return bits


EMPTY: Final = Domain(False, [])
INTEGERS: Final = Domain(True, [])


def between(low: int | None, high: int | None) -> Domain:
    """low..high, with None for an infinite end."""
    if low is None:
        return INTEGERS if high is None else Domain(True, [high + 1])
    if high is None:
        return Domain(False, [low])
    return Domain(False, [low, high + 1]) if low <= high else EMPTY


def of_sorted(values: list[int]) -> Domain:
    """The set of values that come in order, perhaps with repeats."""
    edges: list[int] = []
    for value in values:
        if edges and edges[-1] >= value:
            edges[-1] = value + 1
        else:
            edges.append(value)
            edges.append(value + 1)
    return Domain(False, edges)


def of_values(values: list[int]) -> Domain:
    return of_sorted(sorted(values))


def of_bits(bits: int, origin: int) -> Domain:
    flips = bits ^ (bits << 1)
    edges: list[int] = []
    while flips != 0:
        edges.append(origin + lowest_bit(flips))
        flips &= flips - 1
    return Domain(False, edges)


def union_of(domains: list[Domain]) -> Domain:
    """Merged in pairs, so that many small sets take O(n log n)."""
    while len(domains) > 1:
        merged = [domains[i].union(domains[i + 1]) for i in range(0, len(domains) - 1, 2)]
        domains = merged + domains[2 * len(merged) :]
    return domains[0] if domains else EMPTY
