"""Reading the constraints of a model as exact linear rows."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from clp.engines.model import Model, Ref, UnsupportedError
from clp.fd.binary import EQ, NE
from clp.fd.domain import Domain, between
from clp.interval.exact import Steps, literal_value
from clp.kernel.constraint import Constraint

MAX_NUMBER = 10**15
NOT_LINEAR = "engine(lp) takes only linear equations and inequalities"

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


def read_row(model: Model, constraint: Constraint) -> Row:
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
    total = -form.pop(CONSTANT, Fraction(0))
    return Row({index: scale for index, scale in form.items() if scale}, relation, total)
