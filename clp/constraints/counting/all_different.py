"""Pairwise different values."""

from __future__ import annotations

from clp.constraints.variables.links import int_variables
from clp.constraints.variables.residuals import residual_goals
from clp.constraints.variables.strength import consistency_option, read_strength
from clp.constraints.variables.symbols import (
    discrete_variables,
)
from clp.fd.counting.all_different import (
    AllDifferent,
    AllDifferentExcept0,
    post_all_different,
    post_alldifferent_except_0,
)
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.lists import make_list
from clp.terms.term import Term, binary, unary


@builtin("all_different/1", safe=True)
def all_different(m: Machine, xs: Term) -> bool:
    """all_different(+Xs): Xs are pairwise different. A value is removed when one takes it."""
    return post_all_different(m.store, discrete_variables(m, xs), "value") and m.store.propagate()


@builtin("all_distinct/1", "alldifferent/1", safe=True)
def all_distinct(m: Machine, xs: Term) -> bool:
    """all_distinct(+Xs): Xs are pairwise different. Every value with no solution is removed.
    alldifferent(+Xs): The same as all_distinct/1."""
    return post_all_different(m.store, discrete_variables(m, xs), "domain") and m.store.propagate()


def _different(m: Machine, xs: Term, options: Term, default: str) -> bool:
    strength = read_strength(options, default, ("value", "bounds", "domain"))
    return post_all_different(m.store, discrete_variables(m, xs), strength) and m.store.propagate()


@builtin("all_different/2", safe=True)
def all_different_with_options(m: Machine, xs: Term, options: Term) -> bool:
    """all_different(+Xs, +Options): Xs are pairwise different. The option consistency(C) chooses
    the pruning: value (the default), bounds or domain."""
    return _different(m, xs, options, "value")


@builtin("all_distinct/2", safe=True)
def all_distinct_with_options(m: Machine, xs: Term, options: Term) -> bool:
    """all_distinct(+Xs, +Options): As all_different/2, but the default is consistency(domain)."""
    return _different(m, xs, options, "domain")


@builtin("alldifferent_except_0/1", safe=True)
def alldifferent_except_0(m: Machine, xs: Term) -> bool:
    """alldifferent_except_0(+Xs): No value but 0 occurs twice in Xs."""
    return post_alldifferent_except_0(m.store, int_variables(m, xs)) and m.store.propagate()


@residual_goals(AllDifferentExcept0)
def _alldifferent_except_0(c: AllDifferentExcept0[Term]) -> list[Term]:
    return [unary("alldifferent_except_0", make_list(c.xs))]


@residual_goals(AllDifferent)
def _all_different(c: AllDifferent[Term]) -> list[Term]:
    if c.strength == "bounds":
        return [binary("all_different", make_list(c.xs), consistency_option(c.strength))]
    return [unary("all_different" if c.strength == "value" else "all_distinct", make_list(c.xs))]
