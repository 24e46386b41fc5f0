"""Singleton arc consistency: each value must survive propagation when it is tried alone."""

from __future__ import annotations

from collections.abc import Callable

from clp.fd.variable import IntVar
from clp.kernel.store import Store


def enforce_singleton(store: Store, xs: list[IntVar], run_woken: Callable[[], bool]) -> bool:
    """Remove values of bounded variables until all survive (SAC-1). False if none is left.

    `run_woken` runs the goals that a trial wakes. If a removal wakes goals, this stops early: the
    caller runs them and starts again.
    """
    index = 0
    quiet = 0
    while quiet < len(xs) and not store.trail.has_woken:
        x = xs[index]
        quiet += 1
        value = x.min
        while value <= x.max and not x.is_fixed() and not store.trail.has_woken:
            if not _survives(store, x, value, run_woken):
                if not (x.remove(value) and store.propagate()):
                    return False
                quiet = 0
            value = x.after(value)
        index = (index + 1) % len(xs)
    return True


def _survives(store: Store, x: IntVar, value: int, run_woken: Callable[[], bool]) -> bool:
    trail = store.trail
    store.stop.spend(1)
    mark = store.mark()
    try:
        return x.fix(value) and store.propagate() and (not trail.has_woken or run_woken())
    finally:
        store.back_to(mark)
