"""Pruning by the linear relaxation.

The simplex works in floats, and is not trusted. Its multipliers are rounded to integers, and the
rows are added up exactly with those. Whatever they are, the sum is an inequality that holds. It
bounds the objective, fixes variables by their reduced costs, and explains both as any sum does.
"""

from __future__ import annotations

import math
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import FALSE, MASK, SHIFT
from clp.engines.learning.core.propagator import LAST, Network, Propagator
from clp.engines.learning.core.stack import Stack, filled
from clp.engines.learning.propagators.rows import Row, Rows
from clp.engines.learning.propagators.subtours import subtour_cuts
from clp.engines.learning.propagators.sums import WHOLE, Inequality
from clp.kernel.stop import Stop
from clp.simplex.dual import INFEASIBLE, OPTIMAL, Simplex
from clp.simplex.program import INF, Program
from clp.simplex.sparse import floats

TOLERANCE: Final = 1e-6
MAX_MAGNITUDE: Final = 1e17
"""The multipliers are scaled so that no sum can pass this."""
WORK_PER_UNIT: Final = 4
"""How much of the trail's work a unit of the simplex's is."""
ROWS_PER_ROUND: Final = 200


@final
class Relaxation(Propagator):
    """It minimises the side `objective`. It runs only while `is_on`.

    Rows that are lazy, and cuts against subtours, are added when its point violates them.
    """

    def __init__(self, network: Network, rows: Rows, objective: i64, stop: Stop) -> None:
        super().__init__(network, LAST)
        sides = list(dict.fromkeys([side for row in rows.all for side in row.scales]))
        program = Program(len(sides))
        self.rows = rows
        self.sides = vec[i64](sides)  # by column
        self.columns = {side: column for column, side in enumerate(sides)}
        self.program = program
        self.simplex = Simplex(program, stop)
        self.objective = objective
        self.cost_column: i64 = self.columns.get(int(objective & ~1), -1)
        self.is_on = False
        self.allowance: i64 = 0  # it rests once the simplex has done this much work
        self.is_solved = False  # whether `point` is optimal, within some earlier bounds
        self.point = floats(len(sides))
        self.waiting = [row for row in rows.all if row.is_lazy]
        self.rounds: i64 = 0
        # The program's rows, exactly.
        self.starts = Stack()
        self.entry_columns = Stack()
        self.entry_scales = Stack()
        self.totals = Stack()
        self.is_equation = Stack()
        self.magnitudes: list[float] = []
        self.sums = filled(len(sides))
        self.bounds = filled(len(sides))
        # The inequalities that events rest on, and the trail's size when each was made.
        self.proofs: list[Inequality] = []
        self.heights = Stack()
        self.starts.push(0)
        for row in rows.all:
            if not row.is_lazy:
                self._add(row)
        if self.cost_column >= 0:
            program.cost[self.cost_column] = -1.0 if objective & 1 else 1.0
        for side in sides:
            self.watch(side)
            self.watch(side + 1)

    def _add(self, row: Row) -> None:
        root = self.trail.root
        magnitude = abs(row.total)
        for side, scale in row.scales.items():
            magnitude += abs(scale) * max(abs(int(root[side])), abs(int(root[side + 1])), 1)
        if magnitude > 1 << 50:
            return
        columns = [self.columns[side] for side in row.scales]
        for index, scale in enumerate(row.scales.values()):
            self.entry_columns.push(columns[index])
            self.entry_scales.push(scale)
        self.starts.push(self.entry_columns.size)
        self.totals.push(row.total)
        self.is_equation.push(1 if row.is_equation else 0)
        self.magnitudes.append(float(magnitude))
        total = float(row.total)
        scales = [float(scale) for scale in row.scales.values()]
        self.program.add_row(columns, scales, total if row.is_equation else -INF, total)

    def allow(self, work: i64) -> None:
        """From now on, in the simplex's units."""
        self.allowance = self.simplex.work + work

    def notify(self, tag: i64, old: i64, new: i64) -> bool:
        if self.is_on:
            self.schedule()
        return True

    def _load_bounds(self) -> bool:
        """Whether the point is within them. The objective's own are left to the inequality."""
        trail, program, point = self.trail, self.program, self.point
        is_within = True
        for column in range(len(self.sides)):
            side = self.sides[column]
            low, high = float(trail.lower[side]), float(trail.upper(side))
            if column == self.cost_column:
                low, high = -INF, INF
                if program.lower[column] == -INF and program.upper[column] == INF:
                    spread = float(trail.upper(side) - trail.lower[side]) + 1e6
                    program.set_bounds(
                        column, float(trail.lower[side]) - spread, float(trail.upper(side)) + spread
                    )
            else:
                program.set_bounds(column, low, high)
            if point[column] < low - TOLERANCE or point[column] > high + TOLERANCE:
                is_within = False
        trail.work += len(self.sides)
        return is_within

    def propagate(self) -> bool:
        if not self.is_on:
            return True
        trail, simplex = self.trail, self.simplex
        if self._load_bounds() and self.is_solved and not self._is_cut_off():
            return True
        self.is_solved = False
        while simplex.work < self.allowance:
            before = simplex.work
            status = simplex.solve(self.allowance - before)
            trail.work += WORK_PER_UNIT * (simplex.work - before) + 4 * len(self.sides)
            self.is_solved = status == OPTIMAL
            if status == INFEASIBLE:
                return self._prune(simplex.ray())
            if not self._prune(simplex.multipliers()):
                return False
            if not self.is_solved:
                return True
            self.point = vec[float](simplex.values())
            if not self._tighten():
                return True
            self.is_solved = False
        return True

    def _is_cut_off(self) -> bool:
        """Whether its pruning is worth renewing, because the objective's bound has come near."""
        if self.cost_column < 0:
            return False
        value = self.point[self.cost_column] * (-1.0 if self.objective & 1 else 1.0)
        return self.trail.level == 0 or value > float(self.trail.upper(self.objective)) + TOLERANCE

    def value_of(self, side: int) -> float:
        """At its point; for a variable that it does not have, the lower bound."""
        column = self.columns.get(side & ~1, -1)
        if column < 0:
            return float(self.trail.lower[side])
        return -self.point[column] if side & 1 else self.point[column]

    def _violation(self, row: Row) -> float:
        excess, norm = -float(row.total), 0.0
        for side, scale in row.scales.items():
            excess += float(scale) * self.point[self.columns[side]]
            norm += float(scale) * float(scale)
        self.trail.work += 20 * len(row.scales)
        return excess / math.sqrt(max(norm, 1.0))

    def _tighten(self) -> bool:
        """Add rows that the point violates, and say whether there were any. Below the root that is
        tried ever less often while it finds none."""
        self.rounds += 1
        if self.trail.level > 0 and self.rounds & (self.rounds - 1) != 0 and self.rounds % 64 != 0:
            return False
        ranked = sorted([(-self._violation(row), at) for at, row in enumerate(self.waiting)])
        chosen = {at for excess, at in ranked[:ROWS_PER_ROUND] if excess < -1e-3}
        cuts = [row for at, row in enumerate(self.waiting) if at in chosen]
        self.waiting = [row for at, row in enumerate(self.waiting) if at not in chosen]
        for arcs in self.rows.circuits:
            weights = vec[float]([self._weight(arc) for arc in arcs])
            found = subtour_cuts(self.rows, arcs, weights)
            cuts += [row for row in found if all(side in self.columns for side in row.scales)]
        for row in cuts:
            self._add(row)
        if cuts:
            self.rounds = 0
        return len(cuts) > 0

    def _weight(self, arc: int) -> float:
        if self.trail.holds(arc) or self.trail.is_false(arc):
            return 1.0 if self.trail.holds(arc) else 0.0
        return self.value_of(arc & MASK) - float((arc >> SHIFT) - 1)

    def _combine(self, multipliers: vec[float]) -> Inequality:
        sums, starts = self.sums, self.starts.items
        weight = 1e-300
        for row in range(len(multipliers)):
            weight += abs(multipliers[row]) * self.magnitudes[row]
        factor = MAX_MAGNITUDE / weight if 1e-100 < weight < 1e100 else 0.0
        total: i64 = 0
        for row in range(len(multipliers)):
            scaled = -multipliers[row] * factor
            if scaled >= 1.0 or (scaled <= -1.0 and self.is_equation.items[row] != 0):
                multiplier = i64(int(scaled))
                total += multiplier * self.totals.items[row]
                for entry in range(starts[row], starts[row + 1]):
                    column = self.entry_columns.items[entry]
                    sums[column] = sums[column] + multiplier * self.entry_scales.items[entry]
                self.trail.work += starts[row + 1] - starts[row]
        count: i64 = 0
        for column in range(len(sums)):
            count += 0 if sums[column] == 0 else 1
        scales, sides = filled(count), filled(count)
        count = 0
        for column in range(len(sums)):
            scale = sums[column]
            if scale != 0:
                scales[count] = scale if scale > 0 else -scale
                sides[count] = self.sides[column] + (0 if scale > 0 else 1)
                sums[column] = 0
                count += 1
        return Inequality(scales, sides, total)

    def _prune(self, multipliers: vec[float]) -> bool:
        trail, proof = self.trail, self._combine(multipliers)
        while self.heights.size > 0 and self.heights.items[self.heights.size - 1] >= trail.size:
            self.heights.pop()
            self.proofs.pop()
        self.proofs.append(proof)
        self.heights.push(trail.size)
        number = i64(len(self.proofs) - 1)
        slack = proof.slack(trail)
        if slack < 0:
            return trail.imply(FALSE, self.number, (WHOLE << SHIFT) | number)
        for index in range(len(proof.sides)):
            side, scale = proof.sides[index], proof.scales[index]
            if scale * (trail.upper(side) - trail.lower[side]) > slack:
                value = -trail.lower[side] - slack // scale
                trail.raise_lower(side ^ 1, value, self.number, (index << SHIFT) | number)
        return True

    def explain(self, side: i64, value: i64, data: i64, position: i64) -> None:
        self.proofs[data & MASK].explain(
            self.trail, data >> SHIFT, 1 - value, position, self.bounds
        )
