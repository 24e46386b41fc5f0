"""The generated instances repeat, and fit their models."""

from pathlib import Path

import pytest

from clp import Prolog

with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(Path(__file__).parent)
    from instances import MODELS, instances
    from optimise import Result, refutes, solve

SMALLEST = {family: facts for family, _, facts in reversed(list(instances()))}


def test_the_seed_decides_the_instances():
    assert list(instances(1)) == list(instances(1)) != list(instances(2))


@pytest.mark.parametrize("family", sorted(path.stem for path in MODELS.glob("*.pl")))
def test_a_model_posts_and_leaves_its_cost_open(family):
    prolog = Prolog()
    prolog.consult(MODELS / f"{family}.pl")
    prolog.consult_text(SMALLEST[family])
    assert prolog.once("\\+ \\+ (model([_|_], Cost), fd_size(Cost, N), integer(N), N > 1)")


def test_the_runner_reports_an_optimum_and_a_refutation():
    best = solve("tour", "distances([[0,1,5],[5,0,2],[3,5,0]]).", "time_limit(60)")
    none = solve("colouring", "vertices(1). edge(1, 1).", "time_limit(60)")
    assert (best.status, best.cost, none.status) == ("optimal", 6, "infeasible")
    assert refutes(best, none)
    assert not refutes(best, Result("best_found", 15, 1.0))
