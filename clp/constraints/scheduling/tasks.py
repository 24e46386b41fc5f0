"""Tasks on shared resources."""

# Not compiled: it only reads arguments, once for each constraint.

from __future__ import annotations

from clp.constraints.arithmetic.comparisons import EQUAL, expect_same_length, post_comparison
from clp.constraints.variables.links import int_variable, int_variables
from clp.constraints.variables.residuals import residual_goals
from clp.fd.scheduling.cumulative import Cumulative, post_cumulative
from clp.fd.scheduling.disjunctive import Serialized, post_serialized
from clp.fd.variable import IntVar
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.errors import domain_error, instantiation_error, mistyped
from clp.terms.lists import list_items, make_list
from clp.terms.term import NIL, Struct, Term, Var, binary, struct


def amount(m: Machine, term: Term, what: str) -> IntVar:
    """A variable for a duration or the like, which as an integer must not be negative."""
    variable = int_variable(m, term)
    if variable.is_fixed() and variable.min < 0:
        raise domain_error("not_less_than_zero", variable.min, f"{what} cannot be negative")
    return variable


def _amounts(m: Machine, column: Term, count: int, what: str) -> list[IntVar]:
    items = list_items(column)
    expect_same_length(count, items, f"each start needs one {what}")
    return [amount(m, item, f"a {what}") for item in items]


@builtin("serialized/2", safe=True)
def serialized(m: Machine, starts: Term, durations: Term) -> bool:
    """serialized(+Starts, +Durations): Of any two tasks, one ends by the start of the other."""
    variables = int_variables(m, starts)
    lengths = _amounts(m, durations, len(variables), "duration")
    return post_serialized(m.store, variables, lengths) and m.store.propagate()


@residual_goals(Serialized)
def _serialized(c: Serialized[Term]) -> list[Term]:
    return [binary("serialized", make_list(c.starts), make_list(c.durations))]


@builtin("cumulative/4", safe=True)
def cumulative(m: Machine, starts: Term, durations: Term, uses: Term, limit: Term) -> bool:
    """cumulative(+Starts, +Durations, +Uses, ?Limit): At no moment do the running tasks together
    use more than Limit. A task of duration 0 uses nothing."""
    variables = int_variables(m, starts)
    lengths = _amounts(m, durations, len(variables), "duration")
    heights = _amounts(m, uses, len(variables), "resource use")
    capacity = int_variable(m, limit)
    posted = post_cumulative(m.store, variables, lengths, heights, capacity)
    return posted and m.store.propagate()


@builtin("cumulative/1", "cumulative/2", safe=True)
def cumulative_tasks(m: Machine, tasks: Term, options: Term = NIL) -> bool:
    """cumulative(+Tasks): As cumulative/2, with the limit 1.
    cumulative(+Tasks, +Options): Tasks are task(Start, Duration, End, Use, Name), with a positive
    Duration. At no moment do those running use more than the option limit(Limit)."""
    limit = int_variable(m, _limit(options))
    starts, durations, uses = [], [], []
    for task in list_items(tasks):
        if not (isinstance(task, Struct) and task.has("task", 5)):
            raise mistyped("task", task, "a task is task(Start, Duration, End, Use, Name)")
        start, duration, end, use, _ = task.args()
        starts.append(int_variable(m, start))
        durations.append(amount(m, duration, "a duration"))
        uses.append(amount(m, use, "a resource use"))
        int_variable(m, end)
        if not durations[-1].at_least(1):
            return False
        if not post_comparison(m, EQUAL, binary("+", start, duration), end):
            return False
    return post_cumulative(m.store, starts, durations, uses, limit) and m.store.propagate()


def _limit(options: Term) -> Term:
    items = list_items(options)
    if not items:
        return 1
    if isinstance(items[0], Var):
        raise instantiation_error()
    if len(items) == 1 and isinstance(items[0], Struct) and items[0].has("limit", 1):
        return items[0].first
    raise domain_error("cumulative_options_empty_or_limit", options)


@residual_goals(Cumulative)
def _cumulative(c: Cumulative[Term]) -> list[Term]:
    return [struct("cumulative", *map(make_list, [c.starts, c.durations, c.uses]), c.limit)]
