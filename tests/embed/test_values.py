"""Values keep their meaning on the way out of Prolog and back in."""

import copy
import json
import pickle
import subprocess
import sys

import numpy
import pytest

from clp import Domain, Interval, Prolog, PrologError, String, Term, Variable

DIGITS = "1" + "0" * 5000


@pytest.fixture
def prolog():
    return Prolog()


@pytest.mark.parametrize("goal", ["X = X", "X in 1..3", "X :: [a,b]", "X :: 0.0..1.0"])
def test_variables_are_one_only_within_an_answer(prolog, goal):
    first, second = prolog.query(f"{goal}, T = f(X, X), between(1, 2, _)")
    other = Prolog().once(goal)
    assert first["X"] == second["X"] == other["X"]
    assert prolog.once("sort(L, [_,_,_])", L=[first["X"], second["X"], other["X"]])
    for same in (first["X"], pickle.loads(pickle.dumps(first))["X"], copy.deepcopy(first["X"])):
        assert prolog.once("T == f(X, X)", T=first["T"], X=same)


def test_variables_of_different_processes_stay_apart(prolog):
    script = "import clp, pickle; print(pickle.dumps(clp.Prolog().once('T = f(_)')['T']).hex())"
    texts = [subprocess.check_output([sys.executable, "-c", script], text=True) for _ in "ab"]
    one, other = (pickle.loads(bytes.fromhex(text)) for text in texts)
    assert prolog.once("A = f(1), B = f(2)", A=one, B=other)


def test_the_hosts_own_variables_go_by_name_and_its_intervals_are_fresh(prolog):
    assert prolog.once("A == B", A=Variable("V"), B=Variable("V"))
    assert prolog.once("L = [0.25, 0.5]", L=[Interval(0, 1)] * 2)
    term, unrelated = prolog.once("T = f(Y)")["T"], prolog.once("T = f(Y)")["T"]
    assert prolog.once("T = f(1), Y = Y", T=term, Y=Variable("Y"))["Y"] == 1
    assert prolog.once("T = f(1), U = f(2), Y == 1", Y=Variable("Y"), T=term, U=unrelated)


def test_real_residuals_go_back_in(prolog):
    answer = prolog.once("[X,Y] :: 0.0..4.0, X + Y $= 4, Z $> X")
    given = {"Goals": answer.residuals, **answer}
    assert prolog.once("maplist(call, Goals), X = 1.0, Z = 2.0, Y $= 3", **given)
    assert not prolog.once("maplist(call, Goals), X = 1.0, Z = 2.0, Y $= 2", **given)
    assert not prolog.once("maplist(call, Goals), X = 1.0, Z = 0.5, Y = Y", **given)


def test_a_predicate_gives_back_the_variables_and_strings_that_it_got(prolog):
    prolog.predicate(lambda term: term, name="echo")
    assert prolog.once('[X,Y] :: 0.0..1.0, Z in 1..3, T = f(X,Y,X,Z,_,"s"), echo(T, U), T == U')


def test_a_string_goes_back_as_a_string(prolog):
    answer = prolog.once('S = "a", A = a, T = f(["[]", b]), D :: ["a", b]')
    assert (type(answer["S"]), type(answer["A"])) == (String, str)
    assert answer["S"] == "a" and json.dumps(answer["S"]) == '"a"'
    again = pickle.loads(pickle.dumps(answer))
    assert prolog.once('S == "a", A == a, T == f(["[]", b]), D = "a"', **again)
    assert prolog.once("T == f(1)", T=Term(String("f"), 1))
    prolog.add_facts(String("text"), [(String("a"), "a")])
    assert prolog.once('text("a", a)')
    with pytest.raises(PrologError) as raised:
        prolog.once('throw("ball")')
    assert type(raised.value.term) is String


@pytest.mark.parametrize(
    ("goal", "shown"),
    [
        ("X = _N", DIGITS),
        ("X = [[_N]]", f"[[{DIGITS}]]"),
        ("_M is -_N, X = f(_M)", f"Term('f', -{DIGITS})"),
        ("X is 1 rdiv _N", f"Fraction(1, {DIGITS})"),
        ("X in 0.._N", f"Variable('X', Domain(0..{DIGITS}))"),
        ("X :: [a, _N]", f"Variable('X', ('a', {DIGITS}))"),
    ],
    ids=range(6),
)
def test_huge_integers_print(prolog, goal, shown):
    assert repr(prolog.once(f"_N is 10^5000, {goal}")).startswith(f"Answer({{'X': {shown}}}")


def test_an_answer_prints_as_python_would():
    answer = Prolog().once("X = [1, a, 2.5, 1r3, []], Y = f(g)")
    assert repr(answer) == f"Answer({dict(answer)!r})"
    assert str(Domain([(None, 1), (3, 3), (5, None)])) == "inf..1\\/3\\/5..sup"


@pytest.mark.parametrize(
    "value",
    [
        numpy.datetime64("2024-01-01", "ns"),
        numpy.datetime64("2024-01-01"),
        numpy.timedelta64(3, "ns"),
        numpy.timedelta64(3, "Y"),
        numpy.zeros((2, 2), "m8[ns]"),
        numpy.zeros(1, [("n", "i4"), ("at", "M8[ns]", 2)]),
        [Term("at", numpy.timedelta64(3, "ps"))],
    ],
)
def test_numpy_times_are_refused(prolog, value):
    with pytest.raises(TypeError, match="a time"):
        prolog.once("X = X", X=value)
