"""How often a value occurs, and how many different values do."""

# Not compiled: it only reads arguments, once for each constraint.

from __future__ import annotations

from clp.constraints.variables.links import int_variable, int_variables
from clp.constraints.variables.residuals import residual_goals
from clp.fd.arithmetic.relations import CONVERSE
from clp.fd.counting.count import Count, post_count
from clp.fd.counting.nvalue import NValue, post_nvalue
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.errors import domain_error, instantiation_error
from clp.terms.lists import make_list
from clp.terms.term import Term, Var, binary, struct

_RELATIONS = {f"#{name}": name for name in CONVERSE} | {"##": "\\="}


@builtin("nvalue/2", safe=True)
def nvalue(m: Machine, n: Term, xs: Term) -> bool:
    """nvalue(?N, +Xs): The integers Xs take exactly N different values."""
    return post_nvalue(m.store, int_variable(m, n), int_variables(m, xs)) and m.store.propagate()


@residual_goals(NValue)
def _nvalue(c: NValue[Term]) -> list[Term]:
    return [binary("nvalue", c.count, make_list(c.xs))]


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


@residual_goals(Count)
def _count(c: Count[Term]) -> list[Term]:
    return [struct("count", c.value, make_list(c.xs), f"#{c.relation}", c.limit)]
