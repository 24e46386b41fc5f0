"""Choosing a variable, and splitting its domain."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64, mypyc_attr

from clp.fd.variable import IntVar
from clp.kernel.trail import Cell

EQUAL: Final = 0
AT_MOST: Final = 1
AT_LEAST: Final = 2


@final
@mypyc_attr(free_list_len=1)
class Decision:
    """A split in two: the variable is EQUAL to, AT_MOST or AT_LEAST the value, or it is not."""

    def __init__(self, variable: IntVar, relation: i64, value: int) -> None:
        self.variable = variable
        self.relation = relation
        self.value = value

    def take(self) -> bool:
        if self.relation == EQUAL:
            return self.variable.fix(self.value)
        if self.relation == AT_MOST:
            return self.variable.at_most(self.value)
        return self.variable.at_least(self.value)

    def refute(self) -> bool:
        if self.relation == EQUAL:
            return self.variable.remove(self.value)
        if self.relation == AT_MOST:
            return self.variable.at_least(self.value + 1)
        return self.variable.at_most(self.value - 1)


class Selector:
    """Picks the unfixed variable with the least key; the leftmost among equals."""

    def key(self, variable: IntVar) -> int:
        raise NotImplementedError

    def select(self, variables: list[IntVar], first: i64) -> i64:
        """An index, given that of the first unfixed variable."""
        best = first
        least = self.key(variables[first])
        index = first + 1
        while index < len(variables):
            variable = variables[index]
            if not variable.is_fixed():
                key = self.key(variable)
                if key < least or (key == least and self.wins_tie(variable, variables[best])):
                    best = index
                    least = key
            index += 1
        return best

    def wins_tie(self, variable: IntVar, holder: IntVar) -> bool:
        return False


@final
class Leftmost(Selector):
    def select(self, variables: list[IntVar], first: i64) -> i64:
        return first


@final
class FirstFail(Selector):
    def key(self, variable: IntVar) -> int:
        return variable.size()


@final
class MostConstrained(Selector):
    """First fail, and then the most constraints."""

    def __init__(self) -> None:
        self.degrees: dict[IntVar, int] = {}

    def key(self, variable: IntVar) -> int:
        return variable.size()

    def wins_tie(self, variable: IntVar, holder: IntVar) -> bool:
        return self._degree(variable) > self._degree(holder)

    def _degree(self, variable: IntVar) -> int:
        degree = self.degrees.get(variable)
        if degree is None:
            degree = self.degrees[variable] = sum(p.degree() for p in variable.propagators())
        return degree


@final
class SmallestMinimum(Selector):
    def key(self, variable: IntVar) -> int:
        return variable.min


@final
class LargestMaximum(Selector):
    def key(self, variable: IntVar) -> int:
        return -variable.max


STEP: Final = 0
ENUM: Final = 1
BISECT: Final = 2


class Brancher:
    def choose(self) -> Decision | None:
        """The split at the present node; None if it is a solution."""
        raise NotImplementedError


@final
class Labeling(Brancher):
    """Fixes bounded variables. ENUM is STEP that stays with a variable until it is fixed."""

    def __init__(self, variables: list[IntVar], selector: Selector, split: i64, up: bool) -> None:
        self.variables = variables
        self.selector = selector
        self.split = split
        self.up = up
        self.orders: dict[IntVar, list[int]] = {}  # for values that have no numeric order
        self.first = Cell(0)
        self.current = Cell(-1)

    def choose(self) -> Decision | None:
        variables = self.variables
        first: i64 = self.first.value
        while first < len(variables) and variables[first].is_fixed():
            first += 1
        if first == len(variables):
            return None
        store = variables[first].store
        if first != self.first.value:
            self.first.set(store.trail, first)
        index: i64 = self.current.value
        if index < 0 or variables[index].is_fixed():
            index = self.selector.select(variables, first)
            if not isinstance(self.selector, Leftmost):
                store.stop.spend((len(variables) - first) >> 3)
            if self.split == ENUM:
                self.current.set(store.trail, index)
        x = variables[index]
        if self.orders and x in self.orders:
            values = [value for value in self.orders[x] if x.contains(value)]
            return Decision(x, EQUAL, values[0 if self.up else -1])
        if self.split != BISECT:
            return Decision(x, EQUAL, x.min if self.up else x.max)
        total = x.min + x.max
        middle = min(total // 2 if total >= 0 else -(-total // 2), x.max - 1)
        return Decision(x, AT_MOST, middle) if self.up else Decision(x, AT_LEAST, middle + 1)
