import pytest
from prolog_checks import answers, fails, holds, raises


@pytest.mark.parametrize(
    ("goal", "domain"),
    [
        # Edge finding, in both directions.
        ("X in 0..19, [B,C] ins 1..8, serialized([X,B,C], [6,4,3])", "8..19"),
        ("X in 0..19, B in 14..20, C in 14..21, serialized([X,B,C], [6,4,3])", "0..11"),
        # Detectable precedences.
        ("A in 0..14, B in 1..17, X in 14..30, serialized([A,B,X], [11,10,5])", "21..30"),
        # Not-last.
        ("A in 0..14, B in 1..17, X in 4..18, serialized([A,B,X], [11,10,2])", "4..15"),
        ("X #>= 0, serialized([0,X], [5,2])", "5..sup"),
        ("X #=< 3, serialized([0,X], [5,2])", "inf.. -2"),
        ("serialized([0,7], [X,2])", "0..7"),
        ("Ss = [_,_,_], Ss ins 0..2, cumulative(Ss, [2,2,2], [3,3,3], X)", "5..sup"),
        ("X in 0..19, [B,C] ins 1..8, cumulative([X,B,C], [6,4,3], [2,3,3], 4)", "8..19"),
        ("X in 0..9, Y in 0..1, disjoint2([a(0,3,0,2), b(X,1,Y,1)])", "3..9"),
        ("disjoint2([r(0,X,0,2), r(4,1,1,1)])", "0..4"),
    ],
)
def test_pruning(goal, domain):
    assert answers(f"{goal}, fd_dom(X, D)", "D") == [domain]


@pytest.mark.parametrize(
    "goal",
    [
        "serialized([1,0], [0,3])",
        "serialized([X,X], [1,2])",
        "Ss = [_,_,_], Ss ins 0..3, serialized(Ss, [2,2,2])",
        "P in 0..20, [B,T] ins 0..35, cumulative([P,B,T], [30,15,15], [3,3,2], 4)",
        "Ss = [_,_,_,_,_], Ss ins 0..2, cumulative(Ss, [2,2,2,2,2], [1,1,1,1,1], 2)",
        "[A,B,C,D,E,F] ins 0..2, disjoint2([r(A,3,B,3), r(C,3,D,3), r(E,3,F,3)])",
        "X in 0..1000000000, disjoint2([r(X,1,0,1), r(X,1000000000000,0,1)])",
    ],
)
def test_failure_without_search(goal):
    fails(goal)


def test_a_task_of_no_duration_may_touch_another():
    assert answers("X in 0..3, serialized([X,0], [0,3]), label([X])", "X") == ["0", "3"]


@pytest.mark.parametrize(
    ("width", "height", "places"),
    [(0, 0, ["0-1", "1-0", "1-1"]), (0, 1, ["0-0", "0-1", "1-0", "1-1"])],
)
def test_where_an_empty_rectangle_collides(width, height, places):
    goal = f"between(-1,3,X), between(-1,3,Y), \\+ disjoint2([r(X,{width},Y,{height}), r(0,2,0,2)])"
    assert answers(goal, "X-Y") == places


@pytest.mark.parametrize("goal", ["serialized([X,Y], [2,1])", "disjoint2([r(0,2,0,2),r(X,1,Y,1)])"])
def test_residual_goals_rebuild_the_constraint(goal):
    holds(
        f"[X,Y] ins 0..3, {goal}, copy_term([X,Y], Copy, Goals), length(Goals, 3),"
        "maplist(call, Goals), findall([X,Y], label([X,Y]), All), findall(Copy, label(Copy), All)"
    )


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        ("serialized([_,_], [1])", "domain_error(length(2), [1])"),
        ("serialized([_,_], [1,-1])", "domain_error(not_less_than_zero, -1)"),
        ("serialized([_,_], [1,a])", "type_error(integer, a)"),
        ("disjoint2(a)", "type_error(list, a)"),
        ("disjoint2([_,_])", "instantiation_error"),
        ("disjoint2([r(1,2,3)])", "type_error(rectangle, r(1,2,3))"),
        ("disjoint2([r(0,-1,0,1)])", "domain_error(not_less_than_zero, -1)"),
    ],
)
def test_bad_arguments(goal, error):
    raises(goal, error)
