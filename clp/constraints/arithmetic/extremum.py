"""The least and the greatest of a list."""

# Not compiled: it only reads arguments, once for each constraint.

from __future__ import annotations

from clp.constraints.variables.links import int_variable, int_variables
from clp.fd.arithmetic.extremum import post_extremum
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.term import Term


def _extreme(m: Machine, value: Term, xs: Term, upward: bool) -> bool:
    posted = post_extremum(m.store, int_variables(m, xs), int_variable(m, value), upward)
    return posted and m.store.propagate()


@builtin("minimum/2", safe=True)
def minimum(m: Machine, least: Term, xs: Term) -> bool:
    """minimum(?Least, +Xs): Least is the least of the integers Xs."""
    return _extreme(m, least, xs, upward=False)


@builtin("maximum/2", safe=True)
def maximum(m: Machine, greatest: Term, xs: Term) -> bool:
    """maximum(?Greatest, +Xs): Greatest is the greatest of the integers Xs."""
    return _extreme(m, greatest, xs, upward=True)
