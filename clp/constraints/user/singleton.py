"""Pruning by trying each value alone."""

from __future__ import annotations

from typing import Final

from clp.constraints.variables.coroutines import Coroutines
from clp.constraints.variables.symbols import discrete_variables
from clp.fd.user.singleton import enforce_singleton
from clp.fd.variable import IntVar
from clp.machine.core import Machine, Step
from clp.machine.natives import control
from clp.terms.errors import instantiation_error, resource_error
from clp.terms.term import Term, binary, unary

MAX_TRIALS: Final = 10_000_000
"""The most values of one variable that singleton_consistent/1 is willing to try."""


def check_trials(variables: list[IntVar]) -> None:
    for x in variables:
        if not x.is_bounded():
            raise instantiation_error("each variable needs a finite domain")
        if x.size() > MAX_TRIALS:
            raise resource_error("domain_size", f"a variable has over {MAX_TRIALS} values to try")


@control("singleton_consistent/1", "contracting/1", safe=True)
def singleton_consistent(m: Machine, xs: Term) -> Step:
    """singleton_consistent(+Xs): Remove each value of Xs that fails when it is tried alone, until
    all that remain survive.
    contracting(+Xs): The same, by the name that it has in SWI-Prolog."""
    variables = discrete_variables(m, xs)
    check_trials(variables)
    if not (m.store.propagate() and enforce_singleton(m.store, variables, Coroutines(m).run_woken)):
        return None
    if m.trail.has_woken:
        return m.call(binary(":", "system", unary("singleton_consistent", xs)))
    return m.proceed()
