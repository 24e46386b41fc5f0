"""Random models for engine(lp), with answers from brute force and from enumerating vertices.

`python linear_trials.py KIND FIRST COUNT` runs many, where KIND is integer or real.
"""

import itertools
import operator
import random
import sys
from decimal import Decimal
from fractions import Fraction

from clp import Prolog

RELATIONS = {"=<": operator.le, ">=": operator.ge, "=": operator.eq, "<": operator.lt}


def dot(scales, values):
    return sum(map(operator.mul, scales, values))


def written(number):
    """An integer, or a float of at most 15 digits, which means exactly this number."""
    if isinstance(number, int):
        return f"({number})"
    return f"({Decimal(number.numerator) / number.denominator:.14e})"


def short(number):
    return Fraction(f"{float(number):.12e}")


def summed(scales):
    return "+".join(f"{written(scale)}*X{j}" for j, scale in enumerate(scales))


def check_integer_model(prolog, seed):
    """Whether it has solutions."""
    draw = random.Random(seed)
    size = draw.randint(2, 4)
    lows = [draw.choice([0, 1, 1, -1]) * draw.choice([3, 6 * 10**8, 10**9]) for _ in range(size)]
    domains = [range(low, low + draw.randint(2, 6)) for low in lows]
    large = 10**9 if max(map(abs, lows)) < 10 else draw.choice([1, 1000, 10**5])

    def scales():
        return [draw.randint(-7, 7) + draw.choice([0, 0, large, -large]) for _ in domains]

    rows = []
    inside = [draw.choice(domain) for domain in domains]
    for _ in range(draw.randint(1, 4)):
        row, relation = scales(), draw.choice(["=<", "=<", ">=", ">=", "<", "="])
        near = inside if draw.random() < 0.8 else [draw.choice(domain) for domain in domains]
        rows.append((row, relation, dot(row, near) + draw.choice([0, 0, 0, 1, -1])))
    cost = scales()
    solutions = [
        list(values)
        for values in itertools.product(*domains)
        if all(RELATIONS[relation](dot(row, values), total) for row, relation, total in rows)
    ]
    goals = [f"X{j} in {written(d[0])}..{written(d[-1])}" for j, d in enumerate(domains)]
    goals += [f"{summed(row)} #{relation} {written(total)}" for row, relation, total in rows]
    model = ", ".join([*goals, f"Xs = [{','.join(f'X{j}' for j in range(size))}]"])
    every = prolog.once(f"findall(Xs, ({model}, labeling([engine(lp)], Xs)), All)")
    assert sorted(every["All"]) == solutions, model
    goal = f"{model}, labeling([engine(lp), minimize({summed(cost)}), status(S)], Xs)"
    answer = prolog.once(goal)
    assert bool(answer) == bool(solutions), goal
    if solutions:
        assert answer["S"] == "optimal" and answer["Xs"] in solutions, goal
        assert dot(cost, answer["Xs"]) == min(dot(cost, each) for each in solutions), goal
    return bool(solutions)


def intersection(planes):
    """The one point on all the planes, or None, by Gauss-Jordan elimination."""
    table = [[*map(Fraction, row), Fraction(total)] for row, total in planes]
    for j in range(len(table)):
        found = next((i for i in range(j, len(table)) if table[i][j]), None)
        if found is None:
            return None
        table[j], table[found] = table[found], table[j]
        pivot = [entry / table[j][j] for entry in table[j]]
        table = [[a - row[j] * b for a, b in zip(row, pivot, strict=True)] for row in table]
        table[j] = pivot
    return [row[-1] for row in table]


def vertices(box, rows):
    """Of the closure of the solutions. Empty if there is no solution."""
    size = len(box)
    planes = [([int(i == j) for i in range(size)], end) for j in range(size) for end in {*box[j]}]
    planes += [(row, total) for row, _, total in rows]
    weak = {**RELATIONS, "<": operator.le}
    found = [
        point
        for point in map(intersection, itertools.combinations(planes, size))
        if point is not None
        and all(low <= value <= high for value, (low, high) in zip(point, box, strict=True))
        and all(weak[relation](dot(row, point), total) for row, relation, total in rows)
    ]
    strict = [(row, total) for row, relation, total in rows if relation == "<"]
    is_open = all(any(dot(row, point) < total for point in found) for row, total in strict)
    return found if is_open else []


def check_real_model(prolog, seed):
    """Whether it has solutions. In some, the first variable is an integer."""
    draw = random.Random(seed)
    size, is_mixed = draw.randint(2, 3), draw.random() < 0.4
    spread = draw.choice([0, 3, 6])
    reach = draw.choice([1, 1, 10**4, 10**10 if spread < 6 else 10**7])

    def scales():
        powers = [Fraction(10) ** draw.randint(-spread, spread) for _ in range(size)]
        return [Fraction(draw.randint(-30, 30) or 1, 10) * power for power in powers]

    lows = [Fraction(draw.randint(-10, 5), 10) * reach for _ in range(size)]
    box = [(low, low + Fraction(draw.randint(0, 10), 10) * reach) for low in lows]
    inside = [low + (high - low) * Fraction(draw.randint(0, 4), 4) for low, high in box]
    if is_mixed:
        box[0], inside[0] = (0, 2), draw.randint(0, 2)
    rows = []
    for _ in range(draw.randint(1, 3)):
        row, relation = scales(), draw.choice(["=<", "=<", ">=", ">=", "<", "="])
        offset = draw.choice([0, 0, 1, -1]) * Fraction(10) ** draw.randint(-12, 0)
        rows.append((row, relation, short(dot(row, inside) + offset)))
    cost = scales()
    boxes = [[(n, n), *box[1:]] for n in range(3)] if is_mixed else [box]
    costs = [dot(cost, point) for each in boxes for point in vertices(each, rows)]
    goals = [
        f"X{j} {'in' if is_mixed and j == 0 else '::'} {written(low)}..{written(high)}"
        for j, (low, high) in enumerate(box)
    ]
    goals += [f"{summed(row)} ${relation} {written(total)}" for row, relation, total in rows]
    goals += [f"Xs = [{','.join(f'X{j}' for j in range(size))}]"]
    goals += [f"labeling([engine(lp), minimize({summed(cost)}), status(S)], Xs)"]
    goal = ", ".join([*goals, "findall([L,H], (member(X, Xs), get_bounds(X, L, H)), Box)"])
    answer = prolog.once(goal)
    assert bool(answer) == bool(costs), goal
    if costs:
        assert answer["S"] == "optimal", goal
        ends = [[Fraction(end) for end in pair] for pair in answer["Box"]]
        assert all(high - low <= 3e-9 * (1 + abs(low)) for low, high in ends), goal
        ends = [(max(a, c), min(b, d)) for (a, b), (c, d) in zip(ends, box, strict=True)]
        held = [dot(cost, point) for point in vertices(ends, rows)]
        assert held and min(held) - min(costs) <= 1.001e-9 * (1 + abs(min(costs))), goal
    return bool(costs)


if __name__ == "__main__":
    check = {"integer": check_integer_model, "real": check_real_model}[sys.argv[1]]
    first, count = map(int, sys.argv[2:])
    shared = Prolog()
    solvable = sum(check(shared, seed) for seed in range(first, first + count))
    print(f"{count} models agree, of which {solvable} have solutions")
