"""The predicates of library(clpq) and library(clpr)."""

# Not compiled: it loads with its library.

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from clp.constraints.linear.expressions import Undefined
from clp.constraints.linear.residuals import related
from clp.constraints.linear.store import Handle, LinearStore, conjuncts, difference
from clp.machine.core import Machine
from clp.simplex.incremental.branching import integer_minimum
from clp.simplex.incremental.projection import opposite
from clp.simplex.incremental.rows import EQUAL, Rational, Row, combination, negated, sample
from clp.terms.copy import Copier
from clp.terms.errors import Thrown, domain_error, instantiation_error, permission_error
from clp.terms.lists import list_items, make_list
from clp.terms.term import Struct, Term, Var, binary, deref, indicator, unary
from clp.terms.walk import term_variables


class _Stores(dict[str, LinearStore]):
    """Those of one query, by library."""


class _NotLinear(Exception):
    """The goal must wait until more of this expression is known."""


def run(m: Machine, library: Term, goal: Term) -> bool:
    if not (isinstance(library, str) and library in ("clpq", "clpr")):
        raise domain_error("linear_library", library)
    if not isinstance(goal, Struct) or (goal.name, goal.arity) not in _GOALS:
        raise domain_error("linear_goal", goal)
    stores = m.part(_Stores)
    store = stores.get(library) or stores.setdefault(library, LinearStore(m, library))
    store.tableau.catch_up()
    try:
        return _GOALS[goal.name, goal.arity](store, *map(deref, goal.args()))
    except Undefined:
        return False
    except _NotLinear as waiting:
        condition: Term = None
        for var in term_variables(waiting.args[0]):
            test = unary("nonvar", var)
            condition = test if condition is None else binary(";", test, condition)
        m.trail.wake(binary(":", library, binary("when", condition, goal)))
        return True
    except Thrown as thrown:
        _blame(thrown.ball, indicator("=", 2) if goal.name == "unified" else _indicator(goal))
        raise


def _indicator(goal: Struct) -> Term:
    return indicator(goal.name, goal.arity)


def _blame(ball: Term, predicate: Term) -> None:
    """Name the user's predicate in an error, rather than the built-in behind it."""
    if isinstance(ball, Struct) and ball.has("error", 2):
        context = ball.second
        if isinstance(context, Struct) and isinstance(context.first, Var):
            context.first = predicate


def _unified(store: LinearStore, handle: Term, other: Term) -> bool:
    if not (isinstance(handle, Handle) and handle.store is store):
        raise domain_error("linear_attribute", handle)
    return store.unified(handle, other)


def _linear(store: LinearStore, expression: Term) -> Row:
    row = store.row(store.reader().read(expression))
    if row is None:
        raise _NotLinear(expression)
    return row


def _refuse_other_solvers(store: LinearStore, term: Term) -> None:
    """The tableau cannot see domains, so its answer would ignore them."""
    for member in related([store.handle(var).unknown for var in term_variables(term)]):
        var = deref(member.var)
        if isinstance(var, Var) and var.link() is not None:
            advice = "it also has a domain; label it first, or bound it only in {}"
            raise permission_error("inspect", "shared_variable", var, advice)


def _entailed(store: LinearStore, constraints: Term) -> bool:
    with store.tableau.trial():
        for constraint in conjuncts(constraints):
            if constraint.name == ";":
                raise domain_error("conjunction_of_comparisons", constraint)
            reader = store.reader()
            total, relation = difference(reader, constraint)
            row = store.row(total)
            if row is not None:
                row, relation, tolerance = store.tolerant(row, relation, reader)
                if not row[2]:
                    if store.tableau.admits(row, relation, tolerance):
                        continue
                    return False
                if not store.tableau.admits(*opposite(row, relation)):
                    continue
            _refuse_other_solvers(store, constraint)
            return False
    return True


def _extremum(store: LinearStore, expression: Term, sign: int) -> Rational | None:
    """The infimum (1) or supremum (-1). The tableau is left at a vertex that has it."""
    row = _linear(store, expression)
    _refuse_other_solvers(store, expression)
    least = store.tableau.minimum(row if sign > 0 else negated(row))
    return None if least is None else sign * least


def _gives(store: LinearStore, result: Term, value: Rational) -> bool:
    """A result that is already a number is compared by value, so 1 and 1.0 agree."""
    if isinstance(result, int | float | Fraction):
        return store.post(binary("=", result, value))
    return store.m.unify(result, store.number(value))


def _bound(sign: int) -> Callable[..., bool]:
    def bound(store: LinearStore, expression: Term, result: Term, *vertex: Term) -> bool:
        with store.tableau.trial():
            vector = list_items(vertex[0]) if vertex else []
            unknowns = [store.define(_linear(store, each)) for each in vector]
            value = _extremum(store, expression, sign)
            point = [store.number(sample(x.form())) for x in unknowns]
        if value is None or not _gives(store, result, value):
            return False
        return not vertex or store.m.unify(vertex[1], make_list(point))

    return bound


def _optimum(sign: int) -> Callable[..., bool]:
    def optimum(store: LinearStore, expression: Term) -> bool:
        value = _extremum(store, expression, sign)
        if value is None:
            return False
        row = combination([(1, _linear(store, expression))], -value)
        return store.add(row, EQUAL, store.reader())

    return optimum


def _bb_inf(
    store: LinearStore, integers: Term, cost: Term, result: Term, vertex: Term = None, eps: Term = 0
) -> bool:
    slop = store.reader().value(eps)
    if slop is None:
        raise instantiation_error()
    if not 0 <= slop < Fraction(1, 2):
        raise domain_error("tolerance", eps, "it must be at least 0 and below 0.5")
    if store.is_rounded.value:
        slop = max(slop, Fraction(1, 10**10))
    with store.tableau.trial():
        unknowns = [store.define(_linear(store, each)) for each in list_items(integers)]
        objective = store.define(_linear(store, cost))
        _refuse_other_solvers(store, binary("-", integers, cost))
        best = integer_minimum(store.tableau, objective, unknowns, slop)
    if best is None or not _gives(store, result, best[0]):
        return False
    return vertex is None or store.m.unify(vertex, make_list(list(best[1])))


def _dump(store: LinearStore, targets: Term, names: Term, constraints: Term) -> bool:
    items = [deref(each) for each in list_items(targets)]
    fresh: list[Term] = [Var() for _ in items]
    copier = Copier()
    goals: list[Term] = []
    for item, name in zip(items, fresh, strict=True):
        if isinstance(item, Var) and item not in copier.renaming:
            copier.renaming[item] = name
        else:
            goals.append(binary("=", name, copier.copy(item)))
    with store.tableau.trial():
        goals += map(copier.copy, store.project(term_variables(targets), False))
    return store.m.unify(names, make_list(fresh)) and store.m.unify(constraints, make_list(goals))


_GOALS: dict[tuple[str, int], Callable[..., bool]] = {
    ("{}", 1): LinearStore.post,
    ("unified", 2): _unified,
    ("entailed", 1): _entailed,
    ("inf", 2): _bound(1),
    ("inf", 4): _bound(1),
    ("sup", 2): _bound(-1),
    ("sup", 4): _bound(-1),
    ("minimize", 1): _optimum(1),
    ("maximize", 1): _optimum(-1),
    ("bb_inf", 3): _bb_inf,
    ("bb_inf", 4): _bb_inf,
    ("bb_inf", 5): _bb_inf,
    ("dump", 3): _dump,
}
