"""The changes of a domain that a user's propagator can ask to be woken by."""

from __future__ import annotations

from typing import Final

from clp.fd.variable import IntVar
from clp.kernel.store import Propagator
from clp.kernel.variable import BOUNDS, DOMAIN, FIXED, LOWER, UPPER

EVENTS: Final[dict[str, list[int]]] = {
    "domain": [DOMAIN],
    "bounds": [BOUNDS],
    "min": [LOWER, FIXED],
    "max": [UPPER, FIXED],
    "fixed": [FIXED],
}
"""Each includes being fixed, so that no solution goes unchecked."""


def watch_named(x: IntVar, name: str, propagator: Propagator) -> None:
    for event in EVENTS[name]:
        x.watch(event, propagator)
