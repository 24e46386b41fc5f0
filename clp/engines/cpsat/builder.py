"""A CP-SAT model under construction, and the small pieces that translations are made of."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from clp.engines.backend import require
from clp.engines.decomposer import Decomposer
from clp.engines.model import Model, UnsupportedError
from clp.fd.decomposition import Decomposable
from clp.fd.domain import Domain, between
from clp.kernel.constraint import Constraint, Ref
from clp.kernel.stop import Stop

MAX_VALUE = 2**62 - 2
"""CP-SAT computes in 64 bits, and wants variables within half of that range."""

Kind = TypeVar("Kind", bound=Constraint[Any])
Translation = Callable[["Builder", Kind], None]
Condition = Callable[["Builder", Kind], bool]

TRANSLATIONS: dict[type, tuple[Translation[Any], Condition[Any] | None]] = {}


def translates(
    kind: type[Kind], only_if: Condition[Kind] | None = None
) -> Callable[[Translation[Kind]], Translation[Kind]]:
    """Register how to state a record over CP-SAT's variables. What has none is decomposed."""

    def register(function: Translation[Kind]) -> Translation[Kind]:
        TRANSLATIONS[kind] = (function, only_if)
        return function

    return register


def in_range(*values: int) -> None:
    if any(abs(value) > MAX_VALUE for value in values):
        raise OverflowError


class Builder:
    """Every variable that it adds is determined by those of the model, where that is cheap."""

    def __init__(self, model: Model, stop: Stop) -> None:
        self.api = require("ortools.sat.python.cp_model", "ortools")
        self.model = model
        self.stop = stop
        domains: list[Any] = model.domains.copy()  # `variable` refuses those of reals
        self.decomposer = Decomposer(domains, stop)
        self.sat = self.api.CpModel()
        self._variables: dict[int, Any] = {}
        self._domains: dict[int, Domain] = {}
        self._equalities: dict[tuple[int, int], Any] = {}

    def state(self, constraint: Constraint[Ref]) -> None:
        """OverflowError if its numbers are too large."""
        translated = constraint.map(self.variable)
        translate, condition = TRANSLATIONS.get(type(constraint), (None, None))
        if translate is not None and (condition is None or condition(self, translated)):
            translate(self, translated)
        elif isinstance(constraint, Decomposable):
            for part in self.decomposer.parts(constraint):
                self.state(part)
        else:
            raise UnsupportedError("engine(cpsat) cannot take this constraint", constraint)

    def variable(self, ref: Ref) -> Any:
        if ref not in self._variables:
            domain = self.decomposer.domains[ref]
            if not isinstance(domain, Domain):
                raise UnsupportedError("engine(cpsat) takes no real variables", ref)
            if not domain.is_finite():
                raise UnsupportedError("engine(cpsat) needs finite bounds on every variable", ref)
            is_ours = ref < len(self.model.domains)
            if is_ours and max(-domain.edges[0], domain.edges[-1] - 1) > MAX_VALUE:
                raise UnsupportedError("its values are beyond the 64-bit range of CP-SAT", ref)
            self._variables[ref] = self.new_in(domain)
        return self._variables[ref]

    def too_large(self) -> UnsupportedError:
        """The refusal of a model whose parts each fit. It names the largest variable."""
        sizes = {
            index: (self.low(x) < self.high(x), self.reach(x))
            for index, x in self._variables.items()
            if index < len(self.model.domains)
        }
        return UnsupportedError(
            "with values so large, the model as a whole is beyond the 64-bit range of CP-SAT",
            Ref(max(sizes, key=sizes.__getitem__)) if sizes else None,
        )

    def set_of(self, domain: Domain) -> Any:
        low, high = self.api.INT_MIN, self.api.INT_MAX
        ranges = domain.intersection(between(low + 1, high - 1)).ranges()
        return self.api.Domain.from_intervals(
            [[low if a == low + 1 else a, high if b == high - 1 else b] for a, b in ranges]
        )

    def new_in(self, domain: Domain) -> Any:
        in_range(domain.edges[0], domain.edges[-1] - 1)
        self.stop.spend(50)
        variable = self.sat.new_int_var_from_domain(self.set_of(domain), "")
        self._domains[variable.index] = domain
        return variable

    def new(self, low: int, high: int) -> Any:
        return self.new_in(between(low, high))

    def domain(self, x: Any) -> Domain:
        return self._domains[x.index]

    def low(self, x: Any) -> int:
        return self.domain(x).edges[0]

    def high(self, x: Any) -> int:
        return self.domain(x).edges[-1] - 1

    def reach(self, x: Any) -> int:
        return max(-self.low(x), self.high(x))

    def add(self, relation: Any, *conditions: Any) -> None:
        """Post a linear relation, to hold where all the conditions do."""
        constraint = self.sat.add(relation)
        if conditions:
            constraint.only_enforce_if(list(conditions))

    def reify(self, expression: Any, domain: Domain, truth: Any = None) -> Any:
        """The literal, new if none is given, that says that a linear expression is in a set."""
        truth = self.new(0, 1) if truth is None else truth
        for values, literal in ((domain, truth), (domain.complement(), ~truth)):
            self.sat.add_linear_expression_in_domain(
                expression, self.set_of(values)
            ).only_enforce_if(literal)
        return truth

    def equals(self, x: Any, value: int) -> Any:
        if (x.index, value) not in self._equalities:
            self._equalities[x.index, value] = self.reify(x, between(value, value))
        return self._equalities[x.index, value]

    def at_most(self, left: Any, right: Any) -> Any:
        return self.reify(left - right, between(None, 0))

    def any_of(self, literals: Iterable[Any], truth: Any = None) -> Any:
        literals = list(literals)
        truth = self.new(0, 1) if truth is None else truth
        self.sat.add_bool_or([*literals, ~truth])
        for literal in literals:
            self.sat.add_implication(literal, truth)
        return truth

    def where(self, condition: Any, x: Any, otherwise: int, within: Domain | None = None) -> Any:
        """A variable that is x, and within a set, if the condition holds."""
        values = self.domain(x) if within is None else self.domain(x).intersection(within)
        copy = self.new_in(values.union(between(otherwise, otherwise)))
        self.add(copy == x, condition)
        self.add(copy == otherwise, ~condition)
        return copy

    def total(self, terms: Iterable[Any], scales: Iterable[int] | None = None) -> Any:
        terms = list(terms)
        scales = [1] * len(terms) if scales is None else list(scales)
        in_range(*scales)
        return self.api.LinearExpr.weighted_sum([*terms, self.new(0, 0)], [*scales, 1])

    def interval(self, start: Any, length: Any, presence: Any = None) -> Any:
        if self.low(length) == self.high(length):
            size = self.low(length)
            if presence is not None:
                return self.sat.new_optional_fixed_size_interval_var(start, size, presence, "")
            return self.sat.new_fixed_size_interval_var(start, size, "")
        end = self.new(self.low(start) + self.low(length), self.high(start) + self.high(length))
        self.add(start + length == end)
        if presence is not None:
            return self.sat.new_optional_interval_var(start, length, end, presence, "")
        return self.sat.new_interval_var(start, length, end, "")

    def table(self, xs: list[Any], rows: Iterable[tuple[int, ...]]) -> None:
        rows = self.fitting(xs, rows)
        if rows:
            self.sat.add_allowed_assignments(xs, rows)
        else:
            self.sat.add_bool_or([])

    def fitting(self, xs: list[Any], rows: Iterable[tuple[int, ...]]) -> list[tuple[int, ...]]:
        domains = [self.domain(x) for x in xs]
        return [row for row in rows if all(map(Domain.contains, domains, row))]
