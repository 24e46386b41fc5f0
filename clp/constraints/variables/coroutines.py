"""Running woken goals, such as those of freeze/2 and dif/2, from inside a search."""

from __future__ import annotations

from typing import final

from clp.kernel.trail import Box
from clp.machine.core import Machine
from clp.machine.run import Run, solve_once
from clp.search.context import Host
from clp.terms.term import Term, binary, conjunction, is_atom


@final
class Coroutines(Host):
    """Goals that leave no choicepoint take effect at once. Others only prune the node if they
    fail, and are put off until a solution, where each of their answers counts."""

    def __init__(self, m: Machine) -> None:
        self.m = m
        self.postponed = Box("true")

    def run_woken(self) -> bool:
        m = self.m
        goals = m.settle()
        if not goals:
            return goals is not None
        goal = conjunction(goals)
        run = Run(m, goal, m.program.system)
        is_ambiguous = False
        try:
            if not run.advance():
                return False
            is_ambiguous = run.has_alternatives()
        finally:
            run.close(undo=is_ambiguous)
        if is_ambiguous:
            self.postponed.set(m.trail, binary(",", self.postponed.value, goal))
        return True

    def release(self) -> None:
        """Have the machine run the goals that were put off."""
        if not is_atom(self.postponed.value, "true"):
            self.m.trail.wake(self.postponed.value)

    def accepts(self) -> bool:
        goal: Term = self.postponed.value
        return is_atom(goal, "true") or solve_once(self.m, goal, self.m.program.system, undo=True)
