import operator

import pytest
from harness import check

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
