"""Variables that occur twice, or that turn out to be the same."""

from __future__ import annotations

from typing import Final

from clp.fd.arithmetic.disequality import NotEqual
from clp.fd.arithmetic.short_sums import Offset
from clp.fd.variable import IntVar, new_variable

SMALL_WORK: Final = 64
MAX_SUBSCRIPTIONS: Final = 500


def unshared(variables: list[IntVar]) -> list[IntVar]:
    """The variables, with an equal copy in place of each repeat.

    For a propagator whose reasoning holds only if pruning one argument leaves the others alone.
    """
    seen: set[IntVar] = set()
    result: list[IntVar] = []
    for variable in variables:
        if variable in seen and not variable.is_fixed():
            copy = new_variable(variable.store, variable.domain())
            variable.store.post(Offset(copy, variable, 0))
            result.append(copy)
        else:
            seen.add(variable)
            result.append(variable)
    return result


def merge(x: IntVar, y: IntVar) -> bool:
    """Make two variables equal.

    An equality propagator is enough for that. But small constraints that mention both are also
    posted again with y for x, so that x < y fails now, and not after a search.
    """
    if x is y:
        return True
    store = x.store
    mine = x.propagators(MAX_SUBSCRIPTIONS)
    theirs = set(y.propagators(MAX_SUBSCRIPTIONS)) if mine else set()
    if not (
        x.intersect_shifted(y, 0) and y.intersect_shifted(x, 0) and store.post(Offset(x, y, 0))
    ):
        return False
    for propagator in mine:
        if isinstance(propagator, NotEqual):
            if propagator.excludes(y):
                return False
        elif propagator in theirs and propagator.work <= SMALL_WORK:
            constraints = propagator.describe()
            if constraints:
                propagator.retire()
            for constraint in constraints:
                if not constraint.map(lambda v: y if v is x else v).post(store):
                    return False
    return True
