"""Compiled control constructs against a direct interpreter, on random programs."""

import random

import pytest
from prolog_checks import loaded

VARIABLES = "XYZUV"
PREDICATES = 4


class Ball(Exception):
    pass


def random_argument(rng):
    return rng.choice(VARIABLES) if rng.random() < 0.75 else rng.randint(1, 3)


def random_goal(rng, depth, level):
    """A goal that calls only the predicates below `level`, so that it ends."""
    if depth > 0 and rng.random() < 0.8:
        kind = rng.choice([",", ",", ",", ";", "if", "soft", "->", "\\+", "call", "catch"])
        count = {"if": 3, "soft": 3, "\\+": 1, "call": 1}.get(kind, 2)
        return (kind, *(random_goal(rng, depth - 1, level) for _ in range(count)))
    if rng.random() < 0.02:
        return ("throw",)
    kind = rng.choice(["!", "true", "fail", "=", "=", "==", "var", "t", "t", "p", "p"])
    if kind == "p" and level > 0:
        return ("p", rng.randrange(level), random_argument(rng), random_argument(rng))
    return ("t" if kind == "p" else kind, random_argument(rng), random_argument(rng))


FORMS = {
    ",": "({}, {})",
    ";": "(true, {} ; {})",
    "if": "({} -> {} ; {})",
    "soft": "({} *-> {} ; {})",
    "->": "({} -> {})",
    "\\+": "\\+ ({})",
    "call": "call({})",
    "catch": "catch({}, ball, {})",
    "throw": "throw(ball)",
    "=": "{} = {}",
    "==": "{} == {}",
    "var": "var({})",
    "t": "t({})",
    "p": "p{}({}, {})",
}


def text(goal):
    parts = [text(part) if isinstance(part, tuple) else part for part in goal[1:]]
    return FORMS.get(goal[0], goal[0]).format(*parts)


def walk(term, bindings):
    while term in bindings:
        term = bindings[term]
    return term


def unified(left, right, bindings):
    left, right = walk(left, bindings), walk(right, bindings)
    if left == right:
        yield bindings
    elif not isinstance(left, int):
        yield {**bindings, left: right}
    elif not isinstance(right, int):
        yield {**bindings, right: left}


class Activation:
    """One use of a clause: its variables, and whether a cut has been backtracked into."""

    def __init__(self, program, variables=None):
        self.program = program
        self.variables = variables or {name: object() for name in VARIABLES}
        self.is_cut = False

    def term(self, argument):
        return self.variables.get(argument, argument)

    def opaque(self, goal, bindings):
        return Activation(self.program, self.variables).solve(goal, bindings)

    def solve(self, goal, bindings):
        kind, *parts = goal
        if kind == ",":
            for middle in self.solve(parts[0], bindings):
                yield from self.solve(parts[1], middle)
                if self.is_cut:
                    return
        elif kind == ";":
            yield from self.solve(parts[0], bindings)
            if not self.is_cut:
                yield from self.solve(parts[1], bindings)
        elif kind in ("if", "soft", "->"):
            middle = None
            for middle in self.opaque(parts[0], bindings):
                yield from self.solve(parts[1], middle)
                if kind != "soft" or self.is_cut:
                    return
            if middle is None and kind != "->":
                yield from self.solve(parts[2], bindings)
        elif kind == "\\+":
            if next(self.opaque(parts[0], bindings), None) is None:
                yield bindings
        elif kind == "call":
            yield from self.opaque(parts[0], bindings)
        elif kind == "catch":
            try:
                yield from self.opaque(parts[0], bindings)
            except Ball:
                yield from self.opaque(parts[1], bindings)
        elif kind == "p":
            yield from call(self.program, parts[0], *map(self.term, parts[1:]), bindings)
        else:
            yield from self.primitive(kind, [walk(self.term(x), bindings) for x in parts], bindings)

    def primitive(self, kind, args, bindings):
        if kind == "throw":
            raise Ball
        if kind == "=":
            yield from unified(*args, bindings)
        elif kind == "t":
            for value in (1, 2):
                yield from unified(args[0], value, bindings)
        elif kind == "!":
            yield bindings
            self.is_cut = True
        elif kind == "true" or (kind == "==" and args[0] == args[1]):
            yield bindings
        elif kind == "var" and not isinstance(args[0], int):
            yield bindings


def call(program, level, first, second, bindings):
    for a, b, body in program[level]:
        activation = Activation(program)
        for partly in unified(activation.term(a), first, bindings):
            for entered in unified(activation.term(b), second, partly):
                yield from activation.solve(body, entered)
        if activation.is_cut:
            return


def expected_answers(program, level, first):
    found = []
    try:
        for bindings in call(program, level, first, "B", {}):
            pair = [walk(first, bindings), walk("B", bindings)]
            found.append([x if isinstance(x, int) else f"v{pair.index(x)}" for x in pair])
    except Ball:
        found.append(["ball", "ball"])
    return found


@pytest.mark.parametrize("seed", range(150))
def test_a_compiled_program_agrees_with_the_interpreter(seed):
    rng = random.Random(seed)
    program = [
        [
            (random_argument(rng), random_argument(rng), random_goal(rng, rng.randint(0, 4), level))
            for _ in range(rng.randint(1, 3))
        ]
        for level in range(PREDICATES)
    ]
    source = "".join(
        f"p{level}({a}, {b}) :- {text(body)}.\n"
        for level, clauses in enumerate(program)
        for a, b, body in clauses
    )
    prolog = loaded(f":- style_check(-singleton). t(1). t(2).\n{source}")
    for level in range(PREDICATES):
        for first in ("A", 1):
            goal = f"catch((p{level}({first}, B), R = [{first}, B]), ball, R = [ball, ball])"
            pairs = [answer["R"] for answer in prolog.query(goal)]
            found = [
                [x if isinstance(x, int | str) else f"v{p.index(x)}" for x in p] for p in pairs
            ]
            assert found == expected_answers(program, level, first), f"{source}?- {goal}"
