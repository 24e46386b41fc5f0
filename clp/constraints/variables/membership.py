"""Giving variables their domains."""

from __future__ import annotations

from clp.constraints.variables.domains import read_domain
from clp.constraints.variables.links import constrain
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.errors import type_error
from clp.terms.lists import list_items
from clp.terms.term import NIL, Struct, Term, Var, is_atom
from clp.terms.walk import is_cyclic


def opens_list(term: Term) -> bool:
    return is_atom(term, NIL) or (isinstance(term, Struct) and term.is_cons())


def members_of(term: Term) -> list[Term]:
    """A dereferenced term itself, or what its nested lists hold."""
    if is_cyclic(term):
        raise type_error("list", term)
    members: list[Term] = []
    pending = [term]
    while pending:
        term = pending.pop()
        if opens_list(term):
            pending.extend(reversed(list_items(term)))
        else:
            members.append(term)
    return members


@builtin("in/2", safe=True)
def in_(m: Machine, x: Term, domain: Term) -> bool:
    """?X in +Domain: X is an integer of Domain, such as 0..N-1, 0..sup, 1..3\\/7 or [1,3,5]."""
    return constrain(m, x, read_domain(m, domain)) and m.store.propagate()


@builtin("ins/2", safe=True)
def ins(m: Machine, xs: Term, domain: Term) -> bool:
    """+Xs ins +Domain: Each of the list Xs, which may be nested, is an integer of Domain."""
    items = list_items(xs)
    values = read_domain(m, domain)
    for item in items:
        m.stop.spend(1)
        if isinstance(item, Var) or not opens_list(item):
            if not constrain(m, item, values):
                return False
            continue
        for member in members_of(item):
            if not constrain(m, member, values):
                return False
    return m.store.propagate()
