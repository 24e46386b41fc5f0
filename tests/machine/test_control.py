import pytest
from prolog_checks import answers, fails, holds, prints, raises

PROGRAM = """
t(1). t(2). t(3).
first(X) :- t(X), !.
cut_in_branch(X) :- ( t(X), X > 1, ! ; X = none ).
cut_in_branch(late).
cut_in_condition(X) :- ( t(X), !, X > 1 -> true ; X = else ).
cut_in_condition(late).
cut_in_then(X) :- t(X), ( X > 1 -> ! ; true ).
opaque(X) :- call((t(X), !)).
opaque(late).
variable_goal(G, X) :- t(X), G.
sign(X, S) :- X < 0, !, S = negative.
sign(0, zero) :- !.
sign(_, positive).
colour(red, 1). colour(green, 2). colour(f(_), 3). colour([], 4). colour([_|_], 5).
deterministic(Goal) :- call_cleanup(Goal, Done = true), Done == true.
wide(A, B, C, D, E, F, G, [A, B, C, D, E, F, G]).
"""


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ("first(X)", "1"),
        ("cut_in_branch(X)", "2"),
        ("cut_in_condition(X)", "else late"),
        ("cut_in_then(X)", "1 2"),
        ("opaque(X)", "1 late"),
        ("variable_goal(!, X)", "1 2 3"),
        ("t(Y), Z is Y - 2, sign(Z, X)", "negative zero positive"),
        ("( t(X) -> true ; X = no )", "1"),
        ("( t(4) -> X = yes )", ""),
        ("( t(X) *-> true ; X = no )", "1 2 3"),
        ("( t(4) *-> X = yes ; X = no )", "no"),
        ("( t(X) *-> X > 5 ; X = no )", ""),
        ("t(X), \\+ X = 2", "1 3"),
        ("\\+ \\+ X = 1, X = 2", "2"),
        ("catch(t(X), _, true)", "1 2 3"),
        ("catch((t(Y), Y > 1, throw(b(Y))), b(X), true)", "2"),
        ("catch(catch(throw(a), b, X = inner), a, X = outer)", "outer"),
        ("catch((catch(t(_), _, X = inner), throw(a)), a, X = outer)", "outer"),
        ("catch((X = 1, throw(a)), a, X = 2)", "2"),
        ("call(wide(1, 2), 3, 4, 5, 6, 7, X)", "[1,2,3,4,5,6,7]"),
        ("call(;, X = 1, X = 2)", "1 2"),
        ("call(user:t, X)", "1 2 3"),
        ("( findall(Y, t(Y), no_list) ; X = failed )", "failed"),
    ],
)
def test_solutions(goal, expected):
    assert answers(goal, "X", PROGRAM) == expected.split()


@pytest.mark.parametrize(
    ("goal", "formal"),
    [
        ("call(_)", "instantiation_error"),
        ("call(1)", "type_error(callable, 1)"),
        ("call((fail, 1))", "type_error(callable, (fail, 1))"),
        ("call(missing, 1)", "existence_error(procedure, missing/1)"),
        ("throw(_)", "instantiation_error"),
        ("sign(a, _)", "type_error(evaluable, a/0)"),
    ],
)
def test_errors(goal, formal):
    raises(goal, formal, PROGRAM)


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ("C(true), write(a)", "exit a"),
        ("(C(fail) ; write(a))", "fail a"),
        ("C(t(_)), write(a), !, write(b)", "a! b"),
        ("(C(t(X)), write(X), fail ; true)", "12exit 3"),
        ("catch(C(throw(x)), x, write(a))", "exception(x) a"),
    ],
)
def test_a_clean_up_runs_once_when_its_goal_ends(goal, expected):
    program = PROGRAM + "c(G) :- setup_call_catcher_cleanup(true, G, H, (write(H), write(' ')))."
    assert prints(goal.replace("C(", "c("), program) == expected


@pytest.mark.parametrize(
    "goal",
    ["colour(red, _)", "colour(f(1), _)", "colour([], _)", "colour(_, 2)", "sign(0, _)", "t(1)"],
)
def test_indexing_leaves_no_choicepoint(goal):
    holds(f"deterministic({goal})", PROGRAM)


def test_an_open_call_leaves_a_choicepoint():
    fails("call_cleanup(t(_), Done = true), (Done == true -> true ; !, fail)", PROGRAM)


def test_a_large_table_is_indexed_on_any_argument():
    fill = "forall(between(1, 500, I), (J is -I, assertz(pair(I, J))))"
    holds(f"{fill}, deterministic(pair(7, -7)), deterministic(pair(X, -9)), X == 9", PROGRAM)
