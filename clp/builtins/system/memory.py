"""Reclaiming memory."""

# Not compiled: it is called rarely.

from __future__ import annotations

import gc

from clp.machine.core import Machine
from clp.machine.natives import builtin


@builtin("garbage_collect/0", "trim_stacks/0", safe=True)
def garbage_collect(m: Machine) -> bool:
    """garbage_collect: Free recent cyclic garbage. All other garbage is freed as it arises.
    trim_stacks: As garbage_collect/0."""
    gc.collect(1)
    return True
