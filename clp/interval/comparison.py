"""The propagator for a comparison over the reals."""

from __future__ import annotations

from fractions import Fraction
from typing import Final, final

from mypy_extensions import i64

from clp.fd.binary import EQ, LE, NE
from clp.fd.reified import done
from clp.fd.sums import FALSE, TRUE, UNKNOWN
from clp.fd.variable import IntVar
from clp.interval.arithmetic import (
    NON_NEGATIVE,
    NON_POSITIVE,
    REALS,
    ZERO,
    Interval,
    enclose,
    point,
)
from clp.interval.exact import Steps, exact_value
from clp.interval.formula import Formula
from clp.interval.rounding import INF
from clp.interval.variable import bounds_of, narrow
from clp.kernel.constraint import Constraint, checks, posts
from clp.kernel.store import (
    AT_FIXPOINT,
    COSTLY,
    FAILED,
    LINEAR,
    NOT_AT_FIXPOINT,
    Propagator,
    Status,
    Store,
)
from clp.kernel.trail import Reversible
from clp.kernel.variable import BOUNDS, FIXED, Variable

LT: Final = "<"

FREE_CHANGES: Final = 6
PROGRESS: Final = 0.01
"""After its first few changes in a fixpoint, a variable is narrowed only by this share or more."""

FINEST_SLICE: Final = 1 / 512
MAX_SLICES: Final = 24


@final
class RealComparison(Propagator):
    """truth <=> expression relation 0, where an undefined expression makes it false.

    Hull consistency by a forward and a backward pass (HC4), O(size); then box consistency for each
    variable that occurs more than once (BC4), by a bounded number of such passes.
    """

    def __init__(
        self, steps: Steps, variables: list[Variable], relation: str, truth: IntVar
    ) -> None:
        formula = Formula(steps, len(variables))
        repeated = [index for index, leaf in enumerate(formula.leaves) if leaf.uses > 1]
        work = 2 * len(steps) * (1 + MAX_SLICES * len(repeated))
        super().__init__(truth.store, COSTLY if repeated else LINEAR, work)
        self.steps = steps
        self.variables = variables
        self.relation = relation
        self.truth = truth
        self.formula = formula
        self.repeated = repeated

    def subscribe(self) -> None:
        self.truth.watch(FIXED, self)
        for variable in self.variables:
            variable.watch(BOUNDS, self)

    def describe(self) -> list[Constraint]:
        return [Constraint("real", [self.steps, self.variables, self.relation, self.truth])]

    def neighbours(self) -> list[Reversible]:
        return [self.truth, *self.variables]

    def is_equation(self) -> bool:
        return self.truth.min == 1 and self.relation == EQ

    def box(self) -> list[Interval]:
        return [bounds_of(variable) for variable in self.variables]

    def evaluate(self, box: list[Interval]) -> bool:
        for index, leaf in enumerate(self.formula.leaves):
            leaf.value = box[index]
        return self.formula.evaluate()

    def judge(self, box: list[Interval]) -> i64:
        """TRUE or FALSE if the comparison is so throughout the box, or else UNKNOWN."""
        if not self.evaluate(box):
            return FALSE
        verdict = _verdict(self.formula.root.value, self.relation)
        if verdict == FALSE or (verdict == TRUE and self.formula.is_total):
            return verdict
        values: list[Fraction] = []
        for index, variable in enumerate(self.variables):
            if box[index].is_point():
                values.append(Fraction(box[index].lo))
            elif isinstance(variable, IntVar) and variable.is_fixed():
                values.append(Fraction(variable.min))
            else:
                return UNKNOWN
        return _exact_verdict(self.steps, values, self.relation)

    def propagate(self) -> Status:
        truth = self.truth
        box = self.box()
        verdict = self.judge(box)
        if verdict != UNKNOWN:
            return done(truth.fix(verdict))
        if not truth.is_fixed() or (truth.min == 0 and not self.formula.is_total):
            return AT_FIXPOINT
        target = _target(self.relation, truth.min == 1)
        if not self._revise(box, target):
            return FAILED
        for index in self.repeated:
            if not (
                self._shave(box, index, target, True) and self._shave(box, index, target, False)
            ):
                return FAILED
        for index, variable in enumerate(self.variables):
            if not self._impose(variable, box[index]):
                return FAILED
        is_strict = (self.relation == LT or self.relation == NE) == (truth.min == 1)
        return FAILED if is_strict and not self._drop_integer_ends() else NOT_AT_FIXPOINT

    def _revise(self, box: list[Interval], target: Interval) -> bool:
        """Narrow the box in place."""
        if not (self.evaluate(box) and self.formula.narrow(target)):
            return False
        for index, leaf in enumerate(self.formula.leaves):
            box[index] = leaf.value
        return True

    def _shave(self, box: list[Interval], index: int, target: Interval, from_below: bool) -> bool:
        """Cut off slices at one end of a variable for as long as they hold no solution."""
        whole = box[index]
        if not whole.is_finite() or whole.is_point():
            return True
        size = 0.5 * whole.hi - 0.5 * whole.lo
        finest = size * FINEST_SLICE
        for _ in range(MAX_SLICES):
            rest = box[index]
            cut = min(rest.lo + size, rest.hi) if from_below else max(rest.hi - size, rest.lo)
            piece = box.copy()
            piece[index] = Interval(rest.lo, cut) if from_below else Interval(cut, rest.hi)
            if self._revise(piece, target):
                cut = piece[index].lo if from_below else piece[index].hi
                size *= 0.25
            elif cut == (rest.hi if from_below else rest.lo):
                return False
            box[index] = Interval(cut, rest.hi) if from_below else Interval(rest.lo, cut)
            if size < finest:
                break
        return True

    def _impose(self, variable: Variable, after: Interval) -> bool:
        before = bounds_of(variable)
        if after.covers(before):
            return True
        changes = self.store.nudges.get(variable, 0)
        if changes >= FREE_CHANGES and not _is_progress(before, after):
            return True
        self.store.nudges[variable] = changes + 1
        if self.is_equation():
            return narrow(variable, after)
        lo = after.lo if after.lo > before.lo else -INF
        return narrow(variable, after, Interval(lo, after.hi if after.hi < before.hi else INF))

    def _drop_integer_ends(self) -> bool:
        """Intervals are closed, but an integer can step past a bound that only touches."""
        for index, x in enumerate(self.variables):
            if isinstance(x, IntVar) and self.store.nudges.get(x, 0) < 4 * FREE_CHANGES:
                for end, exists in [(x.min, x.has_min()), (x.max, x.has_max())]:
                    box = self.box()
                    box[index] = enclose(end)
                    if exists and box[index].is_point() and self.judge(box) == 1 - self.truth.min:
                        self.store.nudges[x] = self.store.nudges.get(x, 0) + 1
                        if not x.remove(end):
                            return False
        return True


