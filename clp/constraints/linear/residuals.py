"""The constraints that remain on some variables, as terms."""

# Not compiled: it loads with its library.

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from typing import Any, Self

from clp.constraints.linear.numbers import quotient
from clp.kernel.trail import Box, Cell
from clp.simplex.incremental.projection import project
from clp.simplex.incremental.rows import ABOVE, AT_LEAST, DIFFERENT, Row, Unknown
from clp.simplex.incremental.tableau import Tableau, connected
from clp.terms.projected import Projected
from clp.terms.term import Struct, Term, Var, binary, deref, unary
from clp.terms.walk import term_variables

_MIRRORED = {AT_LEAST: "=<", ABOVE: "<", DIFFERENT: DIFFERENT}


class Delay:
    """A constraint that is not yet linear."""

    def __init__(self, constraint: Struct) -> None:
        self.constraint = constraint
        self.is_over = Cell(0)


class Member(Projected):
    """Joins a Prolog variable to its unknown and its delayed constraints."""

    var: Var
    unknown: Unknown
    delays: Box
    """None, or the newest Delay paired with the rest."""

    @classmethod
    def of(cls, var: Var) -> Self:
        member = cls("linear")
        member.var = var
        member.unknown = Unknown("", member)
        member.delays = Box(None)
        return member

    def waiting(self) -> list[Delay]:
        found: list[Delay] = []
        rest: Any = self.delays.value
        while rest is not None:
            delay, rest = rest
            if not delay.is_over.value:
                found.append(delay)
        return found[::-1]

    def is_undecided(self) -> bool:
        return bool(self.waiting())


def related(unknowns: list[Unknown]) -> list[Member]:
    """The unbound variables that linear or delayed constraints join to these."""
    members: list[Member] = []
    seen: set[Unknown] = set()
    while unknowns:
        reached = connected(unknowns)
        seen.update(reached)
        owners = [x.owner for x in reached if isinstance(x.owner, Member)]
        owners = [each for each in owners if isinstance(deref(each.var), Var)]
        members += owners
        delays = dict.fromkeys(delay for each in owners for delay in each.waiting())
        unknowns = [
            value.unknown
            for delay in delays
            for var in term_variables(delay.constraint)
            for value in _attached(var)
            if isinstance(value, Member) and value.unknown not in seen
        ]
    return members


def _attached(var: Term) -> list[Term]:
    return list(var.attributes.named.values()) if isinstance(var, Var) and var.attributes else []


def _is_needed(member: Member) -> bool:
    """Whether more is known of the variable than the tableau says."""
    var = deref(member.var)
    is_linked = isinstance(var, Var) and var.link() is not None
    return is_linked or len(_attached(var)) > 1 or member.is_undecided()


def residual_constraints(
    tableau: Tableau, members: list[Member], as_floats: bool, is_thorough: bool
) -> list[Term]:
    needed = [each for each in related([each.unknown for each in members]) if _is_needed(each)]
    # The first are defined by the last, as in X = Y + 1.
    targets: dict[Term, Unknown] = {}
    for each in [*members, *needed]:
        targets.setdefault(deref(each.var), each.unknown)
    definitions, comparisons = project(tableau, list(targets.values())[::-1], is_thorough)
    names: dict[Unknown, Term] = defaultdict(Var, {x: var for var, x in targets.items()})
    places = {x: place for place, x in enumerate(targets.values())}

    def ordered(row: Row) -> list[tuple[Term, int]]:
        unknowns = sorted(row[2], key=lambda x: (places.get(x, len(places)), x.age))
        return [(names[x], row[2][x]) for x in unknowns]

    goals: list[Term] = [
        binary("=", names[x], _sum(ordered(row), row[1], row[0], as_floats))
        for x, row in reversed(definitions.items())
    ]
    for row, relation in comparisons:
        terms = ordered(row)
        lead = terms[0][1]
        left, right = _sum(terms, 0, lead, as_floats), quotient(-row[1], lead, as_floats)
        goals.append(binary(relation if lead > 0 else _MIRRORED[relation], left, right))
    delays = dict.fromkeys(delay for each in needed for delay in each.waiting())
    return goals + [delay.constraint for delay in delays]


def _sum(terms: list[tuple[Term, int]], constant: int, divisor: int, as_floats: bool) -> Term:
    total: Term = None
    for var, a in [*terms, (None, constant)] if constant or not terms else terms:
        k = Fraction(a, divisor)
        shown = k if total is None else abs(k)
        part: Term = quotient(shown.numerator, shown.denominator, as_floats)
        if var is not None:
            part = var if shown == 1 else unary("-", var) if shown == -1 else binary("*", part, var)
        total = part if total is None else binary("+" if k > 0 else "-", total, part)
    return total
