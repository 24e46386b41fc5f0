import pytest
from prolog_checks import answers, fails, holds, raises


@pytest.mark.parametrize(
    "goal",
    [
        "circuit([])",
        "circuit([X]), X == 1",
        "circuit([X,Y]), [X,Y] == [2,1]",
        "length(L, 5), circuit(L), findall(L, label(L), Ls), length(Ls, 24)",
        "numlist(2, 1500, Ns), append(Ns, [X], L), circuit(L), X == 1",
        "global_cardinality([], [])",
        "global_cardinality([], [1-N]), N == 0",
        "L = [A,B,C,D], global_cardinality(L, [0-A,1-B,2-C,3-D]), findall(L, label(L), Ls),"
        " Ls == [[1,2,1,0],[2,0,2,0]]",
        "[X,Y] ins 1..2, global_cardinality([X,Y,Z], [1-1,2-1,3-1]), Z == 3",
        "[X,Y] ins 1..2, global_cardinality([X,Y,_,_], [1-A,2-B,3-C,4-_]), [A,B] ins 0..1, A == 1,"
        " fd_sup(C, 2)",
        "[X,Y] ins 1..2, global_cardinality([X,Y,Z,_], [1-1,2-1,3-1,4-1], [consistency(value)]),"
        " fd_size(Z, 4)",
        "global_cardinality([3], [3-_,1-_], [cost(C+1, [[5,7,9]])]), C == 4",
        "global_cardinality([X,Y], [1-1,2-1], [cost(5, [[1,2],[3,9]])]), X-Y == 2-1",
        "global_cardinality([], [1-_], [cost(C, [])]), C == 0",
        "assignment([2,3,1], Ys), Ys == [3,1,2]",
        "assignment(Xs, [2,3,1]), Xs == [3,1,2]",
        "length(Xs, 70), assignment(Xs, Ys), Xs = [70|_], last(Ys, Y), Y == 1",
        "alldifferent_except_0([X,X,0,1]), X == 0",
    ],
)
def test_holds(goal):
    holds(goal)


@pytest.mark.parametrize(
    "goal",
    [
        "circuit([2,1,_,_])",
        "circuit([X,_,_,Y]), X = Y",
        "[A,B,C] ins 1..3, circuit([A,B,C,_,_,_])",
        "global_cardinality([_], [])",
        "global_cardinality([_], [1-(-1)])",
        "assignment([1,1], _)",
        "alldifferent_except_0([X,Y]), X = 3, Y = 3",
    ],
)
def test_fails(goal):
    fails(goal)


@pytest.mark.parametrize(
    ("goal", "formal"),
    [
        ("circuit(a)", "type_error(list, a)"),
        ("circuit([a])", "type_error(integer, a)"),
        ("circuit([_|_])", "instantiation_error"),
        ("global_cardinality([_], [1-_,1-_])", "domain_error(gcc_unique_key_pairs, _)"),
        ("global_cardinality([_], [_-1])", "instantiation_error"),
        ("global_cardinality([_], [_])", "instantiation_error"),
        ("global_cardinality([_], [a])", "domain_error(gcc_pair, a)"),
        ("X in 0..1, global_cardinality([X], [a-1])", "type_error(integer, a)"),
        ("global_cardinality([_], [1-a])", "type_error(integer, a)"),
        ("global_cardinality([_], [1-_], [_])", "instantiation_error"),
        ("global_cardinality([_], [1-_], [cost(_, a)])", "type_error(list(list(integer)), a)"),
        ("global_cardinality([_], [1-_], [cost(_, [])])", "domain_error(_, _)"),
        ("global_cardinality([_], [1-_], [cost(_, [[]])])", "domain_error(_, _)"),
        ("global_cardinality([_], [1-_], [cost(a, [[1]])])", "domain_error(clpfd_expression, a)"),
        ("assignment(_, _)", "instantiation_error"),
        ("assignment([_], [_,_])", "domain_error(_, _)"),
        ("alldifferent_except_0([a])", "type_error(integer, a)"),
    ],
)
def test_bad_input(goal, formal):
    raises(goal, formal)


@pytest.mark.parametrize(
    "constraint",
    [
        "circuit(L)",
        "assignment(L, [_,2,_,_])",
        "alldifferent_except_0(L)",
        "global_cardinality(L, [3-2,1-_])",
        "global_cardinality(L, [3-2,1-_], [consistency(value)])",
        "global_cardinality(L, [3-2,1-_], [cost(10, [[1,2],[3,4],[1,3],[2,4]])])",
    ],
)
def test_residual_goals_rebuild_the_constraint(constraint):
    posted = f"length(L, 4), L ins 0..4, {constraint}"
    expected = answers(f"{posted}, label(L)", "L")
    assert expected
    assert answers(f"{posted}, copy_term(L, M, Gs), maplist(call, Gs), label(M)", "M") == expected
