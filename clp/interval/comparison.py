"""The propagator for a comparison over the reals.

HC4 and BC4 are from Benhamou, Goualard, Granvilliers and Puget, "Revising hull and box consistency"
(1999). We bound the effort spent on box consistency, so it may not be reached.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Final, final

from mypy_extensions import i64

from clp.fd.arithmetic.relations import EQ, LE, NE
from clp.fd.arithmetic.sums import FALSE, TRUE, UNKNOWN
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
from clp.interval.exact import Affine, Steps, affine_form, simplest_between
from clp.interval.formula import Formula
from clp.interval.rounding import INF
from clp.interval.variable import RealVar, alias_of, assign, bounds_of, narrow, share_alias
from clp.kernel.constraint import Constraint, V, W
from clp.kernel.store import (
    AT_FIXPOINT,
    COSTLY,
    ENTAILED,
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
ROUNDING_BLUR: Final = 1e-13
"""An interval this narrow, for its size, is taken for one number that rounding has smeared."""


@final
class RealComparison(Propagator):
    """truth <=> expression relation 0, where an undefined expression makes it false.

    Hull consistency by a forward and a backward pass (HC4), O(size); then box consistency for each
    variable that occurs more than once (BC4), by a bounded number of such passes.

    What rounding leaves open is decided over the rationals where it can be, and an equation gives
    its last unknown an exact value.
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
        self.is_pair = len(variables) == 2 and [step[0] for step in steps] == ["var", "var", "-"]
        # The latest exact reading: for these values, this form (None if undefined) and verdict.
        self.values: list[object] | None = None
        self.form: Affine | None = None
        self.verdict: i64 = UNKNOWN
        self.is_defined = False
        # For solving it together with others: whether it is linear as written, and its latest row.
        self.is_linear = False
        self.row: object = None

    def subscribe(self) -> None:
        self.truth.watch(FIXED, self)
        for variable in self.variables:
            variable.watch(BOUNDS, self)

    def describe(self) -> list[Constraint[Variable]]:
        return [Real(self.steps, self.variables, self.relation, self.truth)]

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
        if not self._read_exactly(box):
            return UNKNOWN
        is_sure = self.verdict != TRUE or self.is_defined or self.formula.is_total
        return self.verdict if is_sure else UNKNOWN

    def exact_values(self, box: list[Interval]) -> list[object]:
        """For each variable its one value in the box, or else its alias."""
        values: list[object] = []
        for index, x in enumerate(self.variables):
            if box[index].is_point():
                values.append(box[index].lo)
            elif isinstance(x, IntVar) and x.is_fixed():
                values.append(x.min)
            elif isinstance(x, RealVar) and x.exact is not None and box[index] is x.bounds:
                values.append(x.exact)
            else:
                values.append(alias_of(x))
        return values

    def _read_exactly(self, box: list[Interval]) -> bool:
        """Set `form` and `verdict`. False if unknowns are left that cannot cancel."""
        values = self.exact_values(box)
        unknowns = [value for value in values if isinstance(value, Variable)]
        if len(unknowns) > 1 and not self.repeated and len(set(unknowns)) == len(unknowns):
            return False
        if values != self.values:
            self.store.stop.spend(10 * len(self.steps))
            self.values = None
            self.form, self.is_defined = _form_of(self.steps, values)
            self.verdict = _exact_verdict(self.form, self.relation)
            self.values = values
        return True

    def is_known(self) -> bool:
        """Whether each of its variables has one value, known exactly."""
        return all(x.is_known() if isinstance(x, RealVar) else x.is_fixed() for x in self.variables)

    def propagate(self) -> Status:
        truth = self.truth
        box = self.box()
        verdict = self.judge(box)
        if verdict != UNKNOWN:
            if not truth.fix(verdict):
                return FAILED
            if _target(self.relation, verdict == TRUE) is not ZERO:
                return AT_FIXPOINT if self._is_exact_limit(box) else ENTAILED
            if not self._is_premise(box):
                for index, x in enumerate(self.variables):
                    if box[index].is_point():  # a later proof must not move it off this point
                        narrow(x, REALS, box[index])
                return ENTAILED
        if not truth.is_fixed() or (truth.min == 0 and not self.formula.is_total):
            return AT_FIXPOINT
        target = _target(self.relation, truth.min == 1)
        if target is ZERO:
            if not self._solve(box):
                return FAILED
            box = self.box()
        elif target is not REALS:
            if not self._limit(box, target is NON_POSITIVE):
                return FAILED
            box = self.box()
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

    def _is_premise(self, box: list[Interval]) -> bool:
        """Whether an exact value or an alias may rest on this equation. It then stays, since the
        bounds alone do not say that in an answer or a copy."""
        for index, x in enumerate(self.variables):
            if isinstance(x, RealVar) and not box[index].is_point():
                if self.is_pair or x.exact is not None:
                    return True
        return False

    def _is_exact_limit(self, box: list[Interval]) -> bool:
        """As `_is_premise`, for an inequality that the bounds alone do not decide."""
        if not self.formula.is_total or _verdict(self.formula.root.value, self.relation) != UNKNOWN:
            return False
        for index, x in enumerate(self.variables):
            if isinstance(x, RealVar) and x.exact is not None and not box[index].is_point():
                return True
        return False

    def _limit(self, box: list[Interval], is_at_most: bool) -> bool:
        """An inequality that is linear in its last unknown bounds it by a rational."""
        form = self.form if self._read_exactly(box) else None
        if form is None or len(form.factors) != 1:
            return True
        for x in self.variables:
            if isinstance(x, RealVar) and alias_of(x) in form.factors:
                factor = form.factors[alias_of(x)]
                limit = -form.constant / factor
                around = enclose(limit)
                if (factor > 0) == is_at_most:
                    return x.confine(None, limit) and x.narrow(REALS, Interval(-INF, around.hi))
                return x.confine(limit, None) and x.narrow(REALS, Interval(around.lo, INF))
        return True

    def _solve(self, box: list[Interval]) -> bool:
        """Draw the exact conclusions of an equation."""
        if self.is_pair:
            share_alias(self.variables[0], self.variables[1])
            for index, x in enumerate(self.variables):
                other = self.variables[1 - index]
                if isinstance(x, RealVar) and x.exact is not None and not assign(other, x.exact):
                    return False
                if isinstance(x, IntVar) and x.is_fixed() and not assign(other, Fraction(x.min)):
                    return False
                if box[index].is_point() and not narrow(other, box[index]):
                    return False
            return True
        form = self.form if self._read_exactly(box) else None
        if form is None or not form.factors:
            return True
        for x in self.variables:
            if len(form.factors) == 1 and alias_of(x) in form.factors:
                return assign(x, -form.constant / form.factors[alias_of(x)])
        return self._recognise_root(box)

    def _recognise_root(self, box: list[Interval]) -> bool:
        """If the last unknown is narrow and has one root at most, try its simplest rational."""
        values = list(self.values or [])
        places = [index for index, value in enumerate(values) if isinstance(value, Variable)]
        if len(places) != 1:
            return True
        place = places[0]
        part = box[place]
        if not (part.width() <= ROUNDING_BLUR * abs(part.middle()) and self.evaluate(box)):
            return True
        if not self.formula.differentiate() or self.formula.leaves[place].slope.contains(0.0):
            return True
        root = simplest_between(Fraction(part.lo), Fraction(part.hi))
        values[place] = root
        is_root = _exact_verdict(_form_of(self.steps, values)[0], EQ) == TRUE
        return not is_root or assign(self.variables[place], root)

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
        changes = self.store.unbounded_wakeups.get(variable, 0)
        if changes >= FREE_CHANGES and not _is_progress(before, after):
            return True
        self.store.unbounded_wakeups[variable] = changes + 1
        if self.is_equation():
            return narrow(variable, after)
        lo = after.lo if after.lo > before.lo else -INF
        return narrow(variable, after, Interval(lo, after.hi if after.hi < before.hi else INF))

    def _drop_integer_ends(self) -> bool:
        """Intervals are closed, but an integer can step past a bound that only touches."""
        for index, x in enumerate(self.variables):
            if isinstance(x, IntVar) and self.store.unbounded_wakeups.get(x, 0) < 4 * FREE_CHANGES:
                for end, exists in [(x.min, x.has_min()), (x.max, x.has_max())]:
                    box = self.box()
                    box[index] = enclose(end)
                    if exists and box[index].is_point() and self.judge(box) == 1 - self.truth.min:
                        self.store.unbounded_wakeups[x] = self.store.unbounded_wakeups.get(x, 0) + 1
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


