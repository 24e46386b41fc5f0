from prolog_checks import answers, fails, holds, raises

APART = """
:- module(apart, [apart/2]).
apart(X, Y) :- put_attr(X, apart, Y), put_attr(Y, apart, X).
attr_unify_hook(Other, Value) :- Other \\== Value.
attribute_goals(X, [apart(X, Y)|T], T) :- get_attr(X, apart, Y), del_attr(Y, apart).
"""


def test_attributes_are_undone_by_backtracking():
    holds("put_attr(X, a, 1), (put_attr(X, a, 2), fail ; get_attr(X, a, 1))")
    holds("put_attr(X, a, 1), attvar(X), del_attr(X, a), \\+ attvar(X)")
    raises("put_attr(x, a, 1)", "uninstantiation_error(x)")


def test_binding_runs_the_hook_before_a_cut():
    program = "even:attr_unify_hook(_, V) :- V mod 2 =:= 0. p(1) :- !. p(2) :- !. p(4)."
    assert answers("put_attr(X, even, y), p(X)", "X", program) == ["2"]
    fails("apart(X, Y), X = 1, Y = 1", APART)


def test_term_attvars_looks_inside_attributes():
    holds("put_attr(Y, a, 1), put_attr(X, a, f(Y)), term_attvars(g(X, _), L), L == [X, Y]")


def test_copy_term_states_attributes_as_goals():
    holds("put_attr(X, a, 1), copy_term(X, C, Gs), \\+ attvar(C), Gs == [put_attr(C, a, 1)]")
    holds("apart(X, Y), copy_term(X-Y, A-B, Gs), Gs == [apart(A, B)], attvar(Y)", APART)
