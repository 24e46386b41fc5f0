"""Constraints whose strength of propagation the user chooses."""

# Not compiled: it only reads arguments, once for each constraint.

from __future__ import annotations

from collections.abc import Sequence

from clp.constraints.comparisons import EQUAL, expect_same_length, read_relation, scalar_product
from clp.constraints.expressions import NodePoster, comparison_of, flattened
from clp.constraints.forms import Form, FormReader
from clp.constraints.links import int_variables
from clp.constraints.residuals import consistency_option, phrases
from clp.constraints.symbols import discrete_variables
from clp.fd.binary import EQ
from clp.fd.distinct import post_all_different
from clp.fd.domain_sum import post_domain_sum
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.errors import domain_error, instantiation_error
from clp.terms.expect import expect_integer
from clp.terms.lists import list_items, make_list
from clp.terms.term import Struct, Term, Var, deref, struct

_SPELLINGS = {"local": "value", "bound": "bounds", "global": "domain"}


def read_strength(options: Term, default: str, offered: Sequence[str]) -> str:
    """The last option counts."""
    advice = f"an option is consistency(C), with C one of {', '.join(offered)}"
    strength = default
    for option in list_items(options):
        is_consistency = isinstance(option, Struct) and option.has("consistency", 1)
        name = deref(option.first) if isinstance(option, Struct) and is_consistency else option
        if isinstance(name, Var):
            raise instantiation_error(advice)
        if not (is_consistency and isinstance(name, str) and _SPELLINGS.get(name, name) in offered):
            raise domain_error("consistency_option", option, advice)
        strength = _SPELLINGS.get(name, name)
    return strength


def _different(m: Machine, xs: Term, options: Term, default: str) -> bool:
    strength = read_strength(options, default, ("value", "bounds", "domain"))
    return post_all_different(m.store, discrete_variables(m, xs), strength) and m.store.propagate()


@builtin("all_different/2", safe=True)
def all_different(m: Machine, xs: Term, options: Term) -> bool:
    """all_different(+Xs, +Options): Xs are pairwise different. The option consistency(C) chooses
    the pruning: value (the default), bounds or domain."""
    return _different(m, xs, options, "value")


@builtin("all_distinct/2", safe=True)
def all_distinct(m: Machine, xs: Term, options: Term) -> bool:
    """all_distinct(+Xs, +Options): As all_different/2, but the default is consistency(domain)."""
    return _different(m, xs, options, "domain")


@builtin("scalar_product/5", safe=True)
def scalar_product_with_options(
    m: Machine, scales: Term, xs: Term, relation: Term, total: Term, options: Term
) -> bool:
    """scalar_product(+Integers, +Xs, +Relation, ?Total, +Options): As scalar_product/4. The option
    consistency(C) chooses the pruning: bounds (the default) or domain."""
    strength = read_strength(options, "bounds", ("bounds", "domain"))
    if strength == "bounds" or read_relation(relation) is not EQUAL:
        # Inequalities and disequations are domain consistent as they are.
        return scalar_product(m, scales, xs, relation, total)
    coefficients = [expect_integer(scale) for scale in list_items(scales)]
    expect_same_length(len(coefficients), list_items(xs), "Xs needs one item for each coefficient")
    form, reader = Form(), FormReader(m.stop)
    for scale, x in zip(coefficients, int_variables(m, xs), strict=True):
        form.add(scale, x)
    reader.read(form, total, -1)
    if not NodePoster(m, None).post_all(reader.nodes):
        return False
    equation = comparison_of(m, flattened(form), EQ)
    posted = post_domain_sum(m.store, equation.coefficients, equation.variables, equation.total)
    return posted and m.store.propagate()


@phrases("domain_sum")
def _domain_sum(scales: Sequence[int], terms: list[Term], total: int) -> list[Term]:
    lists = make_list(list(scales)), make_list(terms)
    return [struct("scalar_product", *lists, "#=", total, consistency_option("domain"))]
