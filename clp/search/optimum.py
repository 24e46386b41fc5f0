"""Minimising one variable by branch and bound.

`lns` is after Shaw, "Using constraint programming and local search methods to solve vehicle routing
problems" (1998). Our neighbourhoods and the effort spent on them grow, so it ends with a proof.
"""

# Not compiled: it only steers traversals, which are.

from __future__ import annotations

from collections.abc import Callable, Sequence
from random import Random

from clp.fd.variable import IntVar
from clp.search.branching import UndeterminedError
from clp.search.context import EXHAUSTED, INTERRUPTED, SOLVED, UNLIMITED, BudgetError, Context
from clp.search.strategy import Strategy, traverse

TRICKLE = 12
"""This many solutions in a row, each found with few failures, mean that the steps are too small."""
FEW_FAILURES = 50


class Optimum:
    """`record` is called at each improvement. Between runs the store is as it was."""

    def __init__(
        self, context: Context, strategy: Strategy, objective: IntVar, record: Callable[[], None]
    ) -> None:
        self.context = context
        self.strategy = strategy
        self.objective = objective
        self.record = record
        self.on_floor: Callable[[int], None] = lambda floor: None
        self.best: int | None = None
        self.floor = objective.min if objective.has_min() else None  # no solution is below it

    def prove(self, solution: dict[IntVar, int], random: Callable[[], Random]) -> int | None:
        """The least value, or None if there is no solution. `record` keeps `solution` current."""
        method = self.strategy.bounding
        if method == "continue" or (method is None and self.strategy.is_capped()):
            self._run(None)
        elif method is None:
            max_streak = TRICKLE
            while not self._is_proved() and self._run(None, max_streak=max_streak) == SOLVED:
                self._halve(FEW_FAILURES)
                max_streak *= 2
        elif self._run(None, max_streak=1) == SOLVED:
            if method == "dichotomic":
                self._halve(UNLIMITED)
            elif method == "lns":
                self._search_neighbourhoods(solution, random())
            else:
                while not self._is_proved() and self._run(None, max_streak=1) == SOLVED:
                    pass
        return self.best

    def _is_proved(self) -> bool:
        return self.best is not None and self.floor is not None and self.floor >= self.best

    def _run(
        self,
        ceiling: int | None,
        max_streak: int = UNLIMITED,
        failures: int = UNLIMITED,
        held: Sequence[tuple[IntVar, int]] = (),
    ) -> int:
        """Improve on the best, at or below the ceiling, with some variables held at values.

        EXHAUSTED if nothing better is left there, INTERRUPTED if the failures ran out, and SOLVED
        if it stopped after `max_streak` easy solutions in a row (after the first, if that is 1).
        """
        context, objective, store = self.context, self.objective, self.context.store
        mark = store.mark()
        context.failures_left = failures
        if self.best is not None:
            context.objective = objective
            context.ceiling = self.best - 1 if ceiling is None else ceiling
        try:
            if self.floor is not None and not objective.at_least(self.floor):
                return EXHAUSTED
            if not all(x.fix(value) for x, value in held):
                return EXHAUSTED
            return self._improve(max_streak)
        except BudgetError:
            return INTERRUPTED
        finally:
            context.objective = None
            context.failures_left = UNLIMITED
            store.back_to(mark)

    def _improve(self, max_streak: int) -> int:
        context, objective, store = self.context, self.objective, self.context.store
        traversal = traverse(context, self.strategy)
        streak, failures = 0, store.failures
        few = FEW_FAILURES + len(
            context.brancher.variables
        )  # leaving a solution fails on the way up
        while traversal.advance() == SOLVED:
            if context.host is not None and not context.host.accepts():
                continue
            if not objective.is_fixed():
                raise UndeterminedError
            self.best = objective.min
            self.record()
            context.objective, context.ceiling = objective, objective.min - 1
            streak = streak + 1 if store.failures - failures <= few else 1
            failures = store.failures
            if streak >= max_streak or self._is_proved():
                return SOLVED
        return EXHAUSTED

    def _halve(self, failures: int) -> None:
        """Bisect between the floor and the best; with no floor, leap down by doubling steps."""
        low, step = self.floor, 1
        while self.best is not None and (low is None or low < self.best):
            target = self.best - step if low is None else (low + self.best - 1) // 2
            outcome = self._run(target, max_streak=1, failures=failures)
            step *= 2
            if outcome != SOLVED:
                low = target + 1
            if outcome == EXHAUSTED:
                assert low is not None
                self.floor = low
                self.on_floor(low)

    def _search_neighbourhoods(self, solution: dict[IntVar, int], random: Random) -> None:
        """Free a share of the best solution, which grows when that is searched out and shrinks when
        it is too hard. The effort allowed grows too, so in the end the whole is searched."""
        share, effort = 0.2, float(FEW_FAILURES)
        while not self._is_proved():
            kept = self.context.brancher.kept(solution, share, random) if share < 1 else []
            self.context.store.stop.spend(100 + len(kept))
            before = self.best
            held = [(x, solution[x]) for x in kept if x in solution]
            outcome = self._run(None, max_streak=TRICKLE, failures=int(effort), held=held)
            if outcome == SOLVED:
                self._halve(FEW_FAILURES)
            elif outcome == INTERRUPTED:
                share *= 0.9
                effort *= 1.0 if self.best != before else 1.02
            elif not kept:
                return
            elif self.best == before:
                share = min(share * 1.1, 1.0)
