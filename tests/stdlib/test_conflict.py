"""conflict/2,3 give a sublist that has no solution, and from which no goal can be dropped."""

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


ROSTER = """
roster(People, Shifts, Items) :-
    length(Xs, Shifts), numlist(1, People, Ps),
    maplist(at_most_three(Xs), Ps, Limits),
    findall(I, between(2, Shifts, I), Is), maplist(rested(Xs), Is, Rests),
    append([[staff-(Xs ins 1..People)], Rests, Limits], Items).
at_most_three(Xs, P, limit(P)-count(P, Xs, #=<, 3)).
rested(Xs, I, rest(I)-(X #\\= Y)) :- nth1(I, Xs, X), nth0(J, Xs, Y), J =:= I - 2, !.
"""
BY_ENGINE = """
by_engine(Which, Goals, Numbers) :-
    foldl(conflict:numbered, Goals, Items, 1, _), '$components'(Items, Store),
    pairs_keys(Items, All), Context = context(user, Store, none, findings([0|All], [])),
    conflict:engine_core(Which, Context, Items, [], Core), pairs_keys(Core, Ns), sort(Ns, Numbers).
"""


def random_constraint(rng):
    """As `random_goal`, with one answer at most and no coroutine."""
    i, j, k = rng.sample(range(len(NAMES)), 3)
    x, y, z = NAMES[i], NAMES[j], NAMES[k]
    n = rng.randrange(3)
    text, test = rng.choice(
        [
            (f"{x} = {y}", lambda p: p[i] == p[j]),
            (f"{x} = {n}", lambda p: p[i] == n),
            (f"{x} in 0\\/2", lambda p: p[i] != 1),
            (f"{x} #\\= {y}", lambda p: p[i] != p[j]),
            (f"{x} #= {n} #\\/ {y} #< {z}", lambda p: p[i] == n or p[j] < p[k]),
            (f"max({x},{y}) #= {z}", lambda p: max(p[i], p[j]) == p[k]),
            (f"abs({x}-{y}) #> {z}", lambda p: abs(p[i] - p[j]) > p[k]),
            (f"element({x}, [{y},{n}], {z})", lambda p: p[k] == [None, p[j], n][p[i]]),
            (f"count({n}, [{x},{y},{z}], #=, 2)", lambda p: [p[i], p[j], p[k]].count(n) == 2),
            (f"serialized([{x},{y}], [2,1])", lambda p: p[i] + 2 <= p[j] or p[j] < p[i]),
            (
                f"automaton([{x},{y},{z}], [source(a),sink(b)],[arc(a,0,a),arc(a,1,b),arc(b,2,b)])",
                lambda p: (p[i], p[j], p[k]) in [(0, 0, 1), (0, 1, 2), (1, 2, 2)],
            ),
            (
                f"cumulative([task({x},1,_,2,_),task({y},1,_,1,_),task({z},1,_,1,_)], [limit(2)])",
                lambda p: p[i] not in (p[j], p[k]),
            ),
            (f"tuples_in([[{x},{y}]], [[0,1],[1,2],[2,0]])", lambda p: p[j] == (p[i] + 1) % 3),
            (
                f"global_cardinality([{x},{y},{z}], [0-_,1-1,2-_])",
                lambda p: [p[i], p[j], p[k]].count(1) == 1,
            ),
        ]
    )
    if rng.random() < 0.6:
        return text, set(filter(test, POINTS))
    text, points = random_goal(rng)
    return random_constraint(rng) if ";" in text or "dif(" in text else (text, points)


def numbers_in(text):
    return [int(number) for number in text.strip("[]").split(",") if number]


def random_problem(rng, make):
    given, allowed = random_constraint(rng)
    goals = [make(rng) for _ in range(rng.randint(2, 9))]

    def solvable(numbers):
        return bool(allowed.intersection(*(goals[number - 1][1] for number in numbers)))

    return f"[A,B,C,D] ins 0..2, {given}", [text for text, _ in goals], solvable


def check_core(found, count, solvable):
    if solvable(range(1, count + 1)):
        assert found == []
        return
    [text] = found
    core = numbers_in(text)
    assert core == sorted(core)
    assert not solvable(core)
    assert all(solvable(set(core) - {number}) for number in core)


