"""Finding a solution, or a best one, of all the constraints on a session's machine."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from clp.constraints.arithmetic.reals import RealVariables
from clp.constraints.reals.proofs import solvability
from clp.constraints.variables.coroutines import Coroutines
from clp.constraints.variables.links import IntLink
from clp.constraints.variables.symbols import SymbolLink
from clp.embed.live.layers import running
from clp.fd.variable import IntVar
from clp.machine.core import Machine
from clp.search.branching import STEP, UP, Labeling
from clp.search.context import EXHAUSTED, SOLVED, BudgetError, Context
from clp.search.depth_first import DepthFirst
from clp.search.selection import FirstFail
from clp.terms.errors import Thrown
from clp.terms.expect import expect_integer
from clp.terms.lists import list_items, make_list
from clp.terms.term import Struct, Term, Var, binary, deref, unary

Found = TypeVar("Found")

PLAIN_FAILURES = 1000
"""After this many dead ends, a search is left to the learning engine."""
ENGINE_REFUSALS = ("engine_option", "engine_variable", "engine_constraint")


def system(goal: Term) -> Term:
    return binary(":", "system", goal)


def formal_of(thrown: Thrown) -> tuple[Term, Term]:
    """The name and the first argument of the formal part of an error term; None where it lacks."""
    ball = thrown.ball
    formal = deref(ball.first) if isinstance(ball, Struct) and ball.has("error", 2) else None
    return (formal.name, deref(formal.first)) if isinstance(formal, Struct) else (formal, None)


class Unknowns:
    """The variables with finitely many values, and whether a search need mind nothing else."""

    def __init__(self, m: Machine) -> None:
        assert m.trail.attributed is not None
        self.terms: dict[IntVar, Term] = {}
        self.orders: dict[IntVar, list[int]] = {}
        self.is_plain = not m.part(RealVariables).has_had_any
        for var in reversed(list_items(m.trail.attributed.value)):
            if not isinstance(var, Var) or (attributes := var.attributes) is None:
                continue
            link = attributes.link
            if isinstance(link, SymbolLink):
                self.terms[link.x] = var
                self.orders[link.x] = link.order
            elif isinstance(link, IntLink) and link.x.is_bounded():
                self.terms[link.x] = var
            else:
                self.is_plain = False
            if attributes.named:
                self.is_plain = False

    def labeling(self, *options: Term) -> Term:
        variables = make_list(list(self.terms.values()))
        return system(binary("labeling", make_list(list(options)), variables))


def at_solution(
    m: Machine,
    goals: list[Term],
    read: Callable[[], Found],
    guide: dict[IntVar, int] | None = None,
) -> Found | None:
    """What `read` gives at a solution of the store and the goals, or None. Changes nothing.

    The values of the guide are tried first.
    """
    with running(m, goals) as run:
        while run.advance():
            if (found := _searched(m, read, guide)) is not None:
                return found
    return None


def has_solution(m: Machine, goals: list[Term]) -> bool:
    return at_solution(m, goals, lambda: True) is not None


def _searched(
    m: Machine, read: Callable[[], Found], guide: dict[IntVar, int] | None
) -> Found | None:
    """Labeling can bound more variables, and wake goals that make new ones, so this recurs."""
    unknowns = Unknowns(m)
    if not unknowns.terms:
        has_reals = m.part(RealVariables).has_had_any
        return None if has_reals and solvability(m, Coroutines(m)) is False else read()
    if unknowns.is_plain:
        with running(m, []):
            outcome = _dive(m, unknowns, guide)
            if outcome in (SOLVED, EXHAUSTED):
                return read() if outcome == SOLVED else None
    else:
        nodes = unary("node_limit", 2 * (PLAIN_FAILURES + len(unknowns.terms)))
        try:
            return at_solution(m, [unknowns.labeling("ff", nodes)], read)
        except Thrown as thrown:
            if formal_of(thrown) != ("resource_error", "search_limit"):
                raise
    # The engine cannot see coroutines, so it would try in turn every assignment that they refuse.
    if not any(_has_coroutine(var) for var in unknowns.terms.values()):
        try:
            return at_solution(m, [unknowns.labeling(unary("engine", "learning"))], read)
        except Thrown as thrown:
            name, kind = formal_of(thrown)
            if name != "domain_error" or kind not in ENGINE_REFUSALS:
                raise
    restarts = unary("restart", binary("geometric", 100, 1.5))
    return at_solution(m, [unknowns.labeling("dom_w_deg", restarts)], read)


def _has_coroutine(var: Term) -> bool:
    return isinstance(var, Var) and var.attributes is not None and bool(var.attributes.named)


def _dive(m: Machine, unknowns: Unknowns, guide: dict[IntVar, int] | None) -> int | None:
    """A short search that costs next to nothing to start. None if it gives up."""
    brancher = Labeling(list(unknowns.terms), FirstFail(), STEP, UP)
    brancher.orders = unknowns.orders
    brancher.guide = guide or {}
    context = Context(m.store, brancher, None)
    context.failures_left = PLAIN_FAILURES
    attributed = m.trail.attributed
    assert attributed is not None
    before = attributed.value
    try:
        outcome = DepthFirst(context).advance()
    except BudgetError:
        return None
    # A user's propagator may have made variables, which are not labeled yet.
    return outcome if outcome != SOLVED or attributed.value is before else None


def at_optimum(
    m: Machine, goals: list[Term], objective: Term, read: Callable[[], Found]
) -> Found | None:
    """As `at_solution`, at a solution where the integer expression is least."""
    cost = Var()
    best: Found | None = None
    better: list[Term] = []
    with running(m, goals) as run:
        while run.advance():
            bounds = [system(binary("#=", cost, objective)), *better]
            if (optimum := _least(m, cost, bounds, read)) is not None:
                least, best = optimum
                better = [system(binary("#<", cost, least))]
    return best


def _least(
    m: Machine, cost: Var, bounds: list[Term], read: Callable[[], Found]
) -> tuple[int, Found] | None:
    """Labeling's optimum is only a lower bound if it leaves variables that have no solution."""
    search = Unknowns(m).labeling(unary("minimize", cost))
    above: list[Term] = []
    while True:
        with running(m, [*bounds, *above, search]) as run:
            if not run.advance():
                return None
            least = expect_integer(deref(cost))
            found = _searched(m, read, None)
        if found is None:
            found = at_solution(m, [*bounds, binary("=", cost, least)], read)
        if found is not None:
            return least, found
        above = [system(binary("#>", cost, least))]
