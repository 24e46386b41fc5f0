"""Python code inside Prolog, many queries and threads on one instance, and the wider ecosystem."""

import gc
import itertools
import json
import pickle
import runpy
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy
import pandas
import pytest
from IPython.core.interactiveshell import InteractiveShell

from clp import Domain, Interval, Prolog, PrologError, Term, Variable


@pytest.fixture
def prolog():
    return Prolog()


def values(query, name="X"):
    return [answer[name] for answer in query]


def test_a_function_gives_its_result_and_none_fails(prolog):
    @prolog.predicate
    def price(item: str) -> int:
        return {"tea": 3}.get(item)

    assert prolog.once("price(tea, P), X #= 2*P")["X"] == 6
    assert prolog.once("price(rum, _)") is None
    assert price("tea") == 3
    for goal, formal in [
        ("price(_, _)", "instantiation_error"),
        ("price(1, _)", "type_error(_, 1)"),
    ]:
        assert prolog.once(f"catch(({goal}, fail), error({formal}, _), true)")


def test_tests_and_actions_need_no_result_argument(prolog):
    seen = []

    @prolog.predicate
    def is_even(n: int) -> bool:
        return n % 2 == 0

    @prolog.predicate(name="note")
    def remember(term) -> None:
        seen.append(term)

    assert prolog.once("forall((between(1, 4, N), is_even(N)), note(f(N))), is_even(1, false)")
    assert seen == [Term("f", 2), Term("f", 4)]


def test_a_generator_backtracks_lazily_and_is_closed_by_a_cut(prolog):
    events = []

    @prolog.predicate
    def naturals():
        try:
            for number in itertools.count():
                events.append(number)
                yield number
        finally:
            events.append("closed")

    assert values(prolog.query("naturals(X), X > 1, !")) == [2]
    assert events == [0, 1, 2, "closed"]


def test_a_predicate_can_query_again_within_the_outer_limit(prolog):
    @prolog.predicate
    def depth(n):
        return 0 if n == 0 else prolog.once("depth(N, D)", N=n - 1)["D"] + 1

    @prolog.predicate
    def stuck():
        return prolog.once("repeat, fail")

    assert prolog.once("depth(20, D)")["D"] == 20
    with pytest.raises(PrologError):
        prolog.once("depth(100000, D)")
    with pytest.raises(PrologError, match="time limit"):
        prolog.once("repeat, catch(stuck(_), _, true), fail", time_limit=0.05)


def test_an_exception_is_catchable_and_otherwise_the_cause(prolog):
    problem = KeyError("rum")

    @prolog.predicate
    def broken():
        yield 1
        raise problem

    caught = prolog.once("catch((broken(_), fail), error(python_error(Class, E), _), true)")
    assert (caught["Class"], caught["E"]) == ("KeyError", problem)
    with pytest.raises(PrologError, match="KeyError") as raised:
        list(prolog.query("broken(X)"))
    assert raised.value.__cause__ is problem


def test_keyboard_interrupt_passes_through_catch(prolog):
    @prolog.predicate
    def interrupt() -> None:
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        prolog.once("setup_call_cleanup(true, catch(interrupt, _, true), assertz(cleaned))")
    assert prolog.once("cleaned")


def test_a_propagator_prunes_checks_backtracks_and_is_copied(prolog):
    kept = []

    @prolog.propagator
    def increasing(xs, label):
        assert label == "tag"
        kept.append(xs[0])
        for x, y in itertools.pairwise(xs):
            x.at_most(y.max - 1)
            y.at_least(x.min + 1)

    model = "Xs = [A,_,_], increasing(Xs, tag), Xs ins 1..4"
    assert list(prolog.once(model)["A"].domain) == [1, 2]
    expected = [list(each) for each in itertools.combinations(range(1, 5), 3)]
    assert values(prolog.query(f"{model}, label(Xs)"), "Xs") == expected
    assert values(prolog.query(f"{model}, copy_term(Xs, X), label(X)")) == expected
    with pytest.raises(RuntimeError):
        kept[0].fix(1)


def test_open_queries_advance_in_any_order_and_keep_their_own_state(prolog):
    goal = "b_setval(k, K), X in 1..3, label([X]), b_getval(k, V)"
    first, second = prolog.query(goal, K="a"), prolog.query(goal, K="b")
    taken = [next(query) for query in (first, second, second, first)]
    assert [(a["X"], a["V"]) for a in taken] == [(1, "a"), (1, "b"), (2, "b"), (2, "a")]
    assert prolog.once("nb_current(k, _)") is None


