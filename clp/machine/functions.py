"""The evaluable functions."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, Final

from clp.machine.core import Machine
from clp.terms.errors import evaluation_error, type_error
from clp.terms.term import Term, indicator

FUNCTIONS: Final[dict[tuple[str, int], Callable[..., Any]]] = {
    ("+", 2): operator.add,
    ("-", 2): operator.sub,
    ("*", 2): operator.mul,
    ("-", 1): operator.neg,
    ("mod", 2): operator.mod,
    ("abs", 1): abs,
}


def constant(m: Machine, name: str) -> Term:
    """The value of an atom."""
    return apply_function(m, name, [])


def apply_function(m: Machine, name: str, args: list[Term]) -> Term:
    """The value of a function of numbers."""
    function = FUNCTIONS.get((name, len(args)))
    if function is None:
        raise type_error("evaluable", indicator(name, len(args)))
    try:
        return function(*args)
    except ZeroDivisionError:
        raise evaluation_error("zero_divisor") from None
