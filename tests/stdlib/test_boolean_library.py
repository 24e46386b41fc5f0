"""library(clpb) agrees with truth tables."""

import itertools
import random

from prolog_checks import answers, fails, holds, loaded

IMPORT = ":- use_module(library(clpb))."
CONNECTIVES = {
    "+": lambda a, b: a or b,
    "*": lambda a, b: a and b,
    "#": lambda a, b: a != b,
    "=:=": lambda a, b: a == b,
    "=<": lambda a, b: a <= b,
    ">": lambda a, b: a > b,
}


def formula(draw, depth):
    if depth == 0:
        at = draw.randrange(3)
        return "ABC"[at], lambda row: row[at]
    name = draw.choice(list(CONNECTIVES))
    (left, f), (right, g) = formula(draw, depth - 1), formula(draw, draw.randrange(depth))
    return f"(~({left}) {name} {right})", lambda row: int(CONNECTIVES[name](1 - f(row), g(row)))


def test_solutions_and_forced_values():
    prolog, draw = loaded(IMPORT), random.Random(1)
    for _ in range(40):
        (first, f), (second, g) = formula(draw, 2), formula(draw, 2)
        rows = [list(row) for row in itertools.product([0, 1], repeat=3) if f(row) and g(row)]
        goal = f"sat({first}), sat({second})"
        assert prolog.once(f"findall([A,B,C], ({goal}, labeling([A,B,C])), L)")["L"] == rows
        answer = prolog.once(f"_ = [A,B,C], {goal}")
        assert (answer is not None) == bool(rows)
        for at, name in enumerate("ABC" if rows else ""):
            assert isinstance(answer[name], int) == (len({row[at] for row in rows}) == 1)


def test_a_later_binding_is_checked_in_full():
    fails("sat(X =< (A # B) * (B # C) * (A # C) + Y), X = 1, Y = 0", IMPORT)


def test_the_other_predicates():
    holds("taut(X + ~X, 1), taut(X^(X*Y) =:= Y, 1), \\+ taut(X, _), sat_count(X + Y, 3)", IMPORT)
    goal = "sat(card([1-2], [A,B,C])), weighted_maximum([5,7,5], [A,B,C], M)"
    assert answers(goal, "M-[A,B,C]", IMPORT) == ["12-[0,1,1]", "12-[1,1,0]"]
