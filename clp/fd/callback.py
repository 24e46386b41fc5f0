"""A propagator whose pruning is any function. Interpreted code cannot subclass Propagator."""

from __future__ import annotations

from typing import Any, final

from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint, posts
from clp.kernel.store import COSTLY, FAILED, NOT_AT_FIXPOINT, Propagator, Status, Store
from clp.kernel.variable import DOMAIN


@final
class Callback(Propagator):
    def __init__(self, store: Store, constraint: Constraint) -> None:
        super().__init__(store, COSTLY, 256)
        self.constraint = constraint

    def subscribe(self) -> None:
        for variable in dict.fromkeys(self.constraint.leaves(IntVar)):
            variable.watch(DOMAIN, self)

    def propagate(self) -> Status:
        prune, args = self.constraint.args
        return NOT_AT_FIXPOINT if prune(args) else FAILED

    def describe(self) -> list[Constraint]:
        return [self.constraint]


@posts("callback")
def post_callback(store: Store, prune: Any, args: list[Any]) -> bool:
    """`prune(args)` says whether they can still hold; its str() names the constraint."""
    return store.post(Callback(store, Constraint("callback", [prune, args])))
