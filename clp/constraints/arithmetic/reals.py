"""Real variables, and reading and posting comparisons over the reals."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any, Final, final

from clp.constraints.arithmetic.expressions import NodePoster, flattened, variable_of
from clp.constraints.arithmetic.forms import (
    BINARY_NODES,
    UNARY_NODES,
    Form,
    FormReader,
    is_formula,
    is_list_function,
    operands_of,
)
from clp.constraints.variables.links import IntLink, not_an_integer
from clp.constraints.variables.residuals import residual_goals
from clp.constraints.variables.solver_links import SolverLink
from clp.fd.arithmetic.boolean import post_disjunction
from clp.fd.arithmetic.relations import EQ, LE, NE
from clp.fd.variable import IntVar, constant
from clp.interval.arithmetic import REALS, Interval
from clp.interval.comparison import LT, Real
from clp.interval.exact import literal_value
from clp.interval.formula import literal_interval
from clp.interval.linear_part import post_comparison, reconsider
from clp.interval.operations import OPERATIONS
from clp.interval.rounding import INF, step_down
from clp.interval.variable import RealVar, narrow
from clp.kernel.trail import ALWAYS, Box
from clp.kernel.variable import Variable
from clp.machine.core import Machine
from clp.terms.errors import domain_error, type_error
from clp.terms.projected import refuse_projected
from clp.terms.term import Struct, Term, Var, binary, compound, deref, is_number, set_link, unary
from clp.terms.walk import is_cyclic

REAL_FUNCTIONS: Final = ("sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan")
NAMED: Final = ("pi", "e")
GOAL_NAMES: Final = {EQ: "$=", NE: "$\\=", LE: "$=<", LT: "$<"}


@final
class RealLink(SolverLink):
    def __init__(self, x: RealVar) -> None:
        self.x = x

    def variable(self) -> Variable:
        return self.x

    def value(self) -> Term | None:
        return None

    def nature(self) -> str:
        return "it is a real variable; search over reals with locate/2"

    def wake_when_fixed(self, var: Var) -> None:
        refuse_projected(var)
        super().wake_when_fixed(var)

    def unified(self, var: Var, other: Term) -> bool:
        if not isinstance(other, Var):
            if not is_number(other):
                raise type_error("number", other)
            return self._equate(("const", finite_literal(other)), [])
        link = other.link()
        if link is None:
            set_link(other, self, self.x.store.trail)
            return True
        if not (isinstance(link, IntLink) or isinstance(link, RealLink)):
            raise not_an_integer(other)
        return link is self or self._equate(("var", 1), [link.variable()])

    def admit_integer(self, var: Var, link: SolverLink) -> bool:
        set_link(var, link, self.x.store.trail)
        return self._equate(("var", 1), [link.variable()])

    def _equate(self, step: tuple[Any, ...], others: list[Variable]) -> bool:
        store = self.x.store
        steps = (("var", 0), step, ("-", 0, 1))
        return post_comparison(store, steps, [self.x, *others], EQ, constant(store, 1))

    def declaration(self, term: Term) -> Term | None:
        if not (isinstance(term, Var) and isinstance(term.link(), RealLink)):
            return None
        bounds = self.x.bounds
        return binary(
            "::", term, binary("..", _decimal_below(bounds.lo), 0.0 - _decimal_below(-bounds.hi))
        )


@final
class RealVariables:
    """All the real variables of a query, until backtracking."""

    def __init__(self) -> None:
        self.count = Box(0)  # backtracking has undone the variables after these
        self.count.stamp = ALWAYS
        self.variables: list[RealVar] = []
        self.has_had_any = False

    def add(self, x: RealVar) -> None:
        self.all().append(x)
        self.count.set(x.store.trail, len(self.variables))
        self.has_had_any = True

    def all(self) -> list[RealVar]:
        count = self.count.value
        assert isinstance(count, int)
        del self.variables[count:]
        return self.variables


def _decimal_below(bound: float) -> float:
    """A double at or just below a bound, whose shortest decimal is not above the bound."""
    is_below = abs(bound) == INF or literal_value(bound) <= Fraction(bound)
    return (bound if is_below else step_down(bound)) + 0.0


def finite_literal(number: Term) -> Any:
    if isinstance(number, float) and not math.isfinite(number):
        raise domain_error("finite_number", number, "only a bound may be infinite")
    return number


def real_link(term: Term) -> RealLink | None:
    link = term.link() if isinstance(term, Var) else None
    return link if isinstance(link, RealLink) else None


def numeric_variable(m: Machine, var: Var) -> Variable:
    """The solver's variable for an unbound one, which becomes a real if it is not yet either."""
    link = var.link()
    if link is None:
        x = RealVar(m.store)
        x.owner = var
        m.part(RealVariables).add(x)
        set_link(var, RealLink(x), m.trail)
        return x
    if not (isinstance(link, IntLink) or isinstance(link, RealLink)):
        raise not_an_integer(var)
    return link.variable()


def mentions_reals(term: Term) -> bool:
    """Whether an expression has a real variable, a number that is not whole or a real function.

    A formula in it is an integer, whatever it compares.
    """
    seen: set[Struct] = set()
    pending = [term]
    while pending:
        term = deref(pending.pop())
        if isinstance(term, Struct):
            if term.arity == 1 and term.name in REAL_FUNCTIONS:
                return True
            if term not in seen and not is_formula(term):
                seen.add(term)
                pending += term.args()
        elif isinstance(term, str):
            if term in NAMED:
                return True
        elif real_link(term) is not None or (is_number(term) and not isinstance(term, int)):
            return True
    return False


