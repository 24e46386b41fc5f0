"""present(Bs) and setup(Matrix)."""

import itertools
import random
from importlib.util import find_spec

import pytest
from prolog_checks import answers, fails, holds, loaded, raises

from clp.engines import automatic
from clp.engines.portfolio import optimiser

DETOUR = "setup([[0,1,50],[1,0,1],[50,1,0]])"
BESIDE_A_LONG_TASK = "cumulative([task(0,5,_,2,a), task(A,1,_,U,b)], [limit(3), present([1,X])])"
CPSAT = pytest.param(
    "engine(cpsat)", marks=pytest.mark.skipif(not find_spec("ortools"), reason="needs ortools")
)


@pytest.mark.parametrize(
    ("goal", "domain"),
    [
        # A task with no room is absent: beside one task, between several, and by overload.
        ("[A,B] ins 0..3, serialized([A,B], [5,5], [present([1,X])])", "0..0"),
        ("A in 0..7, serialized([0,5,A], [3,3,3], [present([1,1,X])])", "0..0"),
        ("[A,B,C] ins 0..5, serialized([A,B,C], [3,3,3], [present([1,1,X])])", "0..0"),
        ("serialized([A,A], [1,1], [present([1,X])])", "0..0"),
        ("A in 0..3, serialized([0,A], [2,2], [present([1,X]), setup([[0,2],[0,0]])])", "0..0"),
        ("A in 0..8, serialized([0,5,A], [3,3,3], [present([1,1,X])])", "0..1"),
        (f"A in 0..4, U = 2, {BESIDE_A_LONG_TASK}", "0..0"),
        (f"A in 0..5, U = 2, {BESIDE_A_LONG_TASK}", "0..1"),
        (f"A in 0..4, U in 2..3, {BESIDE_A_LONG_TASK}", "0..0"),
        (f"A in 0..4, U in 1..3, {BESIDE_A_LONG_TASK}, U #> 1", "0..0"),
        ("cumulative([task(_,1,_,2,a)], [present([X])])", "0..0"),
        # Until it is present, it neither moves nor moves others.
        ("X in 0..9, serialized([0,X], [5,2], [present([1,_])])", "0..9"),
        ("X in 0..9, serialized([0,X], [5,2], [present([_,1])])", "0..9"),
        ("X in 0..9, serialized([0,X], [5,2], [present([1,P])]), P = 1", "5..9"),
        ("X in 5..9, cumulative([task(0,1,_,X,a)], [present([P])]), P = 0", "5..9"),
        (
            "X in 0..19, [B,C] ins 1..8, serialized([X,B,C,_], [6,4,3,1], [present([1,1,1,_])])",
            "8..19",
        ),
        ("X #>= 0, serialized([0,X], [2,2], [setup([[0,3],[1,0]])])", "5..sup"),
        ("X #=< 0, serialized([0,X], [2,2], [setup([[0,3],[1,0]])])", "inf.. -3"),
        # Only a task in between saves the long setup.
        (f"X in 0..99, serialized([0,_,X], [2,2,2], [{DETOUR}])", "6..99"),
        (f"X in 0..99, serialized([0,_,X], [2,2,2], [{DETOUR}, present([1,0,1])])", "52..99"),
        (f"serialized([0,_,9], [2,2,2], [{DETOUR}, present([1,X,1])])", "1..1"),
        (f"serialized([0,X,9], [2,2,2], [{DETOUR}])", "3..6"),
    ],
)
def test_pruning(goal, domain):
    assert answers(f"{goal}, fd_dom(X, D)", "D") == [domain]


def test_tasks_of_no_duration_at_one_moment_run_in_the_order_of_the_list():
    holds("serialized([0,0], [0,0], [setup([[0,0],[1,0]])])")
    fails("serialized([0,0], [0,0], [setup([[0,1],[0,0]])])")
    holds("serialized([0,0], [3,0], [setup([[0,1],[0,0]])])")


def test_a_machine_may_have_no_tasks():
    holds("serialized([], [], [present([]), setup([])]), cumulative([], [present([])])")


