"""The variable that stands for a real objective during a search, and its removal afterwards."""

# Not compiled: it runs once a search.

from __future__ import annotations

from clp.constraints.arithmetic.reals import compare_reals, numeric_variable
from clp.fd.arithmetic.relations import EQ, LE
from clp.fd.variable import constant
from clp.interval.comparison import RealComparison
from clp.interval.rounding import INF, step_down
from clp.interval.variable import RealVar
from clp.machine.core import Machine
from clp.terms.term import Term, Var, binary


class RealCost:
    """`x` is the objective times its sign."""

    def __init__(self, m: Machine, objective: Term, sign: int) -> None:
        self.m = m
        self.objective = objective
        self.sign = sign
        var = Var()
        x = numeric_variable(m, var)
        assert isinstance(x, RealVar)
        self.x = x
        compare_reals(m, EQ, var, binary("*", sign, objective), constant(m.store, 1), 1)

    def remove(self, narrowed: list[RealVar] | None) -> bool:
        """`narrowed` has the reals that an optimum was narrowed in, if it was. Where those do not
        hold the objective at its optimum, an inequality over the program's variables does."""
        m, most = self.m, self.x.bounds.hi
        for each in self.x.propagators():
            if not isinstance(each, RealComparison):
                continue
            reals = [x for x in each.variables if isinstance(x, RealVar) and x is not self.x]
            if narrowed is None and not (each.evaluate(each.box()) and each.formula.is_total):
                continue  # it also says that the objective is defined
            each.retire()
            if narrowed is not None and most < INF and not set(reals) <= set(narrowed):
                limit = self.sign * -step_down(-most)
                sides = [self.objective, limit][:: self.sign]
                if not compare_reals(m, LE, sides[0], sides[1], constant(m.store, 1), 1):
                    return False
        return m.store.propagate()
