"""A store for integer and real variables."""

from __future__ import annotations

from clp.kernel.stop import Stop
from clp.kernel.store import Propagator, Store
from clp.kernel.trail import Trail


def _accelerate(store: Store, recent: list[Propagator]) -> bool:
    from clp.fd.convergence.handler import accelerate  # few programs ever need it

    return accelerate(store, recent)


def new_store(trail: Trail, stop: Stop) -> Store:
    return Store(trail, stop, _accelerate)
