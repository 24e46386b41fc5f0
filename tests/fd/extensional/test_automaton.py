import itertools

import pytest
from harness import check

from clp.fd.extensional.automaton import Automaton


@pytest.mark.parametrize("unit", [1, 10**20])
def test_nondeterministic_automaton(unit):
    def make(draw):
        states, labels = range(draw.randint(1, 4)), [-unit, 0, unit]
        arcs = [arc for arc in itertools.product(states, labels, states) if draw.random() < 0.35]
        count = draw.randint(0, 5)
        if unit == 1:
            variables = draw.variables(count, -1, 2)
        else:
            variables = [draw.among(draw.subset(labels)) for _ in range(count)]
        ends = [tuple(draw.subset(states)) for _ in range(2)]
        return Automaton(variables, *ends, tuple(arcs))

    check(make, "domain", runs=250)
