"""A learner with the linear relaxation among its propagators."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clp.engines.learning.branching import ByActivity, ByRelaxation
from clp.engines.learning.encoding.flat import Flat
from clp.engines.learning.encoding.problem import Problem
from clp.engines.learning.propagators.relaxation import WORK_PER_UNIT, Relaxation

MAX_ROWS: Final = 30_000


@final
class Relaxed:
    """Call `settle` until it is done, and then search with the brancher."""

    def __init__(self, flat: Flat) -> None:
        problem = Problem(flat, True).state()
        learner, rows = problem.learner, problem.builder.rows
        assert rows is not None
        if len([row for row in rows.all if not row.is_lazy]) > MAX_ROWS:
            rows.all = []
            rows.circuits = []
        relaxation = Relaxation(learner.network, rows, problem.objective.side, flat.stop)
        learner.network.add(relaxation)
        relaxation.is_on = len(relaxation.sides) > 0
        self.problem = problem
        self.relaxation = relaxation
        self.by_activity = ByActivity(problem)
        self.brancher = ByRelaxation(learner, relaxation, self.by_activity)

    def settle(self, work: i64) -> bool:
        """Work on the relaxation at the root. True once it is solved or infeasible."""
        relaxation, learner = self.relaxation, self.problem.learner
        learner.undo_to(0)
        relaxation.schedule()
        relaxation.allow(work // WORK_PER_UNIT)
        return not (learner.settle() and relaxation.is_on) or relaxation.is_solved
