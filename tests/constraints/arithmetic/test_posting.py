import pytest
from prolog_checks import answers, fails, holds, raises


@pytest.mark.parametrize(
    ("goal", "domain"),
    [
        ("X in 1..5, X #\\= 3", "1..2\\/4..5"),
        ("X #> 3", "4..sup"),
        ("X in 7\\/1..2\\/3", "1..3\\/7"),
        ("X in 4..8, Y in 0..3, X #= Y + 2", "4..5"),
        ("Y in 1\\/5, X #= Y + 10", "11\\/15"),
        ("Y in 1\\/5, X + Y #= 10", "5\\/9"),
        ("X*X #= 144", "-12\\/12"),
        ("X in -9..9, abs(X) #> 7", "-9.. -8\\/8..9"),
        ("abs(X) #< 3", "-2..2"),
        ("X in 0..9, Y = 4, abs(X - Y) #\\= 2", "0..1\\/3..5\\/7..9"),
        ("X in 0..10, X mod 4 #= 1", "1\\/5\\/9"),
        ("X #> 0, X mod 1000 #= 7", "7..sup"),
        ("X // 10 #= 3", "30..39"),
        ("X * Y #= 12, Y in 2..5", "3..6"),
        ("max(X, _) #= 5", "inf..5"),
        ("X in 0..9, B #<==> X in 3..5, B = 0", "0..2\\/6..9"),
        ("X in 1..5, Y in 4..9, X = Y", "4..5"),
        ("X in 1..9, catch((X #> 5, throw(ball)), ball, true)", "1..9"),
        ("X in 1..1000000000000, X #\\= 7", "1..6\\/8..1000000000000"),
        ("element(_, [3, 9, 4], X)", "3..4\\/9"),
        ("[A, B] ins 1..2, X #> 0, all_distinct([A, B, X])", "3..sup"),
        ("X #>= 0, cumulative([0, X], [5, 2], [1, 1], 1)", "5..sup"),
        ("cumulative([0, 1], [5, 2], [2, 3], X)", "5..sup"),
        ("findall(Y, Y in 2..4, [X])", "2..4"),
    ],
)
def test_propagation_leaves_this_domain(goal, domain):
    assert answers(f"{goal}, fd_dom(X, D)", "D") == [domain]


@pytest.mark.parametrize(
    "goal",
    [
        "X #= 2^100 + Y, Y = 1, X =:= 2^100 + 1",
        "2^N #= 1024, N == 10",
        "X #= Y, X == Y",
        "element(2, [_, Y], X), X == Y, \\+ element(3, [_, Y], _)",
        "P #<==> Q, P == Q",
        "X #= 6 / 2, X == 3",
        "X = -7, A #= X // 2, B #= X div 2, C #= X mod 2, D #= X rem 2, A/B/C/D == -3/ -4/1/ -1",
        "[X,Y] ins 1..3, X #< Y, copy_term([X,Y], [A,B]), A = 2, B == 3, var(X)",
        "[X,Y] ins 1..2, X #\\= Y, f(X, Y) = f(1, Z), Z == 2",
        "sum([X, Y, 3], #=, Z + 1), X = 1, Y = 2, Z == 5",
        "length(Xs, 5000), Xs ins 0..1, foldl(add, Xs, 0, E), E #= 5000, ground(Xs)",
        "X #\\= 0, (X #= Y + 1, Y #= X + 1 -> true ; true)",
        "X #> 1, (X #> Y*Y, Y #> X -> true ; true)",
    ],
)
def test_holds(goal):
    holds(goal, "add(X, E, E + X).")


@pytest.mark.parametrize(
    "goal",
    [
        "X #\\= Y, X = Y",
        "X #< Y, X = Y",
        "all_different([X, _, Y]), X = Y",
        "X + Y #= 2*_ + 1, X = Y",
        "_ #= 7 / 2",
        "_ #= 1 // 0",
        "_ #= 2 ^ -1",
        "_ in 3..1",
        "element(_, [], _)",
        "X in 0..9, 2 ^ (X + 1000000000000) #= 7",
    ],
)
def test_fails(goal):
    fails(goal)


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        ("_ #= a + 1", "domain_error(clpfd_expression, a)"),
        ("X = X + X, _ #= X", "domain_error(clpfd_expression, _)"),
        ("_ in a", "domain_error(clpfd_domain, a)"),
        ("_ in sup..3", "domain_error(clpfd_domain, sup..3)"),
        ("_ in 1.._", "instantiation_error"),
        ("[a] ins 1..2", "type_error(integer, a)"),
        ("foo ins 1..2", "type_error(list, foo)"),
        ("X in 1..3, X = foo", "type_error(integer, foo)"),
        ("sum([_], foo, 1)", "domain_error(scalar_product_relation, foo)"),
        ("sum([a], #=, 1)", "type_error(integer, a)"),
        ("2 #<==> _", "domain_error(clpfd_reifiable_expression, 2)"),
        ("all_different(_)", "instantiation_error"),
        ("cumulative([0], [-1], [1], 1)", "domain_error(not_less_than_zero, -1)"),
        ("cumulative([0], [1, 2], [1], 1)", "domain_error(length(1), [1, 2])"),
        ("cumulative([foo])", "type_error(task, foo)"),
        ("cumulative([], [foo])", "domain_error(_, [foo])"),
        ("fd_dom(a, _)", "type_error(integer, a)"),
    ],
)
def test_misuse_is_an_iso_error(goal, error):
    raises(goal, error)
