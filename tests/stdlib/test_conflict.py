"""conflict/2 gives a sublist that has no solution, and from which no goal can be dropped."""

import itertools
import operator
import random

import pytest
from prolog_checks import answers, fails, holds, raises

NAMES = "ABCD"
POINTS = list(itertools.product(range(3), repeat=len(NAMES)))
RELATIONS = {"#=": operator.eq, "#\\=": operator.ne, "#<": operator.lt, "#>=": operator.ge}
PIGEONS = "pigeons(B) :- Xs = [_,_,_], Xs ins 1..3, all_different(Xs), maplist(low(B), Xs).\n"
PIGEONS += "low(B, X) :- B #==> X #< 3."


def random_goal(rng):
    """Its text, and the points that satisfy it."""
    i, j, k = rng.sample(range(len(NAMES)), 3)
    x, y, z = NAMES[i], NAMES[j], NAMES[k]
    name, relation = rng.choice(list(RELATIONS.items()))
    text, test = rng.choice(
        [
            (f"{x} {name} {y}", lambda p: relation(p[i], p[j])),
            (f"{x}*{y} {name} {z}+1", lambda p: relation(p[i] * p[j], p[k] + 1)),
            (f"all_different([{x},{y},{z}])", lambda p: len({p[i], p[j], p[k]}) == 3),
            (f"({x} = 0 ; {y} #> {z})", lambda p: p[i] == 0 or p[j] > p[k]),
            (f"dif({x}, {y})", lambda p: p[i] != p[j]),
            (f"({x}+{y}) mod 2 #= 1", lambda p: (p[i] + p[j]) % 2 == 1),
        ]
    )
    return text, set(filter(test, POINTS))


@pytest.mark.parametrize("seed", range(60))
def test_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    given, allowed = random_goal(rng)
    while ";" in given:
        given, allowed = random_goal(rng)
    goals = [random_goal(rng) for _ in range(rng.randint(2, 9))]

    def solvable(places):
        return bool(allowed.intersection(*(goals[place][1] for place in places)))

    listed = ", ".join(f"({place} = {place}, {text})" for place, (text, _) in enumerate(goals))
    query = f"[A,B,C,D] ins 0..2, {given}, conflict([{listed}], Core)"
    found = answers(f"{query}, findall(N, member((N = _, _), Core), Ns)", "Ns")
    if solvable(range(len(goals))):
        assert found == []
        return
    [text] = found
    core = [int(place) for place in text.strip("[]").split(",")]
    assert core == sorted(core)
    assert not solvable(core)
    assert all(solvable(set(core) - {place}) for place in core)


@pytest.mark.parametrize(
    ("store", "goals", "core"),
    [
        ("true", "[true, fail, fail]", "[fail]"),
        ("true", "[X in 1..3, Y = 1, label([X]), X > 5]", "[X in 1..3, label([X]), X > 5]"),
        ("pigeons(B)", "[X #> 0, B = 1]", "[B = 1]"),
        ("true", "[pigeons(B), X #> 0, B = 1]", "[pigeons(B), B = 1]"),
        ("[X,Y,Z] ins 1..2, all_different([X,Y,Z])", "[X #> 0]", "[]"),
        ("[X,Y,Z] :: [a,b]", "[X #\\= Y, Y #\\= Z, X #\\= Z]", "[X #\\= Y, Y #\\= Z, X #\\= Z]"),
        ("X in 1..2", "[freeze(X, Y #> X), Y #< 2]", "[freeze(X, Y #> X), Y #< 2]"),
        (
            "[X,Y] :: -9.0..9.0",
            "[X*Y $= 1, X $< 8, X+Y $= 0]",
            "[X*Y $= 1, X+Y $= 0]",
        ),
        (
            "length(Bs, 60), Bs ins 0..1, [X,Y,Z,W] ins 1..3",
            "[Bs ins 0..1, all_different([X,Y,Z,W])]",
            "[all_different([X,Y,Z,W])]",
        ),
    ],
)
def test_finds_the_core(store, goals, core):
    holds(f"{store}, conflict({goals}, Core), Core == {core}", PIGEONS)


def test_leaves_nothing_posted_or_bound():
    holds("X in 1..9, conflict([Y = 1, Z #> 0, X #> 5, X #< 3], _), var(Y), \\+ attvar(Z), X = 4")


@pytest.mark.parametrize("goals", ["[]", "[X #> Y, Y #> 0]", "[X $> 1, X*Y $= 2]"])
def test_fails_unless_refuted(goals):
    fails(f"conflict({goals}, _)")


def test_rejects_bad_goals():
    raises("conflict(_, _)", "instantiation_error")
    raises("conflict(a, _)", "type_error(list, a)")
    raises("conflict([fail, 3], _)", "type_error(callable, 3)")
    raises("conflict([no_such_goal], _)", "existence_error(procedure, _)")
