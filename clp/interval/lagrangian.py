"""A lower bound on a variable from several comparisons at once.

At a solution each comparison, times a multiplier of the right sign, is at most 0. So the variable
is at least itself plus their sum, which the mean value theorem bounds. Any multipliers are sound.
Those that cancel the slopes leave an excess that shrinks quadratically, also at a constraint.
"""

from __future__ import annotations

from typing import Final, final

from clp.fd.arithmetic.relations import EQ, NE
from clp.interval.arithmetic import ONE, ZERO, Interval, add, multiply, point, subtract
from clp.interval.comparison import RealComparison
from clp.interval.newton import inverse_of
from clp.interval.rounding import INF
from clp.interval.variable import RealVar, bounds_of
from clp.kernel.store import RETIRED
from clp.kernel.variable import Variable

MAX_COMPARISONS: Final = 24
ROUNDS: Final = 8


@final
class _Tangent:
    """A comparison's value at the middle of the box, and its slopes over the box."""

    def __init__(
        self, value: Interval, slopes: dict[Variable, Interval], is_equation: bool
    ) -> None:
        self.value = value
        self.slopes = slopes
        self.is_equation = is_equation
        self.scaled = {x: slope.middle() * _radius(x) for x, slope in slopes.items()}

    def dot(self, other: dict[Variable, float]) -> float:
        return sum([entry * other.get(x, 0.0) for x, entry in self.scaled.items()], 0.0)


def _tangent(comparison: RealComparison) -> _Tangent | None:
    if comparison.state == RETIRED or comparison.truth.min != 1 or comparison.relation == NE:
        return None
    box, formula = comparison.box(), comparison.formula
    if not all(part.is_finite() for part in box):
        return None
    if not (comparison.evaluate(box) and formula.differentiate()):
        return None
    slopes = {x: formula.leaves[index].slope for index, x in enumerate(comparison.variables)}
    if len(slopes) < len(box) or not all(slope.is_finite() for slope in slopes.values()):
        return None
    if not comparison.evaluate([point(part.middle()) for part in box]):
        return None
    return _Tangent(formula.root.value, slopes, comparison.relation == EQ)


def _multipliers(
    tangents: list[_Tangent], objective: RealVar, weights: dict[Variable, float]
) -> list[float] | None:
    """One round of reweighted least squares toward the best bound. It updates the weights."""
    weighted = [{x: entry * weights[x] for x, entry in row.scaled.items()} for row in tangents]
    gram = [[row.dot(other) for other in weighted] for row in tangents]
    for index, row in enumerate(gram):
        row[index] = row[index] * (1.0 + 1e-13) + 1e-200
    inverse = inverse_of(gram, objective.store.stop)
    if inverse is None:
        return None
    left: dict[Variable, float] = {objective: _radius(objective)}
    pull: dict[Variable, float] = {objective: left[objective] * weights[objective]}
    pulls = [each.value.middle() - each.dot(pull) for each in tangents]
    factors = [sum([entry * pulls[at] for at, entry in enumerate(row)], 0.0) for row in inverse]
    if not all(abs(factor) < 1e100 for factor in factors):
        return None
    for index, tangent in enumerate(tangents):
        for x, entry in tangent.scaled.items():
            left[x] = left.get(x, 0.0) + factors[index] * entry
    least = 1e-6 * max([abs(entry) for entry in left.values()]) + 1e-100
    for x, entry in left.items():
        weights[x] = 1.0 / max(abs(entry), least)
    return factors


def _radius(x: Variable) -> float:
    return 0.5 * bounds_of(x).width()


def lower_bound(objective: RealVar, comparisons: list[RealComparison]) -> float:
    if len(comparisons) > MAX_COMPARISONS or not objective.bounds.is_finite():
        return -INF
    tangents = [each for each in map(_tangent, comparisons) if each is not None]
    # To start with, a narrow variable counts as much as a wide one, and the objective for more.
    sizes: dict[Variable, float] = {objective: 1e-100}
    for row in tangents:
        for x, entry in row.scaled.items():
            sizes[x] = max(sizes.get(x, 1e-100), abs(entry))
    largest = max(sizes.values())
    weights = {x: 1.0 / max(size * size / largest, 1e-9 * largest) for x, size in sizes.items()}
    weights[objective] *= 1e4
    best = -INF
    for rounds_left in range(ROUNDS, 0, -1):
        if rounds_left == 1:  # at the best bound, as many slopes cancel as there are multipliers
            for x in sorted(weights, key=lambda x: -weights[x])[: len(tangents)]:
                weights[x] *= 1e6
        factors = _multipliers(tangents, objective, weights) if len(tangents) > 1 else None
        if factors is None:
            break
        kept = [row for at, row in enumerate(tangents) if row.is_equation or factors[at] >= 0.0]
        if len(kept) == len(tangents):
            best = max(best, _bound(objective, tangents, factors))
        tangents = kept
    return best


def _bound(objective: RealVar, tangents: list[_Tangent], multipliers: list[float]) -> float:
    total = point(objective.bounds.middle())
    slopes: dict[Variable, Interval] = {objective: ONE}
    for index, tangent in enumerate(tangents):
        factor = point(multipliers[index])
        total = add(total, multiply(factor, tangent.value))
        for x, slope in tangent.slopes.items():
            slopes[x] = add(slopes.get(x, ZERO), multiply(factor, slope))
    for x, slope in slopes.items():
        part = bounds_of(x)
        total = add(total, multiply(slope, subtract(part, point(part.middle()))))
    return total.lo
