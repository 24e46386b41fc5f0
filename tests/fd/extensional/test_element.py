import pytest
from harness import check

from clp.fd.extensional.element import Element, Lookup


@pytest.mark.parametrize("unit", [1, 30, 10**15])
def test_element_of_constants(unit):
    def make(draw):
        table = tuple(unit * draw.randint(-3, 3) for _ in range(draw.randint(0, 7)))
        index = draw.variable(-1, 8)
        x = draw.variable(-3, 3) if unit == 1 else draw.among([unit * k for k in range(-2, 4)])
        return Lookup(index, table, x)

    check(make, "domain")


def test_element_of_variables():
    def make(draw):
        index, x = draw.variable(0, 4), draw.variable(0, 4)
        return Element(index, draw.variables(draw.randint(1, 3), 0, 4), x)

    check(make, "domain", runs=200)
