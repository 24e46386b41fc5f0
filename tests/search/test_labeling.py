import itertools

import pytest
from prolog_checks import answers, holds, prints, raises

PROGRAM = """
queens(N, Qs) :- length(Qs, N), Qs ins 1..N, safe(Qs).
safe([]).
safe([Q|Qs]) :- foldl(spares(Q), Qs, 1, _), safe(Qs).
spares(Q, R, D, E) :- Q #\\= R, abs(Q - R) #\\= D, E is D + 1.
on_binding(X, Goal) :- put_attr(X, user, Goal).
attr_unify_hook(Goal, _) :- call(Goal).
"""
STRATEGIES = itertools.product(
    ["leftmost", "ff", "ffc", "min", "max"], ["up", "down"], ["step", "enum", "bisect"]
)


@pytest.mark.parametrize("options", [",".join(each) for each in STRATEGIES])
def test_every_strategy_finds_each_solution_once(options):
    found = answers(f"queens(6, Qs), labeling([{options}], Qs)", "Qs", PROGRAM)
    assert sorted(found) == ["[2,4,6,1,3,5]", "[3,6,2,5,1,4]", "[4,1,5,2,6,3]", "[5,3,1,6,4,2]"]


@pytest.mark.parametrize(
    ("options", "order"),
    [
        ("", "12 13 22 23 32 33"),
        ("down", "33 32 23 22 13 12"),
        ("ff", "12 22 32 13 23 33"),
        ("max", "12 13 22 23 32 33"),
        ("min,down", "33 32 23 22 13 12"),
        ("ff,bisect,down", "33 23 13 32 22 12"),
        ("max(X),min(Y)", "32 33 22 23 12 13"),
        ("min(abs(X-Y))", "22 33 12 23 32 13"),
    ],
)
def test_order_of_solutions(options, order):
    goal = f"X in 1..3, Y in 2..3, labeling([{options}], [X,Y]), N is 10*X + Y"
    assert answers(goal, "N") == order.split()


def test_the_last_solution_leaves_no_choicepoint():
    goal = "X in 1..2, call_cleanup(label([X]), Done = true), (Done == true -> D = done ; D = open)"
    assert answers(goal, "X-D") == ["1-open", "2-done"]


def test_goals_wake_in_the_middle_of_the_search_and_run_once():
    goal = "[X,Y] ins 1..2, on_binding(X, (write(x(X)), member(Y, [2,1]))), label([X,Y]), write(Y)"
    assert prints(f"forall(({goal}), true)", PROGRAM) == "x(1)21x(2)21"


def test_an_optimum_is_one_that_woken_goals_accept():
    goal = "X in 1..9, on_binding(X, (member(Z, [a,b]), X < 4)), labeling([max(X)], [X])"
    assert answers(goal, "X-Z", PROGRAM)[:3] == ["3-a", "3-b", "2-a"]


def test_many_variables_need_no_deep_stack():
    holds("length(Xs, 30000), Xs ins 0..1, once(label(Xs)), sum_list(Xs, 0)")


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        ("X #> 0, label([X])", "instantiation_error"),
        ("label([a])", "type_error(integer, a)"),
        ("labeling([fastest], [])", "domain_error(labeling_option, fastest)"),
        ("labeling([ff, ffc], [])", "domain_error(consistent_labeling_options, [ff, ffc])"),
        ("labeling([ff, ff], [])", "domain_error(nonrepeating_labeling_options, [ff, ff])"),
        ("X in 1..2, labeling([min(_)], [X])", "instantiation_error"),
    ],
)
def test_misuse(goal, error):
    raises(goal, error)
