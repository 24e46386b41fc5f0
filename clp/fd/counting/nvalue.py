"""How many different values some variables take.

The lower bound is that of Bessiere, Hebrard, Hnich, Kiziltan and Walsh, "Filtering algorithms for
the NValue constraint" (2006). Our upper bound counts variables and values, with no matching.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import final

from clp.fd.arithmetic.relations import EQ
from clp.fd.counting.all_different import post_all_different
from clp.fd.decomposition import Decomposable, Scope
from clp.fd.domain import Domain, of_values, union_of
from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint, Ref, V, W
from clp.kernel.store import (
    COSTLY,
    ENTAILED,
    FAILED,
    NOT_AT_FIXPOINT,
    Propagator,
    Status,
    Store,
)
from clp.kernel.variable import DOMAIN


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

    def describe(self) -> list[Constraint[IntVar]]:
        return [NValue(self.count, self.variables)]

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


def post_nvalue(store: Store, count: IntVar, variables: list[IntVar]) -> bool:
    variables = list(dict.fromkeys(variables))
    if not count.within(min(1, len(variables)), len(variables)):
        return False
    return store.post(ValueCount(count, variables))


@final
class NValue(Decomposable[V]):
    """The variables take exactly count different values."""

    def __init__(self, count: V, xs: list[V]) -> None:
        self.count = count
        self.xs = xs

    def map(self, f: Callable[[V], W]) -> NValue[W]:
        return NValue(f(self.count), [f(x) for x in self.xs])

    def post(self: NValue[IntVar], store: Store) -> bool:
        return post_nvalue(store, self.count, self.xs)

    def holds(self: NValue[int]) -> bool:
        return self.count == len(set(self.xs))

    def decompose(self: NValue[Ref], scope: Scope) -> None:
        xs = self.xs
        values = union_of([scope.domain(x) for x in xs])
        if values.size() <= 2 * len(xs):
            used = [scope.any_of([scope.equals(x, value) for x in xs]) for value in values.values()]
        else:  # each value counts where it first occurs
            used = [
                scope.all_of([], [scope.same(y, x) for y in xs[:at]]) for at, x in enumerate(xs)
            ]
        scope.linear([*[1] * len(used), -1], [*used, self.count], EQ, 0)
