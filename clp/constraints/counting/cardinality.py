"""How often each value is taken."""

# Not compiled: it only reads arguments, once for each constraint.

from __future__ import annotations

from clp.constraints.arithmetic.comparisons import EQUAL, expect_same_length, post_comparison
from clp.constraints.variables.links import int_variable, int_variables, term_of
from clp.constraints.variables.residuals import cardinality_goal, residual_goals
from clp.constraints.variables.symbols import Symbols, are_symbolic, declared_variables
from clp.fd.arithmetic.linear import post_linear
from clp.fd.arithmetic.relations import EQ
from clp.fd.counting.cardinality import GlobalCardinality, post_global_cardinality
from clp.fd.extensional.element import post_lookup
from clp.fd.variable import IntVar, new_variable
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.errors import domain_error, instantiation_error, type_error
from clp.terms.expect import expect_integer
from clp.terms.lists import list_items, skip_list
from clp.terms.term import NIL, Struct, Term, Var, deref, unary


@builtin("global_cardinality/2", "global_cardinality/3", safe=True)
def global_cardinality(m: Machine, xs: Term, pairs: Term, options: Term = NIL) -> bool:
    """global_cardinality(+Xs, +Pairs): Pairs are Key-Count. Each of Xs is one of the integers or
    symbols Key, and Count of them equal it.
    global_cardinality(+Xs, +Pairs, +Options): The option consistency(value) prunes by counting
    only. With cost(Cost, Matrix), a row for each of Xs and a column for each key, Cost is the sum
    of the entries that Xs select."""
    items = list_items(xs)
    names, counts = _keys_and_counts(m, pairs)
    is_coded = are_symbolic(m, items, names)
    if is_coded:
        variables = declared_variables(m, items, names)
        keys = [m.part(Symbols).code(name) for name in names]
    else:
        variables, keys = int_variables(m, xs), [expect_integer(name) for name in names]
    if len(set(keys)) < len(keys):
        raise domain_error("gcc_unique_key_pairs", pairs, "a key may occur only once")
    settings = list_items(options)
    if any(isinstance(setting, Var) for setting in settings):
        raise instantiation_error("an option is consistency(value) or cost(Cost, Matrix)")
    consistencies = [deref(option.first) for option in _named(settings, "consistency", 1)]
    strength = "value" if "value" in consistencies else "domain"
    costs = [option.args() for option in _named(settings, "cost", 2)]
    rows = _cost_rows(costs[0][1], len(variables), len(keys)) if costs else []
    if not post_global_cardinality(m.store, variables, keys, counts, strength):
        return False
    if costs and not _post_cost(m, variables, keys, rows, costs[0][0], is_coded):
        return False
    return m.store.propagate()


def _named(options: list[Term], name: str, arity: int) -> list[Struct]:
    return [each for each in options if isinstance(each, Struct) and each.has(name, arity)]


def _keys_and_counts(m: Machine, pairs: Term) -> tuple[list[Term], list[IntVar]]:
    keys, counts = [], []
    for pair in list_items(pairs):
        if isinstance(pair, Var):
            raise instantiation_error("a pair is Key-Count")
        if not (isinstance(pair, Struct) and pair.has("-", 2)):
            raise domain_error("gcc_pair", pair, "a pair is Key-Count")
        keys.append(deref(pair.first))
        counts.append(int_variable(m, pair.second))
    return keys, counts


def _cost_rows(matrix: Term, height: int, width: int) -> list[list[int]]:
    end = skip_list(matrix)[1]
    if end != NIL:
        expected = unary("list", unary("list", "integer"))
        advice = "the costs are a list of rows"
        if isinstance(end, Var):
            raise instantiation_error(advice)
        raise type_error(expected, matrix, advice)
    lines = list_items(matrix)
    rows = [[expect_integer(entry) for entry in list_items(line)] for line in lines]
    expect_same_length(height, lines, "each variable needs one row of costs")
    for line in lines:
        expect_same_length(width, list_items(line)[:width], "each key needs one column of costs")
    return [row[:width] for row in rows]


def _post_cost(
    m: Machine,
    variables: list[IntVar],
    keys: list[int],
    rows: list[list[int]],
    cost: Term,
    is_coded: bool,
) -> bool:
    store = m.store
    keys_are_columns = not is_coded and keys == list(range(1, len(keys) + 1))
    entries = [new_variable(store) for _ in variables]
    for x, row, entry in zip(variables, rows, entries, strict=True):
        column = x if keys_are_columns else new_variable(store)
        if not (keys_are_columns or post_lookup(store, column, keys, x)):
            return False
        if not post_lookup(store, column, row, entry):
            return False
    cost = deref(cost)
    total = int_variable(m, cost) if isinstance(cost, Var) else new_variable(store)
    if not post_linear(store, [1] * len(entries) + [-1], [*entries, total], EQ, 0):
        return False
    return isinstance(cost, Var) or post_comparison(m, EQUAL, cost, term_of(m, total))


@residual_goals(GlobalCardinality)
def _global_cardinality(c: GlobalCardinality[Term]) -> list[Term]:
    return [cardinality_goal(c, list(c.keys))]
