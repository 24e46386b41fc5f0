"""Random models over seven variables, each written in Prolog and in Python for brute force."""

import itertools
from typing import NamedTuple

NAMES = "ABCDEFG"
TOP = 4

# Each constraint is a goal and its meaning, over the variables {0} to {3} and the number {n}.
LINEAR = [
    ("{0} + {1} #=< {2} + {n} + 2", "{0} + {1} <= {2} + {n} + 2"),
    ("2*{0} + 3*{1} #= {2} + 2*{3} + {n}", "2*{0} + 3*{1} == {2} + 2*{3} + {n}"),
    ("{0} + {1} + {2} #>= 5 + {n}", "{0} + {1} + {2} >= 5 + {n}"),
    ("{0} #< {1} + {n}", "{0} < {1} + {n}"),
    ("dif({0}-{1}, {2}-{n})", "({0}, {1}) != ({2}, {n})"),
    ("freeze({0}, ({0} > 1 -> {1} #\\= {2} ; true))", "{0} <= 1 or {1} != {2}"),
    ("freeze({0}, (member(W{k}, [0,1,3,4]), W{k} =:= {0}))", "{0} != 2"),
]
OTHERS = [
    ("{0} #\\= {1} + {n}", "{0} != {1} + {n}"),
    ("{0} * {1} #\\= {2} + {3}", "{0} * {1} != {2} + {3}"),
    ("({0} + {1} + {2}) mod 3 #= {n}", "({0} + {1} + {2}) % 3 == {n}"),
    ("max({0}, {1}) #\\= abs({2} - {3})", "max({0}, {1}) != abs({2} - {3})"),
    ("all_different([{0},{1},{2},{3}])", "len({{{0}, {1}, {2}, {3}}}) == 4"),
    ("all_distinct([{0},{1},{2}])", "len({{{0}, {1}, {2}}}) == 3"),
    ("element({0}, [{1},2,{2},0], {3})", "{0} > 0 and [{1}, 2, {2}, 0][{0} - 1] == {3}"),
    ("count({n}, [{0},{1},{2},{3}], #=, 1)", "[{0}, {1}, {2}, {3}].count({n}) == 1"),
    (
        "serialized([{0},{1},{2}], [1,2,1])",
        "len({{{0}, {1}, {1} + 1, {2}}}) == 4",
    ),
    (
        "cumulative([{0},{1},{2}], [2,1,1], [2,1,1], 2)",
        "{{{0}, {0} + 1}}.isdisjoint([{1}, {2}])",
    ),
    ("{0} + 2 #=< {1} #\\/ {1} + 1 #=< {0}", "{0} + 2 <= {1} or {1} + 1 <= {0}"),
    (
        "{2} #= {3} #==> ({0} + 2 #=< {1} #\\/ {1} + 2 #=< {0})",
        "{2} != {3} or abs({0} - {1}) >= 2",
    ),
    ("({0} #> 1) #\\ ({1} #< {2})", "({0} > 1) != ({1} < {2})"),
]


class Mixed(NamedTuple):
    """The goal constrains Vs, and defines Cost and the reified terms Bs. Each solution is the cost
    and then the values."""

    goal: str
    solutions: list[list[int]]


def _brute_force(tests, cost):
    """Each test is made as soon as its last variable has a value."""
    rows = [()]
    for depth, name in enumerate(NAMES):
        due = [test for test in tests if max(c for c in test if c in NAMES) == name]
        accepts = eval(f"lambda {', '.join(NAMES[: depth + 1])}: ({') and ('.join([*due, '1'])})")
        longer = ((*row, value) for row, value in itertools.product(rows, range(TOP + 1)))
        rows = [row for row in longer if accepts(*row)]
    price = eval(f"lambda {', '.join(NAMES)}: {cost}")
    return sorted([price(*row), *row] for row in rows)


def mixed_model(draw, linear=False, most=150):
    """Constraints are added until few solutions are left."""
    scales = [draw.randint(-4, 4) for _ in NAMES]
    cost = " + ".join(f"{scale}*{name}" for scale, name in zip(scales, NAMES, strict=True))
    goals, price, total = [f"Vs = [{','.join(NAMES)}], Vs ins 0..{TOP}"], cost, cost
    flagged = [] if linear else NAMES
    for name in flagged:
        weight, level = draw.randint(1, 9), draw.randint(0, 3)
        goals.append(f"R{name} #<==> {name} #> {level}")
        total += f" + {weight}*R{name}"
        price += f" + {weight}*({name} > {level})"
    goals.append(f"Bs = [{','.join(f'R{name}' for name in flagged)}], Cost #= {total}")
    tests = []
    while len(tests) < 5 or len(solutions := _brute_force(tests, price)) > most:
        goal, test = draw.choice(LINEAR if linear else LINEAR + 2 * OTHERS)
        names, numbers = draw.sample(NAMES, 4), {"n": draw.randint(0, 2), "k": len(tests)}
        goals.append(goal.format(*names, **numbers))
        tests.append(test.format(*names, **numbers))
    return Mixed(", ".join(goals), solutions)
