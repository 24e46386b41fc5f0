"""Tests and indexicals as propagators, against brute force."""

import pytest
from harness import check, new_store

from clp.fd.user import predicate, ranges
from clp.fd.user.indexical import Definition, Indexical, Rule
from clp.fd.user.predicate import Predicate, Relation, post_relation
from clp.fd.user.ranges import Operation
from clp.fd.variable import IntVar


def random_relation(strength):
    def make(draw):
        salt, density = draw.randrange(1000), draw.randint(1, 6)
        test = Predicate("random", lambda row: hash((salt, *row)) % 11 < density)
        return Relation(test, draw.variables(draw.randint(0, 4), -2, 3), strength)

    return make


@pytest.mark.parametrize("strength", ["bounds", "domain"])
def test_relation(strength):
    check(random_relation(strength), strength)


@pytest.mark.skipif(not predicate.__file__.endswith(".py"), reason="the constant is compiled in")
@pytest.mark.parametrize("strength", ["bounds", "domain"])
def test_relation_that_gives_up_loses_nothing(strength, monkeypatch):
    monkeypatch.setattr(predicate, "MAX_TESTS", 7)
    check(random_relation(strength))


def test_the_scan_resumes_from_the_last_support():
    store, seen = new_store(), []
    x, y = IntVar(store, 0, 1), IntVar(store, 0, 9)
    test = Predicate("sparse", lambda row: seen.append(row) or row[0] == 1 or row[1] in (5, 7))
    assert post_relation(store, test, [x, y], "domain") and store.propagate()
    seen.clear()
    assert y.remove(5) and store.propagate()
    assert seen == [[0, 6], [0, 7]]


ARITHMETIC = {
    ranges.ADD: lambda a, b: a + b,
    ranges.MULTIPLY: lambda a, b: a * b,
    ranges.FLOOR: lambda a, b: a // b,
    ranges.CEILING: lambda a, b: -(-a // b),
    ranges.MOD: lambda a, b: a % b,
}


def random_term(draw, depth):
    """Code, and the function of the values that it stands for. No divisor is zero."""
    if depth == 0 or draw.random() < 0.3:
        kind = draw.choice([ranges.NUMBER, ranges.MIN, ranges.MAX, ranges.CARD, ranges.VAL])
        n = draw.randrange(3)
        value = {ranges.NUMBER: n, ranges.CARD: 1}.get(kind)
        return [Operation(kind, n)], lambda row: row[n] if value is None else value
    code, f = random_term(draw, depth - 1)
    kind = draw.choice([ranges.NEGATE, *ARITHMETIC])
    if kind == ranges.NEGATE:
        return [*code, Operation(kind)], lambda row: -f(row)
    more, g = random_term(draw, 0 if kind >= ranges.FLOOR else depth - 1)
    offset = draw.choice([-4, 4]) if kind >= ranges.FLOOR else 0
    code += [*more, Operation(ranges.NUMBER, offset), Operation(ranges.ADD), Operation(kind)]
    return code, lambda row: ARITHMETIC[kind](f(row), g(row) + offset)


def random_range(draw, depth, negated):
    """Code, and the test of membership that it stands for."""
    simple = [ranges.DOM, ranges.SET, ranges.INTERVAL, ranges.INTERVAL]
    nested = [ranges.COMPLEMENT, ranges.MIRROR, ranges.MEET, ranges.JOIN, ranges.SUMS]
    kind = draw.choice(simple + nested * depth)
    term, f = random_term(draw, 2)
    if kind == ranges.DOM:
        n = draw.randrange(3)
        return [Operation(kind, n, negated)], lambda row, v: v == row[n]
    if kind == ranges.SET:
        return [*term, Operation(kind, 1)], lambda row, v: v == f(row)
    if kind == ranges.INTERVAL:
        more, g = random_term(draw, 2)
        return [*term, *more, Operation(kind, 0, negated)], lambda row, v: f(row) <= v <= g(row)
    code, p = random_range(draw, depth - 1, negated != (kind == ranges.COMPLEMENT))
    if kind == ranges.COMPLEMENT:
        return [*code, Operation(kind)], lambda row, v: not p(row, v)
    if kind == ranges.MIRROR:
        return [*code, Operation(kind)], lambda row, v: p(row, -v)
    if kind == ranges.SUMS:
        code += [*term, Operation(ranges.SET, 1), Operation(kind)]
        return code, lambda row, v: p(row, v - f(row))
    more, q = random_range(draw, depth - 1, negated)
    join = all if kind == ranges.MEET else any
    return [*code, *more, Operation(kind)], lambda row, v: join([p(row, v), q(row, v)])


def test_random_indexicals():
    def make(draw):
        code, contains = random_range(draw, 2, False)
        definition = Definition("random", [Rule(0, code)], contains)
        return Indexical(definition, draw.variables(3, -3, 3))

    check(make, runs=400, definition=lambda rules, row: rules.source(row, row[0]))
