"""Symbols in the constraints that only compare values."""

import itertools
import random

import pytest
from prolog_checks import answers, fails, holds, loaded, raises

SHIFTS = ["early", "late", "off"]
SYMBOLS = [*SHIFTS, "ill"]  # no variable declares the last
PROGRAM = "before(A, B) :- A @< B."
# The first declaration makes the solver's numbers differ from the places in any list.
DECLARED = "_ :: [x, off], [X,Y,Z] :: [early, late, off], N in 0..3"
POINTS = [
    dict(zip("XYZN", point, strict=True))
    for point in itertools.product(SHIFTS, SHIFTS, SHIFTS, range(4))
]


def text(items):
    return str(items).replace("'", "")


def constraint(draw):
    """Its text, and a test of the values of its items and of N."""
    xs = draw.choices([*"XYZXYZXYZ", *SYMBOLS], k=3)
    a, b, c = keys = draw.sample(SYMBOLS, 3)
    rows = [draw.choices(SYMBOLS, k=3) for _ in range(25)]
    steps = f"arc(s,{a},s), arc(s,{b},t), arc(t,{a},s), arc(t,{c},s)"
    counting = f"arc(s,{a},s,[C+1]), arc(s,{b},s), arc(s,{c},s,(V #= {c} -> [C+2]))"
    ends, items = "[source(s), sink(s)]", text(xs)

    def accepts(vs, _):
        state = "s"
        for v in vs:
            state = {("s", a): "s", ("s", b): "t", ("t", a): "s", ("t", c): "s"}.get((state, v))
        return state == "s"

    def costs(vs, n):
        return set(vs) <= set(keys) and vs.count(a) + 2 * vs.count(c) == n

    goal, test = draw.choice(
        [
            (f"count({a}, {items}, #=, N)", lambda vs, n: vs.count(a) == n),
            (f"count({xs[0]}, {text(xs[1:])}, #<, N)", lambda vs, n: vs[1:].count(vs[0]) < n),
            (f"N #= 2 * count({a}, {items}, #>, 1)", lambda vs, n: n == 2 * (vs.count(a) > 1)),
            (f"N #= (X #= {a}) + 2 * (X #\\= Y)", None),
            (f"nvalue(N, {items})", lambda vs, n: len(set(vs)) == n),
            (
                f"global_cardinality({items}, [{a}-N, {b}-_, {c}-_])",
                lambda vs, n: set(vs) <= set(keys) and vs.count(a) == n,
            ),
            (
                f"global_cardinality({items}, [{a}-_, {b}-_, {c}-_], [cost(N, {[[1, 0, 2]] * 3})])",
                costs,
            ),
            (f"automaton({items}, {ends}, [{steps}])", accepts),
            (f"automaton({items}, V, {items}, {ends}, [{counting}], [C], [0], [N])", costs),
            (f"tuples_in([{items}], {text(rows)})", lambda vs, _: vs in rows),
            (f"#\\ tuples_in([{items}], {text(rows)})", lambda vs, _: vs not in rows),
            (f"fd_relation({text(xs[:2])}, before)", lambda vs, _: vs[0] < vs[1]),
        ]
    )
    if test is None:
        return goal, lambda v: v["N"] == (v["X"] == a) + 2 * (v["X"] != v["Y"])
    return goal, lambda v: test([v.get(x, x) for x in xs], v["N"])


def model(draw):
    goal, test = constraint(draw)
    after, also = draw.choice(
        [
            ("true", lambda v: True),
            ("X = Y", lambda v: v["X"] == v["Y"]),
            ("Z = off", lambda v: v["Z"] == "off"),
        ]
    )
    return f"{DECLARED}, {goal}, {after}", [list(v.values()) for v in POINTS if test(v) and also(v)]


@pytest.mark.parametrize("seed", range(3))
def test_constraints_and_their_residual_goals_agree_with_brute_force(seed):
    draw, prolog = random.Random(seed), loaded(PROGRAM)
    for _ in range(30):
        goal, expected = model(draw)
        assert prolog.once(f"findall([X,Y,Z,N], ({goal}, label([X,Y,Z,N])), R)")["R"] == expected
        # Another query numbers the symbols in its own way.
        shown = f"{goal}, copy_term([X,Y,Z,N], Vs, Gs), format(atom(A), '~q', [Vs-Gs])"
        found = []
        for copy in prolog.once(f"findall(A, ({shown}), As)")["As"]:
            search = f"Vs-Gs = ({copy}), maplist(call, Gs), term_variables(Vs, Ws), label(Ws)"
            found += prolog.once(f"findall(Vs, ({search}), R)")["R"]
        assert sorted(found) == expected, goal


@pytest.mark.parametrize("engine", ["", ", engine(learning)", ", engine(cpsat)"])
def test_engines_find_the_optimum(engine):
    if "cpsat" in engine:
        pytest.importorskip("ortools")
    draw, prolog = random.Random(9), loaded(PROGRAM)
    for _ in range(30):
        goal, expected = model(draw)
        search = f"labeling([maximize(N + 3 * (X #= late) - (Y #= Z)){engine}], [X,Y,Z,N])"
        found = prolog.once(f"findall([X,Y,Z,N], once(({goal}, {search})), R)")["R"]
        scores = {(x, y, z, n): n + 3 * (x == "late") - (y == z) for x, y, z, n in expected}
        assert [scores.get(tuple(row)) for row in found] == sorted(scores.values())[-1:], goal


@pytest.mark.parametrize(
    "goal",
    [
        "count(off, [early, off, off], #=, N), N == 2",
        "count(off, [], #=, N), N == 0",
        'nvalue(N, [a, "a", 1, a]), N == 3',
        "global_cardinality([X, Y], [a-2, b-_]), X-Y == a-a",
        "automaton([X], [source(s), sink(s)], [arc(s, night, s)]), X == night",
        "tuples_in([[X, Y, 2]], [[kim, ann, 1], [lee, bea, 2]]), X-Y == lee-bea",
        "table([[X, 4]], [[kim, 1..3], [lee, [4, 6]]]), X == lee",
        "X :: [1, a], Y :: [2, a], global_cardinality([X, Y], [1-1, 2-_]), X-Y == 1-2",
        "X :: [ab, c], N in 2..3, fd_relation([X, N], atom_length), X-N == ab-2",
    ],
)
def test_holds(goal):
    holds(goal)


def test_no_rows_allow_no_tuple():
    fails("tuples_in([[_, ann]], [])")


def test_residual_goals_show_symbols():
    goal = "X :: [a, b], global_cardinality([X, _], [b-1, a-1]), copy_term(X, _, Gs)"
    assert "[b-1,a-1]" in answers(goal, "Gs")[0]


@pytest.mark.parametrize(
    ("goal", "formal"),
    [
        ("X in 1..2, count(a, [X], #=, 1)", "type_error(integer, a)"),
        ("X :: [a, b], Y in 1..2, nvalue(_, [X, Y])", "type_error(symbol, _)"),
        ("X :: [a, b], count(a, [X, _], #=, 1)", "instantiation_error"),
        ("_ #<==> tuples_in([[_]], [[a]])", "instantiation_error"),
        ("X :: [a, b], global_cardinality([X], [a-_, a-_])", "domain_error(_, _)"),
        ("X :: [a, b], global_cardinality([X], [f(a)-_])", "type_error(atomic, f(a))"),
    ],
)
def test_errors(goal, formal):
    raises(goal, formal)
