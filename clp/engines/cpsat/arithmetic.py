"""Arithmetic and connectives for CP-SAT, whose own division and modulo round toward zero."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from clp.engines.cpsat.builder import Builder, in_range, translates
from clp.fd.arithmetic.boolean import Clause, Disjunction, Parity
from clp.fd.arithmetic.extremum import Absolute, Extremum
from clp.fd.arithmetic.functions import Function
from clp.fd.arithmetic.reified import ReifiedIn, ReifiedLinear
from clp.fd.arithmetic.relations import EQ, LE, Linear
from clp.fd.domain import Domain, between


def _allowed(relation: str, total: int) -> Domain:
    in_range(total)
    if relation == LE:
        return between(None, total)
    return between(total, total) if relation == EQ else between(total, total).complement()


@translates(Linear)
def _linear(b: Builder, c: Linear[Any]) -> None:
    b.sat.add_linear_expression_in_domain(
        b.total(c.xs, c.scales), b.set_of(_allowed(c.relation, c.total))
    )


@translates(ReifiedLinear)
def _reified_linear(b: Builder, c: ReifiedLinear[Any]) -> None:
    b.reify(b.total(c.xs, c.scales), _allowed(c.relation, c.total), c.truth)


@translates(ReifiedIn)
def _reified_in(b: Builder, c: ReifiedIn[Any]) -> None:
    b.reify(c.x, c.inside.intersection(b.domain(c.x)), c.truth)


def literals(xs: list[Any], wanted: Sequence[int]) -> list[Any]:
    return [x if value else ~x for x, value in zip(xs, wanted, strict=True)]


@translates(Clause)
def _clause(b: Builder, c: Clause[Any]) -> None:
    b.sat.add_bool_or(literals(c.xs, c.wanted))


@translates(Disjunction)
def _disjunction(b: Builder, c: Disjunction[Any]) -> None:
    b.any_of(literals(c.xs, c.wanted), c.truth if c.when else ~c.truth)


@translates(Parity)
def _parity(b: Builder, c: Parity[Any]) -> None:
    b.sat.add_bool_xor(c.xs if c.odd else [*c.xs, b.new(1, 1)])


@translates(Absolute)
def _absolute(b: Builder, c: Absolute[Any]) -> None:
    b.sat.add_abs_equality(c.z, c.x)


@translates(Extremum)
def _extremum(b: Builder, c: Extremum[Any]) -> None:
    (b.sat.add_max_equality if c.upward else b.sat.add_min_equality)(c.z, c.xs)


def _has_function(b: Builder, c: Function[Any]) -> bool:
    """A product, or a division where rounding toward zero is what it asks for."""
    if c.operation not in ("//", "rem", "div", "mod"):
        return c.operation == "*"
    return b.low(c.y) > 0 and (b.low(c.x) >= 0 or c.operation in ("//", "rem"))


@translates(Function, only_if=_has_function)
def _function(b: Builder, c: Function[Any]) -> None:
    if c.operation == "*":
        b.sat.add_multiplication_equality(c.z, [c.x, c.y])
        return
    quotient, rest = b.new(-b.reach(c.x), b.reach(c.x)), b.new(-b.reach(c.y), b.reach(c.y))
    b.sat.add_division_equality(quotient, c.x, c.y)
    b.sat.add_modulo_equality(rest, c.x, c.y)
    b.add(c.z == (rest if c.operation in ("mod", "rem") else quotient))
