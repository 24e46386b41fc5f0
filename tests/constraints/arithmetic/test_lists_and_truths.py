"""Functions of lists, formulas as numbers, and computed domains."""

import itertools
import random

import pytest
from integer_semantics import value_of
from prolog_checks import fails, holds, loaded, raises

from clp import PrologError

NAMES = "XYZ"
VALUES = range(-1, 3)
COMPARISONS = {
    "#=": int.__eq__,
    "#\\=": int.__ne__,
    "#<": int.__lt__,
    "#=<": int.__le__,
    "#>": int.__gt__,
    "#>=": int.__ge__,
}
CONNECTIVES = {"#\\/": int.__or__, "#/\\": int.__and__, "#==>": int.__le__, "#<==>": int.__eq__}
FUNCTIONS = {
    "sum": sum,
    "min": lambda xs: min(xs, default=None),
    "max": lambda xs: max(xs, default=None),
}
DECLARED = "[X,Y,Z] ins -1..2"
POINTS = [dict(zip(NAMES, p, strict=True)) for p in itertools.product(VALUES, repeat=3)]


def listed(draw, depth, function):
    """The text of a list of expressions, and the function of their values or None."""
    parts = [expression(draw, depth) for _ in range(draw.choice([0, 1, 2, 2, 3, 3, 3]))]

    def value(v):
        values = [f(v) for _, f in parts]
        return None if None in values else function(values)

    return f"[{', '.join(text for text, _ in parts)}]", value


def expression(draw, depth):
    if depth <= 0 or draw.random() < 0.2:
        leaf = draw.choice([*NAMES, *NAMES, *VALUES])
        return str(leaf), lambda v: v.get(leaf, leaf)
    name = draw.choice([*FUNCTIONS, "truth", "truth", "+", "-", "*", "//"])
    if name == "truth":
        return formula(draw, depth - 1)
    if name in FUNCTIONS:
        text, f = listed(draw, depth - 1, FUNCTIONS[name])
        return f"{name}({text})", f
    (left, f), (right, g) = expression(draw, depth - 1), expression(draw, depth - 1)
    return f"{name}({left}, {right})", lambda v: value_of(name, f(v), g(v))


def formula(draw, depth):
    kind = draw.choice(["compare", "compare", "sum", "count", "in", *["join"] * min(depth, 2)])
    if kind == "join":
        name = draw.choice(list(CONNECTIVES))
        (left, f), (right, g) = formula(draw, depth - 1), formula(draw, depth - 1)
        return f"{name}({left}, #\\({right}))", lambda v: int(CONNECTIVES[name](f(v), 1 - g(v)))
    if kind == "in":
        x, values = draw.choice(NAMES), draw.sample(VALUES, 2)
        return f"in({x}, {values})", lambda v: int(v[x] in values)
    name = draw.choice(list(COMPARISONS))
    right, g = expression(draw, depth - 1)
    if kind == "sum":
        left, f = listed(draw, depth, sum)
        text = f"sum({left}, {name}, {right})"
    elif kind == "count":
        x, *xs = draw.choices([*NAMES, 0, 1], k=draw.randint(1, 4))
        text = f"count({x}, [{', '.join(map(str, xs))}], {name}, {right})"

        def f(v):
            return [v.get(y, y) for y in xs].count(v.get(x, x))
    else:
        left, f = expression(draw, depth)
        text = f"{name}({left}, {right})"
    return text, lambda v: int(None not in (f(v), g(v)) and COMPARISONS[name](f(v), g(v)))


@pytest.mark.parametrize("seed", range(4))
def test_random_formulas_and_their_residual_goals_agree_with_brute_force(seed):
    draw, prolog = random.Random(seed), loaded()
    for _ in range(25):
        text, f = formula(draw, 3) if draw.random() < 0.5 else expression(draw, 3)
        expected = [[*v.values(), f(v)] for v in POINTS if f(v) is not None]
        goal = f"T #= {text}"
        if text.startswith(("#", "count(", "in(")) and draw.random() < 0.5:
            goal, expected = f"{text}, T = 1", [row for row in expected if row[3] == 1]
        goal = draw.choice([f"{DECLARED}, {goal}", f"{goal}, {DECLARED}"])
        for ending in ["R = [X,Y,Z,T]", "copy_term([X,Y,Z,T], R, Gs), maplist(call, Gs)"]:
            search = f"{goal}, {ending}, R = [A,B,C,_], label([A,B,C])"
            assert prolog.once(f"findall(R, ({search}), Rs)")["Rs"] == expected, search


@pytest.mark.parametrize("engine", ["", ", engine(learning)", ", engine(cpsat)"])
def test_random_objectives_agree_with_brute_force(engine):
    if "cpsat" in engine:
        pytest.importorskip("ortools")
    draw, prolog = random.Random(7), loaded()
    for _ in range(20):
        (text, f), (rule, g) = expression(draw, 3), formula(draw, 2)
        costs = [f(v) for v in POINTS if g(v) and f(v) is not None]
        goal = f"{DECLARED}, {rule}, labeling([minimize({text}){engine}], [X,Y,Z])"
        found = prolog.once(f"findall([X,Y,Z], once(({goal})), Rs)")["Rs"]
        points = [dict(zip(NAMES, row, strict=True)) for row in found]
        assert [(g(v), f(v)) for v in points] == [(1, cost) for cost in sorted(costs)[:1]], goal


