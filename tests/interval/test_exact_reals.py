"""Bindings, proofs and optima over the reals, against exact arithmetic."""

import itertools
import operator
import os
import random
from fractions import Fraction

import pytest
from prolog_checks import answers, fails, holds

from clp import Prolog
from clp.interval.exact import simplest_between

MODELS = int(os.environ.get("CLP_REAL_MODELS", "40"))
RELATIONS = {
    "$=": operator.eq,
    "$\\=": operator.ne,
    "$<": operator.lt,
    "$=<": operator.le,
    "$>": operator.gt,
    "$>=": operator.ge,
}
SHAPES = [
    ("{0}", lambda a, b: a),
    ("{0} + {1}", operator.add),
    ("{0} - {1}", operator.sub),
    ("{0} * {1}", operator.mul),
    ("{0} / (3 + {1})", lambda a, b: a / (3 + b)),
    ("max({0}, {1})", max),
    ("abs({0}) - 3*{1}", lambda a, b: abs(a) - 3 * b),
    ("sqrt({0}^2) + {1}", lambda a, b: abs(a) + b),
]


def number(value, draw):
    """A decimal if there is one, or a rational."""
    if value.denominator == 1 and draw.random() < 0.5:
        return f"({value})"
    if Fraction(repr(float(value))) == value and "e" not in repr(float(value)):
        return f"({float(value)!r})"
    return f"({value.numerator}r{value.denominator})"


def comparison(draw, point):
    """One that is tight, or nearly, at the point; and its truth at any point."""
    text, function = draw.choice(SHAPES)
    a, b = draw.choices(list(point), k=2)
    relation = draw.choice(list(RELATIONS))
    bound = function(point[a], point[b]) + Fraction(draw.choice([0, 0, 0, 1, -1]), 10**25)
    goal = f"{text.format(a, b)} {relation} {number(bound, draw)}"
    return goal, lambda at: RELATIONS[relation](function(at[a], at[b]), bound)


def test_bindings_in_any_order_decide_their_constraints():
    prolog, draw = Prolog(), random.Random(1)
    for _ in range(4 * MODELS):
        point = {x: Fraction(draw.randint(-3, 3), draw.choice([10, 10, 3, 2])) for x in "XYZ"}
        aliases = draw.choice([[], ["X = Y"], ["Y $= X"]])
        point["Y"] = point["X"] if aliases else point["Y"]
        bound = [x for x in point if not (aliases and x == "Y")]
        goals = [f"{x} {draw.choice(['=', '$='])} {number(point[x], draw)}" for x in bound]
        truths, is_solvable = {}, True
        for name in "AB"[: draw.randint(1, 2)]:
            goal, truth = comparison(draw, point)
            if draw.random() < 0.5:
                goals.append(f"{name} #<==> ({goal})")
                truths[name] = int(truth(point))
            else:
                goals.append(goal)
                is_solvable = is_solvable and truth(point)
        goals += aliases
        draw.shuffle(goals)
        query = f"[X,Y,Z] :: -2.0..2.0, {', '.join(goals)}"
        answer = prolog.once(query)
        assert (answer is not None) == is_solvable, query
        assert answer is None or {name: answer[name] for name in truths} == truths, query


