from harness import check

from clp.kernel.constraint import Constraint


def literals(draw):
    count = draw.randint(0, 6)
    variables = [
        draw.variable(0, 1) if draw.random() < 0.3 else draw.among([0, 1]) for _ in range(count)
    ]
    return [variables, tuple(draw.randint(0, 1) for _ in range(count))]


def test_clause():
    check(lambda draw: Constraint("clause", literals(draw)), "domain")


def test_disjunction():
    def make(draw):
        return Constraint("disjunction", [*literals(draw), draw.variable(0, 2), draw.randint(0, 1)])

    check(make, "domain")


def test_parity():
    check(lambda draw: Constraint("parity", [literals(draw)[0], draw.randint(0, 1)]), "domain")
