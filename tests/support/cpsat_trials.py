"""Compare engine(cpsat) with brute force on tiny seeded models.

    python tests/support/cpsat_trials.py --models 10000
    python tests/support/cpsat_trials.py --family large --set cp_model_presolve=True

A model is a list of pairs: Prolog text, and its meaning as a function of the variables' values.
"""

import argparse
import ast
import itertools
import operator
import random
import sys
from collections import Counter
from typing import NamedTuple

from integer_semantics import value_of

from clp import Prolog, PrologError
from clp.engines.cpsat import engine as cpsat

NAMES = "ABCD"
RELATIONS = {
    "#=": operator.eq,
    "#\\=": operator.ne,
    "#<": operator.lt,
    "#=<": operator.le,
    "#>": operator.gt,
    "#>=": operator.ge,
}
CONNECTIVES = {
    "#\\/": operator.or_,
    "#==>": operator.le,
    "#<==>": operator.eq,
    "#\\": operator.ne,
}
FUNCTIONS = ["*", "*", "*", "+", "-", "//", "div", "mod", "rem", "min", "max"]
SEARCHES = ["minimize", "maximize", "minimize", "maximize", "enumerate"]
WORKERS = [1, 1, 1, 1, 2, 1, 8]
FAULTS = ["wrong", "error", "unfinished"]
SECONDS = 30


def _apart(start, length, other, other_length):
    return start + length <= other or other + other_length <= start


def _fits(tasks, capacity):
    return all(sum(u for s, d, u in tasks if s <= t < s + d) <= capacity for t, _, _ in tasks)


GLOBALS = {
    "all_different([{0},{1},{2}])": lambda a, b, c, d: len({a, b, c}) == 3,
    "all_distinct([{0},{1},{2},{3}])": lambda a, b, c, d: len({a, b, c, d}) == 4,
    "alldifferent_except_0([{0},{1},{2}])": lambda a, b, c, d: all(
        x == 0 or x != y for x, y in itertools.combinations((a, b, c), 2)
    ),
    "element({0}, [2,-1,2,0], {1})": lambda a, b, c, d: (a, b) in enumerate([2, -1, 2, 0], 1),
    "element({0}, [{1},{2},1], {3})": lambda a, b, c, d: (a, d) in enumerate([b, c, 1], 1),
    "tuples_in([[{0},{1}]], [[0,1],[1,1],[1,3],[2,0],[3,2]])": lambda a, b, c, d: (
        (a, b) in [(0, 1), (1, 1), (1, 3), (2, 0), (3, 2)]
    ),
    "automaton([{0},{1},{2}], [source(a),sink(b)],"
    " [arc(a,0,a),arc(a,1,b),arc(b,2,b),arc(b,3,b)])": lambda a, b, c, d: any(
        row[:at] == (0,) * at and row[at] == 1 and set(row[at + 1 :]) <= {2, 3}
        for row in [(a, b, c)]
        for at in range(3)
    ),
    "lex_chain([[{0},{1}],[{2},{3}]])": lambda a, b, c, d: (a, b) <= (c, d),
    "circuit([{0},{1},{2}])": lambda a, b, c, d: (a, b, c) in [(2, 3, 1), (3, 1, 2)],
    "assignment([{0},{1},{2}], [{3},_,_])": lambda a, b, c, d: (
        sorted([a, b, c]) == [1, 2, 3] and [a, b, c].index(1) + 1 == d
    ),
    "global_cardinality([{0},{1},{2}], [0-_,1-{3},2-_])": lambda a, b, c, d: (
        {a, b, c} <= {0, 1, 2} and [a, b, c].count(1) == d
    ),
    "count({0}, [{1},{2},1], #>=, {3})": lambda a, b, c, d: [b, c, 1].count(a) >= d,
    "nvalue({3}, [{0},{1},{2}])": lambda a, b, c, d: len({a, b, c}) == d,
    "serialized([{0},{1},{2}], [1,2,1])": lambda a, b, c, d: _fits(
        [(a, 1, 1), (b, 2, 1), (c, 1, 1)], 1
    ),
    "{3} #> 0, serialized([{0},{1},{2}], [1,2,{3}])": lambda a, b, c, d: (
        d > 0 and _fits([(a, 1, 1), (b, 2, 1), (c, d, 1)], 1)
    ),
    "{2} #> 0, {3} #>= 0, cumulative([{0},{1},1], [2,{2},2], [1,{3},2], 3)": lambda a, b, c, d: (
        c > 0 and d >= 0 and _fits([(a, 2, 1), (b, c, d), (1, 2, 2)], 3)
    ),
    "disjoint2([r({0},2,{1},1), r({2},1,{3},2)])": lambda a, b, c, d: (
        _apart(a, 2, c, 1) or _apart(b, 1, d, 2)
    ),
}


class Trial(NamedTuple):
    domains: list
    constraints: list
    cost: tuple


def number(value):
    return f"({value})", lambda row: value


def variable(at):
    return NAMES[at], operator.itemgetter(at)


