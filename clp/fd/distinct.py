"""Pairwise different values."""

from __future__ import annotations

from collections import Counter
from typing import final

from mypy_extensions import i64

from clp.fd.hall_intervals import HallIntervals
from clp.fd.matching import Matching
from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint, checks, posts
from clp.kernel.store import AT_FIXPOINT, CHEAP, FAILED, Propagator, Status, Store
from clp.kernel.trail import Cell
from clp.kernel.variable import FIXED


@final
class DifferentValues(Propagator):
    """Removes the value of each fixed variable from the others. O(unfixed) a fixed variable.

    It also describes the whole constraint, whatever stronger propagator runs beside it.
    """

    def __init__(self, variables: list[IntVar], strength: str, spares_zero: bool = False) -> None:
        super().__init__(variables[0].store, CHEAP, 1 + len(variables) // 4)
        self.variables = variables
        self.strength = strength
        self.spares_zero = spares_zero
        self.pool = variables.copy()  # those whose value has been removed come after `live`
        self.live = Cell(len(variables))

    def subscribe(self) -> None:
        for variable in self.variables:
            variable.watch(FIXED, self)

    def propagate(self) -> Status:
        pool = self.pool
        live: i64 = self.live.value
        index: i64 = 0
        while index < live:
            fixed = pool[index]
            if not fixed.is_fixed():
                index += 1
                continue
            live -= 1
            pool[index] = pool[live]
            pool[live] = fixed
            value = fixed.min
            self.store.stop.spend(live >> 4)
            other: i64 = live if self.spares_zero and value == 0 else 0
            while other < live:
                variable = pool[other]
                if not variable.remove(value):
                    return FAILED
                if other < index and variable.is_fixed():
                    index = other
                other += 1
        if live != self.live.value:
            self.live.set(self.store.trail, live)
        return AT_FIXPOINT

    def degree(self) -> int:
        return len(self.variables) - 1

    def describe(self) -> list[Constraint]:
        if sum(1 for variable in self.variables if not variable.is_fixed()) < 2:
            return []
        if self.spares_zero:
            return [Constraint("alldifferent_except_0", [self.variables])]
        return [Constraint("all_different", [self.variables, self.strength])]


@posts("all_different")
def post_all_different(store: Store, variables: list[IntVar], strength: str) -> bool:
    """The strength is "value", "bounds" or "domain"."""
    if len(set(variables)) < len(variables):
        return False
    if len(variables) < 2:
        return True
    store.post(DifferentValues(variables, strength))
    if strength == "bounds":
        return store.post(HallIntervals(variables))
    return strength == "value" or store.post(Matching(variables))


@checks("all_different")
def all_different_holds(values: list[int], strength: str) -> bool:
    return len(set(values)) == len(values)


@posts("alldifferent_except_0")
def post_alldifferent_except_0(store: Store, variables: list[IntVar]) -> bool:
    """No value but 0 is taken twice."""
    for variable, occurrences in Counter(variables).items():
        if occurrences > 1 and not variable.fix(0):
            return False
    return len(variables) < 2 or store.post(DifferentValues(variables, "value", True))


@checks("alldifferent_except_0")
def alldifferent_except_0_holds(values: list[int]) -> bool:
    return len(set(values) - {0}) == len(values) - values.count(0)
