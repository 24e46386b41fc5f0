"""The linear relaxation of a model, solved by GLOP.

GLOP works in floating point, so nothing is pruned on its word. Its dual values give a bound in
interval arithmetic, which holds whatever their errors (Neumaier and Shcherbina 2004).
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NamedTuple

from clp.engines.backend import require
from clp.engines.model import Model, Ref, UnsupportedError
from clp.fd.binary import EQ, NE
from clp.fd.domain import Domain, between
from clp.interval.arithmetic import ONE, ZERO, Interval, add, enclose, multiply, point, subtract
from clp.interval.exact import Steps, literal_value
from clp.interval.rounding import INF
from clp.kernel.constraint import Constraint

MAX_NUMBER = 10**15
NOT_LINEAR = "engine(lp) takes only linear equations and inequalities"

Form = dict[int, Fraction]
"""Coefficients by variable, with the constant under CONSTANT."""
CONSTANT = -1


class Row(NamedTuple):
    scales: dict[int, Interval]
    allowed: Interval


def _combined(*parts: tuple[Fraction | int, Form]) -> Form:
    form: Form = {}
    for factor, part in parts:
        for index, scale in part.items():
            form[index] = form.get(index, Fraction(0)) + factor * scale
    return form


def _linearised(steps: Steps, leaves: list[Form]) -> Form | None:
    forms: list[Form] = []
    for name, *operands in steps:
        if name == "var":
            forms.append(leaves[operands[0]])
        elif name == "const" and not isinstance(operands[0], str):
            forms.append({CONSTANT: literal_value(operands[0])})
        elif name in ("+", "-"):
            signed = [(1, forms[operands[0]])] if len(operands) == 2 else []
            forms.append(_combined(*signed, (1 if name == "+" else -1, forms[operands[-1]])))
        elif name in ("*", "/"):
            a, b = (forms[place] for place in operands)
            if name == "*" and set(a) == {CONSTANT}:
                a, b = b, a
            if set(b) != {CONSTANT} or (name == "/" and b[CONSTANT] == 0):
                return None
            forms.append(_combined((b[CONSTANT] if name == "*" else 1 / b[CONSTANT], a)))
        else:
            return None
    return forms[-1]


def _row(model: Model, constraint: Constraint) -> Row:
    def leaf(ref: Ref) -> Form:
        domain = model.domains[ref.index]
        if isinstance(domain, Domain) and domain.is_finite() and domain.size() == 1:
            return {CONSTANT: Fraction(domain.edges[0])}
        return {ref.index: Fraction(1)}

    kind, args = constraint
    form, relation = None, EQ
    if kind in ("linear", "domain_sum"):
        addends = zip(args[0], map(leaf, args[1]), strict=True)
        form = _combined(*addends, (-args[-1], {CONSTANT: Fraction(1)}))
        relation = args[2] if kind == "linear" else EQ
    elif kind == "real" and model.domains[args[3].index] == between(1, 1):
        form, relation = _linearised(args[0], [leaf(ref) for ref in args[1]]), args[2]
    if form is None or relation == NE:
        raise UnsupportedError(NOT_LINEAR, constraint)
    if any(abs(number) > MAX_NUMBER for number in form.values()):
        raise UnsupportedError("engine(lp) takes numbers up to 10^15", constraint)
    total = enclose(-form.pop(CONSTANT, Fraction(0)))
    scales = {index: enclose(scale) for index, scale in form.items()}
    return Row(scales, total if relation == EQ else Interval(-INF, total.hi))


class Relaxation:
    """If `elastic`, a row may be broken at a cost, so that its least cost refutes the rows."""

    def __init__(self, model: Model, elastic: bool = False) -> None:
        self.api = require("ortools.linear_solver.pywraplp", "ortools")
        self.rows = [_row(model, constraint) for constraint in model.constraints]
        self.glop = glop = self.api.Solver.CreateSolver("GLOP")
        # Without presolve, each solve starts from the last basis.
        glop.SetSolverSpecificParametersAsString("use_preprocessing: false use_dual_simplex: true")
        self.columns = [glop.NumVar(0, 0, "") for _ in model.domains]
        self.constraints = [glop.Constraint(row.allowed.lo, row.allowed.hi) for row in self.rows]
        self.box = [ZERO] * len(self.columns)
        self.objective: int | None = None
        for row, constraint in zip(self.rows, self.constraints, strict=True):
            for index, scale in row.scales.items():
                constraint.SetCoefficient(self.columns[index], scale.middle())
            for sign in (1, -1) if elastic else ():
                slack = glop.NumVar(0, INF, "")
                constraint.SetCoefficient(slack, sign)
                glop.Objective().SetCoefficient(slack, 1)

    def solve(self, box: list[Interval], objective: int | None) -> list[float] | None:
        """A point of the box that minimises the objective, if GLOP finds one."""
        for column, before, now in zip(self.columns, self.box, box, strict=True):
            if before.lo != now.lo or before.hi != now.hi:
                column.SetBounds(now.lo, now.hi)
        self.box = box
        if objective != self.objective:
            self.glop.Objective().Clear()
            if objective is not None:
                self.glop.Objective().SetCoefficient(self.columns[objective], 1)
            self.objective = objective
        if self.glop.Solve() != self.api.Solver.OPTIMAL:
            return None
        return [column.solution_value() for column in self.columns]

    def bound(self) -> float:
        """After `solve` has found a point: a sure lower bound on the objective, or on 0."""
        reduced: dict[int, Any] = {} if self.objective is None else {self.objective: ONE}
        total = ZERO
        for row, constraint in zip(self.rows, self.constraints, strict=True):
            dual = constraint.dual_value()
            if dual < 0 or (dual > 0 and row.allowed.lo > -INF):
                weight = point(dual)
                total = add(total, multiply(weight, row.allowed))
                for index, scale in row.scales.items():
                    reduced[index] = subtract(reduced.get(index, ZERO), multiply(weight, scale))
        for index, cost in reduced.items():
            total = add(total, multiply(cost, self.box[index]))
        return total.lo