@pytest.mark.parametrize(
    "goal",
    [
        "serialized([X,Y], [2,1], [present([1,P]), setup([[0,1],[0,0]])])",
        "cumulative([task(X,2,_,2,a), task(Y,1,_,2,b)], [present([1,P]), limit(3)])",
    ],
)
def test_residual_goals_rebuild_the_constraint(goal):
    holds(
        f"[X,Y] ins 0..3, {goal}, Vs = [X,Y,P], copy_term(Vs, Copy, Goals), maplist(call, Goals),"
        "findall(Vs, label(Vs), All), findall(Copy, label(Copy), All)"
    )


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        ("serialized([_], [1], [_])", "instantiation_error"),
        ("serialized([_], [1], [limit(1)])", "domain_error(serialized_options, [limit(1)])"),
        ("serialized([_], [1], [present([])])", "domain_error(length(1), [])"),
        ("serialized([_], [1], [present([2])])", "domain_error(zero_or_one, 2)"),
        ("serialized([_], [1], [present([yes])])", "type_error(integer, yes)"),
        ("serialized([_], [1], [setup([])])", "domain_error(length(1), [])"),
        ("serialized([_], [1], [setup([[0,0]])])", "domain_error(length(1), [0,0])"),
        ("serialized([_], [1], [setup([[_]])])", "instantiation_error"),
        ("serialized([_], [1], [setup([[-1]])])", "domain_error(not_less_than_zero, -1)"),
        ("cumulative([], [present([1])])", "domain_error(length(0), [1])"),
    ],
)
def test_bad_arguments(goal, error):
    raises(goal, error)


def finish(order, lengths, setups):
    """When one machine is done with these tasks."""
    return sum(lengths[i] for i in order) + sum(setups[i][j] for i, j in itertools.pairwise(order))


def two_machines(draw, shares_starts):
    """Five tasks that each take either machine: a model, and its least makespan by brute force."""
    tasks, goals, machines, names = range(5), [], [], {}
    for m in "AB":
        lengths = [draw.randint(1, 4) for _ in tasks]
        setups = [draw.choices([0, 1, 9, 9], k=5) for _ in tasks]
        starts = [f"S{i}" if shares_starts else f"S{m}{i}" for i in tasks]
        present = ",".join(f"{m}{i}" for i in tasks)
        options = f"[present([{present}]), setup({setups})]"
        goals.append(f"serialized([{','.join(starts)}], {lengths}, {options})")
        goals += [f"{m}{i} #==> {starts[i]} + {lengths[i]} #=< End" for i in tasks]
        machines.append((lengths, setups))
        names |= dict.fromkeys(starts)
    goals += [f"A{i} + B{i} #= 1" for i in tasks]
    goals.append(f"Vs = [{','.join([*[f'A{i}' for i in tasks], *names])}]")
    least = min(
        max(finish(order[:cut], *machines[0]), finish(order[cut:], *machines[1]))
        for order in itertools.permutations(tasks)
        for cut in range(6)
    )
    return f"[End,{','.join(names)}] ins 0..30, {', '.join(goals)}", least


@pytest.mark.parametrize(
    "options", ["seed(0)", "engine(search), schedule", "schedule, lns", "engine(learning)", CPSAT]
)
def test_each_engine_finds_the_least_makespan(options, monkeypatch):
    monkeypatch.setattr(automatic, "PLAIN_WORK", 0)
    monkeypatch.setattr(optimiser, "SLICE", 3000)
    prolog = loaded()
    for seed in range(2):
        model, least = two_machines(random.Random(seed), seed > 0)
        goal = f"{model}, labeling([{options}, minimize(End)], Vs)"
        assert prolog.once(goal, time_limit=60)["End"] == least, model


@pytest.mark.parametrize("options", ["schedule", "workers(2)", "engine(learning)", CPSAT])
@pytest.mark.parametrize(
    "model",
    [
        "serialized([X,Y,Z], [1,D,0], [present([P,1,Q]), setup([[0,0,3],[0,0,0],[0,1,0]])])",
        "serialized([X,Y,Z], [2,1,D], [present([P,Q,1])])",
        "U #= D+1, cumulative([task(X,2,_,2,a), task(Y,2,_,U,b), task(Z,1,_,1,c)],"
        "[limit(2), present([P,Q,1])])",
    ],
)
def test_each_engine_gives_each_solution_once(model, options):
    holds(
        "Vs = [X,Y,Z,D,P,Q], Vs ins 0..2, [D,P,Q] ins 0..1,"
        f"findall(Vs, (label(Vs), {model}), All), {model},"
        f"findall(Vs, labeling([{options}], Vs), Found), msort(Found, All)"
    )


def test_local_search_finds_a_schedule():
    model, _ = two_machines(random.Random(1), True)
    holds(f"{model}, End = 30, once(labeling([engine(local(breakout)), seed(1)], Vs)), ground(Vs)")
