"""Constraints as typed records.

One record gives residual goals, copies of constrained terms, the brute-force oracle of the tests
and the models that engines solve.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Generic, NewType, TypeVar

from mypy_extensions import mypyc_attr

V = TypeVar("V", covariant=True)
"""What stands for a variable: a solver's variable, a `Ref`, a term, or its value."""
W = TypeVar("W")

Ref = NewType("Ref", int)
"""A variable of a model, by its index. A constant is a variable with a single value."""


@mypyc_attr(serializable=True)
class Constraint(Generic[V]):
    """Each kind of constraint is a subclass, whose docstring says what it means."""

    def map(self, f: Callable[[V], W]) -> Constraint[W]:
        """The same constraint, with f(x) in place of each variable x."""
        raise NotImplementedError

    def post(self: Constraint[Any], store: Any) -> bool:
        """Over the store's variables: simplify it, and post its propagators. False on failure."""
        raise NotImplementedError

    def holds(self: Constraint[int]) -> bool:
        """Over values: its definition."""
        raise NotImplementedError

    def variables(self) -> list[V]:
        """From left to right, with repeats."""
        found: list[V] = []
        self.map(found.append)
        return found
