"""Sets of integers as terms.

A set is the ascending list of its maximal ranges, each as [Min|Max], so equal sets are identical.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from clp.constraints.variables.domains import domain_term, read_domain
from clp.constraints.variables.links import constrain
from clp.constraints.variables.reflection import domain_of
from clp.fd.domain import EMPTY, Domain, between, of_values, union_of
from clp.machine.core import Machine, Step
from clp.machine.natives import builtin, control
from clp.machine.solutions import each
from clp.terms.errors import instantiation_error, mistyped
from clp.terms.expect import expect_integer
from clp.terms.lists import list_items, make_list, skip_list
from clp.terms.term import CONS, NIL, Struct, Term, Var, deref, is_atom

BYTES_PER_ITEM: Final = 120


def _parsed(term: Term) -> Domain | None:
    """The set that a term stands for, if it is one."""
    ranges: list[Term] = []
    if skip_list(term, ranges)[1] != NIL:
        return None
    from_inf = False
    edges: list[int] = []
    for index, item in enumerate(ranges):
        pair = deref(item)
        if not (isinstance(pair, Struct) and pair.has(CONS, 2)):
            return None
        low = deref(pair.first)
        high = deref(pair.second)
        if index == 0 and is_atom(low, "inf"):
            from_inf = True
        elif isinstance(low, int) and (not edges or edges[-1] < low):
            edges.append(low)
        else:
            return None
        if isinstance(high, int) and (not edges or edges[-1] <= high):
            edges.append(high + 1)
        elif not (index == len(ranges) - 1 and is_atom(high, "sup")):
            return None
    return Domain(from_inf, edges)


def read_set(term: Term) -> Domain:
    domain = _parsed(term)
    if domain is None:
        raise mistyped("fdset", deref(term), "make a set with list_to_fdset/2 or range_to_fdset/2")
    return domain


def set_term(domain: Domain) -> Term:
    ranges = domain.ranges()
    return make_list([make_list([_end(low, "inf")], _end(high, "sup")) for low, high in ranges])


def _end(bound: int | None, infinite: str) -> Term:
    return infinite if bound is None else bound


def _interval(low: Term, high: Term) -> Domain:
    """The integers between two dereferenced bounds, each an integer, inf or sup."""
    for bound in (low, high):
        if not (isinstance(bound, int) or is_atom(bound, "inf") or is_atom(bound, "sup")):
            raise mistyped("integer", bound, "a bound is an integer, inf or sup")
    if is_atom(low, "sup") or is_atom(high, "inf"):
        return EMPTY
    return between(low if isinstance(low, int) else None, high if isinstance(high, int) else None)


def _difference(a: Term, b: Term) -> Domain:
    return read_set(a).intersection(read_set(b).complement())


@builtin("in_set/2", safe=True)
def in_set(m: Machine, x: Term, fdset: Term) -> bool:
    """?X in_set +Set: X is an integer of the FD set Set."""
    return constrain(m, x, read_set(fdset)) and m.store.propagate()


@builtin("fd_set/2", safe=True)
def fd_set(m: Machine, x: Term, fdset: Term) -> bool:
    """fd_set(?X, -Set): Set is the present domain of X, as an FD set."""
    return m.unify(fdset, set_term(domain_of(x)))


@builtin("is_fdset/1", safe=True)
def is_fdset(m: Machine, term: Term) -> bool:
    """is_fdset(@Term): Term is an FD set."""
    return _parsed(term) is not None


@builtin("empty_fdset/1", safe=True)
def empty_fdset(m: Machine, fdset: Term) -> bool:
    """empty_fdset(?Set): Set is the FD set with no elements."""
    return m.unify(fdset, NIL)


@builtin("fdset_parts/4", safe=True)
def fdset_parts(m: Machine, fdset: Term, low: Term, high: Term, rest: Term) -> bool:
    """fdset_parts(?Set, ?Min, ?Max, ?Rest): Min..Max is the first range of Set, before Rest."""
    if isinstance(fdset, Var):
        if _interval(low, high).is_empty():
            return False
        read_set(rest)
        whole = make_list([make_list([low], high)], rest)
        return _parsed(whole) is not None and m.unify(fdset, whole)
    read_set(fdset)
    return m.unify(fdset, make_list([make_list([low], high)], rest))


@builtin("empty_interval/2", safe=True)
def empty_interval(m: Machine, low: Term, high: Term) -> bool:
    """empty_interval(+Min, +Max): There is no integer in Min..Max."""
    return _interval(low, high).is_empty()


@builtin("fdset_interval/3", safe=True)
def fdset_interval(m: Machine, fdset: Term, low: Term, high: Term) -> bool:
    """fdset_interval(?Set, ?Min, ?Max): Set is the range Min..Max, which is not empty."""
    return fdset_parts(m, fdset, low, high, NIL)


@builtin("fdset_singleton/2", safe=True)
def fdset_singleton(m: Machine, fdset: Term, element: Term) -> bool:
    """fdset_singleton(?Set, ?Element): Element is the only element of Set."""
    return fdset_parts(m, fdset, element, element, NIL)


@builtin("fdset_min/2", safe=True)
def fdset_min(m: Machine, fdset: Term, least: Term) -> bool:
    """fdset_min(+Set, -Min): Min is the least element of Set, or inf. Fails if Set is empty."""
    domain = read_set(fdset)
    return not domain.is_empty() and m.unify(least, _end(domain.lower(), "inf"))


@builtin("fdset_max/2", safe=True)
def fdset_max(m: Machine, fdset: Term, greatest: Term) -> bool:
    """fdset_max(+Set, -Max): Max is the greatest element of Set, or sup. Fails if Set is empty."""
    domain = read_set(fdset)
    return not domain.is_empty() and m.unify(greatest, _end(domain.upper(), "sup"))


@builtin("fdset_size/2", safe=True)
def fdset_size(m: Machine, fdset: Term, size: Term) -> bool:
    """fdset_size(+Set, -Size): Size is the number of elements of Set, or sup."""
    domain = read_set(fdset)
    return m.unify(size, domain.size() if domain.is_finite() else "sup")


@builtin("list_to_fdset/2", safe=True)
def list_to_fdset(m: Machine, items: Term, fdset: Term) -> bool:
    """list_to_fdset(+Integers, -Set): Set has the elements of a list, which may be in any order."""
    values = [expect_integer(item) for item in list_items(items)]
    return m.unify(fdset, set_term(of_values(values)))


@builtin("fdset_to_list/2", safe=True)
def fdset_to_list(m: Machine, fdset: Term, items: Term) -> bool:
    """fdset_to_list(+Set, -Integers): The elements of Set, ascending. Fails if Set is infinite."""
    domain = read_set(fdset)
    if not domain.is_finite():
        return False
    m.limits.memory.reserve(BYTES_PER_ITEM * domain.size())
    values: list[Term] = []
    for value in _elements(domain):
        m.stop.spend(1)
        values.append(value)
    return m.unify(items, make_list(values))


@builtin("range_to_fdset/2", safe=True)
def range_to_fdset(m: Machine, domain: Term, fdset: Term) -> bool:
    """range_to_fdset(+Domain, -Set): Set has the elements of Domain, as in/2 takes it."""
    return m.unify(fdset, set_term(read_domain(m, domain)))


@builtin("fdset_to_range/2", safe=True)
def fdset_to_range(m: Machine, fdset: Term, term: Term) -> bool:
    """fdset_to_range(+Set, -Domain): Domain has the elements of Set, as in/2 takes it."""
    domain = read_set(fdset)
    is_single = domain.is_finite() and domain.size() == 1
    return m.unify(term, domain.edges[0] if is_single else domain_term(domain))


@builtin("fdset_add_element/3", safe=True)
def fdset_add_element(m: Machine, fdset: Term, element: Term, result: Term) -> bool:
    """fdset_add_element(+Set, +Element, -With): With is Set with the integer Element."""
    value = expect_integer(element)
    return m.unify(result, set_term(read_set(fdset).union(between(value, value))))


@builtin("fdset_del_element/3", safe=True)
def fdset_del_element(m: Machine, fdset: Term, element: Term, result: Term) -> bool:
    """fdset_del_element(+Set, +Element, -Without): Without is Set without the integer Element."""
    return m.unify(result, set_term(read_set(fdset).without(expect_integer(element))))


@builtin("fdset_disjoint/2", safe=True)
def fdset_disjoint(m: Machine, a: Term, b: Term) -> bool:
    """fdset_disjoint(+A, +B): The sets A and B have no element in common."""
    return read_set(a).intersection(read_set(b)).is_empty()


@builtin("fdset_intersect/2", safe=True)
def fdset_intersect(m: Machine, a: Term, b: Term) -> bool:
    """fdset_intersect(+A, +B): The sets A and B have an element in common."""
    return not fdset_disjoint(m, a, b)


@builtin("fdset_intersection/3", safe=True)
def fdset_intersection(m: Machine, a: Term, b: Term, common: Term) -> bool:
    """fdset_intersection(+A, +B, -Common): Common has the elements that are in both A and B."""
    return m.unify(common, set_term(read_set(a).intersection(read_set(b))))


def _elements(domain: Domain) -> Iterator[Term]:
    """Of a finite set, which may be too large to list."""
    for index in range(0, len(domain.edges), 2):
        value = domain.edges[index]
        while value < domain.edges[index + 1]:
            yield value
            value += 1


@control("fdset_member/2", safe=True)
def fdset_member(m: Machine, element: Term, fdset: Term) -> Step:
    """fdset_member(?Element, +Set): Element is in Set. Enumerates a finite set, ascending."""
    domain = read_set(fdset)
    if not isinstance(element, Var):
        return m.proceed() if isinstance(element, int) and domain.contains(element) else None
    if not domain.is_finite():
        raise instantiation_error("an infinite set cannot be enumerated")
    return each(m, element, _elements(domain))


@builtin("fdset_eq/2", safe=True)
def fdset_eq(m: Machine, a: Term, b: Term) -> bool:
    """fdset_eq(+A, +B): The sets A and B have the same elements."""
    return read_set(a).equals(read_set(b))


@builtin("fdset_subset/2", safe=True)
def fdset_subset(m: Machine, a: Term, b: Term) -> bool:
    """fdset_subset(+A, +B): Each element of the set A is in B."""
    return _difference(a, b).is_empty()


@builtin("fdset_subtract/3", safe=True)
def fdset_subtract(m: Machine, a: Term, b: Term, rest: Term) -> bool:
    """fdset_subtract(+A, +B, -Rest): Rest has the elements of A that are not in B."""
    return m.unify(rest, set_term(_difference(a, b)))


@builtin("fdset_union/3", safe=True)
def fdset_union(m: Machine, a: Term, b: Term, union: Term) -> bool:
    """fdset_union(+A, +B, -Union): Union has the elements that are in A or in B."""
    return m.unify(union, set_term(read_set(a).union(read_set(b))))


@builtin("fdset_union/2", safe=True)
def fdset_union_of_list(m: Machine, fdsets: Term, union: Term) -> bool:
    """fdset_union(+Sets, -Union): Union has the elements that are in any of a list of sets."""
    return m.unify(union, set_term(union_of([read_set(item) for item in list_items(fdsets)])))


@builtin("fdset_complement/2", safe=True)
def fdset_complement(m: Machine, fdset: Term, others: Term) -> bool:
    """fdset_complement(+Set, -Others): Others has the integers that are not in Set."""
    return m.unify(others, set_term(read_set(fdset).complement()))
