"""Constraints that are solved on a graph: cardinalities, circuits and inverse permutations."""

# Not compiled: it only reads arguments, once for each constraint.

from __future__ import annotations

from clp.constraints.comparisons import EQUAL, expect_same_length, post_comparison
from clp.constraints.links import int_variable, int_variables, term_of
from clp.constraints.residuals import phrases
from clp.fd.binary import EQ
from clp.fd.cardinality import post_global_cardinality
from clp.fd.circuit import post_circuit
from clp.fd.distinct import post_alldifferent_except_0
from clp.fd.element import post_lookup
from clp.fd.inverse import post_assignment
from clp.fd.linear import post_linear
from clp.fd.variable import IntVar, new_variable
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.errors import domain_error, instantiation_error, type_error
from clp.terms.expect import expect_integer
from clp.terms.lists import list_items, make_list, skip_list
from clp.terms.term import NIL, Struct, Term, Var, binary, deref, struct, unary


@builtin("global_cardinality/2", "global_cardinality/3", safe=True)
def global_cardinality(m: Machine, xs: Term, pairs: Term, options: Term = NIL) -> bool:
    """global_cardinality(+Xs, +Pairs): Pairs are Key-Count. Each of Xs is one of the integers Key,
    and Count of them equal it.
    global_cardinality(+Xs, +Pairs, +Options): The option consistency(value) prunes by counting
    only. With cost(Cost, Matrix), a row for each of Xs and a column for each key, Cost is the sum
    of the entries that Xs select."""
    variables = int_variables(m, xs)
    keys, counts = _keys_and_counts(m, pairs)
    settings = list_items(options)
    if any(isinstance(setting, Var) for setting in settings):
        raise instantiation_error("an option is consistency(value) or cost(Cost, Matrix)")
    consistencies = [deref(option.first) for option in _named(settings, "consistency", 1)]
    strength = "value" if "value" in consistencies else "domain"
    costs = [option.args() for option in _named(settings, "cost", 2)]
    rows = _cost_rows(costs[0][1], len(variables), len(keys)) if costs else []
    if not post_global_cardinality(m.store, variables, keys, counts, strength):
        return False
    if costs and not _post_cost(m, variables, keys, rows, costs[0][0]):
        return False
    return m.store.propagate()


def _named(options: list[Term], name: str, arity: int) -> list[Struct]:
    return [each for each in options if isinstance(each, Struct) and each.has(name, arity)]


def _keys_and_counts(m: Machine, pairs: Term) -> tuple[list[int], list[IntVar]]:
    keys, counts = [], []
    for pair in list_items(pairs):
        if isinstance(pair, Var):
            raise instantiation_error("a pair is Key-Count")
        if not (isinstance(pair, Struct) and pair.has("-", 2)):
            raise domain_error("gcc_pair", pair, "a pair is Key-Count")
        keys.append(expect_integer(pair.first))
        counts.append(int_variable(m, pair.second))
    if len(set(keys)) < len(keys):
        raise domain_error("gcc_unique_key_pairs", pairs, "a key may occur only once")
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
    m: Machine, variables: list[IntVar], keys: list[int], rows: list[list[int]], cost: Term
) -> bool:
    store = m.store
    keys_are_columns = keys == list(range(1, len(keys) + 1))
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


@phrases("global_cardinality")
def _global_cardinality(
    xs: list[Term], keys: tuple[int, ...], counts: list[Term], strength: str
) -> list[Term]:
    pairs: list[Term] = [binary("-", *pair) for pair in zip(keys, counts, strict=True)]
    options = [make_list([unary("consistency", "value")])] if strength == "value" else []
    return [struct("global_cardinality", make_list(xs), make_list(pairs), *options)]


@builtin("circuit/1", safe=True)
def circuit(m: Machine, successors: Term) -> bool:
    """circuit(+Successors): Going from each node I, counted from 1, to the I-th of Successors
    makes one cycle through all the nodes."""
    return post_circuit(m.store, int_variables(m, successors)) and m.store.propagate()


@phrases("circuit")
def _circuit(successors: list[Term]) -> list[Term]:
    return [unary("circuit", make_list(successors))]


@builtin("assignment/2", safe=True)
def assignment(m: Machine, xs: Term, ys: Term) -> bool:
    """assignment(?Xs, ?Ys): Xs and Ys are inverse permutations of 1..N: the I-th of Xs is J
    exactly if the J-th of Ys is I. One of the lists may be unbound."""
    known, other = (ys, xs) if isinstance(xs, Var) else (xs, ys)
    if isinstance(other, Var) and not m.unify(other, make_list([Var() for _ in list_items(known)])):
        return False
    forward = int_variables(m, xs)
    expect_same_length(len(forward), list_items(ys), "a permutation is as long as its inverse")
    return post_assignment(m.store, forward, int_variables(m, ys)) and m.store.propagate()


@phrases("assignment")
def _assignment(xs: list[Term], ys: list[Term]) -> list[Term]:
    return [binary("assignment", make_list(xs), make_list(ys))]


@builtin("alldifferent_except_0/1", safe=True)
def alldifferent_except_0(m: Machine, xs: Term) -> bool:
    """alldifferent_except_0(+Xs): No value but 0 occurs twice in Xs."""
    return post_alldifferent_except_0(m.store, int_variables(m, xs)) and m.store.propagate()


@phrases("alldifferent_except_0")
def _alldifferent_except_0(xs: list[Term]) -> list[Term]:
    return [unary("alldifferent_except_0", make_list(xs))]
