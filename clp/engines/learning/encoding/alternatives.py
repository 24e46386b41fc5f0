"""Optional tasks of which exactly one is present, and what follows whichever that is.

Bounds alone do not see that such a task takes at least its shortest duration.
"""

# Not compiled: it runs once a search.

from __future__ import annotations

from collections.abc import Iterator

from clp.fd.arithmetic.boolean import Clause
from clp.fd.arithmetic.reified import ReifiedLinear
from clp.fd.arithmetic.relations import EQ, LE, Linear
from clp.fd.domain import Domain
from clp.fd.scheduling.cumulative import Cumulative
from clp.fd.scheduling.sequenced import Sequenced
from clp.kernel.constraint import Constraint, Ref

_Sum = tuple[tuple[Ref, int], ...]


class Alternatives:
    """`groups` holds presences that sum to 1, by the place of the constraint that says so."""

    def __init__(self, constraints: list[Constraint[Ref]], domains: list[Domain]) -> None:
        uses = [x for c in constraints if isinstance(c, Cumulative) for x in c.uses]
        uses += [x for c in constraints if isinstance(c, Sequenced) for x in c.presences]
        presences = {x for x in uses if domains[x].edges == [0, 2]}
        self.constraints = constraints
        self.groups = {
            place: c.xs
            for place, c in enumerate(constraints)
            if isinstance(c, Linear) and c.relation == EQ and c.total != 0
            if set(c.scales) == {c.total} and len(presences.intersection(c.xs)) == len(c.xs)
        }
        self._by_first = {group[0]: group for group in self.groups.values()}

    def tightened(self, c: Constraint[Ref]) -> Constraint[Ref]:
        """The same, with the least that a group adds to a sum taken out as a constant."""
        if not (self.groups and isinstance(c, Linear) and len(set(c.xs)) == len(c.xs)):
            return c
        scales, total = dict(zip(c.xs, c.scales, strict=True)), c.total
        for group in [self._by_first[x] for x in c.xs if x in self._by_first]:
            if len(group) < len(scales) and all(x in scales for x in group):
                own = [scales[x] for x in group]
                least = min(own) if c.relation == LE else min(own, key=abs)
                total -= least
                for x in group:
                    scales[x] -= least
        xs = [x for x in c.xs if scales[x] != 0]
        if len(xs) == len(c.xs) or not xs:
            return c
        return Linear([scales[x] for x in xs], xs, c.relation, total)

    def common_limits(self) -> Iterator[tuple[Linear[Ref], int]]:
        """The weakest limit on each sum that every member of a group implies a limit on, and the
        group's place."""
        limits = self._implied_limits() if self.groups else {}
        for place, group in self.groups.items():
            own = [limits.get(x, {}) for x in group]
            for terms in own[0]:
                if all(terms in each for each in own):
                    xs, scales = [x for x, _ in terms], [scale for _, scale in terms]
                    yield Linear(scales, xs, LE, max(each[terms] for each in own)), place

    def _implied_limits(self) -> dict[Ref, dict[_Sum, int]]:
        """For each 0..1 variable, the most that some sums can be if it is 1."""
        direct: dict[Ref, dict[_Sum, int]] = {}
        for c in self.constraints:
            if isinstance(c, ReifiedLinear) and c.relation in (LE, EQ):
                for sign in (1, -1) if c.relation == EQ else (1,):
                    terms = tuple(sorted(zip(c.xs, [sign * a for a in c.scales], strict=True)))
                    direct.setdefault(c.truth, {})[terms] = sign * c.total
        limits = {x: each.copy() for x, each in direct.items()}
        for cause, effect in self._implications():
            limits.setdefault(cause, {}).update(direct.get(effect, {}))
        return limits

    def _implications(self) -> Iterator[tuple[Ref, Ref]]:
        """Pairs of 0..1 variables of which the second is 1 if the first is."""
        for c in self.constraints:
            if isinstance(c, Clause) and sorted(c.wanted) == [0, 1]:
                yield c.xs[c.wanted.index(0)], c.xs[c.wanted.index(1)]
            elif isinstance(c, Linear) and sorted(c.scales) == [-1, 1]:
                if (c.relation, c.total) == (LE, 0):
                    yield c.xs[c.scales.index(1)], c.xs[c.scales.index(-1)]
