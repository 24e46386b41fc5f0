"""Rectangles that do not overlap."""

# Not compiled: it only reads arguments, once for each constraint.

from __future__ import annotations

from clp.constraints.scheduling.tasks import amount
from clp.constraints.variables.links import int_variable
from clp.constraints.variables.residuals import residual_goals
from clp.fd.scheduling.rectangles import Disjoint2, post_disjoint2
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.errors import mistyped
from clp.terms.lists import list_items, make_list
from clp.terms.term import Struct, Term, struct, unary


@builtin("disjoint2/1", safe=True)
def disjoint2(m: Machine, rectangles: Term) -> bool:
    """disjoint2(+Rectangles): No two overlap. Each is F(X, Width, Y, Height), with any name F."""
    xs, widths, ys, heights = [], [], [], []
    for rectangle in list_items(rectangles):
        if not (isinstance(rectangle, Struct) and rectangle.arity == 4):
            raise mistyped("rectangle", rectangle, "a rectangle is r(X, Width, Y, Height)")
        x, width, y, height = rectangle.args()
        xs.append(int_variable(m, x))
        widths.append(amount(m, width, "a width"))
        ys.append(int_variable(m, y))
        heights.append(amount(m, height, "a height"))
    return post_disjoint2(m.store, xs, widths, ys, heights) and m.store.propagate()


@residual_goals(Disjoint2)
def _disjoint2(c: Disjoint2[Term]) -> list[Term]:
    rows = zip(c.xs, c.widths, c.ys, c.heights, strict=True)
    rectangles: list[Term] = [struct("r", *row) for row in rows]
    return [unary("disjoint2", make_list(rectangles))]
