"""A machine that holds a sequence of goals, each above a choicepoint that takes it back."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from clp.kernel.trail import ALWAYS, Box
from clp.machine.core import Choice, Machine
from clp.machine.run import Run
from clp.terms.term import NIL, Term, conjunction


@contextlib.contextmanager
def running(m: Machine, goals: list[Term]) -> Iterator[Run]:
    """The run of some goals. All that it does, and all that the block does, is undone."""
    run = Run(m, conjunction(goals) if goals else "true", m.program.user)
    try:
        yield run
    finally:
        run.close(undo=True)


class Layers:
    """Committing to one of a goal's answers would lose solutions. So the store holds the goals
    only up to the first that has several, and every search starts by running the `pending` rest."""

    def __init__(self, m: Machine) -> None:
        self.m = m
        self.pending: list[Term] = []
        self._held: list[tuple[Term, Choice]] = []
        m.trail.attributed = Box(NIL)  # so that a search finds the variables that have no name
        m.trail.attributed.stamp = ALWAYS

    def arrange(self, goals: list[Term]) -> None:
        """Hold these goals, running only those that are not held yet."""
        kept = 0
        while kept < min(len(goals), len(self._held)) and self._held[kept][0] is goals[kept]:
            kept += 1
        if kept < len(self._held):
            self.pending = []
            choice = self._held[kept][1]
            self._undo(choice)
            del self._held[kept:]
        if not (self.pending and kept < len(goals) and self.pending[0] is goals[kept]):
            self.pending = []
            while kept < len(goals) and self._hold(goals[kept]):
                kept += 1
        self.pending = goals[kept:]

    def _hold(self, goal: Term) -> bool:
        """False, and no change, unless the goal has exactly one answer."""
        choice = self.m.push(None)
        is_held = False
        try:
            is_held = self._only_answer(goal)
        finally:
            if is_held:
                self._held.append((goal, choice))
            else:
                self._undo(choice)
        return is_held

    def _only_answer(self, goal: Term, is_known: bool = False) -> bool:
        run = Run(self.m, goal, self.m.program.user)
        stands = False
        try:
            if not run.advance():
                return False
            stands = is_known or not run.has_alternatives()
            if not stands and run.advance():
                return False
        finally:
            run.close(undo=not stands)
        return stands or self._only_answer(goal, is_known=True)

    def _undo(self, choice: Choice) -> None:
        self.m.choice = choice
        self.m.backtrack()
        self.m.pop()
