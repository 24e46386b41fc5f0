"""Giving variables their domains."""

from __future__ import annotations

from clp.constraints.variables.domains import read_domain
from clp.constraints.variables.links import constrain
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.lists import list_items
from clp.terms.term import Term


@builtin("in/2", safe=True)
def in_(m: Machine, x: Term, domain: Term) -> bool:
    """?X in +Domain: X is an integer of Domain, such as 1..9, 0..sup or 1..3\\/7."""
    return constrain(m, x, read_domain(domain)) and m.store.propagate()


@builtin("ins/2", safe=True)
def ins(m: Machine, xs: Term, domain: Term) -> bool:
    """+Xs ins +Domain: Each of the list Xs is an integer of Domain."""
    items = list_items(xs)
    values = read_domain(domain)
    for item in items:
        m.stop.spend(1)
        if not constrain(m, item, values):
            return False
    return m.store.propagate()
