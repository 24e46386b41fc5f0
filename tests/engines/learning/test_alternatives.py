"""What the engine draws from optional tasks of which exactly one is present."""

import itertools

import pytest
from kinds import numbers
from small_models import Small, seeds

from clp.engines.learning.encoding.flat import Flat
from clp.engines.learning.encoding.problem import Problem
from clp.fd.arithmetic.boolean import Clause
from clp.fd.arithmetic.reified import ReifiedLinear
from clp.fd.arithmetic.relations import Linear
from clp.fd.scheduling.sequenced import Sequenced
from clp.kernel.limits import Limits
from clp.kernel.stop import Stop


def three_ways(seed):
    """Variables 0, 1 and 2 are the presences, and 3 is the start. The end will be 5."""
    small = Small(seed).start()
    small.add(lambda d: Linear((1, 1, 1), [d.among([0, 1]) for _ in range(3)], "=", 1))
    small.add(lambda d: Sequenced([d.among(range(6))] * 3, [d.among([1])] * 3, [0, 1, 2], ()))
    return small


def by_a_sum(small, durations, relation):
    small.add(lambda d: Linear((*durations, 1, -1), [0, 1, 2, 3, d.among(range(9))], relation, 0))


def by_implications(small, durations, relation):
    small.add(lambda d: Linear((1,), [d.among(range(9))], "=<", 8))
    for way, duration in enumerate(durations):
        small.add(
            lambda d, gap=-duration: ReifiedLinear((1, -1), [3, 5], relation, gap, d.among([0, 1]))
        )
        small.add(lambda d, way=way: Clause([way, len(d.domains) - 1], (0, 1)))


@pytest.mark.parametrize("state", [by_a_sum, by_implications])
@pytest.mark.parametrize("relation", ["=<", "="])
def test_a_task_takes_at_least_its_shortest_duration(state, relation):
    small = three_ways(0)
    state(small, (4, 2, 3), relation)
    problem = Problem(Flat(small.model(), Stop(Limits()))).state()
    assert problem.builder.low(problem.view(5)) == 2


@pytest.mark.parametrize("state", [by_a_sum, by_implications])
def test_the_solutions_stay_the_same(state):
    for seed in seeds(9):
        small = three_ways(seed)
        state(small, numbers(small, 3, -2, 4), ["=<", "=", "\\="][seed % 3])
        constraints = Flat(small.model(), Stop(Limits())).constraints
        rows = itertools.product(*small.domains)
        kept = [row for row in rows if all(c.map(row.__getitem__).holds() for c in constraints)]
        assert kept == small.rows
