"""Variables over symbols, such as red and green. The solver sees each symbol as a number."""

from __future__ import annotations

from typing import final

from clp.constraints.variables.links import int_variable, linked_variable, not_an_integer
from clp.constraints.variables.residuals import automaton_goal, cardinality_goal
from clp.constraints.variables.solver_links import Naming, SolverLink
from clp.fd.arithmetic.linear import Comparison
from clp.fd.arithmetic.reified import ReifiedLinear, reify
from clp.fd.arithmetic.relations import EQ, LE, Linear
from clp.fd.arithmetic.sharing import merge
from clp.fd.counting.cardinality import GlobalCardinality
from clp.fd.domain import of_values
from clp.fd.extensional.automaton import Automaton
from clp.fd.extensional.element import Lookup
from clp.fd.extensional.table import ReifiedTable, Rows, Table
from clp.fd.variable import IntVar, new_variable
from clp.kernel.constraint import Constraint
from clp.kernel.variable import Variable
from clp.machine.core import Machine
from clp.terms.errors import instantiation_error, mistyped, type_error
from clp.terms.lists import list_items, make_list
from clp.terms.term import String, Struct, Term, Var, binary, deref, set_link, struct, unary
from clp.terms.walk import is_ground


@final
class Symbols:
    """The symbols that a query has met, numbered in that order."""

    def __init__(self) -> None:
        self.terms: list[Term] = []
        self.codes: dict[object, int] = {}

    def find(self, term: Term) -> int | None:
        return self.codes.get(_key(term))

    def code(self, term: Term) -> int:
        if isinstance(term, Var) or isinstance(term, Struct):
            raise mistyped("atomic", term, "a symbol is an atom, a string or a number")
        code = self.codes.setdefault(_key(term), len(self.terms))
        if code == len(self.terms):
            self.terms.append(term)
        return code


def _key(term: Term) -> object:
    return (type(term), term.text if isinstance(term, String) else term)


@final
class SymbolLink(SolverLink):
    """`order` holds the codes as they were declared, which is how labeling tries them."""

    def __init__(self, x: IntVar, symbols: Symbols, order: list[int]) -> None:
        self.x = x
        self.symbols = symbols
        self.order = order

    def variable(self) -> Variable:
        return self.x

    def value(self) -> Term | None:
        return self.symbols.terms[self.x.min] if self.x.is_fixed() else None

    def values(self) -> list[Term]:
        return [self.symbols.terms[code] for code in self.order if self.x.contains(code)]

    def unified(self, var: Var, other: Term) -> bool:
        if not isinstance(other, Var):
            code = self.symbols.find(other)
            return code is not None and self.x.fix(code)
        link = other.link()
        if link is None:
            set_link(other, self, self.x.store.trail)
            return True
        if not isinstance(link, SymbolLink):
            raise type_error("integer", var, self.nature())
        return merge(self.x, link.x)

    def nature(self) -> str:
        return "it ranges over symbols, which are only equal or different"

    def declaration(self, term: Term) -> Term | None:
        return binary("::", term, make_list(self.values()))

    def goals_for(self, constraint: Constraint[Variable], naming: Naming) -> list[Term] | None:
        """Numbers in the constraint stand for symbols, so they need decoding."""
        c = constraint.map(naming.term)
        if isinstance(c, Lookup) and c.x is naming.term(self.x):
            return [
                struct(
                    "element", c.index, make_list([self.symbols.terms[at] for at in c.table]), c.x
                )
            ]
        if isinstance(c, GlobalCardinality):
            return [cardinality_goal(c, [self.symbols.terms[key] for key in c.keys])]
        if isinstance(c, Automaton):
            return [automaton_goal(c, [self.symbols.terms[arc[1]] for arc in c.arcs])]
        if isinstance(c, Table):
            return [self._membership(c.xs, c.rows, constraint.variables())]
        if isinstance(c, ReifiedTable):
            member = self._membership(c.xs, c.rows, constraint.variables())
            return [binary("#<==>", member if c.when == 1 else unary("#\\", member), c.truth)]
        if not (isinstance(c, Linear) or isinstance(c, ReifiedLinear)):
            return None
        other = c.xs[1] if len(c.xs) == 2 else self.symbols.terms[c.scales[0] * c.total]
        goal: Term = binary("#=" if c.relation == EQ else "#\\=", c.xs[0], other)
        if isinstance(c, Linear):
            return [] if c.xs[0] is other else [goal]
        if isinstance(c.truth, int):
            return [] if is_ground(goal) else [goal if c.truth == 1 else unary("#\\", goal)]
        return [binary("#<==>", goal, c.truth)]

    def _membership(self, xs: list[Term], rows: Rows, variables: list[Variable]) -> Term:
        terms = self.symbols.terms
        coded = [symbol_link(variable.owner) is not None for variable in variables]
        decoded = [
            make_list([terms[v] if coded[i] else v for i, v in enumerate(row)]) for row in rows
        ]
        return binary("tuples_in", make_list([make_list(xs)]), make_list(list(decoded)))


