"""The learning engine gives each solution once, and in the order that the options say."""

import pytest
from small_models import SAMPLERS, Judge, seeds, small_model

from clp.engines.learning.engine import Learning
from clp.engines.model import Model
from clp.fd.counting.all_different import AllDifferent
from clp.fd.domain import between
from clp.search.strategy import Phase

SELECTIONS = "ff ffc min max anti_first_fail round_robin dom_w_deg random_variable schedule".split()


def solutions(model, follows, **options):
    model = model._replace(phases=[model.phases[0]._replace(**options)])
    return [tuple(values) for values in Learning(Judge(model), follows).solutions()]


@pytest.mark.parametrize("name", SAMPLERS)
def test_the_solutions_are_those_of_brute_force(name):
    for seed in seeds(2):
        small = small_model(name, 2000 + seed)
        count = len(small.domains)
        labeled = small.sample(range(count), count if seed % 2 else small.randint(1, count))
        model = small.model(labeled)
        expected = sorted({tuple(row[x] for x in labeled) for row in small.rows})
        assert sorted(solutions(model, False)) == expected, seed
        order, split = small.choice(["up", "down"]), small.choice(["step", "enum", "bisect"])
        found = solutions(model, True, order=order, split=split)
        assert found == (expected if order == "up" else expected[::-1]), seed
        order = small.choice(["up", "down", "middle", "random_value"])
        found = solutions(model, True, selection=small.choice(SELECTIONS), order=order, split=split)
        assert sorted(found) == expected, seed


def test_a_constraint_that_is_switched_off_does_not_stand_in_for_its_twin():
    domains = [between(0, 999), between(0, 999), between(0, 1), between(0, 1)]
    different = AllDifferent([0, 1], "value")
    constraints = [different, different]
    model = Model(domains, constraints, [Phase([0, 1, 2, 3])], None, [2, 3])
    found = Learning(Judge(model), True).solutions()
    assert [next(found), next(found)] == [[0, 0, 0, 0], [0, 1, 0, 0]]
