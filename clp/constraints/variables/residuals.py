"""Residual goals: the live constraints as goals that rebuild them when called."""

# Not compiled: a table of small functions that only run when constraints are shown or copied.

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from clp.fd.counting.cardinality import GlobalCardinality
from clp.fd.extensional.automaton import Automaton
from clp.kernel.constraint import Constraint
from clp.terms.lists import make_list
from clp.terms.term import Term, binary, struct, unary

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


def cardinality_goal(c: GlobalCardinality[Term], keys: list[Term]) -> Term:
    """With the keys as the user knows them: integers or symbols."""
    pairs: list[Term] = [binary("-", *pair) for pair in zip(keys, c.counts, strict=True)]
    options = [make_list([unary("consistency", "value")])] if c.strength == "value" else []
    return struct("global_cardinality", make_list(c.xs), make_list(pairs), *options)


def automaton_goal(c: Automaton[Term], labels: list[Term]) -> Term:
    """With the label of each arc as the user knows it: an integer or a symbol."""
    nodes: list[Term] = [unary("source", state) for state in c.sources]
    nodes += [unary("sink", state) for state in c.sinks]
    arcs: list[Term] = [
        struct("arc", arc[0], label, arc[2]) for arc, label in zip(c.arcs, labels, strict=True)
    ]
    return struct("automaton", make_list(c.xs), make_list(nodes), make_list(arcs))
