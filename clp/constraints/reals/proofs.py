"""Whether the reals of a query are known to have a solution, woken goals included."""

from __future__ import annotations

from typing import Final, final

from clp.constraints.arithmetic.reals import RealVariables
from clp.constraints.variables.coroutines import Coroutines
from clp.fd.arithmetic.relations import EQ, LE
from clp.interval.comparison import RealComparison
from clp.interval.variable import RealVar
from clp.kernel.trail import Box
from clp.kernel.variable import Variable
from clp.machine.core import Machine
from clp.machine.run import Run
from clp.search.context import Host
from clp.search.reals.boxes import BoxSpace
from clp.search.reals.witness import WitnessSearch
from clp.terms.term import Var, deref, is_atom

MAX_ALTERNATIVES: Final = 100
MAX_DEPTH: Final = 3
"""How often a trial point may wake goals, whose constraints call for another trial."""


def solvability(m: Machine, host: Coroutines, depth: int = 0) -> bool | None:
    """True if each answer of the goals that the host put off is sure to hold a solution, False if
    none holds one, or else None. Changes nothing."""
    goal = host.postponed.value
    if is_atom(goal, "true"):
        return _Prover(m, depth).verdict()
    verdicts: list[bool | None] = []
    run = Run(m, goal, m.program.system)
    try:
        while run.advance():
            verdicts.append(_Prover(m, depth).verdict())
            if verdicts[-1] is None or verdicts[-1] != verdicts[0]:
                return None
            if len(verdicts) > MAX_ALTERNATIVES:
                return None
    finally:
        run.close(undo=True)
    return bool(verdicts) and verdicts[0]


def has_sleeping_goals(variables: list[Variable]) -> bool:
    """Whether a goal waits on a real. Narrowing never wakes it, so it may refuse any point."""
    for x in variables:
        var = deref(x.owner) if isinstance(x, RealVar) else None
        if isinstance(var, Var) and var.attributes is not None and var.attributes.named:
            return True
    return False


def has_strict_comparisons(m: Machine) -> bool:
    """Whether a live comparison over the reals leaves out its boundary."""
    for x in m.part(RealVariables).all():
        for each in x.propagators():
            if isinstance(each, RealComparison):
                is_weak = each.relation == EQ or each.relation == LE
                if each.truth.contains(0 if is_weak else 1):
                    return True
    return False


@final
class _Undecided:
    def __init__(self) -> None:
        self.states: dict[Variable, list[object]] = {}  # by the first variable of the part


@final
class _Prover:
    def __init__(self, m: Machine, depth: int) -> None:
        self.m = m
        self.depth = depth
        self.host = Coroutines(m)
        self.has_run_goals = Box(False)

    def verdict(self) -> bool | None:
        """Parts that share no variable are decided one by one."""
        seen: set[Variable] = set()
        verdict: bool | None = True
        for x in self.m.part(RealVariables).all().copy():
            if x not in seen:
                space = BoxSpace(self.m.store, [], [x])
                seen.update(space.variables)
                found = self._decide(space)
                if found is None:
                    verdict = None
                elif not found:
                    return False
        return verdict

    def _decide(self, space: BoxSpace) -> bool | None:
        """A part that the search does not touch would cost the whole effort at each solution."""
        latest = self.m.part(_Undecided).states
        state: list[object] = [(part.lo, part.hi) for part in space.box()]
        for each in space.network.comparisons:
            state.append((each, each.truth.min, each.truth.max, each.exact_values(each.box())))
        if latest.get(space.variables[0]) == state:
            return None
        found = WitnessSearch(space, self.settle, self.confirm).verdict()
        if found is None:
            latest[space.variables[0]] = state
        return None if found and has_sleeping_goals(space.variables) else found

    def settle(self) -> bool:
        if not self.m.store.propagate():
            return False
        if self.m.trail.has_woken:
            self.has_run_goals.set(self.m.trail, True)
        return self.host.run_woken()

    def confirm(self) -> bool:
        if not self.has_run_goals.value:
            return True
        return self.depth < MAX_DEPTH and solvability(self.m, self.host, self.depth + 1) is True


@final
class RealChecking(Host):
    """Coroutines that also refuse a solution of the integers at which the reals have none."""

    def __init__(self, m: Machine, coroutines: Coroutines) -> None:
        self.m = m
        self.coroutines = coroutines

    def run_woken(self) -> bool:
        return self.coroutines.run_woken()

    def accepts(self) -> bool:
        if not self.m.part(RealVariables).has_had_any:
            return self.coroutines.accepts()
        return solvability(self.m, self.coroutines) is not False
