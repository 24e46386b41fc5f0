"""A propagator whose pruning is any function. Interpreted code cannot subclass Propagator."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, final

from clp.fd.user.events import watch_named
from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint, V, W
from clp.kernel.store import COSTLY, Propagator, Status, Store


class Opaque(Constraint[V]):
    """A kind that only running the user's code can judge. It has no definition on values, and no
    other engine can take it."""


def _mapped(item: Any, f: Callable[[Any], Any]) -> Any:
    if isinstance(item, list):
        return [_mapped(part, f) for part in item]
    return item if isinstance(item, tuple) else f(item)


@final
class Callback(Opaque[V]):
    """`prune(args)` gives the status of a propagator; its str() names the constraint.

    An argument is a variable, a list of arguments, or any other value in a tuple of its own.
    `events` names, for each argument, the change that calls for another run.
    """

    def __init__(self, prune: Any, args: list[Any], events: list[str]) -> None:
        self.prune = prune
        self.args = args
        self.events = events

    def map(self, f: Callable[[V], W]) -> Callback[W]:
        return Callback(self.prune, _mapped(self.args, f), self.events)

    def post(self: Callback[IntVar], store: Store) -> bool:
        return store.post(CallbackPropagator(store, self))


@final
class CallbackPropagator(Propagator):
    def __init__(self, store: Store, constraint: Callback[IntVar]) -> None:
        super().__init__(store, COSTLY, 256)
        self.constraint = constraint

    def subscribe(self) -> None:
        watched: dict[tuple[IntVar, str], None] = {}
        for arg, event in zip(self.constraint.args, self.constraint.events, strict=True):
            variables: list[IntVar] = []
            _mapped(arg, variables.append)
            for x in variables:
                watched[x, event] = None
        for x, event in watched:
            watch_named(x, event, self)

    def propagate(self) -> Status:
        status: int = self.constraint.prune(self.constraint.args)
        return status

    def describe(self) -> list[Constraint[IntVar]]:
        return [self.constraint]
