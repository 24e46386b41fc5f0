from harness import check

from clp.fd.arithmetic.boolean import Clause, Disjunction, Parity


def literals(draw):
    count = draw.randint(0, 6)
    variables = [
        draw.variable(0, 1) if draw.random() < 0.3 else draw.among([0, 1]) for _ in range(count)
    ]
    return [variables, tuple(draw.randint(0, 1) for _ in range(count))]


def test_clause():
    check(lambda draw: Clause(*literals(draw)), "domain")


def test_disjunction():
    def make(draw):
        return Disjunction(*literals(draw), draw.variable(0, 2), draw.randint(0, 1))

    check(make, "domain")


def test_parity():
    check(lambda draw: Parity(literals(draw)[0], draw.randint(0, 1)), "domain")
