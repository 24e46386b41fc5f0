"""How a learner decides when it is left to itself."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.learner import Brancher, Learner
from clp.engines.learning.core.literals import MASK, SHIFT, TRUE, literal, negation
from clp.engines.learning.core.stack import filled
from clp.engines.learning.encoding.builder import View
from clp.engines.learning.encoding.neighbours import Neighbours
from clp.engines.learning.encoding.problem import Problem
from clp.engines.learning.encoding.resources import Resource
from clp.engines.learning.objective import objective_terms
from clp.engines.learning.propagators.relaxation import Relaxation

FRACTION: Final = 1e-4


def _widest_first(problem: Problem) -> list[int]:
    trail, weights = problem.learner.trail, objective_terms(problem)[0]
    spans = [(w * int(trail.lower[side] - trail.upper(side)), side) for side, w in weights.items()]
    return [side for _, side in sorted(spans)] if len(spans) > 2 else []


@final
class Dispatcher:
    """Settles what a start depends on. Among the optional tasks that share it, it chooses the one
    that would end soonest. Where setups go by neighbours, it then chooses the task before."""

    def __init__(self, problem: Problem) -> None:
        labeled = {x.side >> 1 for x in problem.labeled}
        b = problem.builder
        ways: dict[int, list[tuple[int, Resource]]] = {}
        self.entries: dict[int, list[tuple[int, Neighbours, list[View]]]] = {}
        for resource in problem.schedule.resources:
            starts, neighbours = [task.start for task in resource.tasks], resource.neighbours
            for at, task in enumerate(resource.tasks):
                if neighbours is not None:
                    self.entries.setdefault(task.start.side, []).append((at, neighbours, starts))
                if (b.low(task.use), b.high(task.use)) == (0, 1) and task.use.side >> 1 in labeled:
                    ways.setdefault(task.start.side, []).append((at, resource))
        self.builder = b
        self.ways = {start: each for start, each in ways.items() if len(each) > 1}
        self.presences = {
            resource.tasks[at].use.side >> 1 for each in self.ways.values() for at, resource in each
        }

    def choose(self, start: int) -> i64:
        """The presence of one; TRUE if there is none to decide."""
        b = self.builder
        best: i64 = TRUE
        soonest = 0
        for at, resource in self.ways.get(start, []):
            task = resource.tasks[at]
            if not b.is_fixed(task.use):
                end = self._ready(resource, at)
                b.trail.work += 2 * len(resource.tasks)
                if best == TRUE or end + b.low(task.length) < soonest:
                    best, soonest = b.at_least(task.use, 1), end + b.low(task.length)
        return best

    def _ready(self, resource: Resource, at: int) -> int:
        """When a task could start after those that are placed."""
        b, last, end = self.builder, -1, 0
        for place, other in enumerate(resource.tasks):
            if b.low(other.use) > 0 and b.is_fixed(other.start):
                finish = b.low(other.start) + b.low(other.length)
                if last < 0 or finish >= end:
                    last, end = place, finish
        soonest = b.low(resource.tasks[at].start)
        if last < 0:
            return soonest
        return max(soonest, end + (resource.setups[last][at] if resource.setups else 0))

    def entry(self, start: int) -> i64:
        """An arc into a present task; TRUE if there is none to decide."""
        for at, neighbours, starts in self.entries.get(start, []):
            if self.builder.trail.holds(neighbours.presences[at]):
                arc = neighbours.entry(at, starts)
                if arc != TRUE:
                    return arc
        return TRUE


@final
class ByActivity(Brancher):
    """The most active literal, made to agree with the `target` or else with the last value.

    While none is active it goes through the `choices`, then starts the tasks as early as they can
    be, one after another, and then takes the remaining variables, the objective at its least. With
    no target and no tasks, it is greedy: it begins with the objective's terms, at their least.
    """

    def __init__(self, problem: Problem) -> None:
        schedule = problem.schedule
        starts = [task.start.side for each in schedule.resources for task in each.tasks]
        starts += [x.side for order in schedule.orders for x in (order.first, order.second)]
        timed = {side >> 1 for side in starts} | {problem.objective.side >> 1}
        self.learner = problem.learner
        self.trail = problem.learner.trail
        self.choices = vec[i64]([x.side for x in problem.labeled if x.side >> 1 not in timed])
        self.orders = vec[i64]([order.literal & MASK for order in schedule.orders])
        self.starts = vec[i64](list(dict.fromkeys(starts)))
        self.objective: i64 = problem.objective.side
        self.dispatcher = Dispatcher(problem)
        self.dispatched: i64 = 0  # the start whose task it has just chosen
        self.terms = vec[i64]([] if starts else _widest_first(problem))
        self.is_greedy = True
        self.target = filled(0)  # values, by variable
        self.cursor = problem.learner.trail.new_cell(0)

    def follow(self, values: vec[i64]) -> None:
        """At the root: make a solution the target."""
        self.target = values
        times = [(int(self._wish(side)), int(side)) for side in self.starts]
        self.starts = vec[i64]([side for _, side in sorted(times)])
        self.rewind()

    def rewind(self) -> None:
        """At the root: call it after changing the choices."""
        self.trail.set_cell(self.cursor, 0)

    def _wish(self, side: i64) -> i64:
        variable = side >> 1
        value = self.target[variable] if variable < len(self.target) else self.trail.phase[variable]
        return value if side & 1 == 0 else -value

    def _toward(self, side: i64, value: i64) -> i64:
        low, high = self.trail.lower[side], self.trail.upper(side)
        return literal(side ^ 1, -low) if value <= low else literal(side, min(value, high))

    def _side_at(self, place: i64) -> i64:
        """In the order of terms, choices, orders, starts, the objective, and all the variables."""
        if place < len(self.terms):
            return self.terms[place] if self.is_greedy and len(self.target) == 0 else 0
        place -= len(self.terms)
        if place < len(self.choices):
            side = self.choices[place]
            return 0 if len(self.target) == 0 and side >> 1 in self.dispatcher.presences else side
        place -= len(self.choices)
        if place < len(self.orders):
            return self.orders[place] if len(self.target) > 0 else 0
        place -= len(self.orders)
        if place < len(self.starts):
            return self.starts[place]
        return self.objective if place == len(self.starts) else 2 * (place - len(self.starts))

    def _earliest(self) -> i64:
        """The start that is not fixed and can be soonest, and then has least room."""
        lower = self.trail.lower
        best: i64 = -1
        for side in self.starts:
            if lower[side] + lower[side ^ 1] != 0:
                if best < 0 or lower[side] < lower[best]:
                    best = side
                elif lower[side] == lower[best] and lower[side ^ 1] > lower[best ^ 1]:
                    best = side
        self.trail.work += len(self.starts)
        return best

    def decide(self) -> i64:
        trail = self.trail
        packed = self.learner.activity.most_active()
        if packed != TRUE:
            return packed if self._wish(packed & MASK) >= packed >> SHIFT else negation(packed)
        timed = len(self.terms) + len(self.choices) + len(self.orders)
        rest = timed + len(self.starts)
        first = place = trail.cells.items[self.cursor]
        while place < rest + trail.variables and trail.is_fixed(self._side_at(place)):
            place += 1
        trail.work += 10 + 2 * (place - first)
        trail.set_cell(self.cursor, place)
        if place == rest + trail.variables:
            return TRUE
        side = self._side_at(place)
        if timed <= place < rest and len(self.target) == 0:
            side = self._earliest() if trail.is_fixed(self.dispatched) else self.dispatched
            packed = self.dispatcher.choose(side)
            if packed == TRUE:
                packed = self.dispatcher.entry(side)
            self.dispatched = 0 if packed == TRUE else side
        elif timed <= place < rest:
            packed = self.dispatcher.entry(side)
        if packed != TRUE:
            return packed
        is_least = timed <= place <= rest or place < len(self.terms)
        return self._toward(side, trail.lower[side] if is_least else self._wish(side))


@final
class ByRelaxation(Brancher):
    """Splits at a fraction of the relaxation's point, and otherwise heads for that point."""

    def __init__(self, learner: Learner, relaxation: Relaxation, otherwise: ByActivity) -> None:
        self.learner = learner
        self.relaxation = relaxation
        self.otherwise = otherwise

    def decide(self) -> i64:
        trail, relaxation = self.learner.trail, self.relaxation
        if not relaxation.is_solved:
            return self.otherwise.decide()
        best: i64 = TRUE
        highest = -1.0
        for column in range(len(relaxation.sides)):
            side, value = relaxation.sides[column], relaxation.point[column]
            if trail.is_fixed(side) or column == relaxation.cost_column:
                continue
            low, high = trail.lower[side], trail.upper(side)
            nearest = min(max(low + i64(int(value - float(low) + 0.5)), low), high)
            distance = abs(value - float(nearest))
            if distance > FRACTION:
                score = distance * (1.0 + self.learner.activity.score_of(side))
                score = 1.0 + (score if high - low == 1 else 1e-3 * score)
            else:
                score = 0.5 if nearest > low else 0.0
            if score > highest:
                goes_up = nearest > low and (distance <= FRACTION or value < float(nearest))
                if goes_up or nearest == high:
                    best = literal(side, nearest)
                else:
                    best = literal(side ^ 1, -nearest)
                highest = score
        trail.work += 2 * len(relaxation.sides)
        return self.otherwise.decide() if best == TRUE else best
