"""Ending propagation that creeps, as x < y, y < x does over a wide domain.

The propagators that keep running are taken as linear constraints. Eliminating their variables
(Fourier and Motzkin, with integer rounding) gives in one step the failure or the bounds that they
are creeping toward. All that is derived follows from the store, so giving up early is harmless.
"""

# Not compiled: it runs only when a fixpoint is taking very long.

from __future__ import annotations

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterator

from clp.fd.binary import EQ, LE
from clp.fd.linear import Comparison
from clp.fd.sums import Linear, cap_sum, least_sum
from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint
from clp.kernel.store import REMEDIES, RETIRED, Propagator, Store

MIN_RUNS = 16
MAX_ROW = 24
MAX_PAIRS = 64
MAX_CASES = 8
MAX_CHOICES = 4
MAX_COEFFICIENT = 1 << 200

Row = frozenset[tuple[IntVar, int]]
"""The left side of an inequality sum(scale * variable) <= total."""
Addends = list[tuple[IntVar, int]]


def _linear_consequences(constraint: Constraint) -> Iterator[tuple[Addends, str, int]]:
    kind, args = constraint
    if kind == "linear" or (kind == "reified_linear" and args[4].is_fixed()):
        comparison = Comparison(list(args[0]), *args[1:4])
        if kind != "linear" and args[4].min == 0:
            comparison.negate()
        addends = list(zip(comparison.variables, comparison.coefficients, strict=True))
        yield addends, comparison.relation, comparison.total
    elif kind == "domain_sum":
        yield list(zip(args[1], args[0], strict=True)), EQ, args[2]
    elif kind == "extremum":
        items, z, sign = args[0], args[1], 1 if args[2] else -1
        for x in items:
            yield [(x, sign), (z, -sign)], LE, 0
    elif kind == "absolute":
        for sign in (1, -1):
            yield [(args[0], sign), (args[1], -1)], LE, 0
        if args[0].is_bounded() and args[0].min * args[0].max >= 0:
            yield [(args[0], 1 if args[0].max > 0 else -1), (args[1], -1)], EQ, 0
    elif kind == "lex":
        for x, y in zip(args[0], args[1], strict=True):
            if x is not y and not (x.is_fixed() and y.is_fixed() and x.min == y.min):
                yield [(x, 1), (y, -1)], LE, 0
                break
    elif kind == "element" and args[0].is_fixed():
        yield [(args[1][args[0].min - 1], 1), (args[2], -1)], EQ, 0
    elif (
        kind == "function" and args[0] == "*" and all(x.has_min() and x.min >= 0 for x in args[1:])
    ):
        x, y, z = args[1:]
        yield [(x, y.min), (z, -1)], LE, 0
        yield [(y, x.min), (z, -1)], LE, 0
    elif kind == "function" and args[0] in ("div", "//") and args[2].is_fixed() and args[2].min > 0:
        x, y, z = args[1:]
        floored = args[0] == "div" or (x.has_min() and x.min >= 0)
        yield [(z, y.min), (x, -1)], LE, 0 if floored else y.min - 1
        yield [(z, -y.min), (x, 1)], LE, y.min - 1
    elif kind == "function" and args[0] in ("div", "//", "mod", "rem"):
        x, y, z = args[1:]
        if x.has_min() and x.min >= 0 and y.has_min() and y.min > 0:
            yield [(z, 1), (x, -1)], LE, 0


def _cases(constraint: Constraint) -> list[Addends]:
    """Sums of which at least one is 0."""
    kind, args = constraint
    if kind == "extremum" and len(args[0]) <= MAX_CASES:
        return [[(x, 1), (args[1], -1)] for x in args[0]]
    if kind == "element" and args[0].size() <= MAX_CASES:
        return [[(args[1][place - 1], 1), (args[2], -1)] for place in args[0].values()]
    return []


