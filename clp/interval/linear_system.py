"""Solving linear comparisons together, exactly: Gauss-Jordan, and then a simplex for feasibility.

A value is drawn only from equations, so it cuts off no root that an existence proof might find.
Inequalities and bounds can only refute.
"""

# Not compiled: it works on Fractions.

from __future__ import annotations

from fractions import Fraction

from clp.fd.arithmetic.relations import EQ, LE, NE
from clp.interval.arithmetic import ZERO as ORIGIN
from clp.interval.arithmetic import Interval, add, enclose, multiply
from clp.interval.comparison import LT, RealComparison
from clp.interval.exact import Affine, affine_form, scaled, summed
from clp.interval.rounding import INF
from clp.interval.variable import assign, bounds_of, exact_bounds, narrow
from clp.kernel.stop import Stop
from clp.kernel.variable import Variable
from clp.simplex.dual import AT_LOWER, OPTIMAL, Simplex
from clp.simplex.program import Program
from clp.simplex.rational import ONE, ZERO, Bounds, RationalSimplex

MAX_ENTRIES = 2000
"""With more coefficients than this, feasibility is left to propagation."""
MAX_BITS = 4000
"""An equation is passed over if elimination makes its numbers longer than this."""
FLOAT_WORK = 200_000
ROOM = 1e-6
"""Inequalities that hold by this margin in floats are not checked exactly."""
LARGE = 1e15

_OPPOSITE = {EQ: NE, NE: EQ, LE: LT, LT: LE}


class _Irrational:
    """A constant that only an interval holds. It stands in a form like an unknown."""

    def __init__(self, bounds: Interval) -> None:
        self.bounds = bounds


class _Row:
    """form relation 0: what a comparison says while it has this truth and these known values."""

    def __init__(self, state: list[object], form: Affine, relation: str) -> None:
        self.state = state
        self.form = form
        self.relation = relation
        self.floats = [_float(factor) for factor in form.factors.values()]
        self.total = _float(-form.constant)
        self.echelon: _Echelon | None = None  # the latest that took it in


class _Echelon:
    """Equations, each solved for an unknown that is in no other. It stays true of its `rows`
    whatever the store does, so it serves again for any system that has them all."""

    def __init__(self) -> None:
        self.rows: set[_Row] = set()
        self.solved: dict[object, Affine] = {}
        self.is_refuted = False

    def reduced(self, form: Affine, stop: Stop) -> Affine:
        for x, factor in list(form.factors.items()):
            if x in self.solved:
                stop.spend(10 * len(self.solved[x].factors))
                form = summed(form, scaled(self.solved[x], -factor))
        return form

    def add(self, row: _Row, stop: Stop) -> None:
        form = self.reduced(row.form, stop)
        x = next((x for x in form.factors if isinstance(x, Variable)), None)
        if x is None:
            self.is_refuted = self.is_refuted or not _enclosure(form, None).contains(0.0)
        elif all(_bits(factor) <= MAX_BITS for factor in form.factors.values()):
            form = scaled(form, 1 / form.factors[x])
            solved: dict[object, Affine] = {x: form}
            for y, other in self.solved.items():
                if x in other.factors:
                    stop.spend(10 * len(form.factors))
                    solved[y] = summed(other, scaled(form, -other.factors[x]))
            self.solved.update(solved)
        self.rows.add(row)


def solve_together(comparisons: list[RealComparison], stop: Stop) -> int | None:
    """How many unknowns got exact values. None if the comparisons have no solution."""
    rows = [row for each in comparisons if (row := _row_of(each, stop)) is not None]
    echelon = _echelon_of([row for row in rows if row.relation == EQ], stop)
    if echelon.is_refuted:
        return None
    found = 0
    for x, form in echelon.solved.items():
        assert isinstance(x, Variable)
        if len(form.factors) == 1:
            found += 1
            if not assign(x, -form.constant):
                return None
        elif all(y is x or isinstance(y, _Irrational) for y in form.factors):
            if not narrow(x, _enclosure(scaled(form, -ONE), x)):
                return None
    if found:
        return found
    for row in rows:
        if row.relation == NE and echelon.reduced(row.form, stop) == Affine(ZERO, {}):
            return None
    return None if _is_infeasible([row for row in rows if row.relation != NE], stop) else 0


