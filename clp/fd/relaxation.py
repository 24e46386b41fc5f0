"""What constraints imply in linear terms, under the present domains."""

# Not compiled: it runs only when a fixpoint is taking very long.

from __future__ import annotations

import itertools
from collections.abc import Container, Iterator

from clp.fd.binary import EQ, LE
from clp.fd.linear import Comparison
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


def _packing(constraint: Constraint, shared: Container[IntVar]) -> Iterator[Choice]:
    kind, args = constraint
    columns = args if kind == "disjoint2" else args[:2]
    places = [
        i for i, item in enumerate(zip(*columns, strict=True)) if any(x in shared for x in item)
    ]
    for i, j in itertools.combinations(places[:MAX_TASKS], 2):
        if kind == "disjoint2":
            yield _apart(args[0], args[1], i, j) + _apart(args[2], args[3], i, j)
        elif kind == "serialized" or _exceed(args[2][i], args[2][j], args[3]):
            yield _apart(args[0], args[1], i, j)


def _exceed(use: IntVar, other: IntVar, limit: IntVar) -> bool:
    return use.has_min() and other.has_min() and limit.has_max() and use.min + other.min > limit.max


def choices(constraint: Constraint, shared: Container[IntVar]) -> Iterator[Choice]:
    """Choices that hold in every solution of the constraint, for some values of new variables.

    Of the pairs of tasks or rectangles, only those count that have variables among the shared.
    """
    kind, args = constraint
    if kind == "linear" or (kind == "reified_linear" and args[4].is_fixed()):
        comparison = Comparison(list(args[0]), *args[1:4])
        if kind != "linear" and args[4].min == 0:
            comparison.negate()
        addends = zip(comparison.variables, comparison.coefficients, strict=True)
        if comparison.relation in (LE, EQ):
            yield [(_at_most if comparison.relation == LE else _equal)(comparison.total, *addends)]
    elif kind == "domain_sum":
        yield [_equal(args[2], *zip(args[1], args[0], strict=True))]
    elif kind == "extremum":
        items, z, sign = args[0], args[1], 1 if args[2] else -1
        yield [[([(x, sign), (z, -sign)], 0) for x in items]]
        yield [_equal(0, (x, 1), (z, -1)) for x in items if x.meets(z, 0)]
    elif kind == "absolute":
        x, z = args
        yield [_at_most(0, (x, 1), (z, -1)) + _at_most(0, (x, -1), (z, -1))]
        yield [_equal(0, (x, sign), (z, -1)) for sign in (1, -1)]
    elif kind == "element" and args[0].size() <= MAX_CASES:
        index, items, z = args
        yield [
            _equal(at, (index, 1)) + _equal(0, (items[at - 1], 1), (z, -1)) for at in index.values()
        ]
    elif kind == "lex":
        yield _lexicographic(args[0], args[1])
    elif kind == "function":
        yield from _function(*args)
    elif kind in ("serialized", "cumulative", "disjoint2"):
        yield from _packing(constraint, shared)
