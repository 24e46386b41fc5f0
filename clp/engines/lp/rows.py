"""Reading the constraints of a model as exact linear rows."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from clp.engines.model import Model
from clp.fd.arithmetic.domain_sum import DomainSum
from clp.fd.arithmetic.relations import EQ, LE, NE, Linear
from clp.fd.domain import Domain, between
from clp.interval.comparison import LT, Real
from clp.interval.exact import Steps, literal_value
from clp.kernel.constraint import Constraint, Ref

MAX_NUMBER = 10**15
OPPOSITE = {EQ: NE, NE: EQ, LE: LT, LT: LE}

Form = dict[int, Fraction]
"""Coefficients by variable, with the constant under CONSTANT."""
CONSTANT = -1


class Row(NamedTuple):
    """The scaled sum of some variables is EQ, LE or LT the total."""

    scales: Form
    relation: str
    total: Fraction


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


def read_row(model: Model, c: Constraint[Ref]) -> Row | None:
    """None if it is not a linear equation or inequality, or its numbers are too large."""

    def leaf(ref: Ref) -> Form:
        domain = model.domains[ref]
        if isinstance(domain, Domain) and domain.is_finite() and domain.size() == 1:
            return {CONSTANT: Fraction(domain.edges[0])}
        return {ref: Fraction(1)}

    form, relation = None, EQ
    if isinstance(c, Linear | DomainSum):
        addends = zip(c.scales, map(leaf, c.xs), strict=True)
        form = _combined(*addends, (-c.total, {CONSTANT: Fraction(1)}))
        relation = c.relation if isinstance(c, Linear) else EQ
    elif isinstance(c, Real) and model.domains[c.truth] == between(1, 1):
        form, relation = _linearised(c.steps, [leaf(ref) for ref in c.xs]), c.relation
    elif isinstance(c, Real) and model.domains[c.truth] == between(0, 0):
        form, relation = _linearised(c.steps, [leaf(ref) for ref in c.xs]), OPPOSITE[c.relation]
        form = None if form is None else _combined((-1, form))
    if form is None or relation == NE or any(abs(number) > MAX_NUMBER for number in form.values()):
        return None
    total = -form.pop(CONSTANT, Fraction(0))
    return Row({index: scale for index, scale in form.items() if scale}, relation, total)
