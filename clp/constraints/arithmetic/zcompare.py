"""zcompare/3. An open order is a variable over the symbols <, = and >."""

from __future__ import annotations

from typing import Final

from clp.constraints.variables.links import int_variable
from clp.constraints.variables.residuals import residual_goals
from clp.constraints.variables.symbols import Symbols, constrain_to_symbols, symbol_variable
from clp.fd.arithmetic.three_way import ThreeWay, post_three_way
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.term import Term, Var, is_atom, struct

ORDERS: Final[list[Term]] = ["<", "=", ">"]


@builtin("zcompare/3", safe=True)
def zcompare(m: Machine, order: Term, left: Term, right: Term) -> bool:
    """zcompare(?Order, ?X, ?Y): Order is <, = or >, as the integer X is to the integer Y."""
    if isinstance(left, int) and isinstance(right, int):
        return m.unify(order, "<" if left < right else "=" if left == right else ">")
    x = int_variable(m, left)
    y = int_variable(m, right)
    if is_atom(order, "="):
        return m.unify(left, right)
    if not (isinstance(order, Var) or is_atom(order, "<") or is_atom(order, ">")):
        return False
    symbols: Symbols = m.part(Symbols)
    codes = [symbols.code(name) for name in ORDERS]
    return (
        constrain_to_symbols(m, order, ORDERS)
        and post_three_way(m.store, symbol_variable(m, order), codes, x, y)
        and m.store.propagate()
    )


@residual_goals(ThreeWay)
def _three_way(c: ThreeWay[Term]) -> list[Term]:
    return [struct("zcompare", c.order, c.x, c.y)]