def _row_of(comparison: RealComparison, stop: Stop) -> _Row | None:
    box = comparison.box()
    # An alias would cancel the very equation that it rests on.
    pairs = zip(comparison.variables, comparison.exact_values(box), strict=True)
    values = [x if isinstance(value, Variable) else value for x, value in pairs]
    state = [comparison.truth.min, *values]
    row = comparison.row
    if isinstance(row, _Row) and row.state == state:
        return row
    stop.spend(10 * len(comparison.steps))
    try:
        form, _ = affine_form(comparison.steps, values)
    except ZeroDivisionError:
        return None
    factors: dict[object, Fraction] = {
        x: factor for x, factor in form.factors.items() if isinstance(x, Variable)
    }
    if len(factors) < len(form.factors):
        if not _is_sum(comparison, values, form):
            return None
        origin = [ORIGIN if isinstance(v, Variable) else box[at] for at, v in enumerate(values)]
        if not (comparison.evaluate(origin) and comparison.formula.is_total):
            return None
        form = Affine(ZERO, {**factors, _Irrational(comparison.formula.root.value): ONE})
    elif comparison.truth.min == 0 and not (
        comparison.evaluate(box) and comparison.formula.is_total
    ):
        return None  # it may be false for being undefined
    if comparison.truth.min == 1:
        row = _Row(state, form, comparison.relation)
    else:
        row = _Row(state, scaled(form, -ONE), _OPPOSITE[comparison.relation])
    comparison.row = row
    return row


def _is_sum(comparison: RealComparison, values: list[object], form: Affine) -> bool:
    """Whether no unknown is hidden in a part of the form, as one with a huge factor would be."""
    unknowns = [value for value in values if isinstance(value, Variable)]
    leaves = comparison.formula.leaves
    return all(x in form.factors and leaves[values.index(x)].uses == 1 for x in unknowns)


def _echelon_of(equations: list[_Row], stop: Stop) -> _Echelon:
    present = set(equations)
    earlier = dict.fromkeys(row.echelon for row in equations)
    usable = [each for each in earlier if each is not None and each.rows <= present]
    echelon = max(usable, key=lambda each: len(each.rows), default=None) or _Echelon()
    for row in equations:
        if row not in echelon.rows:
            echelon.add(row, stop)
        row.echelon = echelon
    return echelon


def _enclosure(form: Affine, without: object) -> Interval:
    total = enclose(form.constant)
    for x, factor in form.factors.items():
        if x is not without:
            assert isinstance(x, _Irrational)
            total = add(total, multiply(enclose(factor), x.bounds))
    return total


def _is_infeasible(rows: list[_Row], stop: Stop) -> bool:
    """The last column is the margin by which inequalities hold."""
    if sum(len(row.floats) for row in rows) > MAX_ENTRIES:
        return False
    columns = {x: j for j, x in enumerate({x: 0 for row in rows for x in row.form.factors})}
    boxes = [_box(x) for x in columns]
    is_free = all(box.lo == -INF and box.hi == INF for box in boxes)
    if is_free and all(row.relation == EQ for row in rows):
        return False
    margin = len(columns)
    program = Program(margin + 1)
    for j, box in enumerate(boxes):
        program.set_bounds(
            j, box.lo if abs(box.lo) < LARGE else -INF, box.hi if abs(box.hi) < LARGE else INF
        )
    program.set_bounds(margin, 0.0, 1.0)
    program.cost[margin] = -1.0
    for row in rows:
        places = [columns[x] for x in row.form.factors]
        if row.relation == EQ:
            program.add_row(places, row.floats, row.total, row.total)
        else:
            program.add_row([*places, margin], [*row.floats, 1.0], -INF, row.total)
    simplex = Simplex(program, stop)
    if simplex.solve(FLOAT_WORK) == OPTIMAL and simplex.values()[margin] > ROOM:
        return False
    lines = [
        {columns[x]: factor for x, factor in row.form.factors.items()}
        | ({margin: ONE} if row.relation == LT else {})
        for row in rows
    ]
    rational = RationalSimplex(margin + 1, lines, stop)
    states = list(simplex.states)
    rational.start_from(states + [AT_LOWER] * (len(rational.columns) - len(states)))
    is_strict = any(row.relation == LT for row in rows)
    bounds = [*map(_limits, columns), (ZERO, ONE if is_strict else ZERO)]
    for row in rows:
        bounds.append((-row.form.constant if row.relation == EQ else None, -row.form.constant))
    status = rational.solve(bounds, {margin: -ONE})
    return status != OPTIMAL or (is_strict and rational.values[margin] == 0)


def _box(x: object) -> Interval:
    if isinstance(x, _Irrational):
        return x.bounds
    assert isinstance(x, Variable)
    return bounds_of(x)


def _limits(x: object) -> Bounds:
    if isinstance(x, Variable):
        return exact_bounds(x)
    box = _box(x)
    return None if box.lo == -INF else Fraction(box.lo), None if box.hi == INF else Fraction(box.hi)


def _float(number: Fraction) -> float:
    """Only to guide the exact method."""
    return float(number) if abs(number) < 10**30 else 1e30 if number > 0 else -1e30


def _bits(number: Fraction) -> int:
    return number.numerator.bit_length() + number.denominator.bit_length()
