"""Every complete combination gives the solutions and the optimum of plain depth-first search."""

import itertools
import random

import pytest
from prolog_checks import answers, holds, loaded, prints, raises

PROGRAM = """
last_one(Xs, X, _) :- last(Xs, X).
pigeons(N, Ps) :- length(Ps, N), Holes is N - 1, Ps ins 1..Holes, all_different(Ps).
ruler(N, Ms, L) :-
    length(Ms, N), Ms ins 0..400, Ms = [0|_], last(Ms, L), chain(Ms, #<),
    findall(I-J, (between(1, N, J), between(2, J, K), I is K - 1), Pairs),
    maplist(distance(Ms), Pairs, Ds), all_different(Ds).
distance(Ms, I-J, D) :- nth1(I, Ms, A), nth1(J, Ms, B), D #= B - A.
"""
SELECTIONS = """leftmost ff ffc min max anti_first_fail round_robin dom_w_deg random_variable
    schedule variable(last_one)""".split()
ORDERS = ["up", "down", "middle", "random_value"]
SPLITS = ["step", "enum", "bisect"]
TRAVERSALS = """dfs bfs bfs,frontier_limit(3) lds dds dds,frontier_limit(1) interleaved(1)
    interleaved(3) restart(luby(1)) restart(geometric(1,1)) restart(geometric(2,1.5))""".split()
METHODS = ["bounding(continue)", "bounding(retry)", "bounding(dichotomic)", "lns", "upto_ground"]
TEMPLATES = [
    "{0} #\\= {1} + {n}",
    "{0} + {1} #=< {2} + {n}",
    "{0} * {1} #\\= {2}",
    "all_different([{0},{1},{2}])",
    "dif({0}-{1}, {2}-{n})",
    "freeze({0}, ({0} > 1 -> {1} #\\= {2} ; true))",
    "freeze({0}, (member(W{0}{1}, [0,1,2,3]), W{0}{1} =:= {0}))",
    "serialized([{0},{1},{2}], [1,2,1])",
    "cumulative([{0},{1},{2}], [2,1,1], [2,1,1], 2)",
    "{0} + 2 #=< {1} #\\/ {1} + 1 #=< {0}",
]


def problem(draw):
    goals = [
        draw.choice(TEMPLATES).format(*draw.sample("ABCD", 3), n=draw.randint(0, 2))
        for _ in range(draw.randint(2, 4))
    ]
    cost = " + ".join(f"{draw.randint(-4, 4)}*{name}" for name in "ABCD")
    return f"Vs = [A,B,C,D], Vs ins 0..4, {', '.join(goals)}, Cost #= {cost} + A*B"


def rows(prolog, model, options):
    return prolog.once(f"findall([Cost|Vs], ({model}, labeling([{options}], Vs)), All)")["All"]


@pytest.mark.parametrize("traversal", TRAVERSALS)
def test_same_solutions_and_optimum(traversal):
    draw, prolog = random.Random(traversal), loaded(PROGRAM)
    methods = itertools.cycle(METHODS)
    for selection in SELECTIONS:
        model = problem(draw)
        expected = sorted(rows(prolog, model, ""))
        options = f"{traversal},{selection},{draw.choice(ORDERS)},{draw.choice(SPLITS)},seed(1)"
        assert sorted(rows(prolog, model, options)) == expected, (model, options)
        for method in (next(methods), next(methods)):
            best = rows(prolog, model, f"{options},{method},minimize(Cost),status(optimal)")
            assert [row[0] for row in best] == [row[0] for row in expected[:1]], (model, options)
            assert all(row in expected for row in best)


@pytest.mark.parametrize("method", METHODS)
def test_the_default_strategy_and_ordered_solutions(method):
    draw, prolog = random.Random(method), loaded(PROGRAM)
    for _ in range(8):
        model = problem(draw)
        expected = sorted(rows(prolog, model, ""))
        best = rows(prolog, model, f"{method},maximize(Cost),maximize(A),maximize(B)")
        assert [row[:3] for row in best] == [row[:3] for row in expected[-1:]], model
        assert rows(prolog, model, f"{method},min(Cost)") == expected, model