def symbol_link(term: Term) -> SymbolLink | None:
    link = term.link() if isinstance(term, Var) else None
    return link if isinstance(link, SymbolLink) else None


def symbols_of(x: IntVar) -> list[Term]:
    link = symbol_link(x.owner)
    return [] if link is None else link.values()


def is_symbolic(m: Machine, term: Term) -> bool:
    """Whether a dereferenced term is a variable over symbols, or a declared symbol."""
    if isinstance(term, Var):
        return symbol_link(term) is not None
    return not isinstance(term, int) and m.part(Symbols).find(term) is not None


def is_name(term: Term) -> bool:
    """Whether a dereferenced term can only be a symbol, declared or not."""
    return isinstance(term, str) or isinstance(term, String)


def are_symbolic(m: Machine, items: list[Term], values: list[Term]) -> bool:
    """Whether dereferenced items, which a constraint compares with values, range over symbols.

    Names among the values say so even if no variable has declared them, unless an item is a
    variable over numbers.
    """
    has_numbers = False
    for item in items:
        if is_symbolic(m, item):
            return True
        has_numbers = has_numbers or (isinstance(item, Var) and item.link() is not None)
    if not has_numbers:
        for value in values:
            if is_name(value) or is_symbolic(m, value):
                return True
    return False


def declared_variables(m: Machine, items: list[Term], values: list[Term]) -> list[IntVar]:
    """The solver's variables for items over symbols. One with no domain yet gets the values."""
    symbols: Symbols = m.part(Symbols)
    codes = list(dict.fromkeys([symbols.code(value) for value in values]))
    variables: list[IntVar] = []
    for item in items:
        item = deref(item)
        if codes and isinstance(item, Var) and item.link() is None:
            variables.append(_link_new(m, item, codes))
        else:
            variables.append(symbol_variable(m, item))
    return variables


def _link_new(m: Machine, var: Var, codes: list[int]) -> IntVar:
    x = new_variable(m.store, of_values(codes))
    x.owner = var
    set_link(var, SymbolLink(x, m.part(Symbols), codes), m.trail)
    return x


def constrain_to_symbols(m: Machine, term: Term, values: list[Term]) -> bool:
    """Keep a dereferenced term among some symbols, without propagating."""
    symbols: Symbols = m.part(Symbols)
    codes = list(dict.fromkeys([symbols.code(value) for value in values]))
    if not isinstance(term, Var):
        return symbols.find(term) in codes
    if term.link() is None:
        return len(codes) > 0 and _link_new(m, term, codes) is not None
    return symbol_variable(m, term).restrict(of_values(codes))


def symbol_variable(m: Machine, term: Term) -> IntVar:
    """The solver's variable for a symbol or a variable over symbols."""
    term = deref(term)
    if not isinstance(term, Var):
        return _link_new(m, Var(), [m.part(Symbols).code(term)])
    link = symbol_link(term)
    if link is not None:
        return link.x
    if term.link() is None:
        raise instantiation_error("declare its symbols first, as in X :: [red, green]")
    raise type_error("symbol", term, "it ranges over numbers")


def discrete_variables(m: Machine, terms: Term) -> list[IntVar]:
    """The solver's variables for a list that is all over integers, or all over symbols."""
    items = list_items(terms)
    if any(is_symbolic(m, item) for item in items):
        return [symbol_variable(m, item) for item in items]
    return [int_variable(m, item) for item in items]


def labeled_variables(m: Machine, xs: Term) -> tuple[list[IntVar], dict[IntVar, list[int]]]:
    """The unfixed variables of a list, and the order of values of those over symbols."""
    variables: list[IntVar] = []
    orders: dict[IntVar, list[int]] = {}
    for item in list_items(xs):
        if not isinstance(item, Var):
            if not (isinstance(item, int) or is_symbolic(m, item)):
                raise type_error("integer", item)
        elif (x := linked_variable(item)) is not None and x.is_bounded():
            variables.append(x)
        elif (link := symbol_link(item)) is not None:
            variables.append(link.x)
            orders[link.x] = link.order
        elif x is None and item.link() is not None:
            raise not_an_integer(item)
        else:
            raise instantiation_error("only a variable with finite bounds can be labeled")
    return variables, orders


def compare_symbols(m: Machine, kind: str, left: Term, right: Term, truth: IntVar) -> bool:
    """Post truth <=> Left kind Right, where one side is symbolic."""
    if kind == LE:
        raise type_error(
            "integer", left if is_symbolic(m, left) else right, "symbols have no order"
        )
    if truth.is_fixed() and (truth.min == 1) == (kind == EQ):
        return m.unify(left, right)
    if truth.is_fixed() and (_is_undeclared(left) or _is_undeclared(right)):
        m.trail.wake(binary(":", "system", binary("dif", left, right)))
        return True
    sides = [symbol_variable(m, left), symbol_variable(m, right)]
    return reify(Comparison([1, -1], sides, kind, 0), truth)


def _is_undeclared(term: Term) -> bool:
    return isinstance(term, Var) and term.link() is None
