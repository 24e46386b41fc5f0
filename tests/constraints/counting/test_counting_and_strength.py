import pytest
from prolog_checks import answers, fails, holds, raises

DOMAIN = "[consistency(domain)]"


@pytest.mark.parametrize(
    ("goal", "domain"),
    [
        ("all_different([X,Y,Z], [])", "0..9"),
        ("all_different([X,Y,Z], [consistency(bounds)])", "0..9"),
        ("all_different([X,Y,Z], [consistency(global)])", "0\\/3..9"),
        ("all_different([X,Y,Z], [consistency(bound)]), Z #> 0", "3..9"),
        ("all_distinct([X,Y,Z], [consistency(local)]), Z #> 0", "1..9"),
        ("all_distinct([X,Y,Z], [])", "0\\/3..9"),
        (f"scalar_product([1,3], [X,Y], #=, Z, {DOMAIN})", "4..5\\/7..8"),
        (f"scalar_product([1,3], [X,Y], #=, abs(Z) + 1, {DOMAIN})", "3..4\\/6..7"),
        (f"scalar_product([1,3], [X,Y], #<, Z, {DOMAIN})", "5..9"),
        ("scalar_product([1,3], [X,Y], #=, Z, [consistency(bounds)])", "4..8"),
        ("maximum(Z, [X,Y,0])", "1..2"),
        ("minimum(Z, [X,Y,1])", "1..1"),
        ("nvalue(Z, [X,Y,5,6])", "3..4"),
        ("nvalue(2, [X,Y,5,Z])", "1..2\\/5"),
        ("count(Z, [X,Y,2,7], #>=, 2)", "1..2"),
        ("count(1, [X,Y,1], #<, Z)", "2..9"),
        ("bin_packing([X,Y,Z], [3,3,2], 4), X = 1", "3..9"),
        ("bin_packing([item(X,3), item(Y,4)], [bin(2,Z), bin(1,L)]), L #< 4", "4..7"),
    ],
)
def test_pruning(goal, domain):
    assert answers(f"[X,Y] ins 1..2, Z in 0..9, {goal}, fd_dom(Z, D)", "D") == [domain]


def test_the_total_size_must_fit():
    fails("length(Bs, 5), Bs ins 1..2, bin_packing(Bs, [2,2,2,2,1], 4)")


def test_a_wide_equation_becomes_domain_consistent_once_it_is_small():
    posted = f"scalar_product([3,5], [X,Y], #=, Z, {DOMAIN}), [X,Y] ins 0..1000000000000"
    assert answers(f"{posted}, Z #< 8, fd_dom(Z, D)", "D") == ["0\\/3\\/5..6"]


def test_wide_ranges_keep_their_holes():
    goal = f"X in 0..1000000000, Y in 0..1, scalar_product([1,5000000000], [X,Y], #=, Z, {DOMAIN})"
    assert answers(f"{goal}, fd_dom(Z, D)", "D") == ["0..1000000000\\/5000000000..6000000000"]


def test_a_cycle_through_an_equation_does_not_converge_slowly():
    fails(f"[X,Y,Z] ins 1..1000000000000, Z #< X, scalar_product([1,2], [X,Y], #=, Z, {DOMAIN})")


@pytest.mark.parametrize(
    "goal",
    [
        "all_different(Xs, [consistency(bounds)])",
        f"scalar_product([2,3,-1], Xs, #=, 7, {DOMAIN})",
        "nvalue(2, Xs)",
        "count(A, [B,C,1], #\\=, 1)",
        "minimum(A, [B,C])",
        "bin_packing(Xs, [2,2,3], 4)",
        "bin_packing(Xs, [2,2,3], [_,2,_])",
        "bin_packing([item(A,1), item(B,1), item(C,1)], [bin(3,2), bin(1,_), bin(2,_)])",
    ],
)
def test_residual_goals_rebuild_the_constraint(goal):
    holds(
        f"Xs = [A,B,C], Xs ins 1..3, {goal}, copy_term(Xs, Ys, Goals), maplist(call, Goals),"
        "findall(Xs, label(Xs), All), All = [_,_|_], findall(Ys, label(Ys), All)"
    )


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        ("all_different([_], [consistency(full)])", "domain_error(consistency_option, _)"),
        ("all_different([_], [bounds])", "domain_error(consistency_option, bounds)"),
        ("all_distinct([_], [consistency(_)])", "instantiation_error"),
        (f"scalar_product([1], [_,_], #=, 1, {DOMAIN})", "domain_error(length(1), _)"),
        (f"scalar_product([1], [a], #=, 1, {DOMAIN})", "type_error(integer, a)"),
        ("count(1, [_], =, 1)", "domain_error(count_relation, =)"),
        ("nvalue(_, foo)", "type_error(list, foo)"),
        ("bin_packing([_], [-1], 3)", "domain_error(not_less_than_zero, -1)"),
        ("bin_packing([_], [1,2], 3)", "domain_error(length(1), _)"),
        ("bin_packing([_], [1], _)", "instantiation_error"),
        ("bin_packing([foo], [])", "type_error(item, foo)"),
        ("bin_packing([], [bin(1,_), bin(1,_)])", "domain_error(distinct_bin_ids, _)"),
    ],
)
def test_bad_input(goal, error):
    raises(goal, error)


def test_empty_lists():
    holds("nvalue(0, []), count(1, [], #=, 0), bin_packing([], []), bin_packing([], [], [0])")
    fails("minimum(_, [])")


def test_a_program_may_define_these_names():
    holds("maximum([1], 1), count(a, b, c, d)", "maximum([X], X). count(a, b, c, d).")
