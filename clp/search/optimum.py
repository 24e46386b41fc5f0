"""Branch and bound."""

from __future__ import annotations

from clp.fd.variable import IntVar
from clp.search.branching import Brancher
from clp.search.depth_first import SOLVED, DepthFirst, Host


class UndeterminedError(Exception):
    """A solution left the objective unfixed."""


def least_value(objective: IntVar, brancher: Brancher, host: Host) -> int | None:
    """The least value of the objective in any solution, if there is one. Changes nothing."""
    store = objective.store
    trail = store.trail
    height = trail.top.height
    boundary = trail.boundary
    trail.protect()
    search = DepthFirst(store, brancher, host)
    best: int | None = None
    try:
        while search.advance() == SOLVED:
            if host.accepts():
                if not objective.is_fixed():
                    raise UndeterminedError
                best = objective.min
                search.objective = objective
                search.ceiling = objective.min - 1
    finally:
        store.undo(height)
        trail.boundary = boundary
    return best
