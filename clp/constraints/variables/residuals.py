"""Residual goals: the live constraints as goals that rebuild them when called."""

# Not compiled: a table of small functions that only run when constraints are shown or copied.

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from clp.kernel.constraint import Constraint
from clp.terms.term import Term

Kind = TypeVar("Kind", bound=Constraint[Any])
Goals = Callable[[Kind], list[Term]]

RESIDUAL_GOALS: dict[type, Goals[Any]] = {}


def residual_goals(kind: type[Kind]) -> Callable[[Goals[Kind]], Goals[Kind]]:
    """Register the goals for a kind of constraint, from its record with terms for variables."""

    def register(function: Goals[Kind]) -> Goals[Kind]:
        RESIDUAL_GOALS[kind] = function
        return function

    return register


def goals_of(constraint: Constraint[Term]) -> list[Term]:
    return RESIDUAL_GOALS[type(constraint)](constraint)