def applied(name, left, right):
    (x, f), (y, g) = left, right
    text = f"{name}({x}, {y})" if name in ("min", "max") else f"({x} {name} {y})"
    return text, lambda row: value_of(name, f(row), g(row))


def weighted(scales):
    """The sum over a dictionary from variables' positions to their coefficients."""
    text = " + ".join(f"({scale})*{NAMES[at]}" for at, scale in scales.items())
    return f"({text})", lambda row: sum(scale * row[at] for at, scale in scales.items())


def compared(relation, left, right):
    (x, f), (y, g) = left, right

    def holds(row):
        a, b = f(row), g(row)
        return a is not None and b is not None and RELATIONS[relation](a, b)

    return f"{x} {relation} {y}", holds


def connected(draw, left, right):
    name = draw.choice(list(CONNECTIVES))
    (x, p), (y, q) = left, right
    return f"(({x}) {name} ({y}))", lambda row: CONNECTIVES[name](p(row), q(row))


def tight(draw, domains, term):
    """A comparison of the term with a number that is close to one of its values."""
    near = term[1]([draw.choice(values) for values in domains]) or 0
    return compared(draw.choice(list(RELATIONS)), term, number(near + draw.choice([-1, 0, 0, 1])))


def linear(draw, count, least=1, scales=(-3, -2, -1, -1, 1, 1, 2, 3)):
    chosen = draw.sample(range(count), draw.randint(least, count))
    return weighted({at: draw.choice(scales) for at in chosen})


def nonlinear(draw, count):
    x, y = (variable(draw.randrange(count)) for _ in range(2))
    term = applied(draw.choice(FUNCTIONS), x, y)
    if draw.random() < 0.4:
        return applied(draw.choice("++--*"), term, variable(draw.randrange(count)))
    return term


def span(draw, low, most):
    return list(range(low, low + draw.randint(2, most)))


def small(draw):
    """Disequalities among differences and short sums."""
    count = draw.choice([2, 2, 3, 3, 4])
    domains = [span(draw, draw.choice([0, 0, 1, -2]), 16 - 3 * count) for _ in range(count)]

    def difference(relation):
        x, y = map(variable, draw.sample(range(count), 2))
        return compared(relation, x, applied("+", y, number(draw.choice([0, 0, -1, 1, 2, 3]))))

    def other():
        if draw.random() < 0.6:
            return difference(draw.choice(["#=<", "#=<", "#>=", "#\\="]))
        return tight(draw, domains, draw.choice([linear, linear, nonlinear])(draw, count))

    constraints = [difference("#\\=")]
    for _ in range(draw.randint(1, count)):
        constraints.append(other() if draw.random() < 0.85 else connected(draw, other(), other()))
    return Trial(domains, constraints, linear(draw, count, count))


