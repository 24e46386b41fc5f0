"""Depth-first search over the trail, resumable after each solution."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64, mypyc_attr

from clp.fd.variable import IntVar
from clp.kernel.store import Store
from clp.search.branching import Brancher, Decision

EXHAUSTED: Final = 0
SOLVED: Final = 1
SUSPENDED: Final = 2
"""Propagation woke goals of the language, and the subtree here is left to the caller."""


class Host:
    """Runs the language's goals in the middle of a search."""

    def run_woken(self) -> bool:
        """Attend to what propagation has woken. False if that fails."""
        raise NotImplementedError

    def accepts(self) -> bool:
        """Whether goals that `run_woken` put off allow this solution. Changes nothing."""
        raise NotImplementedError


@final
@mypyc_attr(free_list_len=1)
class _Open:
    """A decision whose refutation is still to be explored."""

    def __init__(self, decision: Decision, height: i64, boundary: i64, above: _Open | None) -> None:
        self.decision = decision
        self.height = height
        self.boundary = boundary  # the one in force before the decision
        self.above = above


@final
class DepthFirst:
    """The caller holds a choicepoint from before the search, and undoes to it at the end."""

    def __init__(self, store: Store, brancher: Brancher, host: Host | None = None) -> None:
        self.store = store
        self.brancher = brancher
        self.host = host
        self.open: _Open | None = None
        self.started = False
        # For branch and bound: every node from now on must have objective <= ceiling.
        self.objective: IntVar | None = None
        self.ceiling = 0

    def has_more(self) -> bool:
        return self.open is not None

    def advance(self) -> i64:
        """Go to the next solution: SOLVED, EXHAUSTED or, with no host, SUSPENDED."""
        store = self.store
        trail = store.trail
        alive = not self.started
        self.started = True
        while True:
            if alive and trail.has_woken:
                host = self.host
                if host is None:
                    return SUSPENDED
                alive = host.run_woken()
            if alive:
                decision = self.brancher.choose()
                if decision is None:
                    return SOLVED
                self.open = _Open(decision, trail.top.height, trail.boundary, self.open)
                trail.protect()
                alive = decision.take()
            else:
                node = self.open
                if node is None:
                    return EXHAUSTED
                self.open = node.above
                store.undo(node.height)
                trail.boundary = node.boundary
                alive = node.decision.refute()
                objective = self.objective
                if objective is not None and alive:
                    alive = objective.at_most(self.ceiling)
            store.nodes += 1
            store.stop.spend(1)
            alive = alive and store.propagate()
            if not alive:
                store.failures += 1
