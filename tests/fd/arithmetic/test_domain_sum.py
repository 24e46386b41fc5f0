import pytest
from harness import check

from clp.fd.arithmetic.domain_sum import DomainSum


def equation(unit):
    def make(draw):
        variables = draw.variables(draw.randint(1, 4), -3, 4)
        scales = tuple(draw.randint(-4, 4) * draw.choice([1, unit]) for _ in variables)
        total = sum(
            a * draw.choice(draw.domains[x]) for a, x in zip(scales, variables, strict=True)
        )
        return DomainSum(scales, variables, total + draw.choice([0, 0, 1]))

    return make


@pytest.mark.parametrize("unit", [1, 700, 10**20])
def test_domain_sum(unit):
    check(equation(unit), "domain")


def test_domain_sum_over_scattered_values():
    values = [-(10**12), -1, 0, 1, 2, 3000, 10**12, 10**12 + 1]

    def make(draw):
        variables = [draw.among(draw.subset(values)) for _ in range(3)]
        return DomainSum((1, draw.choice([-2, 1]), -1), variables, 1)

    check(make, "domain")
