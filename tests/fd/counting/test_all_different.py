import pytest
from harness import check

from clp.fd.counting.all_different import AllDifferent


@pytest.mark.parametrize(("strength", "consistency"), [("value", None), ("domain", "domain")])
def test_all_different(strength, consistency):
    def make(draw):
        return AllDifferent(draw.variables(draw.randint(0, 5), 1, 5), strength)

    check(make, consistency)


def test_matching_over_many_small_scattered_domains():
    values = [-(2**70), -3, 0, 1, 80, 5000, 10**12, 10**12 + 1]

    def make(draw):
        variables = [draw.among(draw.sample(values, draw.randint(2, 3))) for _ in range(7)]
        return AllDifferent(variables, "domain")

    check(make, "domain")
