"""How often a value occurs, and how many different values do."""

from __future__ import annotations

from typing import Final, final

from clp.fd.distinct import post_all_different
from clp.fd.domain import INTEGERS, Domain, between, of_values, union_of
from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint, checks, posts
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
from clp.kernel.variable import DOMAIN

CONVERSE: Final = {"=": "=", "\\=": "\\=", "<": ">", ">": "<", "=<": ">=", ">=": "=<"}
NEGATION: Final = {"=": "\\=", "\\=": "=", "<": ">=", ">": "=<", "=<": ">", ">=": "<"}

MAX_CANDIDATES: Final = 256
"""Up to this size, each candidate for the counted value is tried on its own."""


def related(relation: str, others: Domain) -> Domain:
    """The integers that stand in the relation to one of the others, which are not empty."""
    if relation == "=":
        return others
    low, high = others.lower(), others.upper()
    if relation == "\\=":
        return others.complement() if low is not None and low == high else INTEGERS
    if relation == "<" or relation == "=<":
        return INTEGERS if high is None else between(None, high - 1 if relation == "<" else high)
    return INTEGERS if low is None else between(low + 1 if relation == ">" else low, None)


@final
class Count(Propagator):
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

    def describe(self) -> list[Constraint]:
        return [Constraint("count", [self.value, self.variables, self.relation, self.limit])]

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


@posts("count")
def post_count(
    store: Store, value: IntVar, variables: list[IntVar], relation: str, limit: IntVar
) -> bool:
    """How many variables equal value stands in the relation, a key of CONVERSE, to limit."""
    return store.post(Count(value, variables, relation, limit))


@checks("count")
def count_holds(value: int, values: list[int], relation: str, limit: int) -> bool:
    return related(relation, between(limit, limit)).contains(values.count(value))


@final
class ValueCount(Propagator):
    """The variables take `count` different values. O(n^2) at worst.

    Pairwise disjoint domains, chosen greedily, bound it from below; the values taken, and the
    variables that can add one, from above. When a bound is tight the variables are pruned.
    """

    def __init__(self, count: IntVar, variables: list[IntVar]) -> None:
        super().__init__(count.store, COSTLY, 1 + len(variables))
        self.count = count
        self.variables = variables

    def subscribe(self) -> None:
        for variable in [self.count, *self.variables]:
            variable.watch(DOMAIN, self)

    def describe(self) -> list[Constraint]:
        return [Constraint("nvalue", [self.count, self.variables])]

    def propagate(self) -> Status:
        count, variables = self.count, self.variables
        if count.min == len(variables):
            return ENTAILED if post_all_different(self.store, variables, "domain") else FAILED
        taken = of_values([x.min for x in variables if x.is_fixed()])
        untaken = taken.complement()
        novel = [
            x
            for x in variables
            if not (x.is_fixed() or x.domain().intersection(untaken).is_empty())
        ]
        if not novel:
            return ENTAILED if count.fix(taken.size()) else FAILED
        most = taken.size() + len(novel)
        available = union_of([taken, *[x.domain() for x in novel]])
        if not count.at_most(min(most, available.size()) if available.is_finite() else most):
            return FAILED
        if count.min == most:
            for x in novel:
                if not x.restrict(untaken):
                    return FAILED
        bounded = [x for x in variables if x.is_bounded()]
        by_end = sorted([x for x in bounded if not x.is_fixed()], key=_upper_bound)
        if not self._separate(taken, novel if len(bounded) < len(variables) else by_end):
            return FAILED
        everything = sorted(bounded, key=_upper_bound)
        return NOT_AT_FIXPOINT if self._separate(union_of([]), everything) else FAILED

    def _separate(self, taken: Domain, candidates: list[IntVar]) -> bool:
        """Each domain that is disjoint from those before it needs one more value."""
        least = taken.size()
        covered = taken
        for x in candidates:
            self.store.stop.spend(1 + len(covered.edges) // 8)
            domain = x.domain()
            if domain.intersection(covered).is_empty():
                covered = covered.union(domain)
                least += 1
        if not self.count.at_least(least):
            return False
        if self.count.max == least:
            for x in self.variables:
                if not x.restrict(covered):
                    return False
        return True


def _upper_bound(x: IntVar) -> int:
    return x.max


@posts("nvalue")
def post_nvalue(store: Store, count: IntVar, variables: list[IntVar]) -> bool:
    """The variables take exactly count different values."""
    variables = list(dict.fromkeys(variables))
    if not count.within(min(1, len(variables)), len(variables)):
        return False
    return store.post(ValueCount(count, variables))


@checks("nvalue")
def nvalue_holds(count: int, values: list[int]) -> bool:
    return count == len(set(values))
