"""Local search counts violations rightly, finds solutions, and claims no proof."""

import itertools
import random

import pytest
from engine_models import LINEAR, OTHERS, PROGRAM, random_model
from prolog_checks import holds, loaded, raises

from clp.engines.local import engine
from clp.engines.local.moves import random_move

METHODS = ["min_conflicts", "breakout", "tabu", "annealing"]
MAGIC = """
magic(N, Cells) :-
    Top is N*N, Sum is N*(Top+1)//2, length(Rows, N), maplist(same_length(Rows), Rows),
    append(Rows, Cells), Cells ins 1..Top, all_different(Cells), transpose(Rows, Columns),
    append(Rows, Columns, Lines), maplist([Line]>>sum(Line, #=, Sum), Lines).
"""


@pytest.mark.parametrize("template", OTHERS + LINEAR)
def test_the_violation_is_zero_exactly_at_solutions(template, monkeypatch):
    """On a random walk, with weights that change, against each constraint's own definition."""
    verdicts = []

    def walk(model, graph):
        nodes = translate(model, graph)
        for step in range(300):
            random_move(graph, graph.any_free()).make(graph)
            if step % 7 == 0:
                graph.soften() if step % 5 == 0 else graph.harden()
            stated = [c.map(lambda ref: nodes[ref].value) for c in model.constraints]
            assert all(x.domain.contains(x.value) for x in nodes)
            verdicts.append(all(each.holds() for each in stated))
            assert (graph.violation == 0) == verdicts[-1]
        return nodes

    translate = engine.translate
    monkeypatch.setattr(engine, "translate", walk)
    draw, prolog = random.Random(template), loaded(PROGRAM)
    for _ in range(3):
        model = random_model([template], draw)
        search = "labeling([engine(local(tabu)), node_limit(0)], Vs)"
        prolog.once(f"{model}, catch({search}, error(resource_error(search_limit), _), true)")
    assert len(verdicts) == 900 and any(verdicts)


@pytest.mark.parametrize(("template", "method"), list(zip(OTHERS, itertools.cycle(METHODS))))
def test_it_reaches_the_optimum_of_a_small_model(template, method):
    prolog, model = loaded(PROGRAM), random_model([template], random.Random(template))
    best = prolog.once(f"{model}, labeling([minimize(Cost)], Vs)")
    options = f"engine(local({method})), node_limit(20000), minimize(Cost), status(S)"
    found = prolog.once(f"{model}, labeling([{options}], Vs)")
    assert (found["Cost"], found["S"]) == (best["Cost"], "best_found")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "goal",
    [
        "queens(30, Qs), labeling([E], Qs), ground(Qs)",
        "magic(4, Cells), labeling([E], Cells), ground(Cells)",
        "queens(6, Qs), findnsols(4, Qs, labeling([E], Qs), All), sort(All, [_,_,_,_])",
        "X in 1..50, freeze(X, X =:= 37), labeling([E], [X]), X == 37",
        "[X,Y] ins 0..1000000, X + 3*Y #= 777777, X #> Y, labeling([E], [X,Y])",
        "X in 1..3, End #> X, labeling([E, minimize(End), status(best_found)], [X]), End == 2",
        "X in 0..9, C #= 2*X, freeze(C, C mod 3 =:= 1),"
        "labeling([E, maximize(C), node_limit(3000)], [X]), X == 8",
        "queens(20, A), copy_term(A, B), once(labeling([E, seed(3)], A)),"
        "once(labeling([E, seed(3)], B)), A == B",
        "pigeons(6, Ps), labeling([E, time_out(50, Flag)], Ps), Flag == time_out",
        "[X,Y] ins 0..1000000000, X^Y #< 9, X #> 1, labeling([E], [X,Y])",
        "labeling([E], [])",
    ],
)
def test_holds(method, goal):
    holds(f"E = engine(local({method})), {goal}", PROGRAM + MAGIC)


@pytest.mark.parametrize(
    "goal",
    [
        "pigeons(6, Ps), labeling([engine(local(tabu)), node_limit(500)], Ps)",
        "X in 1..3, labeling([engine(local(tabu))], [X])",
    ],
)
def test_it_never_fails(goal):
    raises(goal, "resource_error(search_limit)", PROGRAM)


def test_a_warm_start_seeds_a_complete_search():
    options = "minimize(L), warm_start(local(tabu), 0.1), status(S)"
    holds(f"ruler(6, Ms, L), labeling([{options}], Ms), L-S == 17-optimal", PROGRAM)


def test_a_constraint_over_reals_is_named():
    goal = "X in 1..3, _ $= X/2, labeling([engine(local(tabu))], [X])"
    raises(goal, "domain_error(engine_constraint, _ $= _)")
