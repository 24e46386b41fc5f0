"""Finding the linear comparisons that propagation cannot solve one by one: those on a cycle."""

from __future__ import annotations

from typing import Any, Final, final

from clp.fd.variable import IntVar
from clp.interval.comparison import RealComparison
from clp.interval.exact import Steps
from clp.interval.rounding import INF
from clp.interval.variable import RealVar
from clp.kernel.constraint import Constraint
from clp.kernel.store import (
    AT_FIXPOINT,
    COSTLY,
    ENTAILED,
    FAILED,
    NOT_AT_FIXPOINT,
    RETIRED,
    Propagator,
    Status,
    Store,
)
from clp.kernel.variable import FIXED, Variable

MAX_ROWS: Final = 64
"""A larger system is left to propagation, so that posting takes bounded time."""
MAX_WATCHES: Final = 2 * MAX_ROWS * MAX_ROWS
MAX_KNOWN: Final = 32
"""How many known variables the walk passes, to reach systems that a new value has changed."""

_RATIONAL: Final = 0
_CONSTANT: Final = 1
_LINEAR: Final = 2


@final
class LinearPart(Propagator):
    """Solves the linear systems around some variables: now, and when a trigger is fixed.
    It only helps their comparisons, which stay. It stands down once a search has begun, where exact
    arithmetic at each node would cost more than it prunes."""

    def __init__(self, store: Store, roots: list[Variable], triggers: list[IntVar]) -> None:
        super().__init__(store, COSTLY, 1)
        self.roots = roots
        self.triggers = triggers
        self.nodes = store.nodes

    def subscribe(self) -> None:
        for x in self.triggers:
            x.watch(FIXED, self)

    def describe(self) -> list[Constraint[Any]]:
        return []

    def degree(self) -> int:
        return 0

    def propagate(self) -> Status:
        if self.store.nodes != self.nodes:
            return ENTAILED
        for system in _Walk(self.roots).systems():
            from clp.interval.linear_system import solve_together

            found = solve_together(system, self.store.stop)
            if found is None:
                return FAILED
            if found > 0:  # which may make more comparisons linear
                self.wake()
                return NOT_AT_FIXPOINT
        for x in self.triggers:
            if not x.is_fixed():
                return AT_FIXPOINT
        return ENTAILED


def post_comparison(
    store: Store, steps: Steps, variables: list[Variable], relation: str, truth: IntVar
) -> bool:
    """As `post_real`, and solve it together with the linear comparisons around it."""
    if not truth.within(0, 1):
        return False
    unknowns = [x for x in variables if not _is_known(x)]
    reals = [x for x in unknowns if isinstance(x, RealVar)]
    is_definition = any(_is_fresh(x) for x in reals)
    comparison = RealComparison(steps, variables, relation, truth)
    comparison.is_linear = _is_linear(steps, [_LINEAR] * len(variables))
    store.post(comparison)
    triggers = [x for x in [truth, *variables] if isinstance(x, IntVar) and not x.is_fixed()]
    if len(reals) > 1 and triggers:
        return store.post(LinearPart(store, unknowns, triggers))
    if reals and not is_definition:
        return store.post(LinearPart(store, unknowns, []))
    return True


def reconsider(x: RealVar) -> bool:
    """After it has been given new bounds."""
    return x.on_bounds is None or x.store.post(LinearPart(x.store, [x], []))


def _is_fresh(x: RealVar) -> bool:
    return x.on_bounds is None and x.bounds.lo == -INF and x.bounds.hi == INF


def _is_known(x: Variable) -> bool:
    return x.is_known() if isinstance(x, RealVar) else x.is_fixed()


def _is_linear(steps: Steps, leaves: list[int]) -> bool:
    """Whether it is a constant plus rational multiples of the unknowns."""
    kinds: list[int] = []
    for step in steps:
        name = step[0]
        if name == "var":
            kinds.append(leaves[step[1]])
        elif name == "const":
            kinds.append(_CONSTANT if isinstance(step[1], str) else _RATIONAL)
        else:
            a, b = kinds[step[1]], kinds[step[-1]]
            kind = max(a, b)
            if name == "*" or name == "/":
                if kind == _LINEAR and b != _RATIONAL and (name == "/" or a != _RATIONAL):
                    return False
            elif name != "+" and name != "-":
                if kind == _LINEAR:
                    return False
                last = steps[step[-1]]
                is_whole = last[0] == "const" and isinstance(last[1], int)
                if not (name in ("abs", "min", "max") or (name in ("^", "**") and is_whole)):
                    kind = _CONSTANT
            kinds.append(kind)
    return True


def _is_row(each: RealComparison) -> bool:
    if each.state == RETIRED or not each.truth.is_fixed():
        return False
    if each.is_linear:
        return True
    return _is_linear(each.steps, [_RATIONAL if _is_known(x) else _LINEAR for x in each.variables])


@final
class _Walk:
    def __init__(self, roots: list[Variable]) -> None:
        self.starts = roots.copy()
        self.seen: set[Variable] = set()
        self.met: set[RealComparison] = set()
        self.watches_left = MAX_WATCHES

    def systems(self) -> list[list[RealComparison]]:
        found: list[list[RealComparison]] = []
        passed: set[RealComparison] = set()
        known = 0
        place = 0
        while place < len(self.starts) and self.watches_left > 0:
            x = self.starts[place]
            place += 1
            if x in self.seen:
                continue
            self.seen.add(x)
            if not _is_known(x):
                system = self._system(x)
                if system:
                    found.append(system)
            elif known < MAX_KNOWN:
                known += 1
                for each in self._comparisons(x):
                    if each not in passed and len(passed) < MAX_ROWS:
                        passed.add(each)
                        self.starts += each.variables
        return found

    def _comparisons(self, x: Variable) -> list[RealComparison]:
        found: list[RealComparison] = []
        watch = x.on_bounds
        while watch is not None and self.watches_left > 0 and len(found) <= 2 * MAX_ROWS:
            each = watch.propagator
            if isinstance(each, RealComparison) and (each.state != RETIRED or each.is_equation()):
                found.append(each)
            self.watches_left -= 1
            watch = watch.next
        return found

    def _system(self, start: Variable) -> list[RealComparison]:
        """The rows that unknowns connect to this one. Empty if they are a tree, or too many."""
        rows: list[RealComparison] = []
        unknowns = [start]
        has_cycle = False
        place = 0
        while place < len(unknowns):
            x = unknowns[place]
            place += 1
            for each in self._comparisons(x):
                if each in self.met:
                    continue
                self.met.add(each)
                if not _is_row(each):
                    continue
                if len(rows) == MAX_ROWS:
                    self.watches_left = 0
                    return []
                rows.append(each)
                for y in each.variables:
                    if y is not x and not _is_known(y):
                        if y in self.seen:
                            has_cycle = True
                        else:
                            self.seen.add(y)
                            unknowns.append(y)
        return rows if has_cycle else []
