"""Ending propagation that converges slowly, as x < y, y < x does over a wide domain.

The propagators that keep running are taken as linear constraints, or as choices between such.
Solving those together gives in one step the failure or the bounds that they are moving toward.
All that is derived follows from the store, so giving up early is harmless.
"""

# Not compiled: it runs only when a fixpoint is taking very long.

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from clp.fd.arithmetic.sums import SumPropagator
from clp.fd.convergence.elimination import Box, Effort, Inequality, narrowed
from clp.fd.convergence.linear_cases import Fact, choices
from clp.fd.variable import NARROW, IntVar
from clp.kernel.constraint import Constraint
from clp.kernel.store import QUEUED, RETIRED, Propagator, Store

MIN_RUNS = 16
MAX_WAITING = 32
MAX_DEPTH = 12

_Choice = list[list[Inequality]]


def _inequality(fact: Fact, numbers: dict[IntVar, int]) -> Inequality:
    row: Counter[int] = Counter()
    for x, scale in fact[0]:
        row[numbers.setdefault(x, len(numbers))] += scale
    return {x: scale for x, scale in row.items() if scale}, fact[1]


def _hull(boxes: list[Box]) -> Box | None:
    if not boxes:
        return None
    shared = [key for key in boxes[0] if all(key in box for box in boxes)]
    return {key: max(box[key] for box in boxes) for key in shared}


def _split(rows: list[Inequality], left: list[_Choice], box: Box, effort: Effort) -> Box | None:
    """The hull of what the cases of the choices leave, in all their combinations."""
    if not left or effort.left <= 0:
        return box
    parts: list[Box] = []
    for case in left[0]:
        if effort.left <= 0:
            return box
        part = narrowed(rows + case, box, effort)
        if part is not None and (part := _split(rows + case, left[1:], part, effort)) is not None:
            parts.append(part)
    return _hull(parts)


def _solve(stated: list[_Choice], start: Box, effort: Effort) -> Box | None:
    """Take what is certain, then each choice alone, and then the choices together."""
    rows = [row for choice in stated if len(choice) == 1 for row in choice[0]]
    box = narrowed(rows, start, effort)
    undecided: list[_Choice] = []
    for choice in stated:
        if box is not None and len(choice) != 1 and effort.left > 0:
            parts = [narrowed(rows + c, box, effort) if effort.left > 0 else box for c in choice]
            possible = [case for case, part in zip(choice, parts, strict=True) if part is not None]
            box = _hull([part for part in parts if part is not None])
            if len(possible) == 1:
                rows += possible[0]
            else:
                undecided.append(possible)
    return None if box is None else _split(rows, undecided[:MAX_DEPTH], box, effort)


def _statements(propagators: Iterable[Propagator]) -> list[Constraint[IntVar]]:
    """Those that are over integers alone."""
    found: list[Constraint[IntVar]] = []
    for each in propagators:
        if each.state != RETIRED:
            found += [each.statement()] if isinstance(each, SumPropagator) else each.describe()
    return [each for each in found if all(isinstance(x, IntVar) for x in each.variables())]


def _is_leap(before: int, after: int, opposite: int) -> bool:
    """Whether a bound has gone a good part of the way to 0 or to the opposite bound."""
    return abs(after - before) > max(NARROW, min(abs(before), abs(opposite - before)) // 4)


def _narrow(store: Store, constraints: list[Constraint[IntVar]], effort: Effort) -> bool:
    uses = Counter(x for each in constraints for x in set(each.variables()) if not x.is_fixed())
    shared = {x for x, count in uses.items() if count > 1}
    numbers: dict[IntVar, int] = {}
    stated = [
        [[_inequality(fact, numbers) for fact in case] for case in choice]
        for constraint in constraints
        for choice in choices(constraint, shared)
    ]
    start: Box = {(number, True): x.max for x, number in numbers.items() if x.has_max()}
    start |= {(number, False): -x.min for x, number in numbers.items() if x.has_min()}
    box = _solve(stated, start, effort)
    if box is None:
        return False
    for x, number in numbers.items():
        low, high, was_bounded = x.min, x.max, x.is_bounded()
        if (number, True) in box and not x.at_most(box[number, True]):
            return False
        if (number, False) in box and not x.at_least(-box[number, False]):
            return False
        if was_bounded and (_is_leap(low, x.min, high) or _is_leap(high, x.max, low)):
            store.has_leapt = True
    return True


def accelerate(store: Store, recent: list[Propagator]) -> bool:
    """Prune by the propagators that ran most often of late. False if they have no solution."""
    running = {each: None for each, count in Counter(recent).items() if count >= MIN_RUNS}
    constraints = _statements(running)
    # Cheap propagators that keep running starve dearer ones, which may have a part in it.
    waiting = {
        other: None
        for each in constraints[:MAX_WAITING]
        for x in each.variables()
        for other in x.propagators(MAX_WAITING)
        if other.state == QUEUED and other not in running
    }
    constraints += _statements(list(waiting)[:MAX_WAITING])
    return _narrow(store, constraints, Effort(store.stop, store.slow_threshold // 4))
