"""Relations given by their rows: tuples_in and table."""

from __future__ import annotations

from itertools import product

from clp.constraints.arithmetic.comparisons import expect_same_length
from clp.constraints.arithmetic.connectives import REIFIABLE
from clp.constraints.variables.domains import read_domain
from clp.constraints.variables.links import int_variable, int_variables
from clp.constraints.variables.residuals import residual_goals
from clp.constraints.variables.symbols import (
    Symbols,
    are_symbolic,
    declared_variables,
    is_name,
    is_symbolic,
)
from clp.fd.arithmetic.boolean import post_disjunction
from clp.fd.extensional.table import IndexedTable, ReifiedTable, Rows, Table
from clp.fd.variable import IntVar
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.errors import Thrown, domain_error, type_error
from clp.terms.expect import expect_integer
from clp.terms.lists import list_items, make_list, skip_list
from clp.terms.term import NIL, Struct, Term, Var, binary, is_atom, unary


def expect_lists(term: Term, expected: Term) -> list[Term]:
    """The items of a list; its type error says what it should be a list of."""
    tail = skip_list(term)[1]
    if not (isinstance(tail, Var) or is_atom(tail, NIL)):
        raise type_error(unary("list", expected), term)
    return list_items(term)


def read_rows(m: Machine, relation: Term) -> Rows:
    """A Prolog list of lists of integers."""
    rows: list[tuple[int, ...]] = []
    for row in expect_lists(relation, unary("list", "integer")):
        m.stop.spend(1)
        rows.append(tuple([expect_integer(item) for item in expect_lists(row, "integer")]))
    return tuple(rows)


def _read_rows_of_domains(m: Machine, relation: Term) -> Rows:
    """The rows that lists of finite domains stand for."""
    rows: list[tuple[int, ...]] = []
    for row in list_items(relation):
        items = list_items(row)
        domains = [read_domain(m, item) for item in items]
        count = 1
        for at, domain in enumerate(domains):
            if not domain.is_finite():
                raise domain_error("finite_domain", items[at], "table/2 needs finite rows")
            count *= domain.size()
        if count > 0:
            m.limits.memory.reserve(count * (64 + 16 * len(items)))
            for values in product(*[domain.values() for domain in domains]):
                m.stop.spend(1)
                rows.append(values)
    return tuple(rows)


def _read_tuples(m: Machine, tuples: Term, rows: Rows, name: str) -> list[list[IntVar]]:
    """The variables of each tuple, once all tuples and rows are known to have one length."""
    terms = expect_lists(tuples, "list")
    variables = [int_variables(m, term) for term in terms]
    if rows:
        width = len(rows[0])
        for row in rows:
            if len(row) != width:
                expect_same_length(width, list(row), f"the rows of {name} must have one length")
        for term in terms:
            expect_same_length(width, list_items(term), f"a tuple of {name} must match its rows")
    return variables


def _spelled_out(m: Machine, row: list[Term]) -> list[list[Term]]:
    """The rows that one of table/2 stands for, where a compound entry is a domain of integers."""
    places = [at for at, entry in enumerate(row) if isinstance(entry, Struct)]
    domains = make_list([make_list([row[at] for at in places])])
    rows: list[list[Term]] = []
    for values in _read_rows_of_domains(m, domains):
        copy = row.copy()
        for index, at in enumerate(places):
            copy[at] = values[index]
        rows.append(copy)
    return rows


def _read_symbolic(
    m: Machine, name: str, tuples: Term, relation: Term, is_certain: bool
) -> tuple[list[list[IntVar]], Rows]:
    """As `_read_tuples` and `read_rows`, where some columns hold symbols."""
    lists = [list_items(term) for term in list_items(tuples)]
    rows = [list_items(row) for row in list_items(relation)]
    width = len(lists[0] if lists else rows[0])
    for items in [*rows, *lists]:
        expect_same_length(width, items, "tuples and rows must have one length")
    if name == "table":
        rows = [each for row in rows for each in _spelled_out(m, row)]
    symbols: Symbols = m.part(Symbols)
    columns: list[list[IntVar]] = []
    entries: list[list[int]] = []
    for at in range(width):
        column = [items[at] for items in lists]
        values = [row[at] for row in rows]
        if are_symbolic(m, column, values if rows else column):
            entries.append([symbols.code(value) for value in values])
            columns.append(declared_variables(m, column, values if is_certain else []))
        else:
            entries.append([expect_integer(value) for value in values])
            columns.append([int_variable(m, x) for x in column])
    codes = [tuple([entry[at] for entry in entries]) for at in range(len(rows))]
    return [[xs[at] for xs in columns] for at in range(len(lists))], tuple(codes)


