"""What constraints imply in linear terms, under the present domains."""

# Not compiled: it runs only when a fixpoint is taking very long.

from __future__ import annotations

import itertools
from collections.abc import Container, Iterator

from clp.fd.arithmetic.domain_sum import DomainSum
from clp.fd.arithmetic.extremum import Absolute, Extremum
from clp.fd.arithmetic.functions import Function
from clp.fd.arithmetic.linear import Comparison
from clp.fd.arithmetic.reified import ReifiedLinear
from clp.fd.arithmetic.relations import EQ, LE, Linear
from clp.fd.extensional.element import Element
from clp.fd.extensional.lexicographic import Lex
from clp.fd.scheduling.cumulative import Cumulative
from clp.fd.scheduling.disjunctive import Serialized
from clp.fd.scheduling.rectangles import Disjoint2
from clp.fd.scheduling.sequenced import Sequenced
from clp.fd.variable import IntVar, new_variable
from clp.kernel.constraint import Constraint

MAX_CASES = 256
MAX_TASKS = 8
FEW_VALUES = 4

Fact = tuple[list[tuple[IntVar, int]], int]
"""sum(scale * variable) <= total."""
Case = list[Fact]
"""Facts that hold together."""
Choice = list[Case]
"""Cases of which at least one holds."""


def _at_most(total: int, *addends: tuple[IntVar, int]) -> Case:
    return [(list(addends), total)]


def _equal(total: int, *addends: tuple[IntVar, int]) -> Case:
    return [(list(addends), total), ([(x, -scale) for x, scale in addends], -total)]


def _signs(x: IntVar) -> list[tuple[int, int]]:
    """The signs that x can have, each with the least magnitude that has it."""
    signs: list[tuple[int, int]] = []
    for sign, domain in ((1, x.domain()), (-1, x.domain().negated())):
        part = domain.at_least(1)
        if not part.is_empty():
            signs.append((sign, part.edges[0]))
    return signs


def _is_natural(x: IntVar) -> bool:
    return x.has_min() and x.min >= 0


def _has_few_values(x: IntVar) -> bool:
    return x.is_bounded() and x.size() <= FEW_VALUES


def _product(x: IntVar, y: IntVar, z: IntVar) -> Iterator[Choice]:
    """McCormick's planes: (x - a) * (y - b) has a known sign at each corner (a, b)."""

    def plane(a: int, b: int, sign: int) -> Case:
        return _at_most(sign * a * b, (x, sign * b), (y, sign * a), (z, -sign))

    for few, other in ((x, y), (y, x)):
        if _has_few_values(few):
            yield [_equal(v, (few, 1)) + _equal(0, (other, v), (z, -1)) for v in few.values()]
            return
    if x.is_bounded() and y.is_bounded():
        yield [plane(x.min, y.min, 1) + plane(x.max, y.max, 1)]
        yield [plane(x.min, y.max, -1) + plane(x.max, y.min, -1)]
    yield [_equal(0, (v, 1)) + _equal(0, (z, 1)) for v in {x: 0, y: 0} if v.contains(0)] + [
        _at_most(-a, (x, -s)) + _at_most(-b, (y, -t)) + plane(s * a, t * b, s * t)
        for (s, a), (t, b) in itertools.product(_signs(x), _signs(y))
    ]


def _divided_by(operation: str, x: IntVar, divisor: int, z: IntVar) -> Choice:
    """x = divisor * quotient + rest, of which z is one."""
    size = abs(divisor)
    if operation in ("mod", "rem"):
        rest = [(z, 1)]
        case = _equal(0, (x, -1), (new_variable(x.store), divisor), (z, 1))
    else:
        rest, case = [(x, 1), (z, -divisor)], []

    def signed(sign: int) -> Case:
        below = _at_most(size - 1, *[(v, sign * scale) for v, scale in rest])
        return case + below + _at_most(0, *[(v, -sign * scale) for v, scale in rest])

    if operation in ("div", "mod"):
        return [signed(1 if divisor > 0 else -1)]
    if _is_natural(x):
        return [signed(1)]
    return [signed(sign) + _at_most(0, (x, -sign)) for sign in (1, -1)]


