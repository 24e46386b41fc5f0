"""The predicates on reals: comparing them, and reading their bounds."""

# Not compiled: these only read their arguments.

from __future__ import annotations

from collections.abc import Callable

from clp.constraints.arithmetic.connectives import REIFIABLE
from clp.constraints.arithmetic.reals import compare_reals, numeric_variable
from clp.constraints.variables.links import linked_variable
from clp.fd.arithmetic.relations import EQ, LE, NE
from clp.fd.variable import IntVar, constant
from clp.interval.comparison import LT
from clp.interval.rounding import INF
from clp.interval.variable import bounds_of
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.errors import type_error
from clp.terms.term import Struct, Term, Var, binary, is_number

COMPARISONS = {"$=": EQ, "$\\=": NE, "$=<": LE, "$<": LT, "$>=": LE, "$>": LT}


def reify(m: Machine, goal: Struct, truth: IntVar, when: int) -> bool:
    left, right = reversed(goal.args()) if ">" in goal.name else goal.args()
    return compare_reals(m, COMPARISONS[goal.name], left, right, truth, when)


def _comparison(name: str) -> Callable[..., bool]:
    def compare(m: Machine, left: Term, right: Term) -> bool:
        """?X $= ?Y: The expressions X and Y are equal over the reals.
        ?X $\\= ?Y: X and Y differ over the reals.
        ?X $=< ?Y: X is at most Y over the reals.
        ?X $< ?Y: X is less than Y over the reals.
        ?X $>= ?Y: X is at least Y over the reals.
        ?X $> ?Y: X is greater than Y over the reals."""
        return reify(m, binary(name, left, right), constant(m.store, 1), 1) and m.store.propagate()

    return compare


for _name in COMPARISONS:
    builtin(f"{_name}/2", safe=True)(_comparison(_name))
    REIFIABLE[_name, 2] = reify


@builtin("get_bounds/3", safe=True)
def get_bounds(m: Machine, x: Term, low: Term, high: Term) -> bool:
    """get_bounds(+X, -Low, -High): Low and High are the bounds of a number or numeric variable.
    They are integers for an integer variable, and infinite floats where it has none."""
    bounds: tuple[Term, Term] = (x, x)
    if isinstance(x, Var):
        integer = linked_variable(x)
        if integer is not None:
            least, most = integer.domain().lower(), integer.domain().upper()
            bounds = (-INF if least is None else least, INF if most is None else most)
        elif x.link() is None:
            bounds = (-INF, INF)
        else:
            interval = bounds_of(numeric_variable(m, x))
            bounds = (interval.lo + 0.0, interval.hi + 0.0)
    elif not is_number(x):
        raise type_error("number", x)
    return m.unify(binary("-", low, high), binary("-", *bounds))
