"""Domains as terms, such as 1..3\\/5."""

from __future__ import annotations

from clp.fd.domain import Domain, between, of_values, union_of
from clp.kernel.stop import poll_limits
from clp.terms.errors import Thrown, domain_error, instantiation_error
from clp.terms.term import Struct, Term, Var, binary, deref, is_atom
from clp.terms.walk import is_cyclic


def read_domain(term: Term) -> Domain:
    term = deref(term)
    if isinstance(term, Struct) and term.has("..", 2):
        return _range(term, term)
    if is_cyclic(term):
        raise _not_a_domain(term)
    parts: list[Domain] = []
    pending = [term]
    while pending:
        part = deref(pending.pop())
        poll_limits(4)
        if isinstance(part, int):
            parts.append(between(part, part))
        elif isinstance(part, Struct) and part.has("{}", 1):
            parts.append(_set(part.first, term))
        elif isinstance(part, Struct) and part.has("\\/", 2):
            pending.append(part.second)
            pending.append(part.first)
        elif isinstance(part, Struct) and part.has("..", 2):
            parts.append(_range(part, term))
        else:
            raise instantiation_error() if isinstance(part, Var) else _not_a_domain(term)
    return union_of(parts)


def _set(members: Term, whole: Term) -> Domain:
    """The integers of SICStus's {A, B, ...}."""
    values: list[int] = []
    while True:
        member = members = deref(members)
        if isinstance(members, Struct) and members.has(",", 2):
            member = deref(members.first)
        if not isinstance(member, int):
            raise instantiation_error() if isinstance(member, Var) else _not_a_domain(whole)
        values.append(member)
        if not isinstance(members, Struct):
            return of_values(values)
        members = members.second


def _range(part: Struct, whole: Term) -> Domain:
    return between(_bound(part.first, "inf", whole), _bound(part.second, "sup", whole))


def _bound(term: Term, infinite: str, whole: Term) -> int | None:
    term = deref(term)
    if isinstance(term, int):
        return term
    if is_atom(term, infinite):
        return None
    raise instantiation_error() if isinstance(term, Var) else _not_a_domain(whole)


def _not_a_domain(term: Term) -> Thrown:
    advice = "a domain is an integer, Low..High with integers, inf or sup, or Domain \\/ Domain"
    return domain_error("clpfd_domain", term, advice)


def domain_term(domain: Domain) -> Term:
    """A lone value is written as a range only if it is the whole domain."""
    ranges = domain.ranges()
    whole: Term | None = None
    for low, high in ranges:
        part: Term = binary("..", "inf" if low is None else low, "sup" if high is None else high)
        if low is not None and low == high and len(ranges) > 1:
            part = low
        whole = part if whole is None else binary("\\/", whole, part)
    return binary("..", 1, 0) if whole is None else whole
