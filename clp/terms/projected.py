"""Attributes whose store states its constraints on several variables at once."""

# Not compiled: stores that are not compiled inherit from it.

from __future__ import annotations

from clp.terms.errors import Thrown, permission_error
from clp.terms.term import Term, Var


class Projected(str):
    """The value of such an attribute. To a program it is an atom, and it is never copied."""

    def goals(self, variables: list[Var], is_for_copy: bool) -> list[Term]:
        """All that the store says of these variables, with its others eliminated."""
        raise NotImplementedError

    def is_undecided(self) -> bool:
        """Whether the variable has a constraint that may yet prove to have no solution."""
        raise NotImplementedError

    def neighbours(self, variables: list[Var]) -> list[Term]:
        """All the variables that the store's constraints join to these."""
        raise NotImplementedError


def is_projected(value: Term) -> bool:
    return isinstance(value, Projected)


def mixed_with_intervals(var: Var) -> Thrown:
    """A real variable is never bound, so neither store would hear what the other knows."""
    advice = "a variable belongs to {} or to the interval constraints, not to both"
    return permission_error("mix", "linear_and_interval", var, advice)


def refuse_projected(var: Var) -> None:
    if _by_store([var]):
        raise mixed_with_intervals(var)


def _by_store(variables: list[Var]) -> list[tuple[Projected, list[Var]]]:
    stores: dict[str, tuple[Projected, list[Var]]] = {}
    for var in variables:
        for name, value in var.attributes.named.items() if var.attributes else ():
            if isinstance(value, Projected):
                stores.setdefault(name, (value, []))[1].append(var)
    return list(stores.values())


def projected_goals(variables: list[Var], is_for_copy: bool) -> list[Term]:
    return [goal for value, own in _by_store(variables) for goal in value.goals(own, is_for_copy)]


def projected_neighbours(variables: list[Var]) -> list[Term]:
    return [var for value, own in _by_store(variables) for var in value.neighbours(own)]


def can_be_eliminated(var: Var) -> bool:
    """Whether an answer that does not show this attributed variable need not mention it."""
    attributes = var.attributes
    if attributes is None or attributes.link is not None:
        return False
    return all(isinstance(v, Projected) and not v.is_undecided() for v in attributes.named.values())
