"""What every traversal shares: entering a node, the objective's bound, and counting."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from clp.fd.user.singleton import enforce_singleton
from clp.fd.variable import IntVar
from clp.kernel.store import Store
from clp.search.branching import Brancher
from clp.search.decision import EQUAL, Decision
from clp.search.selection import Weights

UNLIMITED: Final = 1 << 61

EXHAUSTED: Final = 0
SOLVED: Final = 1
SUSPENDED: Final = 2
"""Propagation woke goals and there is no host, so the subtree here is left to the caller."""
INTERRUPTED: Final = 3


class LimitError(Exception):
    """The search has reached a limit that its user set."""


class BudgetError(Exception):
    """A part of the search has had the failures that it was allowed."""


class WorkLimitError(Exception):
    """The search has done the work that it was allowed."""


class Host:
    """Runs the language's goals in the middle of a search."""

    def run_woken(self) -> bool:
        """Attend to what propagation has woken. False if that fails."""
        raise NotImplementedError

    def accepts(self) -> bool:
        """Whether goals that `run_woken` put off allow this solution. Changes nothing."""
        raise NotImplementedError


@final
class Context:
    def __init__(self, store: Store, brancher: Brancher, host: Host | None) -> None:
        self.store = store
        self.brancher = brancher
        self.host = host
        self.weights: Weights | None = None
        # For branch and bound: every node from now on must have objective <= ceiling.
        self.objective: IntVar | None = None
        self.ceiling = 0
        self.nodes_left: i64 = UNLIMITED
        self.failures_left: i64 = UNLIMITED
        self.work_limit: i64 = UNLIMITED  # in the count of the stop check
        # Called as observer(parent, decision, taken, alive) for each node, and gives its number.
        self.observer: Callable[[int, Decision | None, bool, bool], int] | None = None
        self.node = -1
        self.probed: list[IntVar] | None = None  # those to keep singleton consistent

    def settle(self) -> bool:
        """Apply the bound, propagate, and run what that wakes if there is a host."""
        objective = self.objective
        if objective is not None and not objective.at_most(self.ceiling):
            return False
        if not self.store.propagate():
            return False
        if self.store.trail.has_woken and not self._run_woken():
            return False
        probed = self.probed
        return probed is None or self._probe(probed)

    def _run_woken(self) -> bool:
        host = self.host
        return host is None or host.run_woken()

    def _probe(self, variables: list[IntVar]) -> bool:
        while enforce_singleton(self.store, variables, self._run_woken):
            if self.host is None or not self.store.trail.has_woken:
                return True
            if not self._run_woken():
                return False
        return False

    def enter_root(self) -> bool:
        alive = self.settle()
        if self.observer is not None:
            self.node = self.observer(-1, None, True, alive)
        return alive

    def reenter(self, decision: Decision, taken: bool) -> bool:
        if decision.memory is not None:
            decision.memory.set(self.store.trail, decision.index)
        self.store.stop.spend(1)
        return decision.impose(taken) and self.settle()

    def enter(self, parent: int, decision: Decision, taken: bool) -> bool:
        """Go to a node for the first time.

        In an enumeration, refuting a value is only the way to the next child of the same parent.
        It still propagates, so that values which are bound to fail get no child.
        """
        store = self.store
        if self.nodes_left == 0:
            raise LimitError
        if self.work_limit != UNLIMITED and store.stop.spent() > self.work_limit:
            raise WorkLimitError
        if decision.enumerates and not taken:
            x = decision.variable
            other = x.max if x.min == decision.value else x.min
            is_last = x.size() == 2
            alive = self.reenter(decision, False)
            if alive and not x.is_fixed():
                self.node = parent
                return True
            self.nodes_left -= 1
            store.nodes += 1
            if alive or is_last:
                decision, taken = Decision(x, EQUAL, x.min if alive else other), True
        else:
            self.nodes_left -= 1
            store.nodes += 1
            alive = self.reenter(decision, taken)
        if self.observer is not None:
            self.node = self.observer(parent, decision, taken, alive)
        if not alive:
            store.failures += 1
            if self.weights is not None:
                self.weights.blame(store.culprit, decision.variable)
                store.culprit = None
            self.failures_left -= 1
            if self.failures_left < 0:
                raise BudgetError
        return alive


class Traversal:
    """The caller holds a choicepoint from before the search, and undoes to it at the end."""

    def advance(self) -> i64:
        """Go to the next solution, and say how that ended."""
        raise NotImplementedError

    def has_more(self) -> bool:
        raise NotImplementedError
