"""How many conflicts some proofs take. Runs repeat, so a rise means that search has got weaker."""

import importlib.util
from pathlib import Path

import pytest
from prolog_checks import holds, loaded

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"


def generated(name):
    spec = importlib.util.spec_from_file_location("instances", BENCHMARKS / "instances.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    [(family, facts)] = [(f, facts) for f, each, facts in module.instances() if each == name]
    prolog = loaded(facts)
    prolog.consult(BENCHMARKS / "optimisation" / f"{family}.pl")
    return prolog


def solved(name, options):
    goal = f"""model(Vars, Cost), labeling([minimize(Cost), status(Status){options}], Vars),
        fd_statistics(failures, Conflicts)"""
    answer = generated(name).once(goal, time_limit=120)
    return answer["Status"], answer["Cost"], answer["Conflicts"]


@pytest.mark.parametrize(
    ("name", "options", "cost", "most"),
    [
        ("project.30x15", ", engine(learning)", 81, 100),
        ("job_shop.12x12", ", engine(learning)", 952, 1000),
        ("knapsack.40x5", "", 18092, 25_000),
        ("tour.30", "", 527, 10_000),
    ],
)
def test_a_proof_stays_within_its_conflicts(name, options, cost, most):
    status, found, conflicts = solved(name, options)
    assert (status, found) == ("optimal", cost)
    assert conflicts <= most


def test_a_run_of_all_the_methods_repeats():
    first, second = [solved("knapsack.100x10", ", node_limit(20000)") for _ in range(2)]
    assert first == second and first[0] == "best_found"


def test_a_machine_with_too_many_pairs_for_order_literals():
    holds(
        """length(Ss, 230), [End|Ss] ins 0..2000,
        findall(D, (between(1, 230, I), D is 1 + I mod 3), Ds),
        serialized(Ss, Ds), maplist(ends_by(End), Ss, Ds),
        labeling([minimize(End), engine(learning), status(optimal)], Ss), sum_list(Ds, End)""",
        "ends_by(End, S, D) :- S + D #=< End.",
    )
