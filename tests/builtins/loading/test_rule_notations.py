import pytest
from prolog_checks import answers, fails, holds, raises

PROGRAM = """
as([]) --> [].
as([a|T]) --> "a", as(T).
peek(X), [X] --> [X].
word --> \\+ [x], ( [a] -> [b] ; [c] | [d] ), { true }, !, call(as, _).
twice(Body) --> Body, Body.

size([], N) => N = 0.
size([_|T], N) => size(T, M), N is M + 1.
same(X, X) => true.
same(_, _) => fail.
sign(X, S), X > 0 => S = plus.
sign(0, S) => S = zero.
"""


@pytest.mark.parametrize(
    "goal",
    [
        "phrase(as(L), `aab`, Rest), L == [a,a], Rest == `b`",
        "phrase(peek(X), [p,q], Rest), X-Rest == p-[p,q]",
        "phrase(word, [a,b]), phrase(word, [d,97]), \\+ phrase(word, [a,c])",
        "phrase(twice(([a] ; [b])), [b,a])",
        "expand_term((a --> b, [c]), (a(S0,S) :- b(S0,M), M = [c|S]))",
        "size([a,b], 2), same(X, X), \\+ same(_, _), sign(3, plus), sign(0, zero)",
    ],
)
def test_holds(goal):
    holds(goal, PROGRAM)


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        ("phrase(_, [])", "instantiation_error"),
        ("phrase(([a], 1), [a])", "type_error(callable, 1)"),
        ('phrase([a], "a")', 'type_error(list, "a")'),
        ("size(_, _)", "existence_error(matching_rule, size(_, _))"),
        ("sign(-1, _)", "existence_error(matching_rule, sign(-1, _))"),
    ],
)
def test_errors(goal, error):
    raises(goal, error, PROGRAM)


def test_a_matching_rule_commits():
    fails("sign(3, zero)", PROGRAM)
    assert answers("size([a], N)", "N", PROGRAM) == ["1"]
