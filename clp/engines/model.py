"""A search problem as picklable data: all that an engine sees."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from clp.fd.domain import Domain
from clp.fd.extensional.table import Table
from clp.fd.user.indexical import Indexical
from clp.fd.user.predicate import Relation
from clp.fd.variable import IntVar, new_variable
from clp.interval.arithmetic import Interval
from clp.interval.variable import RealVar
from clp.kernel.constraint import Constraint, Ref
from clp.kernel.network import reachable
from clp.kernel.stop import Stop
from clp.kernel.store import Store
from clp.kernel.variable import Variable
from clp.search.strategy import Phase

MAX_TESTED_ROWS = 200_000


class UnsupportedError(Exception):
    """An engine cannot take a constraint of the model, a variable of it, or the search as such."""

    def __init__(self, reason: str, culprit: Constraint[Ref] | Ref | None = None) -> None:
        super().__init__(reason)
        self.culprit = culprit


class NoOptimumError(UnsupportedError):
    """The model has a solution, and its linear constraints do not bound the objective."""


class EngineError(Exception):
    """An engine is not installed, or has broken down."""


class Model(NamedTuple):
    """A real variable's domain is its bounds. The objective, if any, is to be minimised.

    `phases` are those of the search, with indices in place of variables.
    """

    domains: list[Domain | tuple[float, float]]
    constraints: list[Constraint[Ref]]
    phases: list[Any]
    objective: int | None
    guards: Sequence[int] = ()
    """If any: for each constraint, -1 or a 0..1 variable without which it need not hold."""

    def labeled(self) -> list[int]:
        """The variables that an assignment gives values to, in its order."""
        return list(dict.fromkeys(index for phase in self.phases for index in phase.variables))

    def refuse(self, kind: type, reason: str) -> None:
        for constraint in self.constraints:
            if isinstance(constraint, kind):
                raise UnsupportedError(reason, constraint)

    def tabulated(self, stop: Stop) -> Model:
        """With tables for the constraints that the user's code defines, which cannot be sent."""
        return self._replace(
            constraints=[
                self._table(each, stop) if isinstance(each, Relation | Indexical) else each
                for each in self.constraints
            ]
        )

    def _table(self, constraint: Constraint[Ref], stop: Stop) -> Table[Ref]:
        indices = list(dict.fromkeys(constraint.variables()))
        domains: list[Any] = [self.domains[index] for index in indices]
        is_finite = all(domain.is_finite() for domain in domains)
        if not is_finite or math.prod(domain.size() for domain in domains) > MAX_TESTED_ROWS:
            raise UnsupportedError("it has too many tuples to list for this engine", constraint)

        def holds(row: tuple[int, ...]) -> bool:
            stop.spend(100)
            values = dict(zip(indices, row, strict=True))
            return constraint.map(values.__getitem__).holds()

        rows = filter(holds, itertools.product(*[domain.values() for domain in domains]))
        return Table(indices, tuple(rows))

    def rebuild(self, store: Store) -> tuple[list[Variable], list[Phase]] | None:
        """Post it in an empty store, and give its variables and phases. None if that fails."""
        variables: list[Any] = []
        for domain in self.domains:
            if isinstance(domain, Domain):
                variables.append(new_variable(store, domain))
            else:
                variables.append(RealVar(store))
                variables[-1].bounds = Interval(*domain)
        for constraint in self.constraints:
            if not constraint.map(variables.__getitem__).post(store):
                return None
        phases = [_renamed(phase, variables) for phase in self.phases]
        return (variables, phases) if store.propagate() else None


def _renamed(phase: Phase, names: Any) -> Phase:
    orders = {names[x]: order for x, order in (phase.orders or {}).items()}
    return phase._replace(variables=[names[x] for x in phase.variables], orders=orders)


def capture(phases: list[Phase], objective: Variable | None) -> tuple[Model, list[Variable]]:
    """The model that the phases' variables and the objective reach, and its variables."""
    roots: list[Variable] = [x for phase in phases for x in phase.variables]
    roots += [] if objective is None else [objective]
    variables, constraints = reachable(roots)
    indices = {x: index for index, x in enumerate(dict.fromkeys(roots + variables))}

    def ref(x: Variable) -> Ref:
        return Ref(indices.setdefault(x, len(indices)))

    described = [constraint.map(ref) for constraint in constraints]
    domains: list[Domain | tuple[float, float]] = []
    for x in indices:
        if isinstance(x, RealVar):
            domains.append((x.bounds.lo, x.bounds.hi))
        elif isinstance(x, IntVar):
            domains.append(x.domain())
    renamed = [_renamed(phase, indices) for phase in phases]
    place = None if objective is None else indices[objective]
    return Model(domains, described, renamed, place), list(indices)
