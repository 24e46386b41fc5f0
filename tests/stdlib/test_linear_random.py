"""library(clpq) on random systems, against Fourier-Motzkin elimination and enumeration."""

import itertools
import operator
import random
from fractions import Fraction

import pytest

from clp import Prolog

N = 3
NAMES = "ABC"
TESTS = {"=": operator.eq, ">=": operator.ge, ">": operator.gt, "=\\=": operator.ne}
OPPOSITE = {"=": "=\\=", "=\\=": "=", ">=": ">", ">": ">="}
PROGRAM = """
:- use_module(library(clpq)).
or_none(Goal, X) :- ( Goal -> true ; X = none ).
value(X, V) :- ( var(X) -> V = none ; V = X ).
"""


@pytest.fixture(scope="module")
def prolog():
    instance = Prolog()
    instance.consult_text(PROGRAM)
    return instance


# A form is its factors and then its constant. A constraint compares a form with zero.
def minus(form):
    return tuple(-a for a in form)


def eliminate(bounds, index):
    kept = {each for each in bounds if each[0][index] == 0}
    for (low, s), (high, t) in itertools.product(bounds, bounds):
        if low[index] > 0 > high[index]:
            form = tuple(a * -high[index] + b * low[index] for a, b in zip(low, high, strict=True))
            kept.add((form, ">" if ">" in (s, t) else ">="))
    return kept


def shadow(system):
    bounds = {each for each in system if each[1] in (">", ">=")}
    bounds |= {(f, ">=") for form, r in system if r == "=" for f in (form, minus(form))}
    for index in range(N):
        bounds = eliminate(bounds, index)
    return bounds


def satisfiable(system):
    for at, (form, relation) in enumerate(system):
        if relation == "=\\=":
            rest = system[:at] + system[at + 1 :]
            return any(satisfiable([*rest, (side, ">")]) for side in (form, minus(form)))
    return all(TESTS[relation](form[-1], 0) for form, relation in shadow(system))


def infimum(system, cost):
    wider = [((*form[:N], 0, form[N]), relation) for form, relation in system]
    bounds = shadow([*wider, ((*minus(cost[:N]), 1, -cost[N]), ">=")])
    return max((Fraction(-f[-1], f[N]) for f, _ in bounds if f[N] > 0), default="none")


def supremum(system, cost):
    least = infimum(system, minus(cost))
    return least if least == "none" else -least


def unit(index, constant=0):
    return (*(int(i == index) for i in range(N)), constant)


def some_form(rng):
    return (*(rng.choice([-2, -1, -1, 0, 0, 0, 1, 1, 2]) for _ in range(N)), rng.randint(-1, 2))


def some_constraint(rng):
    return some_form(rng), rng.choice([">="] * 7 + [">", ">", "=", "=\\="])


def some_system(rng):
    system = [some_constraint(rng) for _ in range(rng.randint(1, 5))]
    if rng.random() < 0.4:  # closes a cycle, which implies equations
        parts = [form for form, _ in rng.sample(system, min(len(system), 2))]
        system.append((minus(tuple(map(sum, zip(*parts, strict=True)))), ">="))
    rng.shuffle(system)
    return system


def text(form):
    return " + ".join(f"({a})*{x}" for a, x in zip(form, [*NAMES, 1], strict=True))


def comparison(constraint):
    return f"{text(constraint[0])} {constraint[1]} 0"


def posts(rng, system):
    """Each constraint comes after another that backtracking takes away."""
    return ", ".join(
        f"( {{{comparison(some_constraint(rng))}}}, fail ; {{{comparison(each)}}} )"
        for each in system
    )


def test_satisfiability_implied_values_bounds_and_entailment(prolog):
    rng = random.Random(1)
    for _ in range(150):
        system, cost, question = some_system(rng), some_form(rng), some_constraint(rng)
        goal = (
            f"{posts(rng, system)}, maplist(value, [A,B,C], Values),"
            f"or_none(inf({text(cost)}, Inf), Inf), or_none(sup({text(cost)}, Sup), Sup),"
            f"or_none((entailed({comparison(question)}), Follows = yes), Follows)"
        )
        answer = prolog.once(goal)
        assert (answer is not None) == satisfiable(system), goal
        if answer is not None:
            ranges = [(infimum(system, unit(i)), supremum(system, unit(i))) for i in range(N)]
            assert answer["Values"] == [lo if lo == hi else "none" for lo, hi in ranges], goal
            assert (answer["Inf"], answer["Sup"]) == (infimum(system, cost), supremum(system, cost))
            denial = (minus(question[0]), OPPOSITE[question[1]])
            assert (answer["Follows"] == "none") == satisfiable([*system, denial]), goal


@pytest.mark.parametrize(
    "copy", ["dump([A,B], [P,Q], _Gs), maplist({}, _Gs)", "findall(A-B, true, [P-Q])"]
)
def test_a_projection_has_the_same_points(prolog, copy):
    rng = random.Random(2)
    grid = list(itertools.product(range(-1, 2), repeat=2))
    for _ in range(50):
        system = some_system(rng)
        points = "(between(-1, 1, X), between(-1, 1, Y), {P = X, Q = Y})"
        goal = f"findall([X,Y], ({posts(rng, system)}, {copy}, {points}), Points)"
        expected = [
            [a, b]
            for a, b in grid
            if satisfiable([*system, (unit(0, -a), "="), (unit(1, -b), "=")])
        ]
        assert prolog.once(goal)["Points"] == expected, goal


def test_a_projection_has_no_redundant_inequality(prolog):
    rng = random.Random(3)
    for _ in range(30):
        system = [((*some_form(rng)[:N], rng.randint(1, 3)), ">=") for _ in range(8)]
        redundant = "select(G, Gs, Rest), maplist({}, Rest), entailed(G)"
        assert not prolog.once(f"{posts(rng, system)}, dump([A,B], _, Gs), {redundant}")


def test_integer_optimum(prolog):
    rng = random.Random(4)
    box = [(form, ">=") for i in range(N) for form in (unit(i, 2), minus(unit(i, -2)))]
    for _ in range(60):
        system, cost = box + some_system(rng), some_form(rng)

        def at(form, point):
            return sum(a * x for a, x in zip(form, (*point, 1), strict=True))

        costs = {
            point: at(cost, point)
            for point in itertools.product(range(-2, 3), repeat=N)
            if all(TESTS[relation](at(form, point), 0) for form, relation in system)
        }
        posted = ", ".join(map(comparison, system))
        answer = prolog.once(f"{{{posted}}}, bb_inf([A,B,C], {text(cost)}, Inf, Vertex)")
        assert (answer is not None) == bool(costs), posted
        if costs:
            assert answer["Inf"] == min(costs.values()) == costs[tuple(answer["Vertex"])], posted
