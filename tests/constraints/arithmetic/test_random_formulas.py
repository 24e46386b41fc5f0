"""Random nested expressions and connectives, over shared and aliased variables, in random order."""

import itertools
import operator
import random

import pytest
from integer_semantics import value_of

from clp import Prolog

NAMES = "XYZ"
VALUES = range(-3, 4)
COMPARISONS = {
    "#=": operator.eq,
    "#\\=": operator.ne,
    "#<": operator.lt,
    "#=<": operator.le,
    "#>": operator.gt,
    "#>=": operator.ge,
}
CONNECTIVES = {
    "#\\/": operator.or_,
    "#/\\": operator.and_,
    "#==>": operator.le,
    "#<==": operator.ge,
    "#<==>": operator.eq,
    "#\\": operator.ne,
}
OPERATIONS = [*"++--**/^", "//", "div", "mod", "rem", "min", "max", "/\\", "\\/", "xor", ">>"]


def expression(draw, depth):
    """Its text, and a function from an assignment to its value or None."""
    if depth == 0 or draw.random() < 0.25:
        leaf = draw.choice([*NAMES, *NAMES, *range(-2, 4)])
        return str(leaf), lambda values: values.get(leaf, leaf)
    left, f = expression(draw, depth - 1)
    if draw.random() < 0.15:
        name = draw.choice(["abs", "abs", "msb"])
        return f"{name}({left})", lambda values: value_of(name, f(values))
    name = draw.choice(OPERATIONS)
    right, g = expression(draw, 0 if name in ("^", ">>") else depth - 1)
    return f"{name}({left}, {right})", lambda values: value_of(name, f(values), g(values))


def formula(draw, depth):
    if depth == 0 or draw.random() < 0.35:
        name = draw.choice(list(COMPARISONS))
        (left, f), (right, g) = expression(draw, 2), expression(draw, draw.randint(0, 2))
        holds = COMPARISONS[name]
        return f"{name}({left}, {right})", lambda v: None not in (f(v), g(v)) and holds(f(v), g(v))
    left, f = formula(draw, depth - 1)
    if draw.random() < 0.2:
        return f"#\\({left})", lambda values: not f(values)
    right, g = formula(draw, depth - 1)
    if draw.random() < 0.25:
        right, g = draw.choice(
            [("B", lambda v: v["B"] == 1), ("X in 0..1", lambda v: 0 <= v["X"] <= 1)]
        )
    name = draw.choice(list(CONNECTIVES))
    return f"{name}({left}, {right})", lambda values: CONNECTIVES[name](f(values), g(values))


def problem(draw):
    parts = [formula(draw, draw.randint(0, 2)) for _ in range(draw.randint(1, 2))]
    if draw.random() < 0.3:
        a, b = draw.choice(NAMES), draw.choice([*NAMES, "B", 1])
        parts.append((f"{a} = {b}", lambda values: values[a] == values.get(b, b)))
    goals = [text for text, _ in parts] + [f"{name} in -3..3" for name in NAMES] + ["B in 0..1"]
    draw.shuffle(goals)
    rows = itertools.product(VALUES, VALUES, VALUES, (0, 1))
    solutions = [
        list(row)
        for row in rows
        if all(holds(dict(zip("XYZB", row, strict=True))) for _, holds in parts)
    ]
    return ", ".join(goals), solutions


@pytest.mark.parametrize("seed", range(8))
def test_labeling_and_residual_goals_give_exactly_the_solutions(seed):
    draw = random.Random(seed)
    prolog = Prolog()
    for _ in range(75):
        goals, solutions = problem(draw)
        direct = f"findall(Vs, (Vs = [X,Y,Z,B], {goals}, label(Vs)), Direct)"
        copied = f"findall(Vs, (findall([X,Y,Z,B], ({goals}), [Vs]), label(Vs)), Copied)"
        answer = prolog.once(f"{direct}, {copied}")
        assert answer["Direct"] == solutions, goals
        assert answer["Copied"] == solutions, goals


def test_a_remainder_by_a_quotient_loses_no_solution():
    goal = "[X,Z] ins -3..3, Z #< X rem (Z div X), label([X,Z])"
    rests = {(x, z): value_of("rem", x, value_of("div", z, x)) for x in VALUES for z in VALUES}
    expected = [(x, z) for (x, z), rest in rests.items() if rest is not None and z < rest]
    assert [(answer["X"], answer["Z"]) for answer in Prolog().query(goal)] == expected
