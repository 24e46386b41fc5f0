"""The searches over the reals: locating solutions and optimising."""

# Not compiled: these only read their arguments.

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from clp.constraints.arithmetic.reals import StepReader, numeric_variable
from clp.constraints.reals.goals import reify
from clp.constraints.reals.proofs import has_sleeping_goals, solvability
from clp.constraints.variables.coroutines import Coroutines
from clp.fd.arithmetic.relations import EQ
from clp.fd.variable import constant
from clp.interval.arithmetic import Interval, negate
from clp.interval.comparison import RealComparison
from clp.interval.rounding import INF, round_down
from clp.interval.variable import RealVar, narrow
from clp.kernel.limits import Deadline, Until
from clp.kernel.variable import Variable
from clp.machine.arithmetic.evaluation import evaluate
from clp.machine.core import Machine, Step
from clp.machine.natives import builtin, control
from clp.machine.solutions import attempts
from clp.search.reals.boxes import Box, BoxSpace
from clp.terms.errors import domain_error, instantiation_error, resource_error, type_error
from clp.terms.lists import list_items
from clp.terms.term import NIL, Struct, Term, Var, binary, deref, is_atom, is_number, unary

ORDERS = ("smear", "round_robin", "widest_first")


class _Options:
    def __init__(self, m: Machine, options: Term, kind: str, orders: tuple[str, ...]) -> None:
        self.flags: list[Term] = []
        self.seconds = INF
        chosen = set()
        for option in list_items(options):
            if isinstance(option, Struct) and option.has("proved", 1):
                self.flags.append(option.first)
            elif isinstance(option, Struct) and option.has("time_limit", 1):
                self.seconds = min(self.seconds, _amount(m, deref(option.first), "time limit"))
            elif isinstance(option, str) and option in orders:
                chosen.add(option)
            else:
                is_open = isinstance(option, Var)
                raise instantiation_error() if is_open else domain_error(kind, option)
        if len(chosen) > 1:
            raise domain_error(
                "consistent_locate_options", options, "choose one order of splitting"
            )
        self.order = chosen.pop() if chosen else ORDERS[0]

    def report(self, m: Machine, is_proved: bool) -> bool:
        return all(m.unify(flag, "true" if is_proved else "false") for flag in self.flags)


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


def _amount(m: Machine, term: Term, what: str) -> float:
    value: Any = evaluate(m, term)
    if not value >= 0:
        raise domain_error("positive_number", value, f"the {what} must not be below zero")
    return value if isinstance(value, float) else round_down(value)


@control("locate/2", "locate/3", safe=True)
def locate(m: Machine, xs: Term, precision: Term, options: Term = NIL) -> Step:
    """locate(+Xs, +Precision): Split the reals Xs until they are at most Precision wide, giving
    each isolated solution once.
    locate(+Xs, +Precision, +Options): The same, with smear, round_robin or widest_first,
    time_limit(Seconds), and proved(P), where P is true if the answer is sure to hold a solution."""
    from clp.search.reals.locate import Locator  # loads the contractors

    given = _Options(m, options, "locate_option", ORDERS)
    space = BoxSpace(m.store, _listed(m, xs), [])
    boxes = Locator(space, _amount(m, precision, "precision"), given.order).boxes()
    host = Coroutines(m)
    deadline = Deadline(given.seconds)

    def following() -> tuple[Box, Box, bool] | None:
        with Until(m.limits, deadline):
            return next(boxes, None)
        raise resource_error("search_limit", "the time limit passed before the search ended")

    def answers() -> Iterator[bool]:
        for box, region, is_proved in iter(following, None):
            if not space.impose(box, region):
                yield False
                continue
            if given.flags and is_proved and m.trail.has_woken:
                if not host.run_woken():
                    yield False
                    continue
                is_proved = solvability(m, host) is True
                host.release()
            yield given.report(m, is_proved and not has_sleeping_goals(space.variables))

    return attempts(m, answers())


def _least(
    m: Machine, expression: Term, xs: Term, precision: Term, options: Term
) -> Interval | None:
    """The least value of the expression, around which it narrows Xs. None if there is none."""
    from clp.search.reals.incumbent import Incumbent  # these load the contractors
    from clp.search.reals.optimum import Minimizer

    given = _Options(m, options, "real_optimum_option", ())
    width = _amount(m, precision, "precision")
    deadline = Deadline(given.seconds)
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
    incumbent = Incumbent(space, objective, host, lambda: solvability(m, host) is True)
    incumbent.has_run_goals = not is_atom(host.postponed.value, "true")
    minimizer = Minimizer(space, definition, incumbent, width)
    has_ended, shown = False, m.store.best_so_far
    try:
        with Until(m.limits, deadline):
            minimizer.run()
            has_ended = True
    finally:
        m.store.best_so_far = shown
    if not has_ended and incumbent.ceiling == INF:
        raise resource_error("search_limit", "the time limit passed before any solution was found")
    box = minimizer.enclosure()
    if box is None or not space.impose(box, box):
        return None
    definition.retire()
    host.release()
    gap = objective.bounds.width()
    is_met = gap <= width or (width == 0.0 and has_ended and minimizer.is_rounding(gap))
    is_solution = incumbent.ceiling < INF and not has_sleeping_goals(space.variables)
    return objective.bounds if given.report(m, is_met and is_solution) else None


def _equate(m: Machine, expression: Term, value: Term, bounds: Interval) -> bool:
    own = Var()
    x = numeric_variable(m, own)
    equation = binary("$=", expression, own)
    if not (narrow(x, bounds, bounds) and reify(m, equation, constant(m.store, 1), 1)):
        return False
    return m.store.propagate() and m.unify(value, own)


@builtin("real_minimum/4", "real_minimum/5", safe=True)
def real_minimum(
    m: Machine, expression: Term, xs: Term, precision: Term, least: Term, options: Term = NIL
) -> bool:
    """real_minimum(+Expression, +Xs, +Precision, -Min): Min encloses the least value of Expression
    to within Precision, found by splitting Xs. They are narrowed around where it is taken.
    real_minimum(+Expression, +Xs, +Precision, -Min, +Options): The same, with time_limit(Seconds),
    and proved(P), where P is true if Min is that narrow and is sure to hold a solution's value."""
    found = _least(m, expression, xs, precision, options)
    return found is not None and _equate(m, expression, least, found)


@builtin("real_maximum/4", "real_maximum/5", safe=True)
def real_maximum(
    m: Machine, expression: Term, xs: Term, precision: Term, most: Term, options: Term = NIL
) -> bool:
    """real_maximum(+Expression, +Xs, +Precision, -Max): As real_minimum/4, for the greatest.
    real_maximum(+Expression, +Xs, +Precision, -Max, +Options): As real_minimum/5."""
    found = _least(m, unary("-", expression), xs, precision, options)
    return found is not None and _equate(m, expression, most, negate(found))