def _shortened(simple: Comparison) -> tuple[Addends, int]:
    """A long inequality, with its narrowest variables at their most favourable bounds."""
    addends = list(zip(simple.variables, simple.coefficients, strict=True))
    if len(addends) <= MAX_ROW:
        return addends, simple.total
    addends.sort(key=lambda pair: -pair[0].size() if pair[0].is_bounded() else -math.inf)
    kept, rest = addends[: MAX_ROW // 3], addends[MAX_ROW // 3 :]
    least, infinite = least_sum([scale for _, scale in rest], [x for x, _ in rest], 1)
    return ([], 0) if infinite else (kept, simple.total - least)


def _collected(store: Store, addends: Addends, relation: str, total: int) -> Comparison:
    store.stop.spend(50)
    return Comparison([scale for _, scale in addends], [x for x, _ in addends], relation, total)


class _System:
    """Inequalities. Adding one returns False if it cannot hold, and prunes unless it is assumed."""

    def __init__(self, store: Store, is_assumed: bool) -> None:
        self.store = store
        self.is_assumed = is_assumed
        self.totals: dict[Row, int] = {}
        self.rows_of: defaultdict[IntVar, dict[Row, None]] = defaultdict(dict)

    def add(self, addends: Addends, total: int) -> bool:
        simple = _collected(self.store, addends, LE, total)
        scales, variables, total = simple.coefficients, simple.variables, simple.total
        least, infinite = least_sum(scales, variables, 1)
        if least > total and not infinite:
            return False
        if not (self.is_assumed or cap_sum(scales, variables, 1, total)):
            return False
        addends, total = _shortened(simple)
        if len(addends) > 1 and max(map(abs, scales)) < MAX_COEFFICIENT:
            row = frozenset(addends)
            self.totals[row] = min(total, self.totals.get(row, total))
            for variable, _ in addends:
                self.rows_of[variable][row] = None
        return True

    def eliminate(self, x: IntVar) -> bool:
        sides: dict[bool, list[tuple[int, Addends, int]]] = {True: [], False: []}
        for row in self.rows_of.pop(x):
            scale = dict(row)[x]
            rest = sorted((pair for pair in row if pair[0] is not x), key=lambda p: p[0].born)
            sides[scale > 0].append((abs(scale), rest, self.totals.pop(row)))
            for other, _ in rest:
                del self.rows_of[other][row]
        if x.has_max():
            sides[True].append((1, [], x.max))
        if x.has_min():
            sides[False].append((1, [], -x.min))
        pairs = ((above, below) for above in sides[True] for below in sides[False])
        for (a, upper, s), (b, lower, t) in heapq.nsmallest(MAX_PAIRS, pairs, key=_length):
            common = math.gcd(a, b)
            a, b = a // common, b // common
            addends = [(y, b * c) for y, c in upper] + [(y, a * c) for y, c in lower]
            if not self.add(addends, b * s + a * t):
                return False
        return True


def _length(pair: tuple[tuple[int, Addends, int], ...]) -> int:
    return len(pair[0][1]) + len(pair[1][1])


def _have_integer_solution(store: Store, equations: list[tuple[Addends, int]]) -> bool:
    """False if substituting unit variables leaves an equation that divisibility refutes."""
    solved: dict[IntVar, tuple[Addends, int]] = {}
    for addends, total in equations:
        while True:
            simple = _collected(store, addends, EQ, total)
            addends = list(zip(simple.variables, simple.coefficients, strict=True))
            total = simple.total
            known = next((pair for pair in addends if pair[0] in solved), None)
            if known is None or len(addends) > MAX_ROW:
                break
            value, constant = solved[known[0]]
            addends.remove(known)
            addends += [(y, known[1] * scale) for y, scale in value]
            total -= known[1] * constant
        if not addends and total != 0:
            return False
        unit = next((pair for pair in addends if abs(pair[1]) == 1), None)
        if unit is not None and known is None:
            rest = [(y, -unit[1] * scale) for y, scale in addends if y is not unit[0]]
            solved[unit[0]] = (rest, unit[1] * total)
    return True


def _may_hold(store: Store, facts: list[tuple[Addends, str, int]], is_assumed: bool) -> bool:
    system = _System(store, is_assumed)
    equations: list[tuple[Addends, int]] = []
    for addends, relation, total in facts:
        if relation in (LE, EQ) and not system.add(addends, total):
            return False
        if relation == EQ:
            equations.append((addends, total))
            if not system.add([(x, -scale) for x, scale in addends], -total):
                return False
    order = sorted(system.rows_of, key=lambda x: len(system.rows_of[x]))
    return _have_integer_solution(store, equations) and all(map(system.eliminate, order))


def _end_creep(store: Store, recent: list[Propagator]) -> bool:
    constraints: list[Constraint] = []
    for each, count in Counter(recent).items():
        if count >= MIN_RUNS and each.state != RETIRED:
            constraints += [each.statement()] if isinstance(each, Linear) else each.describe()
    facts = [fact for constraint in constraints for fact in _linear_consequences(constraint)]
    if not _may_hold(store, facts, False):
        return False
    choices = [cases for cases in map(_cases, constraints) if cases][:MAX_CHOICES]
    return all(
        any(_may_hold(store, [*facts, (case, EQ, 0)], True) for case in cases) for cases in choices
    )


REMEDIES.append(_end_creep)