def _is_progress(before: Interval, after: Interval) -> bool:
    if before.is_finite():
        return 0.5 * after.hi - 0.5 * after.lo < (0.5 * before.hi - 0.5 * before.lo) * (
            1 - PROGRESS
        )
    return (before.lo == -INF and after.lo > -INF) or (before.hi == INF and after.hi < INF)


def _target(relation: str, holds: bool) -> Interval:
    if relation == LE or relation == LT:
        return NON_POSITIVE if holds else NON_NEGATIVE
    return ZERO if (relation == EQ) == holds else REALS


def _verdict(value: Interval, relation: str) -> i64:
    if relation == LE:
        return TRUE if value.hi <= 0.0 else FALSE if value.lo > 0.0 else UNKNOWN
    if relation == LT:
        return TRUE if value.hi < 0.0 else FALSE if value.lo >= 0.0 else UNKNOWN
    if value.contains(0.0) and not value.is_point():
        return UNKNOWN
    return TRUE if value.contains(0.0) == (relation == EQ) else FALSE


def _exact_verdict(steps: Steps, values: list[Fraction], relation: str) -> i64:
    try:
        value = exact_value(steps, values)
    except ZeroDivisionError:
        return FALSE
    if value is None:
        return UNKNOWN
    return _verdict(point(0.0 if value == 0 else 1.0 if value > 0 else -1.0), relation)


@posts("real")
def post_real(
    store: Store, steps: Steps, variables: list[Variable], relation: str, truth: IntVar
) -> bool:
    """truth <=> the expression of `steps` over the variables stands in the relation to 0."""
    return truth.within(0, 1) and store.post(RealComparison(steps, variables, relation, truth))


@checks("real")
def real_holds(steps: Steps, values: list[int | float], relation: str, truth: int) -> bool:
    """Exact over the rationals. Beyond them, true unless interval arithmetic refutes it."""
    exact = [Fraction(value) for value in values]
    verdict = _exact_verdict(steps, exact, relation)
    if verdict == UNKNOWN:
        formula = Formula(steps, len(values))
        for index, leaf in enumerate(formula.leaves):
            leaf.value = enclose(exact[index])
        verdict = _verdict(formula.root.value, relation) if formula.evaluate() else FALSE
    return truth in (0, 1) and (verdict == UNKNOWN or verdict == truth)