@pytest.mark.parametrize(
    ("options", "order"),
    [
        ("lds", "000 100 010 001 110 101 011 111"),
        ("dds", "000 100 010 110 001 101 011 111"),
        ("interleaved(2)", "000 100 001 101 010 110 011 111"),
    ],
)
def test_order_of_traversal(options, order):
    goal = f"length(Bs, 3), Bs ins 0..1, labeling([{options}], Bs), atomic_list_concat(Bs, A)"
    assert [text.strip("'") for text in answers(goal, "A")] == order.split()


def test_breadth_first_gives_shallow_solutions_first():
    goal = "[X,Y] ins 0..1, X #=< Y, labeling([bfs], [X,Y])"
    assert answers(goal, "X-Y") == ["1-1", "0-0", "0-1"]


def test_middle_out():
    assert answers("X in 1..5, labeling([middle], [X])", "X") == list("32415")


@pytest.mark.parametrize(
    "goal",
    [
        "X in 0..1000000000000, labeling([maximize(X)], [X]), X == 1000000000000",
        "X in 0..1000000000000, once(labeling([max(X)], [X])), X == 1000000000000",
        "X in 0..1000000000000, maximize(label([X]), X), X == 1000000000000",
        "X in 1..3, End #> X, labeling([minimize(End), down], [X]), X-End == 1-2",
        "minimize(member(X-_, [3-a, 1-b, 2-c]), X), X == 1, \\+ minimize(fail, _)",
        "ruler(9, Ms, L), labeling([minimize(L), node_limit(200), status(best_found)], Ms), L > 43",
        "ruler(14, Ms, L), labeling([min(L), time_limit(0.5), status(best_found)], Ms), ground(Ms)",
        "pigeons(13, Ps), labeling([time_out(20, time_out)], Ps), \\+ ground(Ps)",
        "X in 1..3, labeling([time_out(9000, F), maximize(X)], [X]), F == optimality",
        "X in 1..2, findall(S, labeling([min(X), status(S)], [X]), [optimal, solution])",
        "[X,Y] ins 1..2, solve([maximize(X-Y)], [label([Y]), indomain(X)]), X-Y == 2-1",
        "length(Xs, 9), Xs ins 1..9, findall(Xs, once(labeling([random_value, seed(3)], Xs)), [A]),"
        " once(labeling([random_value, seed(3)], Xs)), Xs == A",
    ],
)
def test_holds(goal):
    holds(goal, PROGRAM)


def test_on_solution_sees_each_improvement():
    assert prints("X in 1..4, labeling([up, maximize(X), on_solution(write(X))], [X])") == "1234"


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        ("pigeons(9, Ps), labeling([node_limit(50)], Ps)", "resource_error(search_limit)"),
        ("X in 1..99, labeling([node_limit(9)], [X])", "resource_error(search_limit)"),
        ("pigeons(13, Ps), labeling([time_limit(0.02), lds], Ps)", "resource_error(search_limit)"),
        ("labeling([bfs, lds], [])", "domain_error(consistent_labeling_options, _)"),
        ("labeling([lns], [])", "domain_error(consistent_labeling_options, _)"),
        ("labeling([min(1), maximize(1)], [])", "domain_error(consistent_labeling_options, _)"),
        ("labeling([restart(often)], [])", "domain_error(restart_schedule, often)"),
        ("labeling([time_limit(-1)], [])", "domain_error(not_less_than_zero, -1)"),
        ("solve([], [labeling([bfs], [])])", "domain_error(consistent_labeling_options, [bfs])"),
        (
            "X in 1..2, labeling([variable([_,a,_]>>true)], [X])",
            "domain_error(variable_selector, _)",
        ),
        ("labeling([tree('/no/such/folder/t.html')], [])", "permission_error(open, _, _)"),
        ("fd_statistics(speed, _)", "domain_error(_, speed)"),
    ],
)
def test_errors(goal, error):
    raises(goal, error, PROGRAM)


def test_the_tree_is_written_when_the_search_is_cut(tmp_path):
    page = tmp_path / "tree.html"
    options = "[tree(File), variable_names(['Colour'=X])]"
    assert loaded().once(f"X :: [red, green], labeling({options}, [X])", File=page)
    assert "Colour = red" in page.read_text("utf-8")
