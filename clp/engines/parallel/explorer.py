"""Doing one task of a divided search.

A task lasts a slice of time and returns what is left of it. It has no effect but its result, so one
that was lost can be run again.
"""

from __future__ import annotations

import time
from collections import deque
from typing import Any

from clp.engines.model import Model
from clp.engines.parallel.subproblem import Result, Step, Subproblem, Task, compacted
from clp.fd.domain import between
from clp.fd.store import new_store
from clp.fd.variable import IntVar
from clp.kernel.limits import Deadline, Expired, Limits, Until
from clp.kernel.running import Running
from clp.kernel.stop import Stop
from clp.kernel.store import Store
from clp.kernel.trail import Trail
from clp.search.branching import Cheapest, Phases, UndeterminedError
from clp.search.context import EXHAUSTED, SOLVED, UNLIMITED, Context, LimitError
from clp.search.decision import AT_LEAST, AT_MOST, Decision
from clp.search.depth_first import DepthFirst
from clp.search.optimum import Optimum
from clp.search.strategy import Branchers, Strategy, probed_variables, traverse

PARTS = 8
DIVES = 20
TRICKLE = 32
"""This many improvements in one task mean that the bound should leap."""


class _Slice(Deadline):
    """Ends a depth-first search at its next dead end, so that every task makes progress."""

    search: DepthFirst | None = None
    is_over = False

    def expire(self) -> None:
        self.is_over = True
        if self.search is not None:
            self.search.cutoff = 1


class _SliceDeadline(Deadline):
    """The end of a task's time. It is put off until a number of nodes have been searched, or a
    large model would never get to the end of a branch."""

    def __init__(self, task: Task, store: Store, nodes: int) -> None:
        super().__init__(min(task.seconds, task.latest))
        self.latest = time.monotonic() + task.latest
        self.store = store
        self.nodes = store.nodes + nodes

    def expire(self) -> None:
        if self.store.nodes >= self.nodes or time.monotonic() >= self.latest:
            raise Expired(self)


def repeats_work(strategy: Strategy) -> bool:
    """Only plain depth-first search can be resumed elsewhere. Any other starts afresh on the parts
    of a subproblem that it did not finish, and so can find a solution again."""
    return strategy.traversal != ("dfs",) or strategy.bounding not in (None, "continue")