@final
class StepReader:
    """Reads an expression as steps, sharing equal parts. `conditions` is as for NodePoster."""

    def __init__(self, m: Machine, conditions: list[IntVar] | None) -> None:
        self.m = m
        self.conditions = conditions
        self.steps: list[tuple[Any, ...]] = []
        self.places: dict[object, int] = {}
        self.variables: dict[Variable, int] = {}
        self.chains: dict[Struct, Term] = {}

    def read(self, whole: Term) -> bool:
        """False if a part over the integers has failed."""
        if is_cyclic(whole):
            raise domain_error("real_expression", whole)
        pending = [deref(whole)]
        while pending:
            self.m.stop.spend(2)
            term = pending[-1]
            chain = self._chain(term)
            if chain is not None:
                if _key(chain) in self.places:
                    self.places[pending.pop()] = self.places[_key(chain)]
                else:
                    pending.append(chain)
                continue
            if isinstance(term, Struct) and (term.name, int(term.arity)) in OPERATIONS:
                args = [deref(arg) for arg in term.args()]
                unread = [arg for arg in args if _key(arg) not in self.places]
                if unread:
                    pending.append(unread[0])
                    continue
                step = (term.name, *[self.places[_key(arg)] for arg in args])
            else:
                leaf = self._leaf(term)
                if leaf is None:
                    return False
                step = leaf
            pending.pop()
            shared = step if step[0] != "const" else _key(term)
            if shared not in self.places:
                self.places[shared] = len(self.steps)
                self.steps.append(step)
            self.places[_key(term)] = self.places[shared]
        return True

    def _chain(self, term: Term) -> Term:
        """A function of a list, by binary operations. None for any other term, or with no value."""
        if not (isinstance(term, Struct) and is_list_function(term)):
            return None
        if term not in self.chains:
            items = operands_of(term)
            name = "+" if term.name == "sum" else term.name
            chain: Term = items[0] if items else 0 if name == "+" else None
            for item in items[1:]:
                chain = binary(name, chain, item)
            self.chains[term] = chain
        return self.chains[term]

    def _leaf(self, term: Term) -> tuple[Any, ...] | None:
        if is_number(term) or (isinstance(term, str) and term in NAMED):
            return ("const", finite_literal(term))
        if isinstance(term, Var):
            variable = numeric_variable(self.m, term)
        elif isinstance(term, Struct) and (
            term.name in (BINARY_NODES if term.arity == 2 else UNARY_NODES)
            or is_list_function(term)
            or is_formula(term)
        ):
            reader = FormReader(self.m.stop)
            form = Form()
            reader.read(form, term, 1)
            if not NodePoster(self.m, self.conditions).post_all(reader.nodes):
                return None
            variable = variable_of(self.m, flattened(form))
        else:
            raise domain_error("real_expression", term)
        return ("var", self.variables.setdefault(variable, len(self.variables)))


def _key(term: Term) -> object:
    """Keeps apart numbers that Python finds equal, such as a float and its binary fraction."""
    return (type(term), term) if is_number(term) else term


def compare_reals(
    m: Machine, relation: str, left: Term, right: Term, truth: IntVar, when: int
) -> bool:
    """Post that truth = when exactly if Left relation Right."""
    is_plain = truth.is_fixed() and truth.min == when
    conditions: list[IntVar] = []
    reader = StepReader(m, None if is_plain else conditions)
    if not reader.read(binary("-", left, right)):
        return False
    holds = constant(m.store, 1) if is_plain else truth
    if not is_plain and (conditions or when == 0):
        holds = IntVar(m.store, 0, 1)
        parts = [holds, *conditions]
        if not post_disjunction(m.store, parts, [0] * len(parts), truth, 1 - when):
            return False
    return post_comparison(m.store, tuple(reader.steps), list(reader.variables), relation, holds)


def constrain_between(m: Machine, term: Term, low: Any, high: Any) -> bool:
    """Keep a dereferenced term between two numbers, which may be infinite floats."""
    if low == INF or high == -INF:
        return False
    if not isinstance(term, Var):
        if not is_number(term):
            raise type_error("number", term)
        value = literal_value(finite_literal(term))
        return (low == -INF or literal_value(low) <= value) and (
            high == INF or value <= literal_value(high)
        )
    below = Interval(-INF, -INF) if low == -INF else literal_interval(low)
    above = Interval(INF, INF) if high == INF else literal_interval(high)
    x = numeric_variable(m, term)
    if isinstance(x, IntVar):
        if low != -INF and not x.at_least(math.ceil(literal_value(low))):
            return False
        return high == INF or x.at_most(math.floor(literal_value(high)))
    assert isinstance(x, RealVar)
    least = None if low == -INF else literal_value(low)
    most = None if high == INF else literal_value(high)
    return (
        x.confine(least, most) and narrow(x, REALS, Interval(below.hi, above.lo)) and reconsider(x)
    )


@residual_goals(Real)
def _phrase(c: Real[Term]) -> list[Term]:
    parts: list[Term] = []
    for step in c.steps:
        if step[0] == "var" or step[0] == "const":
            parts.append(c.xs[step[1]] if step[0] == "var" else step[1])
        else:
            parts.append(compound(step[0], [parts[place] for place in step[1:]]))
    left, right = parts[c.steps[-1][1]], parts[c.steps[-1][2]]
    goal = binary(GOAL_NAMES[c.relation], left, right)
    if not isinstance(c.truth, int):
        return [binary("#<==>", goal, c.truth)]
    if c.truth == 0:
        return [unary("#\\", goal)]
    return [] if c.relation == EQ and left is right and not isinstance(left, Struct) else [goal]
