"""One search from start to end: its answers in order, their status, and its limits."""

# Not compiled: it runs once an answer.

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator

from clp.fd.variable import IntVar
from clp.kernel.limits import Deadline, Until
from clp.kernel.store import Store
from clp.search.branching import Cheapest, Phases
from clp.search.context import SOLVED, UNLIMITED, Context, Host, LimitError
from clp.search.optimum import Optimum
from clp.search.strategy import Branchers, Phase, Strategy, probed_variables, traverse

SOLUTION = "solution"
OPTIMAL = "optimal"
BEST_FOUND = "best_found"


class Solver:
    """The objectives are minimised, the first before the second. If `in_order`, all solutions come,
    best first; otherwise only one optimum does. Make it under a choicepoint of the caller's."""

    def __init__(
        self,
        store: Store,
        host: Host,
        phases: list[Phase],
        strategy: Strategy,
        objectives: list[IntVar],
        in_order: bool,
    ) -> None:
        self.store = store
        self.host = host
        self.phases = phases
        self.strategy = strategy
        self.objectives = objectives
        self.in_order = in_order
        self.on_solution: Callable[[], None] = lambda: None
        self.more = True  # after an answer: whether another may follow
        self.best: dict[IntVar, int] | None = None
        self.recorded = 0  # how many solutions have been the best
        self.floors: dict[IntVar, int] = {}  # by objective; see `prove`
        self.on_floor: Callable[[], None] = lambda: None
        self._root = store.mark()
        self._branchers = Branchers(strategy.seed)
        branchers = [brancher for phase in phases for brancher in self._branchers.of(phase)]
        if objectives and not in_order:
            branchers.append(Cheapest(objectives))
        self.context = Context(store, Phases(branchers), host)
        self.context.probed = probed_variables(phases)
        if self._branchers.weights.of_variable:
            self.context.weights = self._branchers.weights
        if strategy.node_limit is not None:
            self.context.nodes_left = min(strategy.node_limit, UNLIMITED)
        self._seconds_left = strategy.time_limit
        self._deadline: Deadline | None = None  # while it runs
        self._has_answered = False
        self._is_stopped = False
        self._answers = self._start()

    def advance(self) -> str | None:
        """Go to the next answer and give its status: None if there is none, or LimitError."""
        if not self._is_stopped:
            try:
                status = self._within_time()
            except LimitError:
                self._is_stopped = True
            else:
                self._has_answered = True
                return status
        self.store.back_to(self._root)
        if self._has_answered or not self.restore_best():
            raise LimitError
        self._has_answered = True
        self.more = self.in_order
        return BEST_FOUND

    def _within_time(self) -> str | None:
        if self._seconds_left is None and not self.objectives:
            return next(self._answers, None)
        seconds = math.inf if self._seconds_left is None else self._seconds_left
        deadline = self._deadline = Deadline(seconds)
        try:
            with Until(self.store.stop.limits, deadline):
                return next(self._answers, None)
            raise LimitError
        finally:
            self._deadline = None
            self._seconds_left = deadline.moment - time.monotonic()

    def is_empty_handed(self) -> bool:
        """Whether it has met no solution at all."""
        return self.best is None and not self._has_answered

    def can_stop_early(self) -> bool:
        """Whether it is running, and would answer with its best solution if a limit passed."""
        return self._deadline is not None and self.best is not None and not self._has_answered

    def stop_early(self) -> None:
        """Let its time be up."""
        if self._deadline is not None:
            self._deadline.moment = time.monotonic()

    def restore_best(self) -> bool:
        """Put the store at the best solution. What that wakes is left to the caller."""
        values = self.best
        if values is None:
            return False
        wanted = [x for phase in self.phases for x in phase.variables] + self.objectives
        return all(x.fix(values[x]) for x in wanted if x in values) and self.store.propagate()

    def record(self) -> None:
        """The store is at a solution that is better than all before."""
        variables = self.context.brancher.variables + self.objectives
        self.best = self._branchers.guide
        self.recorded += 1
        self.best.clear()
        self.best.update({x: x.min for x in variables if x.is_fixed()})
        self.on_solution()

    def prove(self, objective: IntVar, floor: int) -> None:
        """No solution that is better than the best has the objective below the floor."""
        if objective not in self.floors or floor > self.floors[objective]:
            self.floors[objective] = floor
            self.on_floor()

    def bound(self, objective: IntVar) -> int | None:
        """No solution is below this, of those that are optimal in the earlier objectives."""
        floor = self.floors.get(objective)
        if floor is None or self.best is None:
            return floor
        return min(floor, self.best.get(objective, floor))

    def enumerate(self) -> Iterator[None]:
        """Stop at each solution, with `more` set. Another engine replaces this and `minimize`."""
        traversal = traverse(self.context, self.strategy)
        while traversal.advance() == SOLVED:
            self.more = traversal.has_more()
            yield

    def minimize(self, objective: IntVar, known: int | None = None) -> int | None:
        """The proved least value, or None if there is no solution. Leaves the store as it was.

        A solution at the `known` value has been recorded already.
        """
        optimum = Optimum(self.context, self.strategy, objective, self.record)
        optimum.best = known
        if not self.strategy.is_capped():
            optimum.on_floor = lambda floor: self.prove(objective, floor)
        return optimum.prove(self._branchers.guide, self._branchers.random)

    def close(self) -> None:
        """Free what an engine holds. Called once the search is over, however it ended."""

    def _least(self, objectives: list[IntVar]) -> int | None:
        """Minimise the first. Floors from before spoke of other solutions, and are dropped."""
        for x in objectives:
            self.floors.pop(x, None)
            if x.has_min():
                self.prove(x, x.min)
        least = self.minimize(objectives[0])
        if least is not None:
            self.floors[objectives[0]] = least
        return least

    def _start(self) -> Iterator[str]:
        if not self.context.settle():
            return
        if not self.objectives:
            for _ in self.enumerate():
                self.on_solution()
                yield SOLUTION
        elif self.in_order:
            yield from self._in_order(self.objectives, OPTIMAL)
        elif self.strategy.is_capped():
            yield from self._best_within_cap()
        else:
            for place, objective in enumerate(self.objectives):
                least = self._least(self.objectives[place:])
                if least is None or not (objective.fix(least) and self.context.settle()):
                    return
            self.store.back_to(self._root)
            self.more = False
            if self.restore_best():
                yield OPTIMAL

    def _best_within_cap(self) -> Iterator[str]:
        """Only the root gives bounds. A later objective starts from the best solution, since its
        own search may not reach that again."""
        for x in self.objectives:
            if x.has_min():
                self.prove(x, x.min)
        for objective in self.objectives:
            least = self.minimize(objective, self.best.get(objective) if self.best else None)
            if least is None or not (objective.fix(least) and self.context.settle()):
                break
        self.store.back_to(self._root)
        self.more = False
        if self.restore_best():
            yield BEST_FOUND

    def _in_order(self, objectives: list[IntVar], status: str) -> Iterator[str]:
        """The solutions at the optimum, and then the rest in the same way."""
        if not objectives:
            for _ in self.enumerate():
                self.more = True
                yield status
            return
        objective = objectives[0]
        while (least := self._least(objectives)) is not None:
            mark = self.store.mark()
            if objective.fix(least) and self.context.settle():
                yield from self._in_order(objectives[1:], status)
            self.store.back_to(mark)
            status = SOLUTION
            if not (objective.at_least(least + 1) and self.context.settle()):
                return
