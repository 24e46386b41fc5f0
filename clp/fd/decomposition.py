"""Stating a constraint by simpler ones, for the engines that do not have its kind."""

from __future__ import annotations

from collections.abc import Sequence

from clp.fd.domain import Domain, between
from clp.kernel.constraint import Constraint, Ref, V


class Scope:
    """The model that a decomposition adds to. All its variables are bounded.

    Each variable that a method returns is determined by the arguments, so it adds no solutions.
    Relations are those of `SumPropagator`.
    """

    def domain(self, x: Ref) -> Domain:
        raise NotImplementedError

    def new(self, domain: Domain) -> Ref:
        """A variable that the caller must go on to determine."""
        raise NotImplementedError

    def add(self, constraint: Constraint[Ref]) -> None:
        raise NotImplementedError

    def linear(self, scales: Sequence[int], xs: list[Ref], relation: str, total: int) -> None:
        raise NotImplementedError

    def clause(self, true: Sequence[Ref], false: Sequence[Ref] = ()) -> None:
        """One of the first is 1, or one of the second is 0."""
        raise NotImplementedError

    def test(self, scales: Sequence[int], xs: list[Ref], relation: str, total: int) -> Ref:
        """1 if the linear comparison holds, or else 0."""
        raise NotImplementedError

    def any_of(self, true: Sequence[Ref], false: Sequence[Ref] = ()) -> Ref:
        """1 if the clause holds, or else 0."""
        raise NotImplementedError

    def all_of(self, true: Sequence[Ref], false: Sequence[Ref] = ()) -> Ref:
        """1 if the first are all 1 and the second all 0, or else 0."""
        raise NotImplementedError

    def product(self, x: Ref, y: Ref, reach: int) -> Ref:
        """x * y, which is thereby kept within -reach..reach."""
        raise NotImplementedError

    def magnitude(self, x: Ref) -> Ref:
        raise NotImplementedError

    def low(self, x: Ref) -> int:
        return self.domain(x).edges[0]

    def high(self, x: Ref) -> int:
        return self.domain(x).edges[-1] - 1

    def reach(self, x: Ref) -> int:
        return max(-self.low(x), self.high(x))

    def constant(self, value: int) -> Ref:
        return self.new(between(value, value))

    def equals(self, x: Ref, value: int) -> Ref:
        return self.test([1], [x], "=", value)

    def same(self, x: Ref, y: Ref) -> Ref:
        return self.test([1, -1], [x, y], "=", 0)

    def equate(self, x: Ref, y: Ref) -> None:
        self.linear([1, -1], [x, y], "=", 0)

    def within(self, x: Ref, domain: Domain) -> Ref:
        """1 if x is in the set, or else 0."""
        ranges: list[Ref] = []
        edges = domain.intersection(between(self.low(x), self.high(x))).edges
        for index in range(0, len(edges), 2):
            low, high = edges[index], edges[index + 1] - 1
            if low == high:
                ranges.append(self.equals(x, low))
            else:
                sides = [self.test([-1], [x], "=<", -low), self.test([1], [x], "=<", high)]
                ranges.append(self.all_of(sides))
        return self.any_of(ranges)

    def where(self, condition: Ref, x: Ref, otherwise: int, within: Domain | None = None) -> Ref:
        """x if the condition is 1, and x must then be within the set; or else `otherwise`."""
        values = self.domain(x) if within is None else self.domain(x).intersection(within)
        copy = self.new(values.union(between(otherwise, otherwise)))
        self.clause([self.same(copy, x)], [condition])
        self.clause([self.equals(copy, otherwise), condition])
        return copy


class Decomposable(Constraint[V]):
    """A kind that simpler kinds can state."""

    def decompose(self: Decomposable[Ref], scope: Scope) -> None:
        """Add constraints with the same solutions. OverflowError if they would be too many."""
        raise NotImplementedError
