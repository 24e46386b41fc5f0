"""The bounds of all variables, and every change to them in order, each with its source."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import MASK, MAX_VALUE, SHIFT, literal
from clp.engines.learning.core.stack import Stack, filled, grown

# The source of an event is the number of a propagator, or one of these. Its data is what follows.
DECIDED: Final = -1
BY_LITERAL: Final = -2
"""The one literal that implies it."""
BY_NOGOOD: Final = -3
"""The number of a nogood."""
BY_STORED: Final = -4
"""Where `store_reason` put the literals that imply it."""


@final
class Trail:
    """An event raises the lower bound of a side. Its position is its index in the trail.

    Level 0 is the root, and each decision opens a level.
    """

    def __init__(self) -> None:
        self.variables: i64 = 0
        # By side.
        self.lower = vec[i64]()
        self.root = vec[i64]()
        self.latest = vec[i64]()  # the position of its last event, or -1
        # By variable: the value that it last had.
        self.phase = vec[i64]()
        # By position.
        self.size: i64 = 0
        self.literal = vec[i64]()
        self.old = vec[i64]()
        self.previous = vec[i64]()  # the position of the side's event before, or -1
        self.source = vec[i64]()
        self.data = vec[i64]()
        self.level_of = vec[i64]()

        self.level: i64 = 0
        self.heights = Stack()  # for each level: of the trail, `stored` and `saved_cells` before it
        self.reason = Stack()  # where explanations are written
        self.stored = Stack()
        self.cells = Stack()  # integers that backtracking restores
        self.cell_epochs = Stack()
        self.saved_cells = Stack()
        self.epoch: i64 = 0
        # The change that was refused last.
        self.clash_side: i64 = 0
        self.clash_value: i64 = 0
        self.clash_source: i64 = DECIDED
        self.clash_data: i64 = 0
        self.work: i64 = 0  # a unit is about one look at a literal
        self.new_variable(0, 0)

    def new_variable(self, low: i64, high: i64) -> i64:
        """Gives its first side."""
        side = 2 * self.variables
        if side + 1 >= MASK or low < -MAX_VALUE or high > MAX_VALUE:
            raise OverflowError
        self.variables += 1
        if side == len(self.lower):
            self.lower = grown(self.lower, side + 2)
            self.root = grown(self.root, side + 2)
            self.latest = grown(self.latest, side + 2, -1)
            self.phase = grown(self.phase, self.variables)
        self.lower[side] = self.root[side] = self.phase[side >> 1] = low
        self.lower[side + 1] = self.root[side + 1] = -high
        return side

    def upper(self, side: i64) -> i64:
        return -self.lower[side ^ 1]

    def is_fixed(self, side: i64) -> bool:
        return self.lower[side] + self.lower[side ^ 1] == 0

    def holds(self, packed: i64) -> bool:
        return self.lower[packed & MASK] >= packed >> SHIFT

    def is_false(self, packed: i64) -> bool:
        return self.lower[(packed & MASK) ^ 1] + (packed >> SHIFT) > 0

    def values(self) -> vec[i64]:
        """The lower bound of each variable."""
        values = filled(self.variables)
        for variable in range(self.variables):
            values[variable] = self.lower[2 * variable]
        return values

    def imply(self, packed: i64, source: i64, data: i64) -> bool:
        return self.raise_lower(packed & MASK, packed >> SHIFT, source, data)

    def raise_lower(self, side: i64, value: i64, source: i64, data: i64) -> bool:
        """False, with no change, if that passes the upper bound."""
        old = self.lower[side]
        if value <= old:
            return True
        if value + self.lower[side ^ 1] > 0:
            self.clash_side = side
            self.clash_value = value
            self.clash_source = source
            self.clash_data = data
            return False
        position = self.size
        if position == len(self.literal):
            self._grow()
        self.size = position + 1
        self.literal[position] = literal(side, value)
        self.old[position] = old
        self.previous[position] = self.latest[side]
        self.source[position] = source
        self.data[position] = data
        self.level_of[position] = self.level
        self.latest[side] = position
        self.lower[side] = value
        if self.level == 0:
            self.root[side] = value
        return True

    def _grow(self) -> None:
        size = self.size + 64
        self.literal = grown(self.literal, size)
        self.old = grown(self.old, size)
        self.previous = grown(self.previous, size)
        self.source = grown(self.source, size)
        self.data = grown(self.data, size)
        self.level_of = grown(self.level_of, size)

    def lower_at(self, side: i64, position: i64) -> i64:
        """The bound just before the event at that position."""
        value = self.lower[side]
        event = self.latest[side]
        while event >= position:
            value = self.old[event]
            event = self.previous[event]
        return value

    def was_false(self, packed: i64, position: i64) -> bool:
        return self.lower_at((packed & MASK) ^ 1, position) + (packed >> SHIFT) > 0

    def position_of(self, packed: i64) -> i64:
        """The event that made a literal true; -1 if it is so at the root."""
        value = packed >> SHIFT
        event = self.latest[packed & MASK]
        while event >= 0 and self.old[event] >= value:
            event = self.previous[event]
        return event

    def because(self, side: i64, value: i64) -> None:
        """Add side >= value to the reason that is being written."""
        if value > self.root[side]:
            self.reason.push(literal(side, value))

    def because_of(self, packed: i64) -> None:
        self.because(packed & MASK, packed >> SHIFT)

    def store_reason(self) -> i64:
        """Keep the reason that was written, until backtracking. Gives the data for BY_STORED."""
        place = self.stored.size
        self.stored.push(self.reason.size)
        for index in range(self.reason.size):
            self.stored.push(self.reason.items[index])
        self.reason.size = 0
        return place

    def conclude(self, side: i64, value: i64) -> bool:
        """Raise a bound, for the reason that was written."""
        return self.raise_lower(side, value, BY_STORED, self.store_reason())

    def fail(self) -> bool:
        """The reason that was written cannot hold."""
        return self.conclude(1, 1)

    def new_cell(self, value: i64) -> i64:
        self.cells.push(value)
        self.cell_epochs.push(-1)
        return self.cells.size - 1

    def set_cell(self, cell: i64, value: i64) -> None:
        if self.cell_epochs.items[cell] != self.epoch and self.level > 0:
            self.cell_epochs.items[cell] = self.epoch
            self.saved_cells.push(cell)
            self.saved_cells.push(self.cells.items[cell])
        self.cells.items[cell] = value

    def open_level(self) -> None:
        self.heights.push(self.size)
        self.heights.push(self.stored.size)
        self.heights.push(self.saved_cells.size)
        self.level += 1
        self.epoch += 1

    def undo_to(self, level: i64) -> None:
        if level >= self.level:
            return
        self.heights.size = 3 * level + 3
        saved_height = self.heights.pop()
        while self.saved_cells.size > saved_height:
            value = self.saved_cells.pop()
            self.cells.items[self.saved_cells.pop()] = value
        self.stored.size = self.heights.pop()
        height = self.heights.pop()
        lower = self.lower
        position = self.size
        while position > height:
            position -= 1
            side = self.literal[position] & MASK
            if lower[side] + lower[side ^ 1] == 0:
                self.phase[side >> 1] = lower[side & ~1]
            lower[side] = self.old[position]
            self.latest[side] = self.previous[position]
        self.work += self.size - height
        self.size = height
        self.level = level
        self.epoch += 1

    def forget_root_events(self) -> None:
        """At the root, once they have been propagated: nothing will ask for their reasons."""
        for position in range(self.size):
            self.latest[self.literal[position] & MASK] = -1
        self.size = self.stored.size = 0
