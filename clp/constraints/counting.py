"""Extremes and counts of a list, and bin packing."""

# Not compiled: it only reads arguments, once for each constraint.

from __future__ import annotations

from collections.abc import Sequence

from clp.constraints.comparisons import expect_same_length
from clp.constraints.links import int_variable, int_variables
from clp.constraints.residuals import phrases
from clp.fd.bin_packing import post_bin_capacity, post_bin_packing
from clp.fd.counting import CONVERSE, post_count, post_nvalue
from clp.fd.extremum import post_extremum
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.errors import domain_error, instantiation_error, mistyped
from clp.terms.lists import list_items, make_list
from clp.terms.term import Struct, Term, Var, binary, deref, struct

_RELATIONS = {f"#{name}": name for name in CONVERSE} | {"##": "\\="}


def _extreme(m: Machine, value: Term, xs: Term, upward: bool) -> bool:
    posted = post_extremum(m.store, int_variables(m, xs), int_variable(m, value), upward)
    return posted and m.store.propagate()


@builtin("minimum/2", safe=True)
def minimum(m: Machine, least: Term, xs: Term) -> bool:
    """minimum(?Least, +Xs): Least is the least of the integers Xs."""
    return _extreme(m, least, xs, upward=False)


@builtin("maximum/2", safe=True)
def maximum(m: Machine, greatest: Term, xs: Term) -> bool:
    """maximum(?Greatest, +Xs): Greatest is the greatest of the integers Xs."""
    return _extreme(m, greatest, xs, upward=True)


@builtin("nvalue/2", safe=True)
def nvalue(m: Machine, n: Term, xs: Term) -> bool:
    """nvalue(?N, +Xs): The integers Xs take exactly N different values."""
    return post_nvalue(m.store, int_variable(m, n), int_variables(m, xs)) and m.store.propagate()


@phrases("nvalue")
def _nvalue(n: Term, terms: list[Term]) -> list[Term]:
    return [binary("nvalue", n, make_list(terms))]


@builtin("count/4", safe=True)
def count(m: Machine, value: Term, xs: Term, relation: Term, limit: Term) -> bool:
    """count(?Value, +Xs, +Relation, ?Count): The number of Xs that equal Value stands in Relation,
    such as #=<, to Count."""
    advice = "Relation is one of #=, #\\=, #<, #=<, #> and #>="
    if isinstance(relation, Var):
        raise instantiation_error(advice)
    if not (isinstance(relation, str) and relation in _RELATIONS):
        raise domain_error("count_relation", relation, advice)
    counted, variables = int_variable(m, value), int_variables(m, xs)
    posted = post_count(m.store, counted, variables, _RELATIONS[relation], int_variable(m, limit))
    return posted and m.store.propagate()


@phrases("count")
def _count(value: Term, terms: list[Term], relation: str, limit: Term) -> list[Term]:
    return [struct("count", value, make_list(terms), f"#{relation}", limit)]


def _integer(term: Term, what: str) -> int:
    term = deref(term)
    if not isinstance(term, int):
        raise mistyped("integer", term, f"{what} must be an integer")
    return term


def _natural(term: Term, what: str) -> int:
    value = _integer(term, what)
    if value < 0:
        raise domain_error("not_less_than_zero", value, f"{what} cannot be negative")
    return value


def _pairs(terms: Term, name: str, advice: str) -> list[Struct]:
    pairs = []
    for term in list_items(terms):
        if not (isinstance(term, Struct) and term.has(name, 2)):
            raise mistyped(name, term, advice)
        pairs.append(term)
    return pairs


@builtin("bin_packing/2", safe=True)
def bin_packing_of_items(m: Machine, items: Term, bins: Term) -> bool:
    """bin_packing(+Items, +Bins): Each item(Bin, Size) is in one of the bin(Id, Load), and each
    Load is the sum of the sizes in that bin."""
    things = _pairs(items, "item", "an item is item(Bin, Size)")
    places = _pairs(bins, "bin", "a bin is bin(Id, Load)")
    sizes = [_natural(item.second, "a size") for item in things]
    names = [_integer(place.first, "the Id of a bin") for place in places]
    if len(set(names)) < len(names):
        raise domain_error("distinct_bin_ids", bins, "each bin needs an Id of its own")
    variables = [int_variable(m, item.first) for item in things]
    loads = [int_variable(m, place.second) for place in places]
    return post_bin_packing(m.store, variables, sizes, loads, names) and m.store.propagate()


@builtin("bin_packing/3", safe=True)
def bin_packing(m: Machine, bins: Term, sizes: Term, loads: Term) -> bool:
    """bin_packing(+Bins, +Sizes, +Loads): Items of Sizes go in Bins, counted from 1. Loads lists
    the sum of the sizes in each bin, or is one integer that no such sum exceeds."""
    variables = int_variables(m, bins)
    expect_same_length(len(variables), list_items(sizes), "Sizes needs one size for each of Bins")
    amounts = [_natural(size, "a size") for size in list_items(sizes)]
    if isinstance(loads, int):
        posted = post_bin_capacity(m.store, variables, amounts, _natural(loads, "the capacity"))
    else:
        sums = int_variables(m, loads)
        posted = post_bin_packing(m.store, variables, amounts, sums, range(1, len(sums) + 1))
    return posted and m.store.propagate()


@phrases("bin_packing")
def _bin_packing(
    bins: list[Term], sizes: Sequence[int], loads: list[Term], names: Sequence[int]
) -> list[Term]:
    if list(names) == list(range(1, len(names) + 1)):
        return [struct("bin_packing", make_list(bins), make_list(list(sizes)), make_list(loads))]
    items: list[Term] = [binary("item", *pair) for pair in zip(bins, sizes, strict=True)]
    places: list[Term] = [binary("bin", *pair) for pair in zip(names, loads, strict=True)]
    return [binary("bin_packing", make_list(items), make_list(places))]


@phrases("bin_capacity")
def _bin_capacity(bins: list[Term], sizes: Sequence[int], capacity: int) -> list[Term]:
    return [struct("bin_packing", make_list(bins), make_list(list(sizes)), capacity)]
