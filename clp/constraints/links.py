"""Prolog variables as variables of the solver."""

from __future__ import annotations

from typing import final

from clp.constraints.residuals import residual_goals
from clp.fd.domain import INTEGERS, Domain
from clp.fd.sharing import merge
from clp.fd.variable import IntVar, constant, new_variable
from clp.kernel.constraint import Constraint
from clp.kernel.store import AT_FIXPOINT, Propagator, Status
from clp.kernel.variable import FIXED, Variable
from clp.machine.core import Machine
from clp.terms.errors import type_error
from clp.terms.lists import list_items
from clp.terms.term import Link, Term, Var, bind, deref, set_link


class SolverLink(Link):
    def variable(self) -> Variable:
        raise NotImplementedError

    def wake_when_fixed(self, var: Var) -> None:
        variable = self.variable()
        binder = _Binder(var, self)
        variable.store.in_use = True
        binder.subscribe()
        if variable.is_fixed():
            binder.wake()

    def residual_goals(self, variables: list[Var]) -> list[Term]:
        links = [var.link() for var in variables]
        return residual_goals([link.variable() for link in links if isinstance(link, SolverLink)])


@final
class _Binder(Propagator):
    """Binds a Prolog variable when the solver fixes it, which wakes its coroutines."""

    def __init__(self, var: Var, link: SolverLink) -> None:
        super().__init__(link.variable().store)
        self.var = var
        self.link = link

    def subscribe(self) -> None:
        self.link.variable().watch(FIXED, self)

    def propagate(self) -> Status:
        value = self.link.value()
        if value is not None and self.var.ref is None:
            bind(self.var, value, self.store.trail)
        return AT_FIXPOINT

    def describe(self) -> list[Constraint]:
        return []

    def degree(self) -> int:
        return 0


@final
class IntLink(SolverLink):
    def __init__(self, x: IntVar) -> None:
        self.x = x

    def variable(self) -> Variable:
        return self.x

    def value(self) -> Term | None:
        x = self.x
        return x.min if x.is_fixed() else None

    def unified(self, var: Var, other: Term) -> bool:
        if isinstance(other, int):
            return self.x.fix(other)
        if not isinstance(other, Var):
            raise type_error("integer", other)
        link = other.link()
        if link is None:
            set_link(other, self, self.x.store.trail)
            return True
        assert isinstance(link, IntLink)
        return merge(self.x, link.x)


def linked_variable(var: Var) -> IntVar | None:
    """The integer variable behind an unbound Prolog variable, if it has one yet."""
    link = var.link()
    return link.x if isinstance(link, IntLink) else None


def link_new(m: Machine, var: Var, domain: Domain) -> IntVar:
    """Make an unbound Prolog variable with no link an integer variable."""
    x = new_variable(m.store, domain)
    x.owner = var
    set_link(var, IntLink(x), m.trail)
    return x


def int_variable(m: Machine, term: Term) -> IntVar:
    """The solver's variable for an integer or a Prolog variable."""
    term = deref(term)
    if isinstance(term, Var):
        x = linked_variable(term)
        return link_new(m, term, INTEGERS) if x is None else x
    if isinstance(term, int):
        return constant(m.store, term)
    raise type_error("integer", term)


def int_variables(m: Machine, terms: Term) -> list[IntVar]:
    """The solver's variables for a Prolog list."""
    return [int_variable(m, item) for item in list_items(terms)]


def constrain(m: Machine, term: Term, domain: Domain) -> bool:
    """Keep an integer or a variable within a domain, without propagating."""
    term = deref(term)
    if isinstance(term, Var) and term.link() is None:
        return not domain.is_empty() and link_new(m, term, domain) is not None
    if isinstance(term, int):
        return domain.contains(term)
    return int_variable(m, term).restrict(domain)


def term_of(m: Machine, x: IntVar) -> Term:
    """A Prolog variable or integer for a variable of the solver."""
    if x.is_fixed():
        return x.min
    if x.owner is not None:
        return x.owner
    var = Var()
    set_link(var, IntLink(x), m.trail)
    x.owner = var
    return var