@pytest.mark.parametrize("make", [random_constraint, random_goal])
@pytest.mark.parametrize("seed", range(3))
def test_named_items_agree_with_brute_force(seed, make):
    rng = random.Random(seed)
    for _ in range(25):
        store, goals, solvable = random_problem(rng, make)
        items = ", ".join(f"{number}-({text})" for number, text in enumerate(goals, 1))
        options = rng.choice(["[status(minimal)]", "[status(minimal), time_limit(1000)]"])
        query = f"{store}, conflict([{items}], Core, {options}), pairs_keys(Core, Ns)"
        check_core(answers(query, "Ns"), len(goals), solvable)


@pytest.mark.parametrize("seed", range(3))
def test_the_engine_needs_no_fallback_and_can_give_the_earliest_core(seed):
    rng = random.Random(100 + seed)
    for _ in range(25):
        store, goals, solvable = random_problem(rng, random_constraint)
        listed = ", ".join(f"({text})" for text in goals)
        query = f"conflict([fail], _), {store}, by_engine(earliest, [{listed}], Ns)"
        found = answers(query, "Ns", BY_ENGINE)
        check_core(found, len(goals), solvable)
        earliest = set(range(1, len(goals) + 1))
        for number in sorted(earliest, reverse=True):
            if not solvable(earliest - {number}):
                earliest.remove(number)
        assert all(numbers_in(text) == sorted(earliest) for text in found)


@pytest.mark.parametrize(
    ("items", "names", "status"),
    [
        ("[x-(X in 1..3), z-(Z in 1..3), a-(X #> Z), b-(X #> 5)]", "[x,b]", "minimal"),
        ("[x-(X in 1..9), a-(X #> 5), b-(X #< 3)]", "[a,b]", "minimal"),
        ("[x-([X,Y,Z] ins 1..2), a-all_different([X,Y,Z])]", "[x,a]", "minimal"),
        ("[x-(X in 1..3), a-label([X]), b-(X > 5)]", "[x,a,b]", "minimal"),
        ("[x-(X in 1..2), a-freeze(X, fail), b-true]", "[x,a]", "reduced"),
        ("[x-(X in 0..1000000000000000000000), a-(X #> 5), b-(X #< 3)]", "[a,b]", "minimal"),
        ("[a-(X $> 2), b-(Y $> 0), c-(X $< 1)]", "[a,c]", "minimal"),
        ("[x-([X,Y,Z] ins 1..9), a-(X*X*X + Y*Y*Y #= Z*Z*Z*10^40 + 4)]", "[x,a]", "reduced"),
    ],
)
def test_declarations_and_goals_beyond_the_engine(items, names, status):
    holds(f"conflict({items}, C, [status(S)]), pairs_keys(C, {names}), S == {status}")


def test_plain_goals_mix_with_named_ones():
    holds("X in 1..9, conflict([X #> 5, a-true, b-(X #< 3)], C, []), C == [X #> 5, b-(X #< 3)]")


def test_a_goal_that_fails_only_when_alone_is_no_conflict():
    fails("X in 1..9, conflict([X = 1, X == 1], _, [])")


def test_explains_a_shortage_by_counting():
    names = "[staff, limit(1), limit(2), limit(3), limit(4), limit(5), limit(6)]"
    holds(f"roster(6, 20, Is), conflict(Is, C, [status(minimal)]), pairs_keys(C, {names})", ROSTER)


def test_the_time_limit_gives_the_smallest_refuted_set():
    slow = "(var(X) -> repeat, fail ; true)"
    items = f"[a-(X = 1), b-{slow}, c-(X = 2)]"
    goal = f"X in 1..2, conflict({items}, C, [time_limit(0.3), status(S)])"
    holds(f"{goal}, S == reduced, pairs_keys(C, [a,b,c])")
    raises("conflict([(repeat, fail)], _, [time_limit(0.05)])", "resource_error(search_limit)")


def test_an_outer_time_limit_goes_through():
    goal = "call_with_time_limit(0.05, conflict([(repeat, fail)], _, [time_limit(1000)]))"
    holds(f"catch({goal}, Ball, true), Ball == time_limit_exceeded")


def test_rejects_bad_options():
    raises("conflict([a-_], _, [])", "instantiation_error")
    raises("conflict([fail], _, [_])", "instantiation_error")
    raises("conflict([fail], _, [ff])", "domain_error(conflict_option, ff)")
    raises("conflict([fail], _, [status(best)])", "domain_error(conflict_status, best)")
    raises("conflict([fail], _, [time_limit(-1)])", "domain_error(not_less_than_zero, -1)")
    raises("conflict([fail], _, [status(_), status(_)])", "domain_error(_, _)")