@pytest.mark.parametrize(
    "options",
    ["minimize(C)", "maximize(C)", "min(C)", "minimize(C), ff", "goal"],
)
def test_optima_over_tenths_against_enumeration(options):
    prolog, draw = Prolog(), random.Random(options)
    grid = [
        {"X": Fraction(n, 10), "Y": Fraction(n + k, 7), "n": n, "k": k}
        for n, k in itertools.product(range(4), repeat=2)
    ]
    for _ in range(MODELS // 2):
        tight = draw.choice(grid)
        limits = [comparison(draw, {x: tight[x] for x in "XY"}) for _ in range(2)]
        goals = [
            f"freeze({draw.choice('NK')}, {goal})" if draw.random() < 0.3 else goal
            for goal, _ in limits
        ]
        a, b = draw.randint(-3, 3), draw.randint(-3, 3)
        goals += [draw.choice(["X $= N/10", "10*X $= N", "X $= 0.1*N"]), "7*(Y - X) $= K + 0.3*N"]
        draw.shuffle(goals)
        search = f"labeling([{options}, status(S)], [N,K])"
        if options == "goal":
            search = "minimize(label([N,K]), C), S = optimal"
        query = f"[N,K] ins 0..3, C #= {a}*N + {b}*K, {', '.join(goals)}, {search}"
        costs = {
            (at["n"], at["k"]): a * at["n"] + b * at["k"]
            for at in grid
            if all(truth(at) for _, truth in limits)
        }
        answer = prolog.once(query)
        assert (answer is not None) == bool(costs), query
        if costs:
            best = (max if options.startswith("max") else min)(costs.values())
            assert (costs.get((answer["N"], answer["K"])), answer["S"]) == (best, "optimal"), query


def test_optimal_with_free_reals_is_always_a_solution():
    """X + Y = N/10 with X and Y on their own sides of two bounds, strictly or not."""
    prolog, draw = Prolog(), random.Random(3)
    for _ in range(MODELS // 4):
        a, b = draw.randint(0, 4), draw.randint(0, 4)
        r, s = draw.choices(["$>", "$>="], k=2)
        model = f"N in 0..9, [X,Y] :: 0.0..1.0, X + Y $= N/10, X {r} 0.{a}, Y {s} 0.{b}"
        answer = prolog.once(f"{model}, labeling([minimize(N), status(S)], [N])")
        least = a + b + ("$>" in (r, s))
        assert (answer["N"], answer["S"]) == (least, "optimal"), model


def test_linear_models_with_free_reals_against_their_vertices():
    """A polygon's open part, if it has one, holds the mean of the polygon's vertices."""
    prolog, draw = Prolog(), random.Random(6)
    square = [(1, 0, 0, 0, "$>="), (0, 1, 0, 0, "$>="), (1, 0, 0, 1, "$=<"), (0, 1, 0, 1, "$=<")]

    def is_solvable(rows, n):
        lines = [(a, b, Fraction(c * n, 10) + Fraction(d), r) for a, b, c, d, r in rows]
        weak = {"$<": "$=<", "$>": "$>="}
        vertices = set()
        for (a, b, c, _), (d, e, f, _) in itertools.combinations(lines, 2):
            if a * e != b * d:
                x, y = (c * e - b * f) / (a * e - b * d), (a * f - c * d) / (a * e - b * d)
                if all(RELATIONS[weak.get(r, r)](p * x + q * y, s) for p, q, s, r in lines):
                    vertices.add((x, y))
        if not vertices:
            return False
        x, y = (sum(each) / len(vertices) for each in zip(*vertices, strict=True))
        return all(RELATIONS[r](p * x + q * y, s) for p, q, s, r in lines)

    for _ in range(MODELS):
        relations = draw.choices(["$=", "$<", "$=<", "$>", "$>="], k=3)
        rows = [
            (*draw.choices([-1, 0, 1, 1, 3], k=3), f"0.{draw.randint(0, 3)}", r) for r in relations
        ]
        goals = [f"{a}*X + {b}*Y {r} {c}*N/10 + {d}" for a, b, c, d, r in rows]
        query = f"N in 0..5, [X,Y] :: 0.0..1.0, {', '.join(goals)}"
        answer = prolog.once(f"{query}, labeling([minimize(N), status(S)], [N])")
        least = next(((n, "optimal") for n in range(6) if is_solvable(square + rows, n)), None)
        assert (answer and (answer["N"], answer["S"])) == least, query


def test_powers_of_a_negative_base():
    prolog, draw = Prolog(), random.Random(4)
    for _ in range(MODELS // 2):
        base = Fraction(-draw.choice([2, 3, 5, 15, 30]), draw.choice([1, 10]))
        exponent, sign = draw.randint(-3, 4), draw.choice([1, -1])
        low, high = exponent - draw.choice([0.5, 2.5]), exponent + draw.choice([0.5, 3])
        power = f"{number(base, draw)}**X $= {number(sign * base**exponent, draw)}"
        query = f"X :: {low}..({float(high)}), {power}, locate([X], 1.0e-9)"
        found = [float(answer["X"]) for answer in prolog.query(query)]
        assert found == ([exponent] if sign == 1 else []), query


@pytest.mark.parametrize(
    "goal",
    [
        "X :: 0.0..1.0, X $\\= 0.1, X = 0.1",
        "X :: 0.1..1.0, X = 0.09999999999999999",
        "X :: 0.0..0.1, X $> 0.1",
        "X $>= 0.1, X $< 0.1",
        "X $>= 0.1, 3*X $=< 0.3, copy_term(X, Y, Gs), maplist(call, Gs), Y $\\= 0.1",
        "X :: 0.1..0.1, X $\\= 0.1",
        "X :: 0.0..1.0, X $= 0.1, X = 0.09999999999999999",
        "X $> 9007199254740993, X = 9007199254740993",
        "[X,Y] :: 0.0..1.0, X $\\= Y, X = Y",
        "[X,Y] :: 0.0..1.0, X = Y, X + 1 $> Y + 1",
        "[W,X,Y,Z] :: 0.0..1.0, sin(W) $< sin(Z), W = X, Y = Z, X = Y",
        "X :: 0.0..9.0, N in 0..9, X $< N, X = N",
        "X :: 0.0..1.0, sqrt(X) $\\= 0.1, X = 0.01",
        "X :: 0.0..1.0, exp(X - 0.1) $> 1, X = 0.1",
        "X :: 0.0..1.0, _ $= 1/(X - 0.1), X = 0.1",
        "X :: 0.0..1.0, _ $= log(X - 0.1), X = 0.1",
        "X :: 0.0..1.0, X*X $= 0.09, X $\\= 0.3",
        "X $= 0.1, copy_term(X, Y, Gs), maplist(call, Gs), Y $> 0.1",
        "X :: 3.5..4.5, (-2)**X $= -8",
        "X :: 3.5..4.5, (-2)**X $< 0",
        "X :: 2.5..3.5, B :: -3.0.. -1.0, B**X $> 0",
        "X :: 0.0..9.0, _ $= (-2)**X, X = 30000000000000000001r10000000000000000000",
    ],
)
def test_has_no_solution(goal):
    fails(goal)


@pytest.mark.parametrize(
    "goal",
    [
        "X :: 0.1..0.3, (X = 0.1, fail ; X = 0.3)",
        "[X,Y] :: 0.0..1.0, (X = Y, fail ; X $< Y)",
        "[X,Y] :: 0.0..1.0, B #<==> X $=< Y, X = Y, B == 1",
        "[X,Y] :: -1.0..1.0, B #<==> log(X) $= log(Y), X = Y, var(B)",
        "X :: 2.5..3.5, Y $= (-2)**X, get_bounds(Y, -8.0, -8.0)",
        "N in 0..5, X $< N/10, X $> 0.3, minimize(label([N]), N), N == 4",
        "X $= (-2)**(0.1*30), X = -8",
    ],
)
def test_has_a_solution(goal):
    holds(goal)


@pytest.mark.parametrize(
    ("goal", "proved"),
    [
        ("X $= N + 0.1, freeze(N, X $> 0.1)", ["1-true"]),
        ("X $= N + 0.1, freeze(N, X $>= 0.1)", ["0-true", "1-true"]),
        ("X $= N + 0.5, dif(X, 0.5)", ["0-false", "1-false"]),
        ("X*X $= N + 2, freeze(N, X $> 1)", ["0-true", "1-true"]),
        ("X*X $= N + 2, freeze(N, X $> sqrt(2))", ["0-false", "1-true"]),
        ("X*X $= N + 2, when(nonvar(N), (X $> sqrt(2) ; fail))", ["0-false", "1-true"]),
        ("X*X $= N + 2, freeze(N, (true ; true))", ["0-true"] * 2 + ["1-true"] * 2),
        ("X*X $= N + 2, freeze(N, (Y $= sqrt(2), Y*Y $< 2 + N))", ["0-false", "1-true"]),
    ],
)
def test_a_proof_heeds_woken_goals(goal, proved):
    query = f"X :: 0.0..2.0, N in 0..1, {goal}, locate([X,N], 0.001, [proved(P)])"
    assert answers(query, "N-P") == proved


def test_a_proof_does_not_move_a_variable_off_its_value():
    model = "X $= 1, X + Y $= pi, Y - X $= pi - 2 + 1.0e-30, locate([Y], 0.1, [proved(P)])"
    assert "true" not in answers(model, "P")


@pytest.mark.parametrize("limit", ["X $> sqrt(2)", "(X $> sqrt(2) ; fail)", "X $> 1.5"])
def test_a_minimum_is_not_cut_off_by_a_point_that_a_woken_goal_excludes(limit):
    model = f"X :: 0.0..2.0, N in 0..1, X*X $= N + 2, freeze(N, {limit})"
    assert 3**0.5 in Prolog().once(f"{model}, real_minimum(X, [X], 1.0e-6, M)")["M"]


@pytest.mark.parametrize(
    ("model", "answer"),
    [
        ("X $= N/10, X $> 0.3", "4-optimal"),
        ("X $= N/10, X $>= 0.3", "3-optimal"),
        ("X :: 0.0..9.0, X*X $= N, X $> 1.2", "2-optimal"),
        ("X :: -9.0..9.0, X*X $= N, abs(X) $> 1.2", "2-optimal"),
        ("X :: 0.0..9.0, X*X $= N, X $> sqrt(2)", "2-best_found"),
        ("X :: 0.0..9.0, X*X $= N, freeze(N, X $> sqrt(2))", "2-best_found"),
        ("X :: 0.0..9.0, X $< N/10, X $> 0.3", "4-optimal"),
        ("X :: 0.0..0.3, X $>= 0.6 - N/10, X $\\= 0.3", "4-optimal"),
        ("X :: 0.0..0.3, X $> 0.6 - N/10", "4-optimal"),
        ("[X,Y] :: 0.0..9.0, X*X + Y*Y $= N, X*Y $> 1.2", "3-optimal"),
        ("[X,Y] :: 0.0..1.0, X + Y $= N/10, X - Y $= 0.1, X $> 0.2", "4-optimal"),
        ("X :: 0.0..1.0, (X $> 0.5 #\\/ X $< 0.1), X $= N/10 + 0.1", "5-optimal"),
    ],
)
@pytest.mark.parametrize("objective", ["minimize", "min"])
def test_the_status_of_an_optimum(model, answer, objective):
    search = f"once(labeling([{objective}(N), status(S)], [N]))"
    assert answers(f"N in 0..5, {model}, {search}", "N-S") == [answer]


def test_proofs_and_minima_with_woken_goals_against_enumeration():
    prolog, draw = Prolog(), random.Random(7)
    points = [{"X": Fraction(n + 1, 10), "Y": Fraction(n, 3)} for n in range(4)]
    for _ in range(MODELS // 4):
        goal, truth = comparison(draw, draw.choice(points))
        woken = draw.choice([goal, f"({goal} ; fail)"])
        model = f"N in 0..3, X $= N/10 + 0.1, 3*Y $= N, freeze(N, {woken})"
        solutions = [n for n, at in enumerate(points) if truth(at)]
        found = prolog.query(f"{model}, locate([X,N], 0.001, [proved(P)])")
        assert [(a["N"], a["P"]) for a in found] == [(n, "true") for n in solutions], model
        least = prolog.once(f"{model}, real_minimum(X, [X,N], 1.0e-6, M)")
        assert (least is not None) == bool(solutions), model
        if solutions:
            assert points[solutions[0]]["X"] in least["M"], model
            assert least["M"].hi - least["M"].lo <= 1e-6, model


def test_the_simplest_rational_has_the_least_denominator():
    draw = random.Random(5)
    for _ in range(200):
        low, high = sorted(Fraction(draw.randint(-99, 99), draw.randint(1, 40)) for _ in "ab")
        least = next(d for d in itertools.count(1) if -(-low * d // 1) <= high * d)
        found = simplest_between(low, high)
        assert low <= found <= high and found.denominator == least
