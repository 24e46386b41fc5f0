"""How often a value occurs, and how many different values do."""

# Not compiled: it only reads arguments, once for each constraint.

from __future__ import annotations

from clp.constraints.arithmetic.comparisons import RELATIONS, reify_comparison
from clp.constraints.arithmetic.connectives import REIFIABLE
from clp.constraints.arithmetic.expressions import expression_variable
from clp.constraints.variables.links import int_variable, term_of
from clp.constraints.variables.residuals import residual_goals
from clp.constraints.variables.symbols import are_symbolic, symbol_variable
from clp.fd.arithmetic.relations import CONVERSE, EQ
from clp.fd.counting.count import Count, post_count
from clp.fd.counting.nvalue import NValue, post_nvalue
from clp.fd.variable import IntVar
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.errors import domain_error, instantiation_error
from clp.terms.lists import list_items, make_list
from clp.terms.term import Struct, Term, Var, binary, deref, struct

_RELATIONS = {f"#{name}": name for name in CONVERSE} | {"##": "\\="}


def _compared(m: Machine, items: list[Term], values: list[Term]) -> list[IntVar]:
    variable = symbol_variable if are_symbolic(m, items, values) else int_variable
    return [variable(m, item) for item in items]


@builtin("nvalue/2", safe=True)
def nvalue(m: Machine, n: Term, xs: Term) -> bool:
    """nvalue(?N, +Xs): The integers or symbols Xs take exactly N different values."""
    items = list_items(xs)
    posted = post_nvalue(m.store, int_variable(m, n), _compared(m, items, items))
    return posted and m.store.propagate()


@residual_goals(NValue)
def _nvalue(c: NValue[Term]) -> list[Term]:
    return [binary("nvalue", c.count, make_list(c.xs))]


def _relation_name(relation: Term) -> str:
    advice = "Relation is one of #=, #\\=, #<, #=<, #> and #>="
    if isinstance(relation, Var):
        raise instantiation_error(advice)
    if not (isinstance(relation, str) and relation in _RELATIONS):
        raise domain_error("count_relation", relation, advice)
    return relation


def _value_and_variables(m: Machine, value: Term, xs: Term) -> list[IntVar]:
    items = list_items(xs)
    return _compared(m, [value, *items], items or [value])


@builtin("count/4", safe=True)
def count(m: Machine, value: Term, xs: Term, relation: Term, limit: Term) -> bool:
    """count(?Value, +Xs, +Relation, ?Count): The number of Xs that equal Value, an integer or a
    symbol, stands in Relation, such as #=<, to the expression Count."""
    name = _RELATIONS[_relation_name(relation)]
    counted, *variables = _value_and_variables(m, value, xs)
    bound = expression_variable(m, limit) if isinstance(limit, Struct) else int_variable(m, limit)
    if bound is None:
        return False
    return post_count(m.store, counted, variables, name, bound) and m.store.propagate()


def _reify_count(m: Machine, goal: Struct, truth: IntVar, when: int) -> bool:
    value, xs, name, limit = map(deref, goal.args())
    relation = RELATIONS[_relation_name(name)]
    counted, *variables = _value_and_variables(m, value, xs)
    number = IntVar(m.store, 0, len(variables))
    return post_count(m.store, counted, variables, EQ, number) and reify_comparison(
        m, relation, term_of(m, number), limit, truth, when
    )


REIFIABLE["count", 4] = _reify_count


@residual_goals(Count)
def _count(c: Count[Term]) -> list[Term]:
    return [struct("count", c.value, make_list(c.xs), f"#{c.relation}", c.limit)]
