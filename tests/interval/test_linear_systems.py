"""Linear comparisons over the reals are solved together as they are posted."""

import random
from fractions import Fraction

import pytest
from prolog_checks import holds

from clp import Prolog

NEAR = "near(X, V) :- get_bounds(X, L, H), L =< V + 1.0e-12, V - 1.0e-12 =< H, H - L < 1.0e-9."


@pytest.mark.parametrize(
    "goal",
    [
        "X+Y $= 3, X-Y $= 1, near(X, 2), near(Y, 1)",
        "X+Y $= 1, X-Y $= 1/3, \\+ 3*X $\\= 2, locate([X,Y], 1.0e-9, [proved(true)])",
        "X+Y+Z $= 3, Y+Z $= 2, near(X, 1), Y = 7, near(Z, -5)",
        "X+Y $= pi, X-Y $= sqrt(2), near(X, (pi+sqrt(2))/2)",
        "K*X+Y $= 3, X-Y $= 1, K $= 2*A, A = 1.5, near(X, 1)",
        "N in 0..9, X+Y $= N, X-Y $= 1, N = 3, near(X, 2)",
        "B #<==> (X+Y $= 3), X-Y $= 1, B = 1, near(X, 2)",
        "B #<==> (X $=< Y), Y $=< Z, X $=< Z, Z $=< Y, \\+ B = 0, B = 1",
        "(X+Y $= 3, X-Y $= 1, fail ; X+Y $= 3, X-Y $= 5), near(X, 4)",
        "\\+ (X+Y $= 3, 2*X+2*Y $= 7)",
        "\\+ (X+Y $= 3, 2*X+2*Y $\\= 6)",
        "\\+ (X $> Y, Y $> Z, Z $>= X)",
        "X $>= Y, Y $>= Z, Z $>= X, X = 4, near(Z, 4)",
        "\\+ (X+Y $>= 1, X+Y $=< 0.9999999999999)",
        "X+Y $>= 1, Y+Z $>= 1, X+Z $>= 1, X+Y+Z $= S, \\+ S :: 0.0..1.4, S :: 0.0..1.5",
        "N in 0..9, \\+ (N+Y $= 2, N-Y $= 1)",
        "pi*X + Y $= pi, X + Y $= 1, X = 1",
    ],
)
def test_holds(goal):
    holds(goal, NEAR)


def text(row):
    scales, relation, total = row
    return " + ".join(f"({a})*X{j}" for j, a in enumerate(scales)) + f" {relation} {total}"


def is_feasible(rows):
    """By Fourier-Motzkin, on rows (scales and total, whether strict)."""
    lines = [([*a, b], relation == "$<") for a, relation, b in rows]
    lines += [([-v for v in (*a, b)], False) for a, relation, b in rows if relation == "$="]
    for j in range(len(rows[0][0])):
        lines = [line for line in lines if line[0][j] == 0] + [
            ([-q[j] * u + p[j] * v for u, v in zip(p, q, strict=True)], s or t)
            for p, s in lines
            for q, t in lines
            if p[j] > 0 > q[j]
        ]
    return all(line[-1] > 0 if is_strict else line[-1] >= 0 for line, is_strict in lines)


def test_posting_fails_exactly_if_there_is_no_solution():
    prolog, draw, seen = Prolog(), random.Random(1), set()
    for _ in range(120):
        rows = [
            (
                [draw.choice([-2, -1, 1, 2]) for _ in range(3)],
                draw.choice(["$=", "$=<", "$=<", "$<"]),
                draw.randint(-3, 1),
            )
            for _ in range(draw.randint(2, 6))
        ]
        goal = ", ".join(map(text, rows))
        assert (prolog.once(f"\\+ ({goal})") is None) == is_feasible(rows), goal
        seen.add(is_feasible(rows))
    assert seen == {True, False}


def test_a_planted_solution_is_kept_and_found():
    prolog, draw = Prolog(), random.Random(2)
    for _ in range(20):
        size = draw.randint(2, 6)
        point = [Fraction(draw.randint(-20, 20), draw.choice([1, 3, 7])) for _ in range(size)]
        goals = []
        for i in range(2 * size):
            scales = [30 if j == i else draw.randint(-4, 4) for j in range(size)]
            total = sum(a * v for a, v in zip(scales, point, strict=True))
            goals.append(text((scales, "$=" if i < size else "$=<", total)))
        draw.shuffle(goals)
        goals += [f"\\+ X{j} $\\= {v}" for j, v in enumerate(point)]
        assert prolog.once(f"\\+ ({', '.join(goals)})") is None, goals


def test_a_system_beyond_the_limit_is_left_to_propagation():
    program = """
        ladder([_,_]).
        ladder([A,B,C|T]) :- A + B $= 2*C, ladder([B,C|T]).
    """
    holds("length(L, 200), ladder(L), L = [1,1|_], last(L, X), near(X, 1)", program + NEAR)