class Explorer:
    """A model in a store of its own. Weights that it learns in one task serve the next."""

    def __init__(self, model: Model, strategy: Strategy, limits: Limits) -> None:
        self.strategy = strategy
        self.store = store = new_store(Trail(), Stop(limits))
        self.branchers = Branchers(strategy.seed)
        rebuilt = model.rebuild(store)
        variables, phases = rebuilt or ([], [])
        brancher = Phases([each for phase in phases for each in self.branchers.of(phase)])
        self.is_alive = rebuilt is not None and store.propagate()
        self.labeled = list(dict.fromkeys(x for phase in phases for x in phase.variables))
        self.variables = list(brancher.variables)
        self.numbers = {x: number for number, x in enumerate(self.variables)}
        self.context = Context(store, brancher, None)
        self.context.probed = probed_variables(phases)
        self.objective: IntVar | None = None
        if rebuilt is not None and model.objective is not None:
            objective = variables[model.objective]
            assert isinstance(objective, IntVar)
            self.objective = objective
        if self.branchers.weights.of_variable:
            self.context.weights = self.branchers.weights
        self.found: list[tuple[Any, ...]] = []
        self.best: int | None = None

    def run(self, task: Task) -> Result:
        store, context = self.store, self.context
        if not self.is_alive:
            return Result([], [], 0, 0)
        nodes, failures, root = store.nodes, store.failures, store.mark()
        self.found, self.best = [], task.best
        if task.guide is not None:
            self._follow(task.guide)
        context.nodes_left = task.nodes
        try:
            with Running(store.stop.limits):
                remaining = self._explore(task)
        except LimitError:
            remaining = [task.subproblem]
            nodes -= 1  # the one that was refused
        except UndeterminedError:
            remaining = [task.subproblem]
            self.found = [(None,)]
        finally:
            store.back_to(root)
        found = self.found[-1:] if self.objective is not None and task.trusted else self.found
        return Result(found, remaining, store.nodes - nodes, store.failures - failures)

    def _follow(self, values: tuple[int, ...]) -> None:
        """Guide the search by a solution, with what it implies for the order of tasks."""
        mark = self.store.mark()
        pairs = zip(self.labeled, values, strict=True)
        if all(x.fix(value) for x, value in pairs) and self.store.propagate():
            self.branchers.guide.update({x: x.min for x in self.variables if x.is_fixed()})
        self.store.back_to(mark)

    def _explore(self, task: Task) -> list[Subproblem]:
        is_optimising = self.objective is not None
        if not repeats_work(self.strategy) or (is_optimising and not task.trusted):
            mark = self.store.mark()
            remaining = self._resume(task)
            self.store.back_to(mark)
            if is_optimising and task.trusted and self.strategy.bounding is None:
                if len(self.found) >= TRICKLE and self._enter(_shared_start(task.subproblem)):
                    self._attempt(task)
            return remaining
        if not self._enter(task.subproblem) or self._attempt(task):
            return []
        return [compacted(task.subproblem + part) for part in self._split()]

    def _bound(self) -> None:
        self.context.objective = None if self.best is None else self.objective
        self.context.ceiling = (self.best or 0) - 1

    def _enter(self, steps: Subproblem) -> bool:
        self._bound()
        self.store.stop.spend(20 * len(steps))
        is_possible = all(self.variables[step.variable].restrict(step.values) for step in steps)
        return is_possible and self.context.settle()

    def _step(self, decision: Decision, taken: bool, is_open: bool) -> Step:
        relation, value = decision.relation, decision.value
        values = between(
            None if relation == AT_MOST else value, None if relation == AT_LEAST else value
        )
        number = self.numbers[decision.variable]
        return Step(number, values if taken else values.complement(), is_open)

    def _note(self, trusted: bool) -> None:
        """Record the solution that the store is at, with its least cost."""
        values = tuple([x.min for x in self.labeled])
        objective = self.objective
        if objective is None:
            self.found.append(values)
            return
        if not (trusted or objective.has_min()):
            self.found.append((*values, None))
            return
        mark = self.store.mark()
        if DepthFirst(Context(self.store, Cheapest([objective]), None)).advance() == SOLVED:
            self.found.append((*values, objective.min))
            if trusted:
                self.best = objective.min
                self.branchers.guide.update({x: x.min for x in self.variables})
                self._bound()
        self.store.back_to(mark)

    def _resume(self, task: Task) -> list[Subproblem]:
        """Go on with a depth-first search, and give what the slice leaves of it."""
        store, steps = self.store, list(task.subproblem)
        marks: list[tuple[int, tuple[int, int]]] = []  # the state before each open step
        alive, depth = self._enter([]), 0
        while alive and depth < len(steps):
            if steps[depth].is_open:
                marks.append((depth, store.mark()))
            alive = self._enter(steps[depth : depth + 1])
            depth += 1
        time_slice = _Slice(task.seconds)
        with Until(self.store.stop.limits, time_slice):
            while True:
                if alive and (rest := self._dive(task, time_slice)) is not None:
                    return [compacted(steps + rest)]
                if not marks:
                    break
                depth, mark = marks.pop()
                store.back_to(mark)
                steps[depth:] = [steps[depth].other_side()]
                if time_slice.is_over:
                    return [compacted(steps)]
                alive = self._enter(steps[depth:])
        return []

    def _dive(self, task: Task, time_slice: _Slice) -> Subproblem | None:
        """Search below the present node. If the slice ends first, the steps to where it stopped."""
        is_improving = self.objective is not None and task.trusted
        search = time_slice.search = DepthFirst(self.context, UNLIMITED - 1)
        while (outcome := search.advance()) == SOLVED:
            self._note(task.trusted)
            if len(self.found) >= (TRICKLE if is_improving else task.wanted):
                time_slice.expire()
        if outcome == EXHAUSTED:
            return None
        steps, edge = [], search.branch
        while edge is not None:
            steps.append(self._step(edge.decision, edge.taken, edge.taken))
            edge = edge.above
        return steps[::-1]

    def _attempt(self, task: Task) -> bool:
        """Search below the present node in the user's own way. True if that finished in time."""
        mark = self.store.mark()
        try:
            with Until(
                self.store.stop.limits, _SliceDeadline(task, self.store, DIVES * len(self.labeled))
            ):
                if self.objective is not None:
                    self._optimise(self.objective)
                    return True
                traversal = traverse(self.context, self.strategy)
                while len(self.found) < task.wanted:
                    if traversal.advance() != SOLVED:
                        return True
                    self._note(False)
            return False
        finally:
            self.store.back_to(mark)

    def _optimise(self, objective: IntVar) -> None:
        context = Context(self.store, Phases([self.context.brancher, Cheapest([objective])]), None)
        context.weights, context.nodes_left = self.context.weights, self.context.nodes_left
        context.probed = self.context.probed
        optimum = Optimum(context, self.strategy, objective, lambda: self._note(True))
        optimum.best = self.best
        optimum.prove(self.branchers.guide, self.branchers.random)

    def _split(self) -> list[Subproblem]:
        """Steps from the present node to a few below it, which hold all that is left to find."""
        parts: deque[Subproblem] = deque([[]])
        for _ in range(PARTS - 1):
            if not parts:
                break
            part, mark = parts.popleft(), self.store.mark()
            if self._enter(part):
                decision = self.context.brancher.choose()
                if decision is None:
                    self._note(self.objective is not None)
                else:
                    parts += [[*part, self._step(decision, side, False)] for side in (True, False)]
            self.store.back_to(mark)
        return list(parts)


def _shared_start(steps: Subproblem) -> Subproblem:
    """The steps to the highest node that the subproblem has not finished with."""
    return steps[: next((at for at, step in enumerate(steps) if step.is_open), len(steps))]
