"""all_different and element."""

from __future__ import annotations

from clp.constraints.links import int_variable, int_variables
from clp.constraints.symbols import (
    constrain_to_symbols,
    discrete_variables,
    is_symbolic,
    symbol_variable,
    symbols_of,
)
from clp.fd.distinct import post_all_different
from clp.fd.element import post_element, post_lookup
from clp.fd.variable import IntVar
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.errors import type_error
from clp.terms.lists import list_items
from clp.terms.term import Term, Var


@builtin("all_different/1", safe=True)
def all_different(m: Machine, xs: Term) -> bool:
    """all_different(+Xs): Xs are pairwise different. A value is removed when one takes it."""
    return post_all_different(m.store, discrete_variables(m, xs), "value") and m.store.propagate()


@builtin("all_distinct/1", "alldifferent/1", safe=True)
def all_distinct(m: Machine, xs: Term) -> bool:
    """all_distinct(+Xs): Xs are pairwise different. Every value with no solution is removed.
    alldifferent(+Xs): The same as all_distinct/1."""
    return post_all_different(m.store, discrete_variables(m, xs), "domain") and m.store.propagate()


def _symbolic_element(m: Machine, index: IntVar, items: list[Term], x: Term) -> bool:
    variables = [symbol_variable(m, item) for item in items]
    values = [value for variable in variables for value in symbols_of(variable)]
    if not constrain_to_symbols(m, x, values):
        return False
    return post_element(m.store, index, variables, symbol_variable(m, x))


@builtin("element/3", safe=True)
def element(m: Machine, index: Term, xs: Term, x: Term) -> bool:
    """element(?Index, +Xs, ?X): X is the item of Xs at Index, counted from 1."""
    items = list_items(xs)
    if is_symbolic(m, x) or (items and is_symbolic(m, items[0])):
        return _symbolic_element(m, int_variable(m, index), items, x) and m.store.propagate()
    if isinstance(index, int):  # programs use this as nth1/3, so it should cost no propagator
        for term in [x, *items]:
            if not (isinstance(term, int) or isinstance(term, Var)):
                raise type_error("integer", term)
        if not 1 <= index <= len(items):
            return False
        int_variable(m, items[index - 1])
        return m.unify(x, items[index - 1])
    place, value = int_variable(m, index), int_variable(m, x)
    table = [item for item in items if isinstance(item, int)]
    if len(table) == len(items):
        return post_lookup(m.store, place, table, value) and m.store.propagate()
    return post_element(m.store, place, int_variables(m, xs), value) and m.store.propagate()