def test_a_dropped_query_cleans_up_and_frees_what_it_held(prolog):
    class Payload(Exception):
        pass

    payload = Payload()
    watch = weakref.ref(payload)
    goal = "setup_call_cleanup(true, member(_, [_P, 2]), assertz(done))"
    for _ in prolog.query(goal, _P=payload):
        break
    del payload
    gc.collect()
    assert prolog.once("done") and watch() is None


def test_threads_share_an_instance(prolog):
    prolog.consult_text(":- dynamic count/1. count(0).")

    def work(n):
        for _ in range(50):
            prolog.once("retract(count(N)), M is N + 1, assertz(count(M))")
        return values(prolog.query("X in 1..N, label([X])", N=n))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(1, 9))) == [list(range(1, n + 1)) for n in range(1, 9)]
    assert prolog.once("count(N)")["N"] == 400


def test_another_thread_cancels_a_query(prolog):
    started = threading.Event()
    prolog.predicate(lambda: started.set() or 1, name="started")
    query = prolog.query("started(_), catch((repeat, fail), _, true)")
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(next, query)
        started.wait()
        query.cancel()
        assert running.exception().term == "cancelled"
    assert prolog.once("true")


def test_a_cached_query_follows_new_operators(prolog):
    assert prolog.once("X = 1 - 2 - 3")["X"].args[1] == 3
    prolog.once("op(500, xfy, -)")
    assert prolog.once("X = 1 - 2 - 3")["X"].args[0] == 1


def test_numpy_and_pandas(prolog):
    matrix = numpy.arange(4).reshape(2, 2)
    assert prolog.once("transpose(M, X), Y is N", M=matrix, N=numpy.int8(3))["X"] == [
        [0, 2],
        [1, 3],
    ]
    table = pandas.DataFrame({"Name": ["b", "a"], "Age": [3, 4]})
    prolog.add_facts("person", table)
    assert pandas.DataFrame(prolog.query("person(Name, Age)")).equals(table)


def test_values_compare_pickle_and_go_back_in(prolog):
    answer = prolog.once("X in 1..3\\/7, X #\\= Z, R :: 0.5..1.0, S :: [a,b], T = f([1], g)")
    assert pickle.loads(pickle.dumps(answer)) == answer
    assert answer["X"] == Variable("X", Domain([(1, 3), (7, 7)]))
    assert (answer["R"], answer["S"].domain) == (Interval(0.5, 1), ("a", "b"))
    assert json.dumps(prolog.once("X = [1, a]")) == '{"X": [1, "a"]}'
    with pytest.raises(TypeError):
        answer["X"] = 1
    again = prolog.once(
        "X #> 3, Y in D, Q $= 2*R", X=answer["X"], D=answer["X"].domain, R=answer["R"]
    )
    assert (again["X"], again["Y"].domain, again["Q"]) == (7, answer["X"].domain, Interval(1, 2))


def test_the_cell_magic(capsys, tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    shell = InteractiveShell()
    shell.run_line_magic("load_ext", "clp")
    for _ in range(2):
        shell.run_cell_magic("clp", "2", "p(1). p(2). p(3).\n% ask\n?- p(X).\n?- p(9).")
        assert capsys.readouterr() == (
            "X = 1.\nX = 2.\n% there are more than 2 answers\nfalse.\n",
            "",
        )
    assert values(shell.user_ns["prolog"].query("p(X)")) == [1, 2, 3]
    shell.user_ns["name"] = "python"
    shell.run_line_magic("clp", "X = {1-2}, Y = {name}, atom_length('$name', N)")
    assert capsys.readouterr().out == "X = {1-2}, Y = {name}, N = 5.\n"
    shell.run_cell_magic("clp", "", "% ?- p(X).\n/* a */ q(1). /* ** */ % b\n?- q(X).")
    assert capsys.readouterr() == ("X = 1.\n", "")


def test_the_roster_example(capsys, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["roster.py"])
    runpy.run_path(str(Path(__file__).parents[2] / "examples/roster.py"), run_name="__main__")
    *rows, summary = capsys.readouterr().out.splitlines()
    assert summary == "Nobody works more than 3 shifts."
    worked = [(row[:3], name) for row in rows for name in row[11:].split(", ")]
    assert len(set(worked)) == 15 and ("Sat", "A") not in worked
