"""The everyday built-ins on attributed variables, large and cyclic terms, and under limits."""

import random

import pytest
from prolog_checks import answers, fails, holds, raises

AVOID = """
avoid(X, Value) :- put_attr(X, user, Value).
attr_unify_hook(Value, Other) :- Other \\== Value.
"""

SHAPES = """
nest(0, Term, Term) :- !.
nest(N, Term, Nested) :- M is N - 1, nest(M, f(Term), Nested).
doubled(0, Term, Term) :- !.
doubled(N, Term, Doubled) :- M is N - 1, doubled(M, f(Term, Term), Doubled).
"""


def test_not_unifiable_asks_attribute_hooks():
    holds(r"avoid(X, 1), X \= 1, var(X)", AVOID)
    fails(r"avoid(X, 1), X \= 2", AVOID)


def test_memberchk_passes_over_what_a_hook_rejects():
    assert answers("avoid(X, 1), memberchk(X, [1, 2, 3])", "X", AVOID) == ["2"]
    fails("avoid(X, 1), memberchk(X, [1])", AVOID)


def test_enumerations_wake_hooks():
    assert answers("avoid(X, 2), between(1, 3, X)", "X", AVOID) == ["1", "3"]
    assert answers("avoid(N, 0), once(length(_, N))", "N", AVOID) == ["1"]
    assert answers("avoid(N, 1), arg(N, f(a, b), X)", "X", AVOID) == ["b"]


def test_a_backtrackable_global_vanishes_with_its_first_assignment():
    raises("(b_setval(v, 1), fail ; b_getval(v, _))", "existence_error(variable, v)")


@pytest.mark.parametrize("shape", ["nest(20000, X, T)", "doubled(100, X, T)", "T = f(T, X)"])
def test_deep_shared_and_cyclic_terms_are_walked(shape):
    walks = "term_variables(T, [_]), term_singletons(T, _), term_size(T, _), copy_term(T, U)"
    holds(f"{shape}, {walks}, T =@= U, X = 1, term_hash(T, H), integer(H)", SHAPES)


@pytest.mark.parametrize(
    "goal",
    [
        "_ is 10^(10^12)",
        "_ is 1 << 10^12",
        "_ is 2r3 ** (10^12)",
        "length(_, 100000000000)",
        "functor(_, f, 100000000000)",
    ],
)
def test_absurd_sizes_are_refused(goal):
    raises(goal, "resource_error(_)")


def test_a_time_limit_ends_with_its_goal():
    holds("call_with_time_limit(0.2, true), \\+ call_with_time_limit(0.2, fail), sleep(0.25)")


def test_the_outer_time_limit_stops_an_inner_goal():
    goal = "call_with_time_limit(0.02, call_with_time_limit(50, (repeat, fail)))"
    assert answers(f"catch({goal}, Ball, true)", "Ball") == ["time_limit_exceeded"]


def test_time_reports_each_solution_on_standard_error(capsys):
    assert answers("time(member(X, [1, 2]))", "X") == ["1", "2"]
    assert capsys.readouterr().err.count("inferences") == 2


@pytest.mark.parametrize("key", ["{}", "f({})"], ids=["integer keys", "compound keys"])
@pytest.mark.parametrize("order", ["@<", "@=<", "@>", "@>="])
def test_sorting_is_stable(key, order):
    generator = random.Random(1)
    pairs = [(generator.randrange(20), position) for position in range(101)]
    expected = sorted(pairs, key=lambda pair: pair[0], reverse=">" in order)
    if "=" not in order:
        expected = list({k: min(p for p in pairs if p[0] == k) for k, _ in expected}.values())

    def text(items):
        return "[" + ",".join(f"{key.format(k)}-{value}" for k, value in items) + "]"

    assert answers(f"sort(1, {order}, {text(pairs)}, L)", "L") == [text(expected)]


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("cot(pi/4)", 1),
        ("acot(1)*4", "pi"),
        ("tanh(acoth(2))", 0.5),
        ("log(2, 8)", 3),
        ("log2(1024)", 10),
        ("trunc(-2.5)", -2),
        ("sin(pi/6) + cos(pi/3) + tan(pi/4)", 2),
        ("asin(1) + acos(0)", "atan2(0, -1)"),
        ("exp(log(7))", 7),
        ("2 ** 0.5", "sqrt(2)"),
        ("erf(1) + erfc(1)", 1),
        ("lgamma(5)", "log(24)"),
    ],
)
def test_real_functions(expression, value):
    holds(f"abs({expression} - {value}) < 1.0e-12")


def test_text_concat_follows_the_kind_of_its_arguments():
    assert answers('text_concat(a, "b", X)', "X") == ['"ab"']
    assert answers("text_concat([a], b, X)", "X") == ["[a,b]"]
    assert answers("text_concat(X, b, ab)", "X") == ["a"]
