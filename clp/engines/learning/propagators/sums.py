"""Linear inequalities, each under a condition."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import MASK, literal, negation
from clp.engines.learning.core.propagator import CHEAP, Network, Propagator
from clp.engines.learning.core.stack import filled
from clp.engines.learning.core.trail import Trail

WHOLE: Final = -1
"""In place of a term's index: the sum itself is too large."""
BRIEF: Final = 6


@final
class Inequality:
    """sum(scales * sides) <= total, over different variables, with positive scales."""

    def __init__(self, scales: vec[i64], sides: vec[i64], total: i64) -> None:
        self.scales = scales
        self.sides = sides
        self.total = total

    def slack(self, trail: Trail) -> i64:
        slack = self.total
        for index in range(len(self.sides)):
            slack -= self.scales[index] * trail.lower[self.sides[index]]
        return slack

    def explain(self, trail: Trail, term: i64, least: i64, position: i64, bounds: vec[i64]) -> None:
        """Why the term's side cannot reach `least`, or why the WHOLE cannot hold.

        What the sum has to spare is used to leave out bounds, from the last term back, and then to
        weaken them. `bounds` is scratch space.
        """
        scales, sides, root = self.scales, self.sides, trail.root
        spare = -self.total - 1
        for index in range(len(sides)):
            bound = least if index == term else trail.lower_at(sides[index], position)
            bounds[index] = bound
            spare += scales[index] * bound
        assert spare >= 0
        first = trail.reason.size
        for index in range(len(sides) - 1, -1, -1):
            side = sides[index]
            share = scales[index] * (bounds[index] - root[side])
            if index == term or share == 0:
                continue
            if share <= spare:
                spare -= share
            else:
                trail.reason.push(index)
        for place in range(first, trail.reason.size):
            index = trail.reason.items[place]
            bound = bounds[index]
            if spare >= scales[index]:
                bound -= spare // scales[index]
                spare %= scales[index]
            trail.reason.items[place] = literal(sides[index], bound)
        trail.work += 2 * len(sides)


@final
class Sum(Propagator):
    """The inequality holds if the condition does. Bounds consistent.

    Its slack is kept up to date, and its terms come widest first, so that a run looks only at those
    that could be pruned.
    """

    def __init__(self, network: Network, inequality: Inequality, condition: i64) -> None:
        super().__init__(network, CHEAP)
        trail, sides = network.trail, inequality.sides
        self.inequality = inequality
        self.scales = inequality.scales
        self.condition = condition
        self.cell = trail.new_cell(0)
        self.has_run = False
        self.is_brief = len(sides) <= BRIEF
        self.bounds = filled(len(sides))
        self.spans = filled(len(sides))
        for index in range(len(sides)):
            side = sides[index]
            self.spans[index] = self.scales[index] * (trail.upper(side) - trail.lower[side])
            assert index == 0 or self.spans[index] <= self.spans[index - 1]
            self.watch(side, index)
        self.watch(condition & MASK, WHOLE)

    def notify(self, tag: i64, old: i64, new: i64) -> bool:
        trail = self.trail
        slack = trail.cells.items[self.cell]
        if tag != WHOLE:
            slack -= self.scales[tag] * (new - old)
            trail.set_cell(self.cell, slack)
        if slack < self.spans[0] and (slack < 0 or trail.holds(self.condition)):
            self.schedule()
        return True

    def propagate(self) -> bool:
        trail, sides = self.trail, self.inequality.sides
        if not self.has_run:
            self.has_run = True
            trail.set_cell(self.cell, self.inequality.slack(trail))
        slack = trail.cells.items[self.cell]
        if slack < 0:
            return trail.imply(negation(self.condition), self.number, WHOLE)
        if not trail.holds(self.condition):
            return True
        lower = trail.lower
        index: i64 = 0
        while index < len(sides) and self.spans[index] > slack:
            side, scale = sides[index], self.scales[index]
            if scale * (-lower[side ^ 1] - lower[side]) > slack:
                room = slack if scale == 1 else slack // scale
                trail.raise_lower(side ^ 1, -lower[side] - room, self.number, index)
            index += 1
        trail.work += 6 + index
        return True

    def explain(self, side: i64, value: i64, data: i64, position: i64) -> None:
        self.inequality.explain(self.trail, data, 1 - value, position, self.bounds)
        if data != WHOLE:
            self.trail.because_of(self.condition)

    def driver(self, side: i64, data: i64) -> i64:
        if data == WHOLE:
            return -1
        sides, latest = self.inequality.sides, self.trail.latest
        best: i64 = -1
        for index in range(len(sides)):
            if index != data and self.scales[index] == self.scales[data]:
                if best < 0 or latest[sides[index]] > latest[best]:
                    best = sides[index]
        self.trail.work += len(sides)
        return best

    def explain_gap(self, side: i64, data: i64, driver: i64) -> i64:
        trail, sides = self.trail, self.inequality.sides
        rest = self.inequality.total
        trail.because_of(self.condition)
        for index in range(len(sides)):
            if index != data and sides[index] != driver:
                rest -= self.scales[index] * trail.lower[sides[index]]
                trail.because(sides[index], trail.lower[sides[index]])
        return -(rest // self.scales[data])
