"""Models that are large enough for nogoods to be deleted, and for neighbourhoods to be searched."""

import itertools
import random

import pytest
from engine_models import PROGRAM
from prolog_checks import loaded
from small_models import seeds

from clp.engines import automatic
from clp.engines.portfolio import optimiser


def shop(draw):
    jobs, machines = range(5), range(4)
    lengths = {(j, m): draw.randint(1, 9) for j in jobs for m in machines}
    goals = [f"Vs = [{','.join(f'S{j}{m}' for j, m in lengths)}], [End|Vs] ins 0..200"]
    for j in jobs:
        route = draw.sample(machines, len(machines))
        nexts = [*[f"S{j}{m}" for m in route[1:]], "End"]
        goals += [f"S{j}{m} + {lengths[j, m]} #=< {x}" for m, x in zip(route, nexts, strict=True)]
    for m in machines:
        starts = ",".join(f"S{j}{m}" for j in jobs)
        goals.append(f"serialized([{starts}], {[lengths[j, m] for j in jobs]})")
    return ", ".join(goals)


def project(draw):
    lengths = [draw.randint(1, 6) for _ in range(8)]
    goals = [f"Vs = [{','.join(f'S{k}' for k in range(8))}], [End|Vs] ins 0..50"]
    goals += [f"S{k} + {length} #=< End" for k, length in enumerate(lengths)]
    pairs = draw.sample(list(itertools.combinations(range(8), 2)), 4)
    goals += [f"S{j} + {lengths[j]} #=< S{k}" for j, k in pairs]
    goals += [
        f"cumulative(Vs, {lengths}, {[draw.randint(0, 4) for _ in lengths]}, 6)" for _ in "12"
    ]
    return ", ".join(goals)


def tour(draw):
    nodes = range(8)
    goals = [f"Vs = [{','.join(f'S{k}' for k in nodes)}], circuit(Vs)"]
    goals += [f"element(S{k}, {[draw.randint(1, 30) for _ in nodes]}, C{k})" for k in nodes]
    return ", ".join([*goals, f"End #= {' + '.join(f'C{k}' for k in nodes)}"])


@pytest.mark.parametrize(
    ("make", "plain"), [(shop, "schedule"), (project, "schedule"), (tour, "ff")]
)
def test_the_optimum_is_that_of_plain_search(make, plain, monkeypatch):
    monkeypatch.setattr(automatic, "PLAIN_WORK", 0)
    monkeypatch.setattr(optimiser, "SLICE", 3000)
    prolog = loaded()
    for seed in seeds(3):
        model = make(random.Random(seed))
        ends = {
            prolog.once(f"{model}, labeling([{options}, minimize(End)], Vs)", time_limit=60)["End"]
            for options in [f"engine(search), {plain}", "seed(0)", "engine(learning)"]
        }
        assert len(ends) == 1, model


def test_no_solution_is_lost_or_repeated_when_nogoods_are_deleted():
    goal = "findall(Qs, (queens(10, Qs), labeling([{}], Qs)), All)"
    prolog = loaded(PROGRAM)
    expected = prolog.once(goal.format("leftmost"))["All"]
    assert prolog.once(goal.format("engine(learning), leftmost"))["All"] == expected
    assert sorted(prolog.once(goal.format("engine(learning)"))["All"]) == expected
