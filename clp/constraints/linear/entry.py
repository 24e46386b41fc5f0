"""The one built-in behind library(clpq) and library(clpr). It loads them on first use."""

# Not compiled: it only passes the call on.

from __future__ import annotations

import functools
from collections.abc import Callable

from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.term import Term


@functools.cache
def _runner() -> Callable[[Machine, Term, Term], bool]:
    from clp.constraints.linear.goals import run

    return run


@builtin("$linear/2", safe=True)
def linear(m: Machine, library: Term, goal: Term) -> bool:
    """'$linear'(+Library, +Goal): Run Goal as clpq or clpr defines it."""
    return _runner()(m, library, goal)