def _division(operation: str, x: IntVar, y: IntVar, z: IntVar) -> Choice:
    if _has_few_values(y):
        divisors = [v for v in y.values() if v != 0]
        return [_equal(v, (y, 1)) + c for v in divisors for c in _divided_by(operation, x, v, z)]
    cases = [_equal(0, (x, 1)) + _equal(0, (z, 1))] if x.contains(0) else []
    for (s, a), (t, b) in itertools.product(_signs(x), _signs(y)):
        case = _at_most(-a, (x, -s)) + _at_most(-b, (y, -t))
        if operation in ("//", "div") and _has_few_values(z):
            sign = t if operation == "div" else s  # of the remainder, x - z * y
            for q in z.values():
                rest = [(x, sign), (y, -sign * q)]
                between = _at_most(0, *[(v, -c) for v, c in rest]) + _at_most(-1, *rest, (y, -t))
                cases.append(case + _equal(q, (z, 1)) + between)
            continue
        if operation in ("//", "div"):
            slack = b - 1 if operation == "div" and s != t else 0
            case += _at_most(0, (z, -s * t)) + _at_most(slack, (z, s * t * b), (x, -s))
            cases.append(case)
            continue
        sign = t if operation == "mod" else s
        case += _at_most(0, (z, -sign)) + _at_most(-1, (z, sign), (y, -t))
        # The quotient is the least that these signs allow, or is beyond it.
        if sign == s:
            cases.append(case + _equal(0, (z, 1), (x, -1)))
            cases.append(case + _at_most(0, (z, s), (y, t), (x, -s)))
        else:
            cases.append(case + _equal(0, (z, 1), (x, -1), (y, -1)))
            cases.append(case + _at_most(0, (z, -t), (y, 2 * t), (x, -s)))
    return cases


def _function(operation: str, x: IntVar, y: IntVar, z: IntVar) -> Iterator[Choice]:
    if operation == "*":
        yield from _product(x, y, z)
    elif operation in ("div", "//", "mod", "rem"):
        yield _division(operation, x, y, z)
    elif operation == "^" and y.is_fixed() and y.min == 1:
        yield [_equal(0, (x, 1), (z, -1))]
    elif operation == "^" and y.is_fixed() and y.min == 2:
        yield from _product(x, x, z)
    elif _is_natural(x) and _is_natural(y):
        if operation == "/\\":
            yield [_at_most(0, (z, 1), (x, -1)) + _at_most(0, (z, 1), (y, -1))]
        elif operation == "\\/":
            yield [_at_most(0, (x, 1), (z, -1)) + _at_most(0, (y, 1), (z, -1))]
        elif operation == "<<" or (operation == "^" and y.min > 0):
            yield [_at_most(0, (x, 1), (z, -1))]
        elif operation == ">>":
            yield [_at_most(0, (z, 1), (x, -1))]
        if operation in ("\\/", "xor"):
            yield [_at_most(0, (z, 1), (x, -1), (y, -1))]


def _lexicographic(xs: list[IntVar], ys: list[IntVar]) -> Choice:
    """The lists first differ at one of their first places, or are equal there."""
    cases: Choice = []
    equal: Case = []
    for x, y in zip(xs, ys, strict=True):
        if x is not y and not (x.is_fixed() and y.is_fixed() and x.min == y.min):
            cases.append(equal + _at_most(-1, (x, 1), (y, -1)))
            equal = equal + _equal(0, (x, 1), (y, -1))
            if len(cases) == FEW_VALUES:
                break
    return [*cases, equal]


