"""The steps by which library(conflict) has the learning engine find a core, and its time limit."""

# Not compiled: it subclasses Deadline, and runs once a goal.

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from clp.constraints.labeling.components import has_coroutines, reached
from clp.constraints.variables.solver_links import SolverLink
from clp.engines.model import UnsupportedError
from clp.fd.variable import IntVar
from clp.kernel.limits import Deadline
from clp.kernel.trail import CLOCK
from clp.kernel.variable import Variable
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.errors import Thrown
from clp.terms.expect import expect_integer
from clp.terms.lists import list_items, make_list
from clp.terms.term import Term, Var, unary
from clp.terms.walk import term_variables

if TYPE_CHECKING:
    from clp.constraints.labeling.goal_effects import Effects
    from clp.engines.learning.cores import Group


def _solver_variable(var: Var) -> Variable | None:
    link = var.link()
    return link.variable() if isinstance(link, SolverLink) else None


def _is_declared(var: Var) -> bool:
    x = _solver_variable(var)
    return isinstance(x, IntVar) and x.is_bounded()


class _Session:
    """`shared` holds the variables with no domain yet that several goals mention."""

    def __init__(self, items: list[Term]) -> None:
        uses = Counter(var for item in items for var in term_variables(item))
        self.shared = [var for var, count in uses.items() if count > 1 and not _is_declared(var)]
        self.effects: Effects | None = None
        self.groups: dict[int, Group] = {}
        self.cores: Iterator[list[int]] | None = None


@builtin("$conflict_session/2", safe=True)
def conflict_session(m: Machine, items: Term, session: Term) -> bool:
    """'$conflict_session'(+Items, -Session): Begin to model these goals."""
    return m.unify(session, _Session(list_items(items)))


@builtin("$conflict_undeclared/2", safe=True)
def conflict_undeclared(m: Machine, session: Term, goals: Term) -> bool:
    """'$conflict_undeclared'(+Session, +Goals): They have a shared variable with no bounds."""
    if not isinstance(session, _Session):
        return False
    shared = term_variables(make_list(list(session.shared)))
    session.shared = [var for var in shared if not _is_declared(var)]
    return bool(session.shared) and not set(session.shared).isdisjoint(term_variables(goals))


@builtin("$conflict_base/2", safe=True)
def conflict_base(m: Machine, session: Term, term: Term) -> bool:
    """'$conflict_base'(+Session, +Term): What Term reaches is given. Fails unless that is
    constraints over bounded integers, among which are all the shared variables."""
    from clp.constraints.labeling.goal_effects import Effects

    if not isinstance(session, _Session) or conflict_undeclared(m, session, term):
        return False
    variables = reached(m, [term], set())
    linked = [var for var in variables if var.link() is not None]
    if has_coroutines(m, make_list(list(variables))) or not all(map(_is_declared, linked)):
        return False
    roots = [x for x in map(_solver_variable, linked) if isinstance(x, IntVar)]
    session.effects = Effects(m.store, roots)
    return True


@builtin("$conflict_mark/1", safe=True)
def conflict_mark(m: Machine, session: Term) -> bool:
    """'$conflict_mark'(+Session): A goal is about to run, under a choicepoint."""
    if not isinstance(session, _Session) or session.effects is None:
        return False
    session.effects.mark()
    return True


@builtin("$conflict_capture/3", safe=True)
def conflict_capture(m: Machine, session: Term, number: Term, goal: Term) -> bool:
    """'$conflict_capture'(+Session, +N, +Goal): Record what Goal has added since the mark.
    Fails if that is more than integer constraints."""
    if not isinstance(session, _Session) or (effects := session.effects) is None:
        return False
    mentioned = map(_solver_variable, term_variables(goal))
    own = [x for x in mentioned if x is not None and x not in effects.refs]
    try:
        session.groups[expect_integer(number)], variables = effects.group(own)
    except UnsupportedError:
        return False
    owners = [x.owner for x in variables if x.owner is not None]
    return not has_coroutines(m, make_list([goal, *owners]))


@builtin("$conflict_failed/2", safe=True)
def conflict_failed(m: Machine, session: Term, number: Term) -> bool:
    """'$conflict_failed'(+Session, +N): Record that a goal has no answer."""
    if not isinstance(session, _Session) or session.effects is None:
        return False
    session.groups[expect_integer(number)] = session.effects.failure()
    return True


@builtin("$conflict_next/3", safe=True)
def conflict_next(m: Machine, session: Term, which: Term, core: Term) -> bool:
    """'$conflict_next'(+Session, +Which, -Core): The numbers of the next set of goals with no
    solution, or done. Fails if the engine cannot take the model."""
    from clp.engines.learning.core.learner import SlowConvergenceError
    from clp.engines.learning.cores import Cores

    if not isinstance(session, _Session) or session.effects is None:
        return False
    try:
        if session.cores is None:
            cores = Cores(session.effects.base, session.groups, m.stop)
            session.cores = cores.shrinking(which == "earliest")
        numbers = next(session.cores, None)
    except (UnsupportedError, SlowConvergenceError):
        return False
    return m.unify(core, "done" if numbers is None else make_list(list(numbers)))


class _Alarm(Deadline):
    """Throws a ball of its own, so that the time limits of its callers are not mistaken for it."""

    def __init__(self, seconds: float, ball: Term) -> None:
        super().__init__(seconds)
        self.ball = ball
        self.has_rung = False

    def expire(self) -> None:
        if not self.has_rung:
            self.has_rung = True
            raise Thrown(self.ball)


@builtin("$conflict_ball/1", safe=True)
def conflict_ball(m: Machine, ball: Term) -> bool:
    """'$conflict_ball'(-Ball): A term that nothing else throws."""
    return m.unify(ball, unary("conflict_time_limit", CLOCK.tick()))


@builtin("$conflict_alarm/3", safe=True)
def conflict_alarm(m: Machine, seconds: Term, ball: Term, alarm: Term) -> bool:
    """'$conflict_alarm'(+Seconds, +Ball, -Alarm): Throw Ball in that time, unless it is none."""
    if not isinstance(seconds, int | float | Fraction):
        return m.unify(alarm, "none")
    deadline = _Alarm(float(min(seconds, 1e18)), ball)
    m.limits.deadlines.append(deadline)
    return m.unify(alarm, deadline)


@builtin("$conflict_in_time/1", safe=True)
def conflict_in_time(m: Machine, alarm: Term) -> bool:
    """'$conflict_in_time'(+Alarm): Throw its ball if it is due, even if a goal has caught that."""
    if isinstance(alarm, _Alarm) and time.monotonic() >= alarm.moment:
        alarm.has_rung = True
        raise Thrown(alarm.ball)
    return True


@builtin("$conflict_disarm/1", safe=True)
def conflict_disarm(m: Machine, alarm: Term) -> bool:
    """'$conflict_disarm'(+Alarm): It no longer rings."""
    if isinstance(alarm, _Alarm) and alarm in m.limits.deadlines:
        m.limits.deadlines.remove(alarm)
    return True