def _has_names(relation: Term) -> bool:
    rows: list[Term] = []
    entries: list[Term] = []
    skip_list(relation, rows)
    for row in rows:
        skip_list(row, entries)
    return any(is_name(entry) for entry in entries)


def _read(
    m: Machine, name: str, tuples: Term, relation: Term, is_certain: bool = True
) -> tuple[list[list[IntVar]], Rows]:
    """A table that is certain to hold, and not part of a formula, may declare its variables."""
    for term in expect_lists(tuples, "list"):
        for x in list_items(term):
            if is_name(x) or is_symbolic(m, x):
                return _read_symbolic(m, name, tuples, relation, is_certain)
    try:
        rows = read_rows(m, relation) if name == "tuples_in" else _read_rows_of_domains(m, relation)
    except Thrown:
        if not _has_names(relation):
            raise
        return _read_symbolic(m, name, tuples, relation, is_certain)
    return _read_tuples(m, tuples, rows, f"{name}/2"), rows


def _post(m: Machine, tuples: list[list[IntVar]], rows: Rows) -> bool:
    shared = IndexedTable(rows)
    for variables in tuples:
        m.stop.spend(1 + len(variables))
        if not shared.post(m.store, variables):
            return False
    return m.store.propagate()


@builtin("tuples_in/2", safe=True)
def tuples_in(m: Machine, tuples: Term, relation: Term) -> bool:
    """tuples_in(+Tuples, +Rows): Each list in Tuples equals one of the lists in Rows."""
    variables, rows = _read(m, "tuples_in", tuples, relation)
    return _post(m, variables, rows)


@builtin("table/2", safe=True)
def table(m: Machine, tuples: Term, relation: Term) -> bool:
    """table(+Tuples, +Rows): As tuples_in/2, but an entry of a row may be a finite domain."""
    variables, rows = _read(m, "table", tuples, relation)
    return _post(m, variables, rows)


def _reify(m: Machine, goal: Struct, truth: IntVar, when: int) -> bool:
    tuples, rows = _read(m, goal.name, goal.first, goal.second, False)
    shared = IndexedTable(rows)
    if len(tuples) == 1:
        return shared.reify(m.store, tuples[0], truth, when)
    parts = [IntVar(m.store, 0, 1) for _ in tuples]
    for at, variables in enumerate(tuples):
        if not shared.reify(m.store, variables, parts[at], 1):
            return False
    return post_disjunction(m.store, parts, [0] * len(parts), truth, 1 - when)


REIFIABLE["tuples_in", 2] = _reify
REIFIABLE["table", 2] = _reify


def _goal(terms: list[Term], rows: Rows) -> Term:
    """Without the rows that the integers among the terms rule out."""
    for at, term in enumerate(terms):
        if isinstance(term, int):
            rows = tuple([row for row in rows if row[at] == term])
    relation = make_list([make_list(list(row)) for row in rows])
    return binary("tuples_in", make_list([make_list(terms)]), relation)


@residual_goals(Table)
def _table(c: Table[Term]) -> list[Term]:
    return [_goal(c.xs, c.rows)]


@residual_goals(ReifiedTable)
def _reified_table(c: ReifiedTable[Term]) -> list[Term]:
    goal = _goal(c.xs, c.rows)
    if isinstance(c.truth, int):
        return [goal if c.truth == c.when else unary("#\\", goal)]
    return [binary("#<==>", goal if c.when == 1 else unary("#\\", goal), c.truth)]