@pytest.mark.parametrize(
    "goal",
    [
        "X #= sum([]), X == 0",
        "B #<==> (max([]) #= 0), B == 0",
        "X #= 5 + (1 // 0 #= 1), X == 5",
        "X in 0..3, Y in 2..5, Z #= max([X, Y + 1, 4]), fd_dom(Z, 4..6)",
        "B #<==> scalar_product([2, 3], [X, Y + 1], #=, 8), X = 1, Y = 1, B == 1",
        "scalar_product([2, 3], [X * X, Y + 1], #=, 14), X = 2, Y == 1",
        "X in 0\\/2, scalar_product([1], [2 * X + 1], #=, Y, [consistency(domain)]), "
        "fd_dom(Y, 1\\/5)",
        "X :: [e, pi], sum([(X #= e), 2], #=, T), X = e, T == 3",
        "X :: 0.0..9.0, sum([2 * X, 1], #=, 4), get_bounds(X, L, H), L > 1.49, H < 1.51",
        "X :: 1.0..2.0, Y $= max([X, 0.5, sum([X, X])]) + sum([]), get_bounds(Y, 2.0, 4.0)",
        "X :: 1.0..2.0, C #= 3 * (X #> 0.5) + (X $> 2.5), C == 3",
        "N in 0..1, Y $= 0.5 * (N #= 1), N = 1, get_bounds(Y, 0.5, 0.5)",
        "X :: 1.0..2.0, B #<==> sum([X, X], #>, 4.5), B == 0",
        "X :: 1.0..2.0, B #<==> (X #> min([])), B == 0",
        "N = 5, X in N-1..N+1, fd_dom(X, 4..6)",
        "N = 5, X in -N..1-N\\/0\\/N-2..N-1\\/2*N-1\\/N+N+1..sup, "
        "fd_dom(X, -5.. -4\\/0\\/3..4\\/9\\/11..sup)",
        "N = 5, X in [1, N-2..N-1, {N+1, 9}], fd_dom(X, 1\\/3..4\\/6\\/9)",
        "N = 5, [[X], []] :: 0..N-1, fd_dom(X, 0..4)",
        "N = 5, X :: [0..N-4, N+1], fd_dom(X, 0..1\\/6)",
        "N = 5, X :: 0.5..N-1, get_bounds(X, 0.5, 4.0)",
        "N = 5, B #<==> X in 0..N-1, X = 5, B == 0",
        "[[A, [B]], [], C] ins 1..2, maplist(fd_size, [A, B, C], [2, 2, 2])",
    ],
)
def test_holds(goal):
    holds(goal)


@pytest.mark.parametrize(
    "goal", ["_ #= min([])", "_ in []", "[[1], [3]] ins 1..2", "2 #= (_ #> 1)"]
)
def test_fails(goal):
    fails(goal)


@pytest.mark.parametrize(
    ("goal", "formal"),
    [
        ("_ #= sum([1|_])", "instantiation_error"),
        ("_ #= sum(a)", "domain_error(clpfd_expression, sum(a))"),
        ("_ #= max([a])", "domain_error(clpfd_expression, a)"),
        ("X = sum([X]), _ #= X", "domain_error(clpfd_expression, _)"),
        ("X = (X #= 1), _ #= X", "domain_error(clpfd_reifiable_expression, _)"),
        ("_ #= (1 #\\/ 2)", "domain_error(clpfd_reifiable_expression, 2)"),
        ("_ #<==> sum([1], foo, 1)", "domain_error(scalar_product_relation, foo)"),
        ("_ in 0.._-1", "instantiation_error"),
        ("_ in 0..5/2", "domain_error(clpfd_domain, _)"),
        ("_ in 0..a-1", "domain_error(clpfd_domain, _)"),
        ("_ in 1..2+3..4", "domain_error(clpfd_domain, _)"),
        ("_ in [1|_]", "instantiation_error"),
        ("L = [L], L ins 1..2", "type_error(list, _)"),
    ],
)
def test_errors(goal, formal):
    raises(goal, formal)


@pytest.mark.parametrize(
    ("goal", "advice"), [("_ in [a, b]", "use ::"), ("_ #<= 5", "#=<"), ("_ + _ #<= _", "#=<")]
)
def test_errors_name_the_right_spelling(goal, advice):
    with pytest.raises(PrologError, match=advice):
        loaded().once(goal)


@pytest.mark.parametrize("layer", ["sum([E])", "max([E, 0])", "(E #= 1)", "sum([E], #>, 0)"])
def test_depth_takes_no_recursion(layer):
    program = f"nest(0, E, E) :- !.\nnest(N, E, F) :- M is N - 1, nest(M, {layer}, F)."
    holds("X in 0..1, nest(1200, X, E), T #= E, X = 1, T == 1", program)
