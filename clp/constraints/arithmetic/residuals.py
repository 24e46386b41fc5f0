"""The residual goals of comparisons, formulas and operations."""

# Not compiled: a table of small functions that only run when constraints are shown or copied.

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from clp.constraints.variables.domains import domain_term
from clp.constraints.variables.residuals import residual_goals
from clp.fd.arithmetic.boolean import Clause, Disjunction, Parity
from clp.fd.arithmetic.extremum import Absolute, Extremum
from clp.fd.arithmetic.functions import Function, PartialFunction
from clp.fd.arithmetic.operations import UNARY
from clp.fd.arithmetic.reified import ReifiedIn, ReifiedLinear
from clp.fd.arithmetic.relations import EQ, LE, Linear
from clp.terms.term import Term, Var, binary, unary
from clp.terms.walk import term_variables


def _sum(addends: list[tuple[int, Term]], constant: int) -> Term:
    terms = [term if scale == 1 else binary("*", scale, term) for scale, term in addends]
    if not terms:
        return constant
    total = reduce(lambda left, right: binary("+", left, right), terms)
    return binary("+" if constant > 0 else "-", total, abs(constant)) if constant else total


def comparison(scales: Sequence[int], terms: list[Term], relation: str, total: int) -> Term:
    """A linear comparison with positive coefficients on both sides."""
    collected: dict[Term, int] = {}
    for scale, term in zip(scales, terms, strict=True):
        if isinstance(term, int):
            total -= scale * term
        else:
            collected[term] = collected.get(term, 0) + scale
    left = [(scale, term) for term, scale in collected.items() if scale > 0]
    right = [(-scale, term) for term, scale in collected.items() if scale < 0]
    name = "#=<" if relation == LE else "#=" if relation == EQ else "#\\="
    if right and not left:
        return binary("#>=" if relation == LE else name, _sum(right, 0), -total)
    if right and total < 0:
        if relation == LE and total == -1:
            return binary("#<", _sum(left, 0), _sum(right, 0))
        return binary(name, _sum(left, -total), _sum(right, 0))
    return binary(name, _sum(left, 0), _sum(right, total))


def _equivalent(formula: Term, truth: Term) -> Term:
    if isinstance(truth, int):
        return formula if truth == 1 else unary("#\\", formula)
    return binary("#<==>", formula, truth)


@residual_goals(Linear)
def _linear(c: Linear[Term]) -> list[Term]:
    goal = comparison(c.scales, c.xs, c.relation, c.total)
    return [goal] if term_variables(goal) else []


@residual_goals(ReifiedLinear)
def _reified_linear(c: ReifiedLinear[Term]) -> list[Term]:
    goal = _equivalent(comparison(c.scales, c.xs, c.relation, c.total), c.truth)
    return [goal] if term_variables(goal) else []


@residual_goals(ReifiedIn)
def _reified_in(c: ReifiedIn[Term]) -> list[Term]:
    return [_equivalent(binary("in", c.x, domain_term(c.inside)), c.truth)]


def _joined(name: str, terms: Sequence[Term]) -> Term:
    return reduce(lambda left, right: binary(name, left, right), terms)


def _literals(terms: list[Term], wanted: Sequence[int], negated: bool = False) -> list[Term]:
    pairs = zip(terms, wanted, strict=True)
    return [t if want != negated else unary("#\\", t) for t, want in pairs if isinstance(t, Var)]


@residual_goals(Clause)
def _clause(c: Clause[Term]) -> list[Term]:
    live = [
        (term, want) for term, want in zip(c.xs, c.wanted, strict=True) if isinstance(term, Var)
    ]
    premises = [term for term, want in live if not want]
    conclusions = [term for term, want in live if want]
    if premises and conclusions:
        return [binary("#==>", _joined("#/\\", premises), _joined("#\\/", conclusions))]
    return [_joined("#\\/", _literals(c.xs, c.wanted))]


@residual_goals(Disjunction)
def _disjunction(c: Disjunction[Term]) -> list[Term]:
    if c.when == 1:
        return [_equivalent(_joined("#\\/", _literals(c.xs, c.wanted)), c.truth)]
    return [_equivalent(_joined("#/\\", _literals(c.xs, c.wanted, negated=True)), c.truth)]


@residual_goals(Parity)
def _parity(c: Parity[Term]) -> list[Term]:
    odd = (c.odd + sum(term for term in c.xs if isinstance(term, int))) % 2
    *others, last = [term for term in c.xs if isinstance(term, Var)]
    return [binary("#\\" if odd else "#<==>", _joined("#\\", others), last)]


def _applied(operation: str, x: Term, y: Term) -> Term:
    return unary(operation, x) if operation in UNARY else binary(operation, x, y)


@residual_goals(Function)
def _function(c: Function[Term]) -> list[Term]:
    goal = binary("#=", _applied(c.operation, c.x, c.y), c.z)
    return [goal] if term_variables(goal) else []


@residual_goals(PartialFunction)
def _partial_function(c: PartialFunction[Term]) -> list[Term]:
    value = _applied(c.operation, c.x, c.y)
    return [
        _equivalent(binary("#=", value, value), c.defined),
        binary("#==>", c.defined, binary("#=", value, c.z)),
        binary("#\\/", c.defined, binary("#=", c.z, 0)),
    ]


@residual_goals(Absolute)
def _absolute(c: Absolute[Term]) -> list[Term]:
    return [binary("#=", c.z, unary("abs", c.x))]


@residual_goals(Extremum)
def _extremum(c: Extremum[Term]) -> list[Term]:
    return [binary("#=", c.z, _joined("max" if c.upward else "min", c.xs))]
