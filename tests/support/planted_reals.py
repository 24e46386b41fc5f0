"""Random real constraints that hold at a known point. An expression is a nested tuple."""

from fractions import Fraction

import mpmath

UNARY = {
    "-": lambda a: -a,
    "abs": abs,
    **{name: getattr(mpmath, name) for name in ["sqrt", "exp", "log", "sin", "cos", "tan"]},
    **{name: getattr(mpmath, name) for name in ["asin", "acos", "atan"]},
}
BINARY = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b,
    "^": lambda a, b: a**b,
    "min": min,
    "max": max,
}
EXPONENTS = [2, 2, 3, 4, 5, -1, -2, 0, 1, 40, Fraction(1, 2), Fraction(3, 2), Fraction(-3, 10)]


def value(tree, point):
    """To 40 digits. None where it is undefined, huge, or too near the edge of a domain to tell."""
    if tree[0] in ("var", "const"):
        exact = Fraction(point[tree[1]] if tree[0] == "var" else tree[1])
        with mpmath.workdps(40):
            return mpmath.mpf(exact.numerator) / exact.denominator
    operands = [value(each, point) for each in tree[1:]]
    if None in operands:
        return None
    edge = {"/": operands[-1], "asin": abs(operands[0]) - 1, "acos": abs(operands[0]) - 1}
    edge |= dict.fromkeys(["log", "sqrt", "^"], operands[0])
    is_whole = tree[0] == "^" and tree[2][0] == "const" and tree[2][1] in range(50)
    if not is_whole and (abs(edge.get(tree[0], 1)) < 1e-20 or (tree[0] == "^" and operands[0] < 0)):
        return None
    with mpmath.workdps(40):
        result = (UNARY if len(operands) == 1 else BINARY)[tree[0]](*operands)
    return result if isinstance(result, mpmath.mpf) and abs(result) < 1e12 else None


def expression(rng, point, depth, pool):
    """One that is defined at the point. `pool` has earlier parts, which it may use again."""
    while True:
        tree = _draw(rng, point, depth, pool)
        if value(tree, point) is not None:
            pool.append(tree)
            return tree


def _draw(rng, point, depth, pool):
    chance = rng.random()
    if depth == 0 or chance < 0.1:
        if rng.random() < 0.25:
            return ("const", Fraction(rng.randint(-30, 30), rng.choice([1, 2, 10])))
        return ("var", rng.randrange(len(point)))
    if pool and chance < 0.2:
        return rng.choice(pool)
    a, b = (expression(rng, point, depth - 1, pool) for _ in range(2))
    if chance < 0.4:
        return (rng.choice(list(UNARY)), a)
    if chance < 0.5:
        return ("^", a, ("const", rng.choice(EXPONENTS)))
    if chance < 0.55:
        power = ("^", a, ("const", rng.choice(EXPONENTS)))
        logarithm = rng.choice([("log", a), ("+", b, ("log", a))])
        return rng.choice([("^", a, a), ("*", a, logarithm), ("*", power, logarithm)])
    return (rng.choice([*BINARY, "+", "-", "*", "*"]), a, b)


def at(tree, point):
    """With the point's values for the variables."""
    if tree[0] == "var":
        return ("const", point[tree[1]])
    return tree if tree[0] == "const" else (tree[0], *(at(each, point) for each in tree[1:]))


def vanishing(rng, point, pool):
    tree = expression(rng, point, rng.randint(1, 3), pool)
    return ("-", tree, at(tree, point))


def a_point(rng, most=4):
    return [
        Fraction(rng.randint(-30, 40), rng.choice([1, 8, 10, 10, 1000]))
        for _ in range(rng.randint(1, most))
    ]


def steps_of(tree, steps):
    step = tree
    if tree[0] not in ("var", "const"):
        step = (tree[0], *[len(steps_of(each, steps)) - 1 for each in tree[1:]])
    steps.append(step)
    return steps


def text(tree):
    if tree[0] == "var":
        return f"X{tree[1]}"
    if tree[0] == "const":
        return f"({tree[1] if tree[1].denominator == 1 else float(tree[1])})"
    return f"({tree[0]}({', '.join(text(each) for each in tree[1:])}))"
