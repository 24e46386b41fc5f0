"""Which groups of constraints clash: assume their guards, and shrink the core by deletion.

A refuted test also drops the groups that its core leaves out, which is clause-set refinement.
"""

# Not compiled: it only steers learners, which are.

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from clp.engines.learning.branching import ByActivity
from clp.engines.learning.core.learner import PAUSED, REFUTED, SOLVED
from clp.engines.learning.core.literals import literal, negation
from clp.engines.learning.encoding.flat import UNGUARDED, Flat
from clp.engines.learning.encoding.problem import Problem
from clp.engines.learning.linear_bound import Relaxed
from clp.engines.learning.turns import SLICE
from clp.engines.model import Model
from clp.fd.domain import Domain, between
from clp.kernel.constraint import Constraint, Ref
from clp.kernel.stop import Stop

PATIENCE = 1000
"""After this many conflicts, a test takes turns with a model that has no guards."""
REBUILD_RATIO = 4
"""The guarded model is built again when it has this many times the groups that are left."""


class Group(NamedTuple):
    """What one goal adds to a model. Its own variables are numbered on from the model's."""

    domains: list[Domain]
    constraints: list[Constraint[Ref]]


def _joined(base: Model, groups: list[Group], is_guarded: bool) -> Model:
    """The guards, if it has any, are the variables just after those of the base."""
    size = len(base.domains)
    domains = [*base.domains, *[between(0, 1) for _ in groups if is_guarded]]
    constraints = list(base.constraints)
    guards = [UNGUARDED] * len(constraints)
    for place, group in enumerate(groups):

        def moved(x: Ref, shift: int = len(domains) - size) -> Ref:
            return x if x < size else Ref(x + shift)

        domains += group.domains
        constraints += [each.map(moved) for each in group.constraints]
        guards += [size + place] * len(group.constraints)
    return Model(domains, constraints, base.phases, None, guards if is_guarded else ())


class _Guarded:
    """One learner for tests of many subsets, which keeps what it learns."""

    def __init__(self, base: Model, groups: dict[int, Group], stop: Stop) -> None:
        problem = Problem(Flat(_joined(base, list(groups.values()), True), stop)).state()
        sides = [problem.view(len(base.domains) + place).side for place in range(len(groups))]
        self.learner = problem.learner
        self.guards = {key: literal(side, 1) for key, side in zip(groups, sides, strict=True)}
        self.brancher = ByActivity(problem)

    def assume(self, keys: list[int]) -> None:
        """These groups hold, and the others are switched off."""
        chosen, assumptions = set(keys), self.learner.assumptions
        self.learner.undo_to(0)
        assumptions.size = 0
        for key, guard in self.guards.items():
            if key not in chosen:
                assumptions.push(negation(guard))
        for key in keys:
            assumptions.push(self.guards[key])

    def core(self, keys: list[int]) -> list[int]:
        assumed = set(self.learner.core)
        return [key for key in keys if self.guards[key] in assumed]


class Cores:
    """The groups are numbered in the order in which they were given."""

    def __init__(self, base: Model, groups: dict[int, Group], stop: Stop) -> None:
        self.base = base
        self.groups = groups
        self.stop = stop
        self.guarded = _Guarded(base, groups, stop)
        self.patience = PATIENCE

    def _refute(self, keys: list[int]) -> list[int] | None:
        """Some of these groups that have no solution together. None if they all have one."""
        guarded = self.guarded
        learner = guarded.learner
        guarded.assume(keys)
        due = learner.conflicts + self.patience
        unguarded: Iterator[int] | None = None
        while (status := learner.search(guarded.brancher, SLICE, self.patience)) == PAUSED:
            if learner.conflicts >= due:
                unguarded = unguarded or self._unguarded(keys)
                status = next(unguarded)
                if status != PAUSED:
                    self.patience = max(self.patience // 2, PATIENCE // 8)
                    return None if status == SOLVED else keys
        if status == SOLVED:
            return None
        return guarded.core(keys) if status == REFUTED else []

    def _unguarded(self, keys: list[int]) -> Iterator[int]:
        """The status after each turn. Guards weaken the relaxation, which refutes by counting."""
        flat = Flat(_joined(self.base, [self.groups[key] for key in keys], False), self.stop)
        relaxed = Relaxed(flat)
        while not relaxed.settle(SLICE):
            yield PAUSED
        while True:
            yield relaxed.problem.learner.search(relaxed.brancher, SLICE)

    def shrinking(self, is_earliest: bool) -> Iterator[list[int]]:
        """Sets with no solution, of which the last is minimal. None if all the groups have one.

        With `is_earliest` that is the set which QuickXplain gives: it avoids the later groups.
        """
        candidates = sorted(self.groups)
        needed: list[int] = []
        core = self._refute(candidates)
        step = 1  # how many to drop at once; it grows while cores drop no more than that
        while core is not None:
            yield core
            found = set(core).difference(needed)
            last = max(found, default=-1)
            candidates = [k for k in candidates if k in found or (is_earliest and k < last)]
            self._keep(candidates + needed)
            core = None
            while candidates and core is None:
                step = min(step, len(candidates))
                tried = candidates[:-step] + needed
                core = self._refute(tried)
                if core is not None:
                    step = 2 * step if len(core) == len(tried) else 1
                elif step == 1:
                    needed.insert(0, candidates.pop())
                else:
                    step //= 2

    def _keep(self, keys: list[int]) -> None:
        if keys and REBUILD_RATIO * len(keys) <= len(self.guarded.guards):
            self.guarded = _Guarded(self.base, {key: self.groups[key] for key in keys}, self.stop)
