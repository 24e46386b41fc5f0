"""The part of a store that some variables can reach."""

# Not compiled: it only gathers descriptions.

from __future__ import annotations

from collections.abc import Iterable

from clp.kernel.constraint import Constraint
from clp.kernel.store import Propagator
from clp.kernel.variable import Variable


def reachable(roots: Iterable[Variable]) -> tuple[list[Variable], list[Constraint]]:
    """The unfixed variables and live constraints connected to the roots, which come first."""
    variables = [variable for variable in dict.fromkeys(roots) if not variable.is_fixed()]
    known = set(variables)
    described: set[Propagator] = set()
    constraints: list[Constraint] = []
    for variable in variables:  # grows while we go
        variable.store.stop.spend(20)
        for propagator in variable.propagators():
            if propagator in described:
                continue
            described.add(propagator)
            constraints.extend(propagator.describe())
            for other in propagator.neighbours():
                if isinstance(other, Variable) and other not in known and not other.is_fixed():
                    known.add(other)
                    variables.append(other)
    return variables, constraints
