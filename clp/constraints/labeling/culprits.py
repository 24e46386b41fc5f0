"""The constraints that failed most, for the message of a search that found nothing in time."""

# Not compiled: it runs once, for an error.

from __future__ import annotations

from collections import Counter
from typing import Any

from clp.constraints.variables.solver_links import Naming, goals_for
from clp.engines.delegation import Delegating
from clp.fd.arithmetic.disequality import NotEqual
from clp.kernel.constraint import Constraint
from clp.kernel.store import Propagator
from clp.kernel.variable import Variable
from clp.machine.core import Machine
from clp.search.solver import Solver
from clp.syntax.writer import Style, format_term
from clp.terms.term import Struct, Term, Var, conjunction, deref
from clp.terms.walk import term_variables

SHOWN = 3
MAX_DEPTH = 8
MAX_WIDTH = 72
MAX_STEPS = 30_000
"""The limit has passed already, so of a large model only the part near the labeled variables is
looked at."""


def _failed_propagators(roots: list[Variable]) -> list[Propagator]:
    variables, known, steps = roots.copy(), set(roots), 0
    seen: dict[Propagator, None] = {}
    for variable in variables:  # grows while we go
        for propagator in variable.propagators():
            steps += 1
            if propagator not in seen and steps < MAX_STEPS:
                others = [x for x in propagator.neighbours() if isinstance(x, Variable)]
                steps += 2 + len(others)
                variables += [x for x in others if x not in known and not x.is_fixed()]
                known.update(others)
            seen[propagator] = None
        if steps > 10 * MAX_STEPS:
            break
    return sorted((each for each in seen if each.failures), key=lambda each: -each.failures)


def _described(propagator: Propagator) -> list[Constraint[Any]]:
    """A disequality is enforced at both its ends, and described at only one."""
    constraints = propagator.describe()
    if isinstance(propagator, NotEqual):
        others = [x for x in propagator.neighbours()[: SHOWN + 1] if isinstance(x, Variable)]
        ends = [each for x in others for each in x.propagators() if isinstance(each, NotEqual)]
        for end in dict.fromkeys(ends):
            constraints += [c for c in end.describe() if propagator.x in c.variables()]
    return constraints


def most_failed(m: Machine, solver: Solver, variable_names: list[Term]) -> list[str]:
    """A line for each. Unless it has a name, the Nth labeled variable is XN."""
    labeled: list[Variable] = [x for phase in solver.phases for x in phase.variables]
    found: list[tuple[int, list[Constraint[Any]]]] = []
    if isinstance(solver, Delegating) and solver.blamed:
        for constraint, count in solver.blamed.most_common(SHOWN):
            found.append((count, [constraint.map(solver.variables.__getitem__)]))
    else:
        for propagator in _failed_propagators([*labeled, *solver.objectives]):
            if len(found) < SHOWN and (described := _described(propagator)):
                found.append((propagator.failures, described))
    naming = Naming()
    names = {naming.term(x): f"X{at + 1}" for at, x in enumerate(labeled)}
    for pair in variable_names:
        if isinstance(pair, Struct) and pair.has("=", 2) and isinstance(deref(pair.first), str):
            names[deref(pair.second)] = str(deref(pair.first))
    counts: Counter[str] = Counter()
    for count, constraints in found:
        goal = conjunction([g for each in constraints[:SHOWN] for g in goals_for(each, naming)])
        counts[_text(m, goal, names) + (",..." if len(constraints) > SHOWN else "")] += count
    return [
        f"{text}  ({count:,} {'times' if count > 1 else 'time'})"
        for text, count in counts.most_common()
    ]


def _text(m: Machine, goal: Term, names: dict[Term, str]) -> str:
    own = {x: names.get(x, "_") for x in term_variables(goal) if isinstance(x, Var)}
    operators = m.program.user.syntax.operators
    style = Style(operators, quoted=True, max_depth=MAX_DEPTH, variable_names=own)
    text = format_term(goal, style)
    return text if len(text) <= MAX_WIDTH else f"{text[: MAX_WIDTH - 25]} ... {text[-20:]}"
