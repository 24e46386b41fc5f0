"""Optional tasks and setup times, against a definition by permutations."""

import itertools

import pytest
from harness import check
from kinds import sequenced

from clp.fd.scheduling.cumulative import Cumulative
from clp.fd.scheduling.sequenced import Sequenced
from clp.fd.scheduling.setups import least_gaps


def runs_in_some_order(starts, durations, presences, setups):
    def follows(i, j):
        is_tie = starts[i] == starts[j] and durations[j] == 0
        setup = setups[i][j] if setups else 0
        return starts[i] + durations[i] + setup <= starts[j] and not (is_tie and j < i)

    present = [i for i, presence in enumerate(presences) if presence == 1]
    orders = map(itertools.pairwise, itertools.permutations(present))
    is_valid = min(durations) >= 0 and set(presences) <= {0, 1}
    return is_valid and any(all(follows(i, j) for i, j in order) for order in orders)


def crowded(d):
    starts = [d.among(d.sample(range(10), 4)) for _ in range(4)]
    presences = [d.among(d.choice([[0, 1], [1]])) for _ in starts]
    setups = tuple(tuple(d.choices([0, 1, 6], k=4)) for _ in starts)
    durations = [d.among([d.randint(0, 3)]) for _ in starts]
    return Sequenced(starts, durations, presences, d.choice([setups, setups, ()]))


@pytest.mark.parametrize("make", [sequenced, crowded])
def test_a_machine_agrees_with_brute_force(make):
    check(make, runs=60, definition=runs_in_some_order)


def test_a_resource_with_tasks_that_may_use_nothing_agrees_with_brute_force():
    def make(d):
        uses = [d.among(d.choice([[0, 1], [0, 2], [0, 2, 3], [2]])) for _ in range(4)]
        durations = [d.among([d.randint(1, 4)]) for _ in uses]
        return Cumulative(d.variables(4, 0, 5), durations, uses, d.variable(2, 3))

    check(make, runs=24)


def test_the_least_gap_counts_the_tasks_on_a_detour():
    setups = ((0, 1, 50), (1, 0, 1), (3, 1, 0))
    assert least_gaps(setups, [2, 2, 2]) == [[0, 1, 4], [1, 0, 1], [3, 1, 0]]
