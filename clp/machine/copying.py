"""Copying terms together with the attributes and constraints of their variables."""

from __future__ import annotations

from clp.machine.core import Machine
from clp.terms.copy import Copier
from clp.terms.lists import make_list
from clp.terms.projected import is_projected, projected_goals
from clp.terms.term import Struct, Term, Var, binary, conjunction, deref, struct
from clp.terms.walk import attributed_variables


def attachments(term: Term, is_for_copy: bool = False) -> tuple[list[Var], list[Term]]:
    """All attributed variables that a term reaches, and the solvers' residual goals for them."""
    variables = attributed_variables(term)
    while True:
        linked = [var for var in variables if var.link() is not None]
        link = linked[0].link() if linked else None
        goals: list[Term] = [] if link is None else link.residual_goals(linked)
        goals = goals + projected_goals(variables, is_for_copy)
        if not goals:
            return variables, goals
        reached = attributed_variables(make_list([*variables, *goals]))
        complete = not any(_is_named(var) for var in reached[len(variables) :])
        variables = reached
        if complete:
            return variables, goals


def _is_named(var: Var) -> bool:
    return var.attributes is not None and len(var.attributes.named) > 0


def detach(term: Term, goals: list[Term]) -> Term:
    """A plain copy of a term. Adds to `goals` what gives it the attributes of the original."""
    term = deref(term)
    if not (isinstance(term, Struct) or isinstance(term, Var)):
        return term
    copier = Copier()
    copy = copier.copy(term)
    if copier.met_attributes:
        variables, constraints = attachments(term, True)
        for var in variables:
            assert var.attributes is not None
            for module, value in var.attributes.named.items():
                if not is_projected(value):
                    goals.append(copier.copy(struct("put_attr", var, module, value)))
        goals.extend([copier.copy(goal) for goal in constraints])
    return copy


def reattach(m: Machine, goals: list[Term]) -> None:
    """Have the goals from `detach` run before the machine goes on."""
    if goals:
        m.trail.wake(binary(":", "system", conjunction(goals)))
