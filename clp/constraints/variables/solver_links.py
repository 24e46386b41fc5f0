"""What all links from Prolog variables to solver variables share: waking, and residual goals."""

from __future__ import annotations

from typing import final

from clp.constraints.variables.domains import domain_term
from clp.constraints.variables.residuals import goals_of
from clp.fd.domain import INTEGERS
from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint
from clp.kernel.network import reachable
from clp.kernel.store import AT_FIXPOINT, Propagator, Status
from clp.kernel.variable import FIXED, Variable
from clp.terms.errors import type_error
from clp.terms.lists import make_list
from clp.terms.term import Link, Term, Var, binary, bind, deref
from clp.terms.walk import term_variables


@final
class Naming:
    """Gives each solver variable its term. One that no Prolog variable owns gets a new one."""

    def __init__(self) -> None:
        self.auxiliary: dict[Variable, Term] = {}

    def term(self, variable: Variable) -> Term:
        if variable.owner is not None:
            return deref(variable.owner)
        if isinstance(variable, IntVar) and variable.is_fixed():
            return variable.min
        return self.auxiliary.setdefault(variable, Var())


class SolverLink(Link):
    def variable(self) -> Variable:
        raise NotImplementedError

    def nature(self) -> str:
        """Advice for when the variable is used as an integer."""
        return ""

    def admit_integer(self, var: Var, link: SolverLink) -> bool:
        """An integer variable, with that link, has been bound to var, which has this one."""
        raise type_error("integer", var, self.nature())

    def declaration(self, term: Term) -> Term | None:
        """The goal that gives the variable its domain, if that is not X in Domain."""
        return None

    def goals_for(self, constraint: Constraint[Variable], naming: Naming) -> list[Term] | None:
        """The goals for a constraint on the variable, if they are not the usual ones."""
        return None

    def wake_when_fixed(self, var: Var) -> None:
        variable = self.variable()
        binder = _Binder(var, self)
        variable.store.begin_use()
        binder.subscribe()
        if variable.is_fixed():
            binder.wake()

    def residual_goals(self, variables: list[Var]) -> list[Term]:
        links = [var.link() for var in variables]
        return _residual_goals([link.variable() for link in links if isinstance(link, SolverLink)])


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

    def describe(self) -> list[Constraint[IntVar]]:
        return []

    def degree(self) -> int:
        return 0


def link_of(variable: Variable) -> SolverLink | None:
    owner = variable.owner
    link = owner.link() if isinstance(owner, Var) else None
    return link if isinstance(link, SolverLink) else None


def goals_for(constraint: Constraint[Variable], naming: Naming) -> list[Term]:
    for variable in constraint.variables():
        link = link_of(variable)
        goals = None if link is None else link.goals_for(constraint, naming)
        if goals is not None:
            return goals
    return goals_of(constraint.map(naming.term))


def declaration_of(variable: Variable, naming: Naming) -> Term | None:
    """The goal that gives a variable its domain, if it needs one."""
    link = link_of(variable)
    declaration = None if link is None else link.declaration(naming.term(variable))
    if declaration is None and isinstance(variable, IntVar):
        return binary("in", naming.term(variable), domain_term(variable.domain()))
    return declaration


def _residual_goals(roots: list[Variable]) -> list[Term]:
    variables, constraints = reachable(roots)
    naming = Naming()
    goals = [goal for constraint in constraints for goal in goals_for(constraint, naming)]
    mentioned = set(term_variables(make_list(goals)))
    declarations: dict[Term, Term] = {}
    for variable in variables:
        term = naming.term(variable)
        declaration = declaration_of(variable, naming)
        is_free = isinstance(variable, IntVar) and variable.domain().equals(INTEGERS)
        if declaration is not None and not (is_free and term in mentioned):
            declarations[term] = declaration
    return [binary(":", "clpfd", goal) for goal in [*declarations.values(), *goals]]
