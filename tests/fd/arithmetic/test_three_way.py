import pytest
from harness import check

from clp.fd.arithmetic.three_way import ThreeWay


@pytest.mark.parametrize("codes", [(0, 1, 2), (3, 0, 1)])
def test_three_way(codes):
    def make(draw):
        order, x, y = draw.variable(0, 3), draw.variable(-1, 4), draw.variable(-1, 4)
        return ThreeWay(order, codes, x, y)

    check(make, "domain", runs=300)
