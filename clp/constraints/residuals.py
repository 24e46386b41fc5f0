"""Residual goals: the live constraints as goals that rebuild them when called."""

# Not compiled: a table of small functions that only run when constraints are shown or copied.

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

from clp.constraints.domains import domain_term
from clp.fd.binary import EQ, LE
from clp.fd.domain import Domain
from clp.fd.operations import UNARY
from clp.kernel.constraint import Constraint
from clp.terms.lists import make_list
from clp.terms.term import Term, Var, binary, struct, unary
from clp.terms.walk import term_variables

Phrasing = Callable[..., list[Term]]
_PHRASINGS: dict[str, Phrasing] = {}


def phrases(*kinds: str) -> Callable[[Phrasing], Phrasing]:
    """Register the goals for a kind of constraint, from its arguments with terms for variables."""

    def register(function: Phrasing) -> Phrasing:
        _PHRASINGS.update(dict.fromkeys(kinds, function))
        return function

    return register


def phrase(constraint: Constraint) -> list[Term]:
    """The goals for a constraint that has terms in place of its variables."""
    return _PHRASINGS[constraint.kind](*constraint.args)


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


@phrases("linear")
def _linear(*args: Any) -> list[Term]:
    goal = comparison(*args)
    return [goal] if term_variables(goal) else []


@phrases("reified_linear")
def _reified_linear(*args: Any) -> list[Term]:
    goal = _equivalent(comparison(*args[:-1]), args[-1])
    return [goal] if term_variables(goal) else []


@phrases("reified_in")
def _reified_in(x: Term, domain: Domain, truth: Term) -> list[Term]:
    return [_equivalent(binary("in", x, domain_term(domain)), truth)]


def _joined(name: str, terms: Sequence[Term]) -> Term:
    return reduce(lambda left, right: binary(name, left, right), terms)


def _literals(terms: list[Term], wanted: Sequence[int], negated: bool = False) -> list[Term]:
    pairs = zip(terms, wanted, strict=True)
    return [t if want != negated else unary("#\\", t) for t, want in pairs if isinstance(t, Var)]


@phrases("clause")
def _clause(terms: list[Term], wanted: Sequence[int]) -> list[Term]:
    live = [(term, want) for term, want in zip(terms, wanted, strict=True) if isinstance(term, Var)]
    premises = [term for term, want in live if not want]
    conclusions = [term for term, want in live if want]
    if premises and conclusions:
        return [binary("#==>", _joined("#/\\", premises), _joined("#\\/", conclusions))]
    return [_joined("#\\/", _literals(terms, wanted))]


@phrases("disjunction")
def _disjunction(terms: list[Term], wanted: Sequence[int], truth: Term, when: int) -> list[Term]:
    if when == 1:
        return [_equivalent(_joined("#\\/", _literals(terms, wanted)), truth)]
    return [_equivalent(_joined("#/\\", _literals(terms, wanted, negated=True)), truth)]


@phrases("parity")
def _parity(terms: list[Term], odd: int) -> list[Term]:
    odd ^= sum(term for term in terms if isinstance(term, int)) % 2
    *others, last = [term for term in terms if isinstance(term, Var)]
    return [binary("#\\" if odd else "#<==>", _joined("#\\", others), last)]


def _applied(operation: str, x: Term, y: Term) -> Term:
    return unary(operation, x) if operation in UNARY else binary(operation, x, y)


@phrases("function")
def _function(operation: str, x: Term, y: Term, z: Term) -> list[Term]:
    goal = binary("#=", _applied(operation, x, y), z)
    return [goal] if term_variables(goal) else []


@phrases("partial_function")
def _partial_function(operation: str, x: Term, y: Term, z: Term, defined: Term) -> list[Term]:
    value = _applied(operation, x, y)
    return [
        _equivalent(binary("#=", value, value), defined),
        binary("#==>", defined, binary("#=", value, z)),
        binary("#\\/", defined, binary("#=", z, 0)),
    ]


@phrases("absolute")
def _absolute(x: Term, z: Term) -> list[Term]:
    return [binary("#=", z, unary("abs", x))]


@phrases("extremum")
def _extremum(terms: list[Term], z: Term, upward: bool) -> list[Term]:
    return [binary("#=", z, _joined("max" if upward else "min", terms))]


def consistency_option(strength: str) -> Term:
    return make_list([unary("consistency", strength)])


@phrases("all_different")
def _all_different(terms: list[Term], strength: str) -> list[Term]:
    if strength == "bounds":
        return [binary("all_different", make_list(terms), consistency_option(strength))]
    return [unary("all_different" if strength == "value" else "all_distinct", make_list(terms))]


@phrases("lookup", "element")
def _element(index: Term, items: Sequence[Term], x: Term) -> list[Term]:
    return [struct("element", index, make_list(list(items)), x)]
