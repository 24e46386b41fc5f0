"""Reading the present domain of a variable."""

from __future__ import annotations

from clp.constraints.variables.domains import domain_term
from clp.constraints.variables.links import linked_variable, not_an_integer
from clp.constraints.variables.symbols import is_symbolic, symbol_link
from clp.fd.domain import INTEGERS, Domain, between
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.errors import type_error
from clp.terms.lists import make_list
from clp.terms.term import Term, Var


def domain_of(term: Term) -> Domain:
    """The domain of a dereferenced integer or variable."""
    if isinstance(term, int):
        return between(term, term)
    if not isinstance(term, Var):
        raise type_error("integer", term)
    x = linked_variable(term)
    if x is None and term.link() is not None:
        raise not_an_integer(term)
    return INTEGERS if x is None else x.domain()


def _symbols(m: Machine, term: Term) -> list[Term]:
    link = symbol_link(term)
    return [term] if link is None else link.values()


@builtin("fd_var/1", safe=True)
def fd_var(m: Machine, x: Term) -> bool:
    """fd_var(@X): X is a variable with a finite-domain constraint."""
    return isinstance(x, Var) and (linked_variable(x) is not None or is_symbolic(m, x))


@builtin("fd_dom/2", safe=True)
def fd_dom(m: Machine, x: Term, domain: Term) -> bool:
    """fd_dom(+X, -Domain): Domain is the present domain of X, as in/2 takes it, or a list of
    symbols."""
    if is_symbolic(m, x):
        return m.unify(domain, make_list(_symbols(m, x)))
    return m.unify(domain, domain_term(domain_of(x)))


@builtin("fd_inf/2", safe=True)
def fd_inf(m: Machine, x: Term, bound: Term) -> bool:
    """fd_inf(+X, -Least): Least is the least value of X, or inf."""
    least = domain_of(x).lower()
    return m.unify(bound, "inf" if least is None else least)


@builtin("fd_sup/2", safe=True)
def fd_sup(m: Machine, x: Term, bound: Term) -> bool:
    """fd_sup(+X, -Greatest): Greatest is the greatest value of X, or sup."""
    greatest = domain_of(x).upper()
    return m.unify(bound, "sup" if greatest is None else greatest)


@builtin("fd_size/2", safe=True)
def fd_size(m: Machine, x: Term, size: Term) -> bool:
    """fd_size(+X, -Size): Size is the number of values of X, or sup."""
    if is_symbolic(m, x):
        return m.unify(size, len(_symbols(m, x)))
    domain = domain_of(x)
    return m.unify(size, domain.size() if domain.is_finite() else "sup")


@builtin("fd_degree/2", safe=True)
def fd_degree(m: Machine, x: Term, degree: Term) -> bool:
    """fd_degree(+X, -Degree): Degree is the number of constraints that X takes part in."""
    domain_of(x)
    variable = linked_variable(x) if isinstance(x, Var) else None
    propagators = [] if variable is None else variable.propagators()
    return m.unify(degree, sum(propagator.degree() for propagator in propagators))
