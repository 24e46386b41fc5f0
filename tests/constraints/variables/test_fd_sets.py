import random

import pytest
from prolog_checks import answers, fails, holds, raises

SHORT = "s(Range, Set) :- range_to_fdset(Range, Set). r(Set, Range) :- fdset_to_range(Set, Range)."


def test_the_algebra_agrees_with_python_sets():
    draw = random.Random(1)
    for _ in range(40):
        a, b = (set(draw.sample(range(-3, 5), draw.randint(0, 6))) for _ in range(2))
        n = draw.randint(-4, 5)
        goals = [f"list_to_fdset({[*a, *a]}, A), list_to_fdset({list(b)}, B)"]
        results = {
            "fdset_union(A, B, S)": a | b,
            "fdset_union([A, B, A], S)": a | b,
            "fdset_intersection(A, B, S)": a & b,
            "fdset_subtract(A, B, S)": a - b,
            "fdset_complement(A, C), fdset_intersection(C, B, S)": b - a,
            f"fdset_add_element(A, {n}, S)": a | {n},
            f"fdset_del_element(A, {n}, S)": a - {n},
        }
        for goal, result in results.items():
            goals.append(f"\\+ \\+ ({goal}, fdset_to_list(S, {sorted(result)}))")
        tests = {
            "fdset_eq(A, B)": a == b,
            "fdset_subset(A, B)": a <= b,
            "fdset_disjoint(A, B)": not a & b,
            "fdset_intersect(A, B)": a & b,
            "empty_fdset(A)": not a,
            f"fdset_member({n}, A)": n in a,
            f"{n} in_set A": n in a,
            f"fdset_size(A, {len(a)})": True,
            f"fdset_min(A, {min(a, default='_')}), fdset_max(A, {max(a, default='_')})": a,
            f"findall(X, fdset_member(X, A), {sorted(a)})": True,
        }
        goals += [goal if truth else f"\\+ ({goal})" for goal, truth in tests.items()]
        holds(", ".join(goals))


@pytest.mark.parametrize(
    "goal",
    [
        r"s(1..3\/5\/7..sup, S), fdset_parts(S, 1, 3, T), r(T, 5\/7..sup)",
        r"s(5..6, T), fdset_parts(S, inf, 3, T), r(S, inf..3\/5..6)",
        r"s(5..6, T), \+ fdset_parts(_, 1, 4, T), \+ fdset_parts(_, 3, 1, T)",
        "fd_set(_, S), fdset_interval(S, inf, sup), fdset_size(S, sup), fdset_min(S, inf)",
        r"fdset_singleton(S, 4), r(S, 4), fdset_singleton(S, N), N == 4",
        r"s(1..2, S), \+ fdset_singleton(S, _), \+ fdset_interval(_, 1, 0)",
        r"empty_interval(1, 0), empty_interval(sup, sup), \+ empty_interval(inf, 1)",
        "fdset_union([], S), r(S, 1..0)",
        r"s(1..sup, S), is_fdset(S), \+ fdset_to_list(S, _), \+ fdset_member(a, S)",
        r"\+ is_fdset(_), \+ is_fdset(1..2), \+ is_fdset([1]), L = [a|L], \+ is_fdset(L)",
        "s(1..1000000000000, S), fdset_member(X, S), X == 3",
        r"s(1\/3, S), X in 2..5, X in_set S, X == 3",
        r"s(1..3, S), X in_set S #<==> B, B = 0, fd_dom(X, inf..0\/4..sup)",
    ],
)
def test_sets(goal):
    holds(goal, SHORT)


@pytest.mark.parametrize(
    ("goal", "formal"),
    [
        ("_ in_set _", "instantiation_error"),
        ("_ in_set [1, 2]", "type_error(fdset, [1, 2])"),
        ("fd_set(a, _)", "type_error(integer, a)"),
        ("list_to_fdset(a, _)", "type_error(list, a)"),
        ("list_to_fdset([a], _)", "type_error(integer, a)"),
        ("s(foo, _)", "domain_error(clpfd_domain, foo)"),
        ("empty_interval(_, 1)", "instantiation_error"),
        ("s(1..sup, S), fdset_member(_, S)", "instantiation_error"),
        ("s(1..1000000000000, S), fdset_to_list(S, _)", "resource_error(_)"),
        ("zcompare(_, 1+1, 2)", "type_error(integer, 1+1)"),
        ("transpose(_, [[1]])", "instantiation_error"),
        ("transpose([[1], _], _)", "instantiation_error"),
        ("transpose([[1]|_], _)", "instantiation_error"),
        ("transpose(a, _)", "type_error(list(list), a)"),
        ("transpose([[1], a], _)", "type_error(list, a)"),
    ],
)
def test_errors(goal, formal):
    raises(goal, formal, SHORT)


@pytest.mark.parametrize(
    "goal",
    [
        "call_cleanup(zcompare(O, 1, 2), Done = true), Done == true, O == (<)",
        "zcompare(O, X, X), O == (=)",
        "zcompare(O, X, Y), X = Y, O == (=)",
        "zcompare(=, X, Y), X == Y",
        "zcompare(>, X, 2), fd_inf(X, 3)",
        "zcompare(O, X, 2), freeze(O, Seen = O), X #> 2, Seen == (>)",
        r"zcompare(O, X, 2), X in 2..5, O \= (<), O = (=), X == 2",
        r"zcompare(O, _, _), O \= foo, O \= 1, \+ zcompare(foo, _, _)",
        "zcompare(O, X, Y), copy_term(O-X-Y, P-A-B, Gs), memberchk(clpfd:zcompare(_, _, _), Gs),"
        " maplist(call, Gs), A = 1, B = 0, P == (>), var(O)",
    ],
)
def test_zcompare(goal):
    holds(goal)


def test_transpose():
    matrices = "member(M, [[], [[], []], [[1, 2], [3, 4]]]), transpose(M, T)"
    assert answers(matrices, "T") == ["[]", "[]", "[[1,3],[2,4]]"]
    fails("member(M, [[[], [1]], [[1], []], [[1, 2], [3]]]), transpose(M, _)")
