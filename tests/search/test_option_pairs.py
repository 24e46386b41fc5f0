"""Every pair of labeling options is refused, or gives the answers of brute force.

For a longer run: CLP_ROUNDS=20 pytest tests/search/test_option_pairs.py
"""

import functools
import itertools
import os
import random

import pytest
from mixed_models import mixed_model
from prolog_checks import holds, loaded

from clp import PrologError

PROGRAM = """
:- dynamic seen/2.
last_one(Xs, X, _) :- last(Xs, X).
third(X, V) :- fd_inf(X, Low), V is Low + 2.
thirds(X, _, BB0, BB) :-
    fd_inf(X, Low), Next is Low + 1,
    ( X #= Next, first_bound(BB0, BB) ; X #> Next, later_bound(BB0, BB) ).
see(Row, Bs) :- ( ground(Row-Bs) -> assertz(seen(Row, whole)) ; assertz(seen([], partial)) ).
machines(Count, Machines, Horizon, Rule, Vs, End) :-
    length(Ss, Count), length(Ms, Count), [End|Ss] ins 0..Horizon, Ms ins 1..Machines,
    maplist(ends_by(End), Ss), pairs_keys_values(Tasks, Ss, Ms), apart(Tasks, Rule),
    append(Ms, Ss, Vs).
ends_by(End, S) :- S + 5 #=< End.
apart([], _).
apart([Task|Tasks], Rule) :- maplist(call(Rule, Task), Tasks), apart(Tasks, Rule).
implied(S-M, T-N) :- M #= N #==> (S + 5 #=< T #\\/ T + 5 #=< S).
named(S-M, T-N) :- B #<==> (S + 5 #=< T #\\/ T + 5 #=< S), M #= N #==> B.
summed(S-M, T-N) :- P #<==> S + 5 #=< T, Q #<==> T + 5 #=< S, R #<==> M #= N, P + Q #>= R.
"""

GROUPS = [
    """ff ffc min max anti_first_fail round_robin dom_w_deg random_variable schedule
    variable(last_one)""",
    "down middle random_value value(third) value(thirds)",
    "enum bisect bisect(3)",
    "singleton",
    """dfs bfs lds,frontier_limit(4) lds(1) lds(999),frontier_limit(4) dds interleaved(3)
    restart(luby(1)) restart(geometric(2,1.5))""",
    "bounding(continue) bounding(retry) bounding(dichotomic) lns",
    """engine(search) engine(learning) engine(cpsat) engine(lp) engine(local(breakout))
    engine(local(annealing))""",
    "workers(2)",
    "warm_start(local(tabu),0.01)",
    "seed(7)",
    "time_limit(600) time_out(600000,Flag)",
    "node_limit(1000000)",
    "tree(File)",
]
OPTIONS = [(group, option) for group, text in enumerate(GROUPS) for option in text.split()]
ROUNDS = int(os.environ.get("CLP_ROUNDS", 1))


@functools.cache
def model(number, linear):
    return mixed_model(random.Random(number), linear)


def search(prolog, mixed, options, file):
    """The answers with their statuses, and what on_solution saw. None if the pair is refused."""
    watch = "status(S), on_solution(see([Cost|Vs], Bs))"
    goal = f"""retractall(seen(_, _)), findall([S,Cost|Vs], catch(
        ({mixed.goal}, labeling([{options}, {watch}], Vs), Flag \\== time_out,
            assertion(ground(Bs))),
        error(resource_error(search_limit), _), fail), All),
        findall(Row, seen(Row, _), Seen), _ = File"""
    try:
        answer = prolog.once(goal, File=file, time_limit=120)
    except PrologError as error:
        if error.term.args[0].args[0] in ("consistent_labeling_options", "engine_option"):
            return None
        raise AssertionError((mixed.goal, options)) from error
    assert all(row in mixed.solutions for row in answer["Seen"]), (mixed.goal, options)
    return [row[1:] for row in answer["All"]], [row[0] for row in answer["All"]]


def check_local(prolog, mixed, options, file):
    options = options.replace("1000000", "300") + ("" if "node_" in options else ",node_limit(300)")
    for objective in ["", ",minimize(Cost)"]:
        rows, statuses = search(prolog, mixed, options + objective, file) or ([], [])
        assert all(row in mixed.solutions for row in rows), (mixed.goal, options)
        assert "optimal" not in statuses


