"""Any test on integers as a constraint."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from clp.fd.domain import of_sorted
from clp.fd.variable import IntVar, all_bounded, all_fixed
from clp.kernel.constraint import Constraint, V, W
from clp.kernel.store import AT_FIXPOINT, COSTLY, ENTAILED, FAILED, Propagator, Status, Store
from clp.kernel.trail import Cell, Entry, Reversible
from clp.kernel.variable import DOMAIN

MAX_TESTS: Final = 1_000_000
"""A run that needs more tests gives up, and the constraint waits until so few tuples are left."""


@final
class Predicate:
    """A test of values. `source` is for whoever made it; the solver does not look at it."""

    def __init__(self, name: str, test: Callable[[list[int]], bool], source: object = None) -> None:
        self.name = name
        self.test = test
        self.source = source

    def __str__(self) -> str:
        return self.name


@final
class _Supports(Reversible):
    """For values of one variable, the lexicographically least tuple that passed the test."""

    def __init__(self) -> None:
        self.rows: dict[int, list[int]] = {}

    def restore(self, entry: Entry) -> None:
        earlier = entry.saved
        if isinstance(earlier, list):
            self.rows[entry.a] = earlier
        else:
            del self.rows[entry.a]


@final
class SupportSeeker(Propagator):
    """Seeks a support for each value (AC2001) or each bound (BC1999), resuming from the last one.

    Along a branch, no tuple is tested twice for the same value: O(n d^n) tests in all.
    """

    def __init__(self, store: Store, predicate: Predicate, xs: list[IntVar], strength: str) -> None:
        super().__init__(store, COSTLY, 8)
        self.predicate = predicate
        self.xs = xs
        self.strength = strength
        self.variables = list(dict.fromkeys(xs))
        place = {x: index for index, x in enumerate(self.variables)}
        self.places = [place[x] for x in xs]
        self.supports = [_Supports() for _ in self.variables]
        self.gave_up = Cell(0)
        self.allowance = 0  # the tests left to this run; negative if there is no limit

    def subscribe(self) -> None:
        for x in self.variables:
            x.watch(DOMAIN, self)

    def propagate(self) -> Status:
        variables = self.variables
        if not variables:
            return ENTAILED if self.predicate.test([]) else FAILED
        if not all_bounded(variables):
            return AT_FIXPOINT
        self.allowance = -1 if self._is_small() else MAX_TESTS
        if self.allowance > 0 and (self.gave_up.value == 1 or self._is_too_wide()):
            return AT_FIXPOINT
        index = 0
        quiet = 0
        while quiet < len(variables):
            x = variables[index]
            size = x.size()
            if not (self._trim(index) if self.strength == "bounds" else self._sift(index)):
                return FAILED
            if self.allowance == 0:
                if not self._is_small():
                    self.gave_up.set(self.store.trail, 1)
                    return AT_FIXPOINT
                self.allowance = -1
                quiet = 0
            else:
                quiet = quiet + 1 if x.size() == size else 1
                index = (index + 1) % len(variables)
        if self.strength == "bounds":
            return ENTAILED if all_fixed(variables) else AT_FIXPOINT
        return ENTAILED if len([x for x in variables if not x.is_fixed()]) <= 1 else AT_FIXPOINT

    def _is_small(self) -> bool:
        tuples = 1
        for x in self.variables:
            tuples *= x.size()
            if tuples > MAX_TESTS:
                return False
        return True

    def _is_too_wide(self) -> bool:
        return self.strength == "domain" and any(x.size() > MAX_TESTS for x in self.variables)

    def _trim(self, index: int) -> bool:
        x = self.variables[index]
        while self._is_refuted(index, x.min):
            if not x.at_least(x.min + 1):
                return False
        while self._is_refuted(index, x.max):
            if not x.at_most(x.max - 1):
                return False
        return True

    def _sift(self, index: int) -> bool:
        x = self.variables[index]
        values = x.values()
        kept = [value for value in values if not self._is_refuted(index, value)]
        return len(kept) == len(values) or x.restrict(of_sorted(kept))

    def _is_refuted(self, index: int, value: int) -> bool:
        """Whether the value has no support. False too if the allowance runs out first."""
        store, variables, supports = self.store, self.variables, self.supports[index]
        store.stop.spend(1)
        last = supports.rows.get(value)
        if last is None:
            row = [x.min for x in variables]
            row[index] = value
        else:
            lost = 0
            while lost < len(last) and variables[lost].contains(last[lost]):
                lost += 1
            if lost == len(last):
                return False
            row = last.copy()
            if not self._advance(row, lost, index):
                return True
        while self.allowance != 0:
            self.allowance -= 1
            store.stop.spend(4)
            if self.predicate.test([row[place] for place in self.places]):
                if self.born < store.trail.boundary:
                    entry = store.trail.push(supports, self.born)
                    entry.a = value
                    entry.saved = last
                supports.rows[value] = row
                return False
            if not self._advance(row, len(row) - 1, index):
                return True
        return False

    def _advance(self, row: list[int], place: int, held: int) -> bool:
        """Go to the next tuple that differs at or before a place, keeping the value at `held`."""
        variables = self.variables
        while place >= 0 and (place == held or row[place] >= variables[place].max):
            place -= 1
        if place < 0:
            return False
        row[place] = variables[place].after(row[place])
        for later in range(place + 1, len(row)):
            if later != held:
                row[later] = variables[later].min
        return True

    def describe(self) -> list[Constraint[IntVar]]:
        return [Relation(self.predicate, self.xs, self.strength)]


def post_relation(store: Store, predicate: Predicate, xs: list[IntVar], strength: str) -> bool:
    return store.post(SupportSeeker(store, predicate, xs, strength))


@final
class Relation(Constraint[V]):
    """The values of xs pass the predicate's test. The strength is "bounds" or "domain"."""

    def __init__(self, predicate: Predicate, xs: list[V], strength: str) -> None:
        self.predicate = predicate
        self.xs = xs
        self.strength = strength

    def map(self, f: Callable[[V], W]) -> Relation[W]:
        return Relation(self.predicate, [f(x) for x in self.xs], self.strength)

    def post(self: Relation[IntVar], store: Store) -> bool:
        return post_relation(store, self.predicate, self.xs, self.strength)

    def holds(self: Relation[int]) -> bool:
        return self.predicate.test(self.xs)
