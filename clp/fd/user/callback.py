"""A propagator whose pruning is any function. Interpreted code cannot subclass Propagator."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, final

from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint, V, W
from clp.kernel.store import COSTLY, FAILED, NOT_AT_FIXPOINT, Propagator, Status, Store
from clp.kernel.variable import DOMAIN


class Opaque(Constraint[V]):
    """A kind that only running the user's code can judge. It has no definition on values, and no
    other engine can take it."""


def _mapped(item: Any, f: Callable[[Any], Any]) -> Any:
    if isinstance(item, list):
        return [_mapped(part, f) for part in item]
    return item if isinstance(item, tuple) else f(item)


@final
class Callback(Opaque[V]):
    """`prune(args)` says whether they can still hold; its str() names the constraint.

    An argument is a variable, a list of arguments, or any other value in a tuple of its own.
    """

    def __init__(self, prune: Any, args: list[Any]) -> None:
        self.prune = prune
        self.args = args

    def map(self, f: Callable[[V], W]) -> Callback[W]:
        return Callback(self.prune, _mapped(self.args, f))

    def post(self: Callback[IntVar], store: Store) -> bool:
        return store.post(CallbackPropagator(store, self))


@final
class CallbackPropagator(Propagator):
    def __init__(self, store: Store, constraint: Callback[IntVar]) -> None:
        super().__init__(store, COSTLY, 256)
        self.constraint = constraint

    def subscribe(self) -> None:
        for variable in dict.fromkeys(self.constraint.variables()):
            variable.watch(DOMAIN, self)

    def propagate(self) -> Status:
        return NOT_AT_FIXPOINT if self.constraint.prune(self.constraint.args) else FAILED

    def describe(self) -> list[Constraint[IntVar]]:
        return [self.constraint]
