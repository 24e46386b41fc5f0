import operator

import pytest
from harness import check

from clp.fd.arithmetic.domain_sum import DomainSum
from clp.fd.counting.all_different import AllDifferent
from clp.fd.counting.bin_packing import BinCapacity, BinPacking
from clp.fd.counting.count import Count
from clp.fd.counting.nvalue import NValue

RELATIONS = {
    "=": operator.eq,
    "\\=": operator.ne,
    "<": operator.lt,
    "=<": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@pytest.mark.parametrize("low", [-3, 2**70])
def test_hall_intervals(low):
    def make(draw):
        starts = [low + draw.randint(0, 5) for _ in range(draw.randint(0, 6))]
        variables = [draw.variable(start, start + 3) for start in starts]
        return AllDifferent(variables, "bounds")

    check(make, "bounds", runs=200)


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


@pytest.mark.parametrize("relation", RELATIONS)
@pytest.mark.parametrize("is_known", [True, False])
def test_count(relation, is_known):
    def make(draw):
        value = draw.among([1]) if is_known else draw.variable(0, 3)
        limit = draw.variable(-1, 4)
        return Count(value, draw.variables(draw.randint(0, 4), 0, 2), relation, limit)

    def definition(value, values, relation, limit):
        return RELATIONS[relation](values.count(value), limit)

    check(make, "domain" if is_known else None, runs=60, definition=definition)


def test_nvalue():
    def make(draw):
        return NValue(draw.variable(0, 5), draw.variables(draw.randint(0, 5), 0, 4))

    check(make, runs=250)


def test_bin_packing_with_loads():
    def make(draw):
        names = tuple(draw.sample(range(4), draw.randint(1, 3)))
        bins = [draw.variable(0, 3) for _ in range(draw.randint(0, 4))]
        sizes = tuple(draw.randint(0, 3) for _ in bins)
        loads = [
            draw.variable(0, 5) if draw.random() < 0.4 else draw.among(range(5)) for _ in names
        ]
        return BinPacking(bins, sizes, loads, names)

    check(make, runs=200)


def test_bin_packing_with_a_capacity():
    def make(draw):
        bins = draw.variables(draw.randint(0, 5), 0, 4)
        sizes = tuple(draw.randint(0, 4) for _ in bins)
        return BinCapacity(bins, sizes, draw.randint(3, 6))

    check(make, runs=200)