def _form_of(steps: Steps, values: list[object]) -> tuple[Affine | None, bool]:
    try:
        form, is_defined = affine_form(steps, values)
    except ZeroDivisionError:
        return None, False
    return form, is_defined


def _exact_verdict(form: Affine | None, relation: str) -> i64:
    if form is None:
        return FALSE
    if form.factors:
        return UNKNOWN
    value = form.constant
    return _verdict(point(0.0 if value == 0 else 1.0 if value > 0 else -1.0), relation)


def post_real(
    store: Store, steps: Steps, variables: list[Variable], relation: str, truth: IntVar
) -> bool:
    return truth.within(0, 1) and store.post(RealComparison(steps, variables, relation, truth))


@final
class Real(Constraint[V]):
    """truth <=> the expression of `steps` over the variables stands in the relation to 0."""

    def __init__(self, steps: Steps, xs: list[V], relation: str, truth: V) -> None:
        self.steps = steps
        self.xs = xs
        self.relation = relation
        self.truth = truth

    def map(self, f: Callable[[V], W]) -> Real[W]:
        return Real(self.steps, [f(x) for x in self.xs], self.relation, f(self.truth))

    def post(self: Real[Variable], store: Store) -> bool:
        assert isinstance(self.truth, IntVar)
        return post_real(store, self.steps, self.xs, self.relation, self.truth)

    def holds(self: Real[float]) -> bool:
        """Exact over the rationals. Beyond them, true unless interval arithmetic refutes it."""
        exact = [Fraction(value) for value in self.xs]
        form, is_defined = _form_of(self.steps, [*exact])
        verdict = _exact_verdict(form, self.relation)
        if verdict == UNKNOWN or (verdict == TRUE and not is_defined):
            formula = Formula(self.steps, len(exact))
            for index, leaf in enumerate(formula.leaves):
                leaf.value = enclose(exact[index])
            verdict = _verdict(formula.root.value, self.relation) if formula.evaluate() else FALSE
        return self.truth in (0, 1) and (verdict == UNKNOWN or verdict == self.truth)
