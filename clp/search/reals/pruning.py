"""The fast contractor for a space of boxes."""

# Not compiled: it runs once for each search.

from __future__ import annotations

from clp.contraction.builder import Builder
from clp.contraction.contractor import Contractor
from clp.interval.comparison import RealComparison
from clp.interval.variable import RealVar
from clp.kernel.network import connected
from clp.search.reals.boxes import Box, BoxSpace

NARROW = 1e-9
"""Below this relative width the store's tighter rounding and exact values begin to matter."""


def contractor_of(
    space: BoxSpace, objective: RealVar | None = None, definition: RealComparison | None = None
) -> Contractor:
    """It copies the comparisons that are decided now. `definition` gives the objective's value."""
    builder = Builder(space.variables)
    place = -1
    if objective is not None and definition is not None and builder.add(definition):
        place = space.variables.index(objective)
    for comparison in space.network.comparisons:
        if comparison is not definition:
            builder.add(comparison)
    graph = builder.graph
    graph.finish()
    contractor = Contractor(graph, space.store.stop, place)
    others = [each for each in connected(space.variables)[1] if each is not definition]
    contractor.is_complete = len(graph.roots) == len(others) + (definition is not None) and all(
        isinstance(x, RealVar) for x in space.variables
    )
    return contractor


def is_narrow(box: Box) -> bool:
    return all(part.hi - part.lo < NARROW * (1.0 + abs(part.middle())) for part in box)


def smear_order(space: BoxSpace, contractor: Contractor, box: Box) -> list[int] | None:
    """The listed variables of the box that was contracted last. None if slopes are no guide."""
    if not (contractor.is_complete and all(part.is_finite() for part in box[: space.listed])):
        return None
    return [index for index in contractor.order() if index < space.listed]
