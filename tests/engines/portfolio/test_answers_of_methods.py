"""Each method of the portfolio, alone and with the others, against brute force.

For a longer run: CLP_ROUNDS=20 pytest tests/engines/portfolio
"""

import random

import pytest
from small_models import SAMPLERS, Judge, seeds, small_model

from clp.engines.learning.descent import Descent
from clp.engines.learning.encoding.flat import Flat
from clp.engines.learning.turns import Findings, Tally
from clp.engines.model import Model
from clp.engines.portfolio.ascent import Ascent
from clp.engines.portfolio.branch_and_cut import BranchAndCut
from clp.engines.portfolio.lns import NeighbourhoodSearch
from clp.fd.arithmetic.relations import Linear
from clp.fd.domain import between
from clp.search.strategy import Phase


def neighbourhoods(findings, tally):
    return NeighbourhoodSearch(findings, tally, 1)


TEAMS = [[Descent], [Ascent], [BranchAndCut], [Descent, Ascent, BranchAndCut, neighbourhoods]]


def solve(job, team, draw):
    """The methods take short turns in a random order."""
    findings, tally = Findings(job, Flat(job.model, job.stop)), Tally(job)
    methods = [make(findings, tally) for make in team]
    for _ in range(3000):
        method = draw.choice(methods)
        if findings.count > 0 or not isinstance(method, NeighbourhoodSearch):
            method.turn(draw.choice([300, 2000, 20_000]))
        if findings.is_proved:
            return job.best
    raise AssertionError("no proof")


@pytest.mark.parametrize("name", SAMPLERS)
def test_the_optimum_is_that_of_brute_force(name):
    for seed in seeds(2):
        small = small_model(name, 1000 + seed)
        everything = list(range(len(small.domains)))
        labeled = everything if seed % 2 else small.subset(everything)
        model, rows = small.with_cost(labeled)
        share = small.choice([0, 0, 0.5, 0.9])
        assignments = sorted({tuple(row[x] for x in labeled) for row in rows})
        rejected = {each for each in assignments if small.random() < share}
        for team in TEAMS:
            job = Judge(model, rows, rejected)
            assert solve(job, team, small) == job.optimum, (seed, team)


def test_a_core_whose_terms_add_up_beyond_the_range_of_a_variable():
    top = 2**40
    constraints = [Linear((1, 1, 1, -1), [0, 1, 2, 3], "=", 0), Linear((-1, -1), [0, 1], "=<", -1)]
    model = Model([between(0, top)] * 4, constraints, [Phase([0, 1, 2])], 3)
    job = Judge(model, [(1, 0, 0, 1), (0, 1, 0, 1)])
    assert solve(job, [Ascent], random.Random(0)) == 1
