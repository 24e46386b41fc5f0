"""Labeling by the portfolio and by engine(learning) agrees with brute force and plain search.

For a longer run: CLP_ROUNDS=20 pytest tests/engines/portfolio
"""

import random

import pytest
from engine_models import LINEAR, OTHERS, PROGRAM, agree
from mixed_models import mixed_model
from prolog_checks import holds, loaded, raises
from small_models import seeds

from clp.engines import automatic
from clp.engines.portfolio import optimiser

ENGINES = ["seed(0)", "engine(learning)"]


@pytest.fixture(autouse=True)
def _portfolio_at_once(monkeypatch):
    monkeypatch.setattr(automatic, "PLAIN_WORK", 0)
    monkeypatch.setattr(optimiser, "SLICE", 1000)


@pytest.mark.parametrize("options", ENGINES)
def test_every_constraint(options):
    for seed in seeds(1):
        for template in OTHERS:
            draw = random.Random(f"{template}{seed}")
            agree(options, [template, draw.choice(LINEAR)], draw)


def test_mixed_models():
    prolog = loaded()

    def rows(mixed, options):
        goal = f"findall([Cost|Vs], ({mixed.goal}, labeling([{options}], Vs)), All)"
        return prolog.once(goal, time_limit=60)["All"]

    for seed in seeds(15):
        mixed = mixed_model(random.Random(seed), linear=seed % 4 == 0, most=60)
        expected = mixed.solutions
        assert sorted(rows(mixed, "engine(learning)")) == expected, mixed.goal
        for order in ("leftmost", "down,bisect"):
            assert rows(mixed, f"engine(learning),{order}") == rows(mixed, order), mixed.goal
        for engine in ENGINES:
            for aim, best in [("minimize", expected[:1]), ("maximize", expected[-1:])]:
                found = rows(mixed, f"{engine},{aim}(Cost),status(optimal)")
                assert [row[0] for row in found] == [row[0] for row in best], mixed.goal
                assert all(row in expected for row in found), mixed.goal
            found = rows(mixed, f"{engine},maximize(A),minimize(Cost)")
            best = sorted((-row[1], row[0]) for row in expected)[:1]
            assert [(-row[1], row[0]) for row in found] == best, mixed.goal


@pytest.mark.parametrize("options", ENGINES)
@pytest.mark.parametrize(
    "goal",
    [
        "X in 1..3, End #> X, labeling([E, minimize(End)], [X]), X-End == 1-2",
        "X in 1..2, Y in 0..5000, X #< Y, findall(X, labeling([E], [X]), Xs), msort(Xs, [1,2])",
        "[X,Y] ins 1..2, findall(X-Y, labeling([E, max(X), min(Y)], [X,Y]), [2-1,2-2,1-1,1-2])",
        "X in 0..9, C #= 2*X, freeze(C, C mod 3 =:= 1), labeling([E, maximize(C)], [X]), X == 8",
        "X in 1..3, C in 0..50, C #> X, freeze(C, C > 20), "
        "labeling([E, minimize(C)], [X]), C == 21",
        "[X,Y] ins 0..1, C #= X + 2*Y, when(ground(X-Y), fail), "
        "\\+ labeling([E, minimize(C)], [X,Y])",
        "X :: [red,green,blue], Y :: [red,green], X #\\= Y, B #<==> X #= blue, "
        "labeling([E, maximize(B)], [X,Y]), X == blue",
        "H is 2^40, L is -H, [X,Y] ins L..H, X #< Y, labeling([E, maximize(X)], [X,Y]), Y == H",
        "H is 2^40, L is -H, [X,Y] ins L..H, X #< Y, labeling([E, minimize(Y)], [X,Y]), X == L",
        "H is 2^40, Ss = [A,B,C], [End|Ss] ins 0..H, D is 2^38, serialized(Ss, [D,D,D]), "
        "End #= max(A, max(B, C)), labeling([E, minimize(End)], Ss), End =:= 2*D",
        "H is 2^40, Ss = [A,B,C], [End|Ss] ins 0..H, D is 2^39, "
        "cumulative(Ss, [D,D,D], [1,1,1], 2), End #= max(A, max(B, C)), "
        "labeling([E, minimize(End)], Ss), End =:= D",
        "[X,Y] ins 0..1000000000, [P,Q] ins 0..1, P #==> X #< Y, Q #==> Y #< X, "
        "labeling([E, maximize(P + Q)], [P,Q,X,Y]), P + Q =:= 1",
    ],
)
def test_holds(options, goal):
    holds(f"E = {options}, {goal}", PROGRAM)


@pytest.mark.parametrize(
    "goal",
    [
        "H is 2^70, X in 0..H, Y in 0..3, X #> Y*2^60, labeling([minimize(X - Y)], [Y,X]), X == 1",
        "X in 1..3, R $= X/2, labeling([maximize(X)], [X]), X == 3, nonvar(R-X)",
        "[X,Y] ins 0..999, fd_relation([X,Y], odd_sum), labeling([minimize(X + Y)], [X,Y]), "
        "X + Y =:= 1",
    ],
)
def test_plain_search_takes_what_the_portfolio_cannot(goal):
    holds(goal, PROGRAM)


def test_an_optimum_beyond_the_range_of_the_engine(monkeypatch):
    """Wherever plain search leaves off, the best that it has by then is not taken for optimal."""
    model = "X in 0..40, C #>= 2^41 - 2^35*X, freeze(X, X < 40)"
    for work in [0, *[2**power for power in range(4, 14)]]:
        monkeypatch.setattr(automatic, "PLAIN_WORK", work)
        holds(f"{model}, labeling([minimize(C)], [X]), X == 39")
    raises(
        f"{model}, labeling([engine(learning), minimize(C)], [X])",
        "domain_error(engine_variable, _)",
    )


def test_cores_whose_terms_add_up_beyond_the_range_of_the_engine():
    holds(
        "H is 2^40, Vs = [A,B,C,D,F,G], Vs ins 0..H, Cost in 0..H, all_different(Vs), "
        "Cost #= A + B + C + D + F + G, labeling([minimize(Cost)], Vs), Cost == 15"
    )
