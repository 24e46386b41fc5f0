"""Guessing good points by local descent. A guess counts only once the store has proved it.

A point is moved onto the constraints by Gauss-Newton steps of least length. To descend, "the
objective is at most a target" is one more constraint, and the target drops while that works.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from clp.contraction.dense import Tableau
from clp.contraction.graph import DEFINITION, Graph
from clp.contraction.outward import INF, is_bounded, least, middle, most
from clp.contraction.slopes import Slopes
from clp.kernel.stop import Stop
from clp.simplex.sparse import floats

MAX_STEPS: Final = 10
MAX_TARGETS: Final = 24
MAX_ACTIVE: Final = 100
MARGIN: Final = 1e-13
"""An inequality is kept by this share of its terms' sizes, which leaves room for the proof."""


@final
class Descent:
    def __init__(self, graph: Graph, stop: Stop, objective: i64) -> None:
        width, rows = graph.width, len(graph.roots)
        self.graph = graph
        self.objective = objective
        self.lo, self.hi = floats(width), floats(width)  # any point between them may be tried
        self.unit = floats(width, 1.0)  # how far each variable is expected to move
        self.point = floats(width)
        self.value = INF
        self._slopes = Slopes(graph, stop)
        self._trial, self._freedom, self._move = floats(width), floats(width), floats(width)
        self._most: i64 = rows if rows < MAX_ACTIVE else MAX_ACTIVE
        self._gradients = Tableau(self._most, width)
        self._normal = Tableau(self._most, self._most + 1)
        self._active = vec[i64]([0] * self._most)
        self._misses = floats(self._most)
        self._is_held = [False] * rows  # an inequality that the last step had to push against
        self._count: i64 = 0

    def seek(self, start: vec[float], ceiling: float, precision: float) -> bool:
        """Whether it found a `point` that looks feasible, with a `value` below the ceiling."""
        self.value = INF
        if not (self._project(start, INF) and self.value < ceiling):
            return False
        drop = most(precision, 0.01 * abs(self.value))
        for _ in range(MAX_TARGETS):
            if not drop > 0.1 * precision + 1e-12 * abs(self.value):
                break
            drop *= 2.0 if self._project(self.point, self.value - drop) else 0.25
        return True

    def _project(self, start: vec[float], target: float) -> bool:
        """If it reaches a point that is better, that becomes the `point`."""
        trial, width = self._trial, self.graph.width
        for x in range(width):
            trial[x] = least(most(start[x], self.lo[x]), self.hi[x])
        trial[self.objective] = 0.0
        for row in range(len(self._is_held)):
            self._is_held[row] = False
        for _ in range(MAX_STEPS):
            self._slopes.evaluate(trial, trial)
            value = self._slopes.values.hi[self.graph.roots[DEFINITION]]
            violations = self._gather(target)
            if violations == 0 and value < self.value:
                for x in range(width):
                    self.point[x] = trial[x]
                self.value = value
                return True
            if violations <= 0 or not self._step():
                break
        return False

    def _gather(self, target: float) -> i64:
        """Linearise the rows that the next step must meet. Gives how many are broken, or -1."""
        graph, slopes = self.graph, self._slopes
        violations: i64 = 0
        self._count = 0
        self._gradients.clear(self._most)
        for row in range(len(graph.roots)):
            root = graph.roots[row]
            lo, hi = slopes.values.lo[root], slopes.values.hi[root]
            if not (slopes.is_total(row) and is_bounded(lo, hi)):
                return -1
            is_goal = row == DEFINITION
            is_equation = graph.is_equation[row] and not is_goal
            miss = middle(lo, hi) - (target if is_goal else 0.0)
            if not (is_equation or self._is_held[row] or miss > -1e6 * (hi - lo) - 1e-9):
                continue
            if self._count == self._most:
                return -1
            margin = 8.0 * (hi - lo) + MARGIN * self._load(row)
            if is_goal:
                is_broken = miss > 0.25 * (self.value - target)
            else:
                is_broken = abs(miss) > margin if is_equation else miss > -margin
            violations += 1 if is_broken else 0
            if is_equation or is_broken or self._is_held[row]:
                self._active[self._count] = row
                self._misses[self._count] = miss if is_equation else miss + 3.0 * margin
                self._count += 1
        return violations

    def _load(self, row: i64) -> float:
        """Make a row's gradient the next line. Gives the size of its terms."""
        slopes, members = self._slopes, self.graph.members
        slopes.differentiate(row)
        size = 0.0
        for x in range(self.graph.width):
            self._gradients.set(self._count, x, 0.0)
        for at in range(members.start[row], members.start[row + 1]):
            x = i64(members.entries.index[at])
            if x < self.graph.width and is_bounded(slopes.lo[x], slopes.hi[x]):
                slope = middle(slopes.lo[x], slopes.hi[x]) if x != self.objective else 0.0
                self._gradients.set(self._count, x, slope)
                size += abs(slope) * (abs(self._trial[x]) + 1e-3 * least(self.unit[x], 1.0))
        return size

    def _step(self) -> bool:
        """A variable that would leave its bounds stays at them, and the others make up for it."""
        trial, freedom, move, width = self._trial, self._freedom, self._move, self.graph.width
        for x in range(width):
            freedom[x] = self.unit[x] * self.unit[x]
        for _ in range(6):
            self._solve()
            is_inside = True
            for x in range(width):
                if not abs(move[x]) < 1e100:
                    return False
                end = least(most(trial[x] + move[x], self.lo[x]), self.hi[x])
                if end != trial[x] + move[x]:
                    for line in range(self._count):
                        self._misses[line] += self._gradients.get(line, x) * (end - trial[x])
                    trial[x], freedom[x], move[x], is_inside = end, 0.0, 0.0, False
            if is_inside:
                break
        for x in range(width):
            trial[x] = trial[x] + move[x]
        return True

    def _solve(self) -> None:
        """The shortest move that cancels the misses, from the normal equations."""
        normal, gradients, freedom = self._normal, self._gradients, self._freedom
        count, width, last = self._count, self.graph.width, self._most
        normal.clear(count)
        for i in range(count):
            for j in range(i + 1):
                total = 0.0
                for x in range(width):
                    total += gradients.get(i, x) * gradients.get(j, x) * freedom[x]
                normal.set(j, i, total)
                normal.set(i, j, total * (1.0 + 1e-12) if i == j else total)
            normal.set(i, last, self._misses[i] if normal.get(i, i) > 1e-200 else 0.0)
        for i in range(count):
            normal.eliminate(i, i)
            self._slopes.values.report(1 + ((count * (width + last)) >> 2))
        for x in range(width):
            total = 0.0
            for i in range(count):
                total -= gradients.get(i, x) * normal.get(i, last)
            self._move[x] = total * freedom[x]
        for i in range(count):
            self._is_held[self._active[i]] = normal.get(i, last) > 0.0

    def dependents(self) -> list[int]:
        """Variables that the equations determine, once the others are fixed at the `point`."""
        graph, gradients = self.graph, self._gradients
        self._slopes.evaluate(self.point, self.point)
        self._count = 0
        gradients.clear(self._most)
        for row in range(len(graph.roots)):
            if graph.is_equation[row] and row != DEFINITION:
                self._load(row)
                largest = 1e-100
                for x in range(graph.width):
                    room = least(self.point[x] - self.lo[x], self.hi[x] - self.point[x])
                    entry = gradients.get(self._count, x) * least(room, 1.0 + abs(self.point[x]))
                    gradients.set(self._count, x, entry)
                    largest = most(largest, abs(entry))
                gradients.scale(self._count, 1.0 / largest)
                self._count += 1
        found: list[int] = []
        for line in range(self._count):
            x = gradients.largest(line, graph.width)
            gradients.eliminate(line, x)
            if x >= 0:
                found.append(x)
        return found
