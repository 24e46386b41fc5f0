"""Constraints as plain data.

One description gives residual goals, copies of constrained terms, the brute-force oracle of the
tests and the models that engines solve.
"""

# Not compiled: descriptions are made on request, never while propagating.

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., bool])

_POSTERS: dict[str, Callable[..., bool]] = {}
_CHECKERS: dict[str, Callable[..., bool]] = {}


def posts(kind: str) -> Callable[[F], F]:
    """Register `function(store, *args) -> bool` as the way to post a kind of constraint."""

    def register(function: F) -> F:
        _POSTERS[kind] = function
        return function

    return register


def checks(kind: str) -> Callable[[F], F]:
    """Register `function(*args) -> bool` as its definition, with values in place of variables."""

    def register(function: F) -> F:
        _CHECKERS[kind] = function
        return function

    return register


class Constraint(NamedTuple):
    """A kind and its arguments. Variables stand in lists and nested constraints at any depth.

    Tuples among the arguments hold constants only, and are never searched or copied.
    """

    kind: str
    args: list[Any]

    def post(self, store: object) -> bool:
        return _POSTERS[self.kind](store, *self.args)

    def holds(self) -> bool:
        """Whether it is true, once `substitute` has put values in place of its variables."""
        return _CHECKERS[self.kind](*self.args)

    def leaves(self, kind: type[T]) -> Iterator[T]:
        """The arguments of a class, from left to right, with repeats."""
        pending: list[Any] = [self]
        while pending:
            item = pending.pop()
            if isinstance(item, kind):
                yield item
            elif isinstance(item, Constraint):
                pending.extend(reversed(item.args))
            elif isinstance(item, list):
                pending.extend(reversed(item))

    def substitute(self, kind: type[T], replace: Callable[[T], Any]) -> Constraint:
        """A copy in which each argument of a class is replaced."""

        def visit(item: Any) -> Any:
            if isinstance(item, kind):
                return replace(item)
            if isinstance(item, Constraint):
                return item.substitute(kind, replace)
            return [visit(part) for part in item] if isinstance(item, list) else item

        return Constraint(self.kind, visit(self.args))