def check_capped(prolog, mixed, options, file):
    """A cap that is never reached loses nothing, and no cap proves anything."""
    every = search(prolog, mixed, options, file)
    best = search(prolog, mixed, f"{options},minimize(Cost)", file)
    expected, context = mixed.solutions, (mixed.goal, options)
    assert search(prolog, mixed, f"{options},max(Cost)", file) is None
    assert best is not None or "engine(" in options or "workers" in options, context
    for rows, statuses in filter(None, [every, best]):
        assert all(row in expected and rows.count(row) == 1 for row in rows), context
        assert set(statuses) <= {"solution", "best_found"}, context
    if "lds(999)" in options:
        assert every is None or sorted(every[0]) == expected, context
        assert best is None or [row[0] for row in best[0]] == [row[0] for row in expected[:1]]


def check_complete(prolog, mixed, options, file):
    """How many of the three kinds of search were accepted."""
    expected, context = mixed.solutions, (mixed.goal, options)
    every = search(prolog, mixed, options, file)
    if every is not None:
        assert sorted(every[0]) == expected, context
    best = search(prolog, mixed, f"{options},minimize(Cost)", file)
    if best is not None:
        assert [row[0] for row in best[0]] == [row[0] for row in expected[:1]], context
        assert all(row in expected for row in best[0]) and set(best[1]) <= {"optimal"}, context
    top = mixed._replace(goal=f"{mixed.goal}, Cost #>= {expected[-3:][0][0] if expected else 0}")
    ordered = search(prolog, top, f"{options},max(Cost)", file)
    if ordered is not None:
        dearest = [row for row in expected if row[0] >= expected[-3:][0][0]]
        assert sorted(ordered[0]) == dearest, context
        assert [row[0] for row in ordered[0]] == [row[0] for row in dearest[::-1]], context
    return sum(result is not None for result in (every, best, ordered))


@pytest.mark.parametrize("round", range(ROUNDS))
@pytest.mark.parametrize("first", OPTIONS[:-1], ids=lambda first: first[1])
def test_pairs_agree_with_brute_force(first, round, tmp_path):
    draw, prolog = random.Random(f"{first}{round}"), loaded(PROGRAM)
    for second in OPTIONS:
        if second[0] <= first[0]:
            continue
        options = f"{first[1]},{second[1]}"
        mixed = model(24 * round + draw.randrange(24), "engine(lp)" in options)
        if "engine(local" in options:
            check_local(prolog, mixed, options, tmp_path / "tree.html")
        elif "lds(" in options:
            check_capped(prolog, mixed, options, tmp_path / "tree.html")
        elif check_complete(prolog, mixed, options, tmp_path / "tree.html") == 0:
            splits_twice = first[1] == "value(thirds)" and second[0] == first[0] + 1
            assert splits_twice or "engine(" in options or "workers" in options, options


@pytest.mark.parametrize("restart", ["restart(luby(1))", "restart(geometric(2,1.5))"])
def test_neighbourhoods_with_restarts(restart):
    prolog, restarts = loaded(PROGRAM), 0
    for number, more in itertools.product(range(24), ["", ",schedule"]):
        mixed, options = model(number, False), f"lns,{restart}{more},minimize(Cost)"
        rows, _ = search(prolog, mixed, options, "")
        assert [row[0] for row in rows] == [row[0] for row in mixed.solutions[:1]], mixed.goal
        counted = f"ignore(({mixed.goal}, labeling([{options}], Vs))), fd_statistics(restarts, N)"
        restarts += prolog.once(counted)["N"]
    assert restarts > 50


@pytest.mark.parametrize("options", ["seed(0)", "schedule", "lns", "bounding(continue)"])
@pytest.mark.parametrize("rule", ["implied", "named", "summed"])
def test_tasks_that_clash_only_on_one_machine(rule, options):
    holds(
        f"machines(8, 4, 10000, {rule}, Vs, End), labeling([minimize(End), {options}, "
        "node_limit(20000), status(S)], Vs), End-S == 10-optimal",
        PROGRAM,
    )
