"""How a sum may stand to a total, and the constraint that says so."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Final, final

from clp.fd.domain import INTEGERS, Domain, between
from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint, V, W
from clp.kernel.store import Store

EQ: Final = "="


NE: Final = "\\="


LE: Final = "=<"


CONVERSE: Final = {"=": "=", "\\=": "\\=", "<": ">", ">": "<", "=<": ">=", ">=": "=<"}


NEGATION: Final = {"=": "\\=", "\\=": "=", "<": ">=", ">": "=<", "=<": ">", ">=": "<"}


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


def compare(value: int, relation: str, total: int) -> bool:
    return value <= total if relation == LE else (value == total) == (relation == EQ)


@final
class Linear(Constraint[V]):
    """sum(scales * xs) stands in the relation, EQ, NE or LE, to the total."""

    def __init__(self, scales: Sequence[int], xs: list[V], relation: str, total: int) -> None:
        self.scales = scales
        self.xs = xs
        self.relation = relation
        self.total = total

    def map(self, f: Callable[[V], W]) -> Linear[W]:
        return Linear(self.scales, [f(x) for x in self.xs], self.relation, self.total)

    def post(self: Linear[IntVar], store: Store) -> bool:
        # The propagators that this chooses among need the record, to describe themselves.
        from clp.fd.arithmetic.linear import post_linear

        return post_linear(store, self.scales, self.xs, self.relation, self.total)

    def holds(self: Linear[int]) -> bool:
        value = sum([self.scales[index] * x for index, x in enumerate(self.xs)])
        return compare(value, self.relation, self.total)
