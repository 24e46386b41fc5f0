"""The predicates on reals: comparing, reading bounds, locating solutions and optimising."""

# Not compiled: these only read their arguments.

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from clp.constraints.arithmetic.connectives import REIFIABLE
from clp.constraints.arithmetic.reals import StepReader, compare_reals, numeric_variable
from clp.constraints.reals.proofs import has_sleeping_goals, solvability
from clp.constraints.variables.coroutines import Coroutines
from clp.constraints.variables.links import linked_variable
from clp.fd.arithmetic.relations import EQ, LE, NE
from clp.fd.variable import IntVar, constant
from clp.interval.arithmetic import Interval, negate
from clp.interval.comparison import LT, RealComparison
from clp.interval.rounding import INF, round_down
from clp.interval.variable import RealVar, bounds_of, narrow
from clp.kernel.variable import Variable
from clp.machine.arithmetic.evaluation import evaluate
from clp.machine.core import Machine, Step
from clp.machine.natives import builtin, control
from clp.machine.solutions import attempts
from clp.search.reals.boxes import BoxSpace
from clp.search.reals.locate import Locator
from clp.search.reals.optimum import Minimizer
from clp.terms.errors import domain_error, instantiation_error, type_error
from clp.terms.lists import list_items
from clp.terms.term import NIL, Struct, Term, Var, binary, is_atom, is_number, unary

COMPARISONS = {"$=": EQ, "$\\=": NE, "$=<": LE, "$<": LT, "$>=": LE, "$>": LT}


def _reify(m: Machine, goal: Struct, truth: IntVar, when: int) -> bool:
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
        return _reify(m, binary(name, left, right), constant(m.store, 1), 1) and m.store.propagate()

    return compare


for _name in COMPARISONS:
    builtin(f"{_name}/2", safe=True)(_comparison(_name))
    REIFIABLE[_name, 2] = _reify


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


def _listed(m: Machine, xs: Term) -> list[Variable]:
    variables = []
    for item in list_items(xs):
        if isinstance(item, Var):
            if item.link() is None:
                raise instantiation_error("a variable to split needs a constraint or a domain")
            variables.append(numeric_variable(m, item))
        elif not is_number(item):
            raise type_error("number", item)
    return variables


def _precision(m: Machine, term: Term) -> float:
    value: Any = evaluate(m, term)
    if not value > 0:
        raise domain_error("positive_number", value, "the precision must be above zero")
    return value if isinstance(value, float) else round_down(value)


@control("locate/2", "locate/3", safe=True)
def locate(m: Machine, xs: Term, precision: Term, options: Term = NIL) -> Step:
    """locate(+Xs, +Precision): Split the reals Xs until they are at most Precision wide, giving
    each isolated solution once.
    locate(+Xs, +Precision, +Options): The same, with round_robin or widest_first, and proved(P),
    where P is true if the answer is sure to hold a solution."""
    orders, flags = set(), []
    for option in list_items(options):
        if isinstance(option, Struct) and option.has("proved", 1):
            flags.append(option.first)
        elif option in ("round_robin", "widest_first"):
            orders.add(option)
        else:
            is_open = isinstance(option, Var)
            raise instantiation_error() if is_open else domain_error("locate_option", option)
    if len(orders) > 1:
        raise domain_error("consistent_locate_options", options, "choose one order of splitting")
    space = BoxSpace(m.store, _listed(m, xs), [])
    locator = Locator(space, _precision(m, precision), "widest_first" not in orders)
    host = Coroutines(m)

    def answers() -> Iterator[bool]:
        for box, region, is_proved in locator.boxes():
            if not space.impose(box, region):
                yield False
                continue
            if flags and is_proved and m.trail.has_woken:
                if not host.run_woken():
                    yield False
                    continue
                is_proved = solvability(m, host) is True
                host.release()
            is_proved = is_proved and not has_sleeping_goals(space.variables)
            yield all(m.unify(flag, "true" if is_proved else "false") for flag in flags)

    return attempts(m, answers())


def _least(m: Machine, expression: Term, xs: Term, precision: Term) -> Interval | None:
    """The least value of the expression, around which it narrows Xs. None if there is none."""
    width = _precision(m, precision)
    least = Var()
    reader = StepReader(m, None)
    if not reader.read(binary("-", expression, least)):
        return None
    listed = _listed(m, xs)
    objective = numeric_variable(m, least)
    assert isinstance(objective, RealVar)
    true = constant(m.store, 1)
    definition = RealComparison(tuple(reader.steps), list(reader.variables), EQ, true)
    host = Coroutines(m)
    if not (m.store.post(definition) and m.store.propagate() and host.run_woken()):
        return None
    space = BoxSpace(m.store, listed, [objective])
    minimizer = Minimizer(space, objective, definition, host, lambda: solvability(m, host) is True)
    minimizer.has_run_goals = not is_atom(host.postponed.value, "true")
    box = minimizer.enclosure(width)
    if box is None or not space.impose(box, box):
        return None
    definition.retire()
    host.release()
    return objective.bounds


def _equate(m: Machine, expression: Term, value: Term, bounds: Interval) -> bool:
    own = Var()
    x = numeric_variable(m, own)
    equation = binary("$=", expression, own)
    if not (narrow(x, bounds, bounds) and _reify(m, equation, constant(m.store, 1), 1)):
        return False
    return m.store.propagate() and m.unify(value, own)


@builtin("real_minimum/4", safe=True)
def real_minimum(m: Machine, expression: Term, xs: Term, precision: Term, least: Term) -> bool:
    """real_minimum(+Expression, +Xs, +Precision, -Min): Min encloses the least value of Expression
    to within Precision, found by splitting Xs. They are narrowed around where it is taken."""
    found = _least(m, expression, xs, precision)
    return found is not None and _equate(m, expression, least, found)


@builtin("real_maximum/4", safe=True)
def real_maximum(m: Machine, expression: Term, xs: Term, precision: Term, most: Term) -> bool:
    """real_maximum(+Expression, +Xs, +Precision, -Max): As real_minimum/4, for the greatest."""
    found = _least(m, unary("-", expression), xs, precision)
    return found is not None and _equate(m, expression, most, negate(found))
