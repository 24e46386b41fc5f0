"""The part of a store that some variables can reach."""

# Not compiled: it only gathers descriptions.

from __future__ import annotations

from collections.abc import Iterable

from clp.kernel.constraint import Constraint
from clp.kernel.store import Propagator
from clp.kernel.variable import Variable


def connected(roots: Iterable[Variable]) -> tuple[list[Variable], list[Propagator]]:
    """The unfixed variables and live propagators connected to the roots, which come first."""
    variables = [variable for variable in dict.fromkeys(roots) if not variable.is_fixed()]
    known = set(variables)
    propagators: dict[Propagator, None] = {}
    for variable in variables:  # grows while we go
        variable.store.stop.spend(20)
        for propagator in variable.propagators():
            if propagator in propagators:
                continue
            propagators[propagator] = None
            for other in propagator.neighbours():
                if isinstance(other, Variable) and other not in known and not other.is_fixed():
                    known.add(other)
                    variables.append(other)
    return variables, list(propagators)


def reachable(roots: Iterable[Variable]) -> tuple[list[Variable], list[Constraint[Variable]]]:
    """As `connected`, with the constraints that the propagators describe."""
    variables, propagators = connected(roots)
    return variables, [constraint for each in propagators for constraint in each.describe()]