def _apart(starts: list[IntVar], sizes: list[IntVar], i: int, j: int) -> Choice:
    """One of two spans ends by the start of the other, or is empty."""
    ordered = [
        _at_most(0, (starts[a], 1), (sizes[a], 1), (starts[b], -1)) for a, b in ((i, j), (j, i))
    ]
    return ordered + [_at_most(0, (sizes[a], 1)) for a in (i, j) if sizes[a].contains(0)]


def _in_sequence(c: Sequenced[IntVar], i: int, j: int) -> Choice:
    """One of two tasks is absent, or ends at least its shortest setup before the other starts."""
    cases = [_at_most(0, (c.presences[a], 1)) for a in (i, j) if c.presences[a].min == 0]
    for a, b in ((i, j), (j, i)):
        rest = min(c.setups[a][:a] + c.setups[a][a + 1 :]) if c.setups else 0
        cases.append(_at_most(-rest, (c.starts[a], 1), (c.durations[a], 1), (c.starts[b], -1)))
    return cases


def _pairs(shared: Container[IntVar], *columns: list[IntVar]) -> Iterator[tuple[int, int]]:
    items = enumerate(zip(*columns, strict=True))
    places = [at for at, item in items if any(x in shared for x in item)]
    return itertools.combinations(places[:MAX_TASKS], 2)


def _exceed(use: IntVar, other: IntVar, limit: IntVar) -> bool:
    return use.has_min() and other.has_min() and limit.has_max() and use.min + other.min > limit.max


def choices(c: Constraint[IntVar], shared: Container[IntVar]) -> Iterator[Choice]:
    """Choices that hold in every solution of the constraint, for some values of new variables.

    Of the pairs of tasks or rectangles, only those count that have variables among the shared.
    """
    if isinstance(c, Linear) or (isinstance(c, ReifiedLinear) and c.truth.is_fixed()):
        comparison = Comparison(list(c.scales), c.xs, c.relation, c.total)
        if isinstance(c, ReifiedLinear) and c.truth.min == 0:
            comparison.negate()
        addends = zip(comparison.variables, comparison.coefficients, strict=True)
        if comparison.relation in (LE, EQ):
            yield [(_at_most if comparison.relation == LE else _equal)(comparison.total, *addends)]
    elif isinstance(c, DomainSum):
        yield [_equal(c.total, *zip(c.xs, c.scales, strict=True))]
    elif isinstance(c, Extremum):
        sign = 1 if c.upward else -1
        yield [[([(x, sign), (c.z, -sign)], 0) for x in c.xs]]
        yield [_equal(0, (x, 1), (c.z, -1)) for x in c.xs if x.meets(c.z, 0)]
    elif isinstance(c, Absolute):
        yield [_at_most(0, (c.x, 1), (c.z, -1)) + _at_most(0, (c.x, -1), (c.z, -1))]
        yield [_equal(0, (c.x, sign), (c.z, -1)) for sign in (1, -1)]
    elif isinstance(c, Element) and c.index.size() <= MAX_CASES:
        yield [
            _equal(at, (c.index, 1)) + _equal(0, (c.items[at - 1], 1), (c.x, -1))
            for at in c.index.values()
        ]
    elif isinstance(c, Lex):
        yield _lexicographic(c.xs, c.ys)
    elif isinstance(c, Function):
        yield from _function(c.operation, c.x, c.y, c.z)
    elif isinstance(c, Serialized | Cumulative):
        for i, j in _pairs(shared, c.starts, c.durations):
            if isinstance(c, Serialized) or _exceed(c.uses[i], c.uses[j], c.limit):
                yield _apart(c.starts, c.durations, i, j)
    elif isinstance(c, Sequenced):
        for i, j in _pairs(shared, c.starts, c.durations):
            yield _in_sequence(c, i, j)
    elif isinstance(c, Disjoint2):
        for i, j in _pairs(shared, c.xs, c.widths, c.ys, c.heights):
            yield _apart(c.xs, c.widths, i, j) + _apart(c.ys, c.heights, i, j)
