"""Constraints and coroutines on the same variables."""

import pytest
from prolog_checks import answers, holds


@pytest.mark.parametrize(
    "goal",
    [
        "X in 1..2, freeze(X, W = woken), X #> 1, W == woken",
        "freeze(X, W = woken), X #= Y + 1, Y = 1, W == woken",
        "freeze(X, W = woken), Y in 1..2, X = Y, Y #\\= 1, W == woken",
        "Y in 1..2, freeze(X, W = woken), X = Y, Y #\\= 1, W == woken",
        "[X,Y] ins 1..2, freeze(Y, flag(n, N, N + 1)), X = Y, X #> 1, flag(n, 1, 1)",
        "[X,Y] ins 1..5, when(ground(X), Y #> X), X #> 3, X #< 5, Y == 5",
        "X in 1..2, dif(X, 2), \\+ X #> 1",
        "[X,Y] ins 1..2, dif(X, Y), \\+ X #= Y",
        "X in 1..3, dif(X, 2), copy_term(X, Y), findall(Y, label([Y]), [1,3])",
        "dif(f(X, Y), f(1, 2)), X = 2, \\+ attvar(Y)",
    ],
)
def test_holds(goal):
    holds(goal)


def test_labeling_honours_dif():
    goal = "Xs = [A,B,C], Xs ins 1..3, dif(A, B), dif(B, C), dif(A, C), labeling([max(A-C)], Xs)"
    assert answers(goal, "Xs")[::5] == ["[3,2,1]", "[1,2,3]"]
