"""Items of known sizes in bins."""

# Not compiled: it only reads arguments, once for each constraint.

from __future__ import annotations

from clp.constraints.arithmetic.comparisons import expect_same_length
from clp.constraints.variables.links import int_variable, int_variables
from clp.constraints.variables.residuals import residual_goals
from clp.fd.counting.bin_packing import BinCapacity, BinPacking, post_bin_capacity, post_bin_packing
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.errors import domain_error, mistyped
from clp.terms.lists import list_items, make_list
from clp.terms.term import Struct, Term, binary, deref, struct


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


@residual_goals(BinPacking)
def _bin_packing(c: BinPacking[Term]) -> list[Term]:
    if list(c.names) == list(range(1, len(c.names) + 1)):
        return [
            struct("bin_packing", make_list(c.bins), make_list(list(c.sizes)), make_list(c.loads))
        ]
    items: list[Term] = [binary("item", *pair) for pair in zip(c.bins, c.sizes, strict=True)]
    places: list[Term] = [binary("bin", *pair) for pair in zip(c.names, c.loads, strict=True)]
    return [binary("bin_packing", make_list(items), make_list(places))]


@residual_goals(BinCapacity)
def _bin_capacity(c: BinCapacity[Term]) -> list[Term]:
    return [struct("bin_packing", make_list(c.bins), make_list(list(c.sizes)), c.capacity)]
