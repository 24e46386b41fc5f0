"""How often a value occurs."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from clp.fd.arithmetic.relations import CONVERSE, EQ, LE, NE, NEGATION, related
from clp.fd.decomposition import Decomposable, Scope
from clp.fd.domain import Domain, between, union_of
from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint, Ref, V, W
from clp.kernel.store import (
    ENTAILED,
    FAILED,
    LINEAR,
    NOT_AT_FIXPOINT,
    Propagator,
    Status,
    Store,
)
from clp.kernel.variable import DOMAIN

MAX_CANDIDATES: Final = 256
"""Up to this size, each candidate for the counted value is tried on its own."""


@final
class CountPropagator(Propagator):
    """The number of variables equal to `value` stands in the relation to `limit`.

    Once the value is fixed: domain consistent, O(n). Before: O(n) for each of its candidates.
    """

    def __init__(
        self, value: IntVar, variables: list[IntVar], relation: str, limit: IntVar
    ) -> None:
        super().__init__(value.store, LINEAR, 1 + len(variables) // 4)
        self.value = value
        self.variables = variables
        self.relation = relation
        self.limit = limit

    def subscribe(self) -> None:
        for variable in [self.value, self.limit, *self.variables]:
            variable.watch(DOMAIN, self)

    def describe(self) -> list[Constraint[IntVar]]:
        return [Count(self.value, self.variables, self.relation, self.limit)]

    def propagate(self) -> Status:
        value, limit = self.value, self.limit
        allowed = related(self.relation, limit.domain())
        is_known = value.is_fixed()
        counts = self._counts_of(value.min) if is_known else self._narrow_value(allowed)
        feasible = counts.intersection(allowed)
        if feasible.is_empty() or not limit.restrict(related(CONVERSE[self.relation], feasible)):
            return FAILED
        if counts.intersection(related(NEGATION[self.relation], limit.domain())).is_empty():
            return ENTAILED
        if is_known and feasible.edges[-1] == counts.edges[0] + 1:
            for x in self.variables:
                if not x.is_fixed() and not x.remove(value.min):
                    return FAILED
        elif is_known and feasible.edges[0] == counts.edges[-1] - 1:
            for x in self.variables:
                if x.contains(value.min) and not x.fix(value.min):
                    return FAILED
        return NOT_AT_FIXPOINT

    def _counts_of(self, candidate: int) -> Domain:
        sure = 0
        possible = 0
        for x in self.variables:
            if x.contains(candidate):
                possible += 1
                if x.is_fixed() or x is self.value:
                    sure += 1
        return between(sure, possible)

    def _narrow_value(self, allowed: Domain) -> Domain:
        """Drop the candidates that cannot occur an allowed number of times. Gives the counts
        that the rest can have, which are none on failure."""
        value = self.value
        if not allowed.contains(0):
            if not value.restrict(union_of([x.domain() for x in self.variables])):
                return union_of([])
        if not value.is_bounded() or value.size() > MAX_CANDIDATES:
            return between(0, len([x for x in self.variables if x.meets(value, 0)]))
        kept: list[Domain] = []
        for candidate in value.values():
            self.store.stop.spend(self.work)
            counts = self._counts_of(candidate)
            if not counts.intersection(allowed).is_empty():
                kept.append(counts)
            elif not value.remove(candidate):
                break  # it was the last, so none was kept
        return union_of(kept)


def post_count(
    store: Store, value: IntVar, variables: list[IntVar], relation: str, limit: IntVar
) -> bool:
    return store.post(CountPropagator(value, variables, relation, limit))


@final
class Count(Decomposable[V]):
    """How many of xs equal the value stands in the relation, a key of CONVERSE, to the limit."""

    def __init__(self, value: V, xs: list[V], relation: str, limit: V) -> None:
        self.value = value
        self.xs = xs
        self.relation = relation
        self.limit = limit

    def map(self, f: Callable[[V], W]) -> Count[W]:
        return Count(f(self.value), [f(x) for x in self.xs], self.relation, f(self.limit))

    def post(self: Count[IntVar], store: Store) -> bool:
        return post_count(store, self.value, self.xs, self.relation, self.limit)

    def holds(self: Count[int]) -> bool:
        allowed = related(self.relation, between(self.limit, self.limit))
        return allowed.contains(self.xs.count(self.value))

    def decompose(self: Count[Ref], scope: Scope) -> None:
        matches = [scope.same(x, self.value) for x in self.xs]
        sign = -1 if self.relation in (">", ">=") else 1
        relation = self.relation if self.relation in (EQ, NE) else LE
        total = -1 if self.relation in ("<", ">") else 0
        scope.linear([*[sign] * len(matches), -sign], [*matches, self.limit], relation, total)
