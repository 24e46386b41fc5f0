import gc
import pickle
import threading
from fractions import Fraction

import pytest
from prolog_checks import loaded

from clp import Prolog, PrologError, Term, Variable


@pytest.mark.parametrize(
    "value",
    [1, -(10**40), 2.5, Fraction(1, 3), "it's. X", [], [1, ["a", []]], Term("f", Term("g"), [1])],
)
def test_values_go_in_and_come_out(value):
    assert Prolog().once("Y = X", X=value)["Y"] == value


def test_other_values_map_to_the_nearest_term():
    answer = Prolog().once('S = "text", L = [a|b], B == true', B=True, L=Variable("L"))
    assert answer == {"S": "text", "L": Term("[|]", "a", "b"), "B": "true"}
    assert Prolog().once("Y = X", X=(1, range(2)))["Y"] == [1, [0, 1]]


def test_deep_values_do_not_recurse():
    value = "leaf"
    for _ in range(3000):
        value = Term("f", [value])
    result = Prolog().once("Y = X", X=value)["Y"]
    assert result == value and repr(result).count("Term") == 3000


def test_bad_arguments_are_named():
    prolog = Prolog()
    with pytest.raises(TypeError, match="dict"):
        prolog.once("X = 1", X={})
    with pytest.raises(TypeError, match="Y is neither"):
        prolog.once("X = 1", Y=1)
    with pytest.raises(PrologError, match="syntax error"):
        prolog.once("X = ")
    with pytest.raises(PrologError, match="cyclic"):
        prolog.once("X = f(X)")
    with pytest.raises(PrologError, match="does not exist"):
        prolog.consult("no such file.pl")


def test_an_answer_is_a_truthy_read_only_mapping():
    prolog = Prolog()
    assert prolog.once("true") and prolog.once("fail") is None
    answer = prolog.once("X = f(Y), _Hidden = 1")
    assert answer == {"X": Term("f", Variable("Y")), "Y": Variable("Y")}
    assert pickle.loads(pickle.dumps(answer)) == answer
    with pytest.raises(TypeError):
        answer["X"] = 1


def test_residual_goals_use_the_querys_variables():
    answer = Prolog().once("put_attr(X, a, 1)")
    assert answer.residuals == [Term("put_attr", answer["X"], "a", 1)]


def test_a_constrained_variable_has_a_domain():
    answer = Prolog().once("X in 1..9, X #> 6, Y #> 2, Z = Z")
    assert list(answer["X"].domain) == [7, 8, 9] and answer["Z"].domain is None
    assert Term("in", answer["X"], Term("..", 7, 9)) in answer.residuals
    assert 10**30 in answer["Y"].domain and 2 not in answer["Y"].domain
    with pytest.raises(TypeError, match="infinite"):
        list(answer["Y"].domain)


def test_queries_are_lazy_and_advance_in_any_order():
    prolog = Prolog()
    one, other = prolog.query("between(1, inf, X)"), prolog.query("between(5, inf, X)", limit=2)
    first = next(one)
    assert [next(other)["X"], next(one)["X"], first["X"]] == [5, 2, 1]
    assert [answer["X"] for answer in other] == [6]


def test_leaving_a_query_runs_its_clean_up():
    prolog = Prolog()
    goal = "setup_call_cleanup(true, member(_, [1, 2]), assertz(cleaned(N)))"
    with prolog.query(goal, N=1) as query:
        next(query)
    for _ in prolog.query(goal, N=2):
        break
    assert [answer["N"] for answer in prolog.query("cleaned(N)")] == [1, 2]


@pytest.mark.parametrize(
    ("goal", "term"),
    [
        ("throw(ball([1]))", Term("ball", [1])),
        ("catch(halt(3), _, true)", Term("halt", 3)),
        ("catch((repeat, fail), _, true)", "time_limit_exceeded"),
    ],
)
def test_an_error_leaves_the_instance_and_the_host_as_they_were(goal, term):
    prolog, collector = Prolog(), gc.get_threshold()
    with pytest.raises(PrologError) as caught:
        prolog.once(goal, time_limit=0.3)
    assert caught.value.term == term
    assert prolog.once("X = 1") == {"X": 1} and gc.get_threshold() == collector


def test_another_thread_cancels_a_query():
    query = Prolog().query("repeat, fail")
    threading.Timer(0.01, query.cancel).start()
    with pytest.raises(PrologError, match="cancelled"):
        next(query)


def test_add_facts():
    prolog = Prolog()
    prolog.add_facts("edge", iter([("a", 1), ["b c", [2]]]))
    prolog.add_facts("node", ["abc", 7])
    assert [list(a.values()) for a in prolog.query("edge(X, Y)")] == [["a", 1], ["b c", [2]]]
    assert [answer["X"] for answer in prolog.query("node(X)")] == ["abc", 7]
    with pytest.raises(ValueError, match="first row has 2"):
        prolog.add_facts("edge", [(1, 2), (3,)])


def test_instances_share_nothing():
    loaded("p. :- op(700, xfx, likes).")
    assert Prolog().once("current_predicate(p/0) ; current_op(_, _, likes)") is None