def large(draw):
    """Products, quotients and sums, whose values lie between 2^31 and 2^62."""
    count, bits = draw.randint(2, 3), draw.choice([16, 31, 32, 33, *range(30, 63, 2), 61])

    def huge(bits):
        size = 2**bits if draw.random() < 0.5 else draw.randint(2 ** (bits - 1), 2**bits)
        return draw.choice([1, 1, -1]) * size - draw.randint(0, 3)

    def domain(bits):
        if bits < 2:
            return span(draw, draw.choice([0, 0, 1, -1, -2]), 4)
        values = span(draw, huge(bits), 4)
        return sorted({*values, draw.choice([0, 1, huge(bits)])}) if draw.random() < 0.3 else values

    first = draw.choice([bits, bits, bits // 2, draw.randint(2, bits)])
    sizes = [first, bits - first, draw.choice([0, 0, first])][:count]
    domains = [domain(size) for size in sizes]

    def term():
        if draw.random() < 0.6:
            return nonlinear(draw, count)
        scales = {at: draw.choice([-2, -1, 1, 3]) for at in range(count)}
        for at, size in enumerate(sizes):
            if bits - size > 1 and draw.random() < 0.6:
                scales[at] = huge(bits - size)
        return weighted(scales)

    def constraint():
        return tight(draw, domains, term())

    constraints = [
        constraint() if draw.random() < 0.75 else connected(draw, constraint(), constraint())
        for _ in range(draw.randint(0, 2))
    ]
    return Trial(domains, constraints, term())


def with_globals(draw):
    domains = [list(range(draw.randint(-1, 1), draw.randint(4, 5))) for _ in NAMES]

    def stated(template):
        order = draw.sample(range(4), 4)
        text = template.format(*[NAMES[at] for at in order])
        return text, lambda row: GLOBALS[template](*[row[at] for at in order])

    constraints = [stated(each) for each in draw.sample(list(GLOBALS), draw.randint(1, 2))]
    constraints.append(compared("#\\=", *map(variable, draw.sample(range(4), 2))))
    if draw.random() < 0.5:
        constraints.append(tight(draw, domains, linear(draw, 4, 2)))
    return Trial(domains, constraints, linear(draw, 4, 3))


def distant(draw):
    """Powers, shifts and bits of large numbers, and global constraints far from zero."""
    bits = draw.randint(16, 58)
    low = draw.choice([1, 1, -1]) * draw.randint(2 ** (bits - 1), 2**bits)
    if draw.random() < 0.5:
        domains = [span(draw, low, 4), span(draw, draw.randint(-1, 1), 3), span(draw, low, 3)]
        name = draw.choice(["/", "^", "<<", ">>", "/\\", "\\/", "xor"])
        other = variable(1 if name in ("^", "<<", ">>") else draw.randint(1, 2))
        term = applied(name, variable(0), other)
        if draw.random() < 0.5:
            return Trial(domains, [], term)
        either = connected(draw, tight(draw, domains, term), tight(draw, domains, linear(draw, 3)))
        return Trial(domains, [either], linear(draw, 3))
    unit = draw.choice([1, 2 ** draw.randint(1, bits - 3) + 1])
    domains = [[low + unit * step for step in span(draw, draw.randint(0, 1), 5)] for _ in "ABC"]
    p, q, r = (unit * draw.randint(1, 2) for _ in "ABC")
    meanings = {
        "all_different([A,B,C])": lambda a, b, c: len({a, b, c}) == 3,
        "element(_, [A,B], C)": lambda a, b, c: c in (a, b),
        "lex_chain([[A,B],[C,A]])": lambda a, b, c: (a, b) <= (c, a),
        "nvalue(2, [A,B,C])": lambda a, b, c: len({a, b, c}) == 2,
        f"serialized([A,B,C], [{p},{q},{r}])": lambda a, b, c: _fits(
            [(a, p, 1), (b, q, 1), (c, r, 1)], 1
        ),
        f"cumulative([A,B,C], [{p},{q},{r}], [{q},{r},{p}], {3 * unit})": lambda a, b, c: _fits(
            [(a, p, q), (b, q, r), (c, r, p)], 3 * unit
        ),
        f"disjoint2([r(A,{p},B,{q}), r(C,{r},A,{p})])": lambda a, b, c: (
            _apart(a, p, c, r) or _apart(b, q, a, p)
        ),
    }
    text = draw.choice(list(meanings))
    constraints = [(text, lambda row: meanings[text](*row)), tight(draw, domains, linear(draw, 3))]
    return Trial(domains, constraints, linear(draw, 3))


FAMILIES = {"small": small, "large": large, "globals": with_globals, "distant": distant}


def brute_force(trial):
    """The cost and the values of every solution, cheapest first."""
    rows = itertools.product(*trial.domains)
    for _, holds in trial.constraints:
        rows = filter(holds, rows)
    costed = ([trial.cost[1](row), *row] for row in rows)
    return sorted(row for row in costed if row[0] is not None)


def as_goal(trial, options):
    names = NAMES[: len(trial.domains)]
    goals = []
    for name, values in zip(names, trial.domains, strict=True):
        is_range = values[-1] - values[0] + 1 == len(values)
        parts = [f"{values[0]} .. {values[-1]}"] if is_range else map(str, values)
        goals.append(f"{name} in " + " \\/ ".join(parts))
    goals += [text for text, _ in trial.constraints]
    listed = ",".join(names)
    goals += [f"K #= {trial.cost[0]}", f"labeling([{options}], [{listed}])"]
    return f"findall([K,{listed}], ({', '.join(goals)}), All)"


def run(prolog, family, seed):
    """The outcome, which is "right", "refused" or one of FAULTS, and the goal."""
    trial = FAMILIES[family](random.Random(f"{family} {seed}"))
    search, expected = SEARCHES[seed % len(SEARCHES)], brute_force(trial)
    options = f"engine(cpsat), workers({WORKERS[seed % len(WORKERS)]})"
    if search != "enumerate":
        options += f", {search}(K), status(optimal)"
    goal = as_goal(trial, options)
    try:
        found = prolog.once(goal, time_limit=SECONDS)["All"]
    except PrologError as error:
        if error.term == "time_limit_exceeded":
            return "unfinished", goal
        is_refusal = family in ("large", "distant") and "domain_error" in repr(error.term)
        return "refused" if is_refusal else "error", f"{goal}\n  {error}"
    if search == "enumerate" or not expected:
        is_right = sorted(found) == expected
    else:
        best = expected[0 if search == "minimize" else -1][0]
        is_right = len(found) == 1 and found[0] in expected and found[0][0] == best
    return "right" if is_right else "wrong", goal


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--models", type=int, default=1000, help="of each family")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--family", action="append", choices=FAMILIES)
    parser.add_argument("--set", action="append", default=[], metavar="PARAMETER=VALUE")
    given = parser.parse_args()
    for name, value in (setting.split("=") for setting in given.set):
        cpsat.PARAMETERS[name] = ast.literal_eval(value)
    prolog, faults = Prolog(), 0
    for family in given.family or FAMILIES:
        outcomes = Counter()
        for seed in range(given.first, given.first + given.models):
            outcome, goal = run(prolog, family, seed)
            outcomes[outcome] += 1
            if outcome in FAULTS:
                faults += 1
                print(f"{outcome}, {family} {seed}: {goal}", flush=True)
        print(f"{family}: {dict(sorted(outcomes.items()))}", flush=True)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
