import pytest
from harness import check

from clp.fd.counting.all_different import AllDifferent


@pytest.mark.parametrize("low", [-3, 2**70])
def test_hall_intervals(low):
    def make(draw):
        starts = [low + draw.randint(0, 5) for _ in range(draw.randint(0, 6))]
        variables = [draw.variable(start, start + 3) for start in starts]
        return AllDifferent(variables, "bounds")

    check(make, "bounds", runs=200)
