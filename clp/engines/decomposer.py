"""Applying the decompositions of the kinds that an engine lacks."""

from __future__ import annotations

from collections.abc import Sequence

from clp.fd.arithmetic.boolean import Clause, Disjunction
from clp.fd.arithmetic.extremum import Absolute
from clp.fd.arithmetic.functions import Function
from clp.fd.arithmetic.reified import ReifiedLinear
from clp.fd.arithmetic.relations import Linear, related
from clp.fd.decomposition import Decomposable, Scope
from clp.fd.domain import Domain, between
from clp.kernel.constraint import Constraint, Ref
from clp.kernel.stop import Stop


class Decomposer(Scope):
    """Its new variables are added to `domains`. Equal tests share one variable."""

    def __init__(self, domains: list[Domain], stop: Stop) -> None:
        self.domains = domains
        self.stop = stop
        self._parts: list[Constraint[Ref]] = []
        self._constants: dict[int, Ref] = {}
        self._tests: dict[object, Ref] = {}

    def parts(self, constraint: Decomposable[Ref]) -> list[Constraint[Ref]]:
        """They may rest on the parts of earlier calls, so all of those must be kept too."""
        self._parts = []
        constraint.decompose(self)
        return self._parts

    def domain(self, x: Ref) -> Domain:
        return self.domains[x]

    def new(self, domain: Domain) -> Ref:
        self.domains.append(domain)
        return Ref(len(self.domains) - 1)

    def constant(self, value: int) -> Ref:
        if value not in self._constants:
            self._constants[value] = self.new(between(value, value))
        return self._constants[value]

    def add(self, constraint: Constraint[Ref]) -> None:
        self.stop.spend(10)
        self._parts.append(constraint)

    def linear(self, scales: Sequence[int], xs: list[Ref], relation: str, total: int) -> None:
        self.add(Linear(scales, xs, relation, total))

    def _is(self, x: Ref, value: int) -> bool:
        return self.low(x) == value == self.high(x)

    def _open(
        self, true: Sequence[Ref], false: Sequence[Ref]
    ) -> tuple[list[Ref], list[int]] | None:
        """The undecided literals of a clause. None if it is satisfied."""
        if any(self._is(x, 1) for x in true) or any(self._is(x, 0) for x in false):
            return None
        ones = [x for x in true if not self._is(x, 0)]
        zeros = [x for x in false if not self._is(x, 1)]
        return ones + zeros, [1] * len(ones) + [0] * len(zeros)

    def clause(self, true: Sequence[Ref], false: Sequence[Ref] = ()) -> None:
        literals = self._open(true, false)
        if literals is not None:
            self.add(Clause(literals[0], literals[1]))

    def _disjunction(self, true: Sequence[Ref], false: Sequence[Ref], when: int) -> Ref:
        literals = self._open(true, false)
        if literals is None:
            return self.constant(when)
        xs, wanted = literals
        if not xs:
            return self.constant(1 - when)
        if wanted == [when]:
            return xs[0]
        truth = self.new(between(0, 1))
        self.add(Disjunction(xs, wanted, truth, when))
        return truth

    def any_of(self, true: Sequence[Ref], false: Sequence[Ref] = ()) -> Ref:
        return self._disjunction(true, false, 1)

    def all_of(self, true: Sequence[Ref], false: Sequence[Ref] = ()) -> Ref:
        return self._disjunction(false, true, 0)

    def test(self, scales: Sequence[int], xs: list[Ref], relation: str, total: int) -> Ref:
        kept: list[int] = []
        unfixed: list[Ref] = []
        for index, x in enumerate(xs):
            if self.low(x) == self.high(x):
                total -= scales[index] * self.low(x)
            else:
                kept.append(scales[index])
                unfixed.append(x)
        key = (relation, total, *kept, *unfixed)
        if key not in self._tests:
            self._tests[key] = self._new_test(kept, unfixed, relation, total)
        return self._tests[key]

    def _new_test(self, scales: list[int], xs: list[Ref], relation: str, total: int) -> Ref:
        if scales == [1]:
            sums = self.domain(xs[0])
        else:
            ends = [(a * self.low(xs[i]), a * self.high(xs[i])) for i, a in enumerate(scales)]
            sums = between(sum([min(end) for end in ends]), sum([max(end) for end in ends]))
        passing = sums.intersection(related(relation, between(total, total)))
        if passing.is_empty() or passing.equals(sums):
            return self.constant(0 if passing.is_empty() else 1)
        truth = self.new(between(0, 1))
        self.add(ReifiedLinear(scales, xs, relation, total, truth))
        return truth

    def product(self, x: Ref, y: Ref, reach: int) -> Ref:
        is_natural = x == y or (self.low(x) >= 0 and self.low(y) >= 0)
        reach = min(reach, self.reach(x) * self.reach(y))
        z = self.new(between(0 if is_natural else -reach, reach))
        if self.low(y) == self.high(y):
            self.linear([self.low(y), -1], [x, z], "=", 0)
        else:
            self.add(Function("*", x, y, z))
        return z

    def magnitude(self, x: Ref) -> Ref:
        if self.low(x) >= 0:
            return x
        z = self.new(between(0, self.reach(x)))
        self.add(Absolute(x, z))
        return z
