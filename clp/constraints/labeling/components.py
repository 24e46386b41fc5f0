"""What a term reaches through constraints and coroutines, split into independent parts."""

# Not compiled: it runs once before a search, not in it.

from __future__ import annotations

from clp.constraints.variables.links import IntLink, term_of
from clp.constraints.variables.solver_links import SolverLink
from clp.constraints.variables.symbols import SymbolLink
from clp.fd.variable import IntVar
from clp.interval.rounding import INF
from clp.interval.variable import RealVar, bounds_of
from clp.kernel.network import connected, reachable
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.lists import make_list
from clp.terms.projected import projected_neighbours
from clp.terms.term import Term, Var, struct
from clp.terms.walk import term_variables


def _attribute_values(var: Var) -> list[Term]:
    return [] if var.attributes is None else list(var.attributes.named.values())


def reached(m: Machine, terms: list[Term], known: set[Var]) -> list[Var]:
    """The variables that the terms reach, other than the known ones, which they join."""
    found: list[Var] = []
    while fresh := [var for var in term_variables(make_list(terms)) if var not in known]:
        m.stop.spend(len(fresh))
        known.update(fresh)
        found += fresh
        terms = [value for var in fresh for value in _attribute_values(var)]
        terms += projected_neighbours(fresh)
        links = [var.link() for var in fresh]
        for x in connected(link.variable() for link in links if isinstance(link, SolverLink))[0]:
            if isinstance(x, IntVar):
                terms.append(term_of(m, x))
            elif x.owner is not None:
                terms.append(x.owner)
    return found


def _part(variables: list[Var]) -> Term:
    finite: list[Term] = []
    reals: list[Term] = []
    for var in variables:
        link = var.link()
        if isinstance(link, IntLink | SymbolLink):
            if link.x.is_bounded():
                finite.append(var)
        elif isinstance(link, SolverLink) and isinstance(x := link.variable(), RealVar):
            if bounds_of(x).lo > -INF and bounds_of(x).hi < INF:
                reals.append(var)
    return struct("part", make_list(finite), make_list(reals), make_list(list(variables)))


@builtin("$components/2", safe=True)
def components(m: Machine, term: Term, parts: Term) -> bool:
    """'$components'(+Term, -Parts): The variables that Term reaches, as independent terms
    part(BoundedDiscrete, BoundedReals, All)."""
    variables = reached(m, [term], set())
    known: set[Var] = set()
    # A coroutine reaches variables that do not reach it, so all coroutines share one part.
    groups = [reached(m, [var for var in variables if _attribute_values(var)], known)]
    groups += [reached(m, [var], known) for var in variables if var not in known]
    return m.unify(parts, make_list([_part(group) for group in groups if group]))


@builtin("$has_coroutines/1", safe=True)
def has_coroutines(m: Machine, term: Term) -> bool:
    """'$has_coroutines'(+Term): A goal waits on one of the variables of Term."""
    return any(_attribute_values(var) for var in term_variables(term))


@builtin("$is_unconstrained/1", safe=True)
def is_unconstrained(m: Machine, term: Term) -> bool:
    """'$is_unconstrained'(+Term): The variables of Term may take any values of their domains."""
    links = [var.link() for var in term_variables(term)]
    _, constraints = reachable(link.variable() for link in links if isinstance(link, SolverLink))
    return not (constraints or has_coroutines(m, term))
