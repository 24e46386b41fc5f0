"""Restarting depth-first search. Nogoods keep it complete, and no solution comes twice.

The nogoods are after Lecoutre, Saïs, Tabary and Vidal, "Recording and minimizing nogoods from
restarts" (2007). We do not minimise them, and one propagator holds all those of a branch. `luby` is
from Luby, Sinclair and Zuckerman, "Optimal speedup of Las Vegas algorithms" (1993).
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import final

from mypy_extensions import i64

from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint
from clp.kernel.store import AT_FIXPOINT, ENTAILED, FAILED, Propagator, Status, Store
from clp.kernel.trail import Cell
from clp.kernel.variable import BOUNDS, DOMAIN, FIXED
from clp.search.context import EXHAUSTED, INTERRUPTED, UNLIMITED, Context, Traversal
from clp.search.decision import EQUAL
from clp.search.depth_first import DepthFirst, Edge


def luby(scale: int) -> Iterator[int]:
    """scale times 1, 1, 2, 1, 1, 2, 4, ..."""
    for count in itertools.count(1):
        for power in range((count & -count).bit_length()):
            yield scale << power


def geometric(first: int, factor: float) -> Iterator[int]:
    cutoff = float(min(first, UNLIMITED))
    while True:
        yield int(cutoff)
        cutoff = min(cutoff * factor, 1e18)


@final
class Nogoods(Propagator):
    """The explored part of one branch: each refuted decision stays refuted wherever the taken ones
    before it hold (Lecoutre et al. 2007). It watches only the first that does not hold yet."""

    def __init__(self, store: Store, last: Edge | None) -> None:
        super().__init__(store)
        self.edges: list[Edge] = []
        while last is not None:
            self.edges.append(last)
            last = last.above
        self.edges.reverse()
        self.watched = Cell(-1)

    def subscribe(self) -> None:
        pass  # the first run chooses what to watch

    def propagate(self) -> Status:
        for index in range(max(self.watched.value, 0), len(self.edges)):
            decision = self.edges[index].decision
            if not self.edges[index].taken:
                if not decision.impose(False):
                    return FAILED
            elif decision.is_settled(False):
                break
            elif not decision.is_settled(True):
                if index != self.watched.value:
                    self.watched.set(self.store.trail, index)
                    event = FIXED if decision.relation == EQUAL else BOUNDS
                    decision.variable.watch(event if decision.part is None else DOMAIN, self)
                return AT_FIXPOINT
        return ENTAILED

    def describe(self) -> list[Constraint[IntVar]]:
        return []

    def degree(self) -> int:
        return 0


@final
class Restarting(Traversal):
    def __init__(self, context: Context, cutoffs: Iterator[int]) -> None:
        self.context = context
        self.cutoffs = cutoffs
        self.root: tuple[i64, i64] | None = None
        self.dive = self._new_dive()

    def _new_dive(self) -> DepthFirst:
        return DepthFirst(self.context, min(next(self.cutoffs), UNLIMITED - 1))

    def has_more(self) -> bool:
        return self.dive.has_more()

    def advance(self) -> i64:
        store = self.context.store
        if self.root is None:
            if not self.context.settle():  # a restart would drop propagation that is still due
                return EXHAUSTED
            self.root = store.mark()
        while (outcome := self.dive.advance()) == INTERRUPTED:
            store.restarts += 1
            store.back_to(self.root)
            if not (store.post(Nogoods(store, self.dive.branch)) and self.context.settle()):
                return EXHAUSTED
            self.root = store.mark()
            self.dive = self._new_dive()
        return outcome
