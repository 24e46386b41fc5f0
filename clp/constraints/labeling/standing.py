"""How an optimisation stands: its best cost, its proved bound, and the gap between them."""

# Not compiled: it runs once a solution, and once a bound.

from __future__ import annotations

import math
from typing import Any

from clp.interval.rounding import round_down
from clp.interval.variable import RealVar
from clp.search.solver import Solver
from clp.terms.lists import make_list
from clp.terms.term import Term


class Searches:
    """Those that a machine is in the middle of, outermost first."""

    def __init__(self) -> None:
        self.running: list[Solver] = []

    def stoppable(self) -> Solver | None:
        """The outermost that has a solution to give."""
        return next((each for each in self.running if each.can_stop_early()), None)


class Standing:
    """The solver minimises each objective times its sign. This speaks of them as given."""

    def __init__(self, solver: Solver, signs: list[int], real_cost: RealVar | None) -> None:
        self.solver = solver
        self.signs = signs
        self.real_floor = None if real_cost is None else real_cost.bounds.lo

    def bound_term(self, is_proved: bool) -> Term:
        """A number, inf or sup; with several objectives, a list of those."""
        solver: Any = self.solver
        floors = [solver.bound(x) for x in solver.objectives]
        if self.real_floor is not None:
            floor = max(self.real_floor, round_down(solver.cutoff) if is_proved else -math.inf)
            floors = [floor if math.isfinite(floor) else None]
        bounds: list[Term] = [
            ("inf" if sign > 0 else "sup") if floor is None else sign * floor
            for sign, floor in zip(self.signs, floors, strict=True)
        ]
        return bounds[0] if len(bounds) == 1 else make_list(bounds)

    def show(self) -> None:
        """Leave the text for a progress line. The bound is that of the objective being searched."""
        solver, best = self.solver, self.solver.best or {}
        pairs = list(zip(self.signs, solver.objectives, strict=False))
        if not pairs:
            return
        costs = [_short(sign * best[x]) for sign, x in pairs if x in best]
        parts = ["best " + "/".join(costs)] if costs else []
        unproved = [(sign, x) for sign, x in pairs if x not in best or solver.bound(x) != best[x]]
        sign, x = (unproved or pairs[-1:])[0]
        if (floor := solver.bound(x)) is not None:
            parts.append(f"bound {_short(sign * floor)}")
            if x in best:
                tenths = -(1000 * (floor - best[x]) // max(abs(best[x]), abs(floor), 1))
                parts.append(f"gap {tenths / 10}%")
        solver.store.best_so_far = ", ".join(parts)


def _short(number: int) -> str:
    if number.bit_length() <= 128:
        return str(number)
    return f"{'-' if number < 0 else ''}10^{math.log10(abs(number)):.1f}"
