import pytest
from prolog_checks import answers, fails, holds, raises

RGB = "[red,green,blue]"


@pytest.mark.parametrize(
    "goal",
    [
        "domain([X,Y], 1, 2), X #< Y, X-Y == 1-2",
        "X in {7,2,3}\\/9..10, fd_dom(X, 2..3\\/7\\/9..10)",
        "[P,Q] ins 0..1, P #=> Q, B #<=> (P #= 1), B = 1, Q == 1",
        "P #<= Q, Q = 1, P == 1",
        "B #<=> (P #<= Q), P = 0, Q = 1, B == 0",
        "N = 2, [[X],[Y]] :: [1..N*N, 9], X ## 9, fd_dom(X, 1..4), fd_sup(Y, 9)",
        "X :: 1..3, B #<=> X ## 2, B = 0, X == 2",
        "[X,Y] :: 1..2, X #> Y, labeling([X,Y]), X == 2",
        f"X :: {RGB}, X #\\= red, X ## blue, X == green",
        f"[X,Y] :: {RGB}, X #= Y, Y = blue, X == blue, X #\\= red",
        f"X :: {RGB}, Y :: [blue,black], X = Y, X == blue",
        f"X :: {RGB}, B #<==> (X #= red), X = green, B == 0",
        f"X :: {RGB}, X #= red #\\/ X #= blue, X #\\= red, X == blue",
        f"X :: {RGB}, X #\\= Y, Y :: [red], \\+ X = red",
        "[A,B] :: [x,y], C :: [x,y,z], alldifferent([A,B,C]), C == z",
        "[A,B] :: [x,y], all_different([x,A]), A == y, var(B)",
        f"X :: {RGB}, element(I, [blue,red,black], X), I #> 1, X == red",
        f"X :: {RGB}, freeze(X, W = woken), X #\\= red, X #\\= green, W == woken",
        f"X :: {RGB}, X #\\= green, fd_dom(X, [red,blue]), fd_size(X, 2), fd_var(X)",
        "X :: [a, 1], X #\\= a, X == 1",
    ],
)
def test_holds(goal):
    holds(goal)


def test_library_fd_makes_the_arrow_a_comparison():
    program = ":- use_module(library(fd)). p(X, B) :- X :: 1..5, X #<= 4, B #<=> X #<= 1."
    assert answers("p(X, 0), fd_dom(X, D)", "D", program) == ["2..4"]


def test_symbols_are_labeled_in_the_order_declared():
    goal = f"_ :: {RGB}, X :: [blue,red], labeling([ff,{{}}], [X, green])"
    assert answers(goal.format("up"), "X") == ["blue", "red"]
    assert answers(goal.format("down"), "X") == ["red", "blue"]


@pytest.mark.parametrize(
    "constraints",
    [
        "X #\\= Y",
        "X #\\= Y, X #= red #<==> Z #\\= blue",
        "Y #= Z #\\/ X #= Y, Y = green",
        "all_different([X,Y,Z]), X = red",
        "element(I, [blue,red], X), element(I, [Y,green], Z)",
        "tuples_in([[X,Y,N]], [[red,red,1],[blue,red,2],[red,green,3]]), N #> 1",
        "#\\ tuples_in([[X,Y]], [[red,red],[blue,green]]) #\\/ Z #= red",
    ],
)
def test_residual_goals_over_symbols_rebuild_the_store(constraints):
    model = f"Vs = [X,Y,Z], Vs :: {RGB}, {constraints}"
    direct = answers(f"{model}, label(Vs)", "Vs")
    assert direct and answers(f"findall(Vs, ({model}), [Ws]), label(Ws)", "Ws") == direct


def test_residual_goals_name_the_symbols():
    goal = f"X :: {RGB}, B #<==> X #= blue, copy_term(X-B, x-b, Gs), member(_:G, Gs)"
    assert answers(goal, "G") == ["x::[red,green,blue]", "b in 0..1", "x#=blue#<==>b"]


def test_a_symbol_outside_the_domain_fails():
    fails(f"X :: {RGB}, member(X, [black, 1, f(red)])")


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        (f"X :: {RGB}, X #< blue", "type_error(integer, _)"),
        (f"X :: {RGB}, X + 1 #= 2", "type_error(integer, _)"),
        (f"X :: {RGB}, Y in 1..3, X = Y", "type_error(integer, _)"),
        (f"X :: {RGB}, all_different([X, _])", "instantiation_error"),
        ("_ #= red", "domain_error(clpfd_expression, red)"),
        ("_ :: [1, _]", "instantiation_error"),
    ],
)
def test_misuse(goal, error):
    raises(goal, error)
