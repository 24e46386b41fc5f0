"""Tables of all kinds become facts, and are removed again: wholly or not at all."""

import collections
import math
import sqlite3

import numpy
import pandas
import polars
import pytest

from clp import Domain, Prolog, PrologError, Term, Variable

PEOPLE = [["ann", 3], ["bob", 4], ["cy", 5]]
FRAME = pandas.DataFrame(PEOPLE, columns=["name", "age"])
RECORDS = numpy.array([tuple(row) for row in PEOPLE], [("name", "U3"), ("age", "i4")])
GAP = pandas.DataFrame({"age": [3, 4], "name": ["ann", None]})
Person = collections.namedtuple("Person", "age name")


@pytest.fixture
def prolog():
    return Prolog()


def facts(prolog, goal="p(X, Y)"):
    return [list(answer.values()) for answer in prolog.query(goal)]


def database_rows():
    connection = sqlite3.connect(":memory:")
    connection.row_factory = sqlite3.Row
    rows = connection.execute("values ('ann', 3), ('bob', 4), ('cy', 5)").fetchall()
    connection.close()
    return rows


@pytest.mark.parametrize(
    "rows",
    [
        FRAME,
        polars.DataFrame(PEOPLE, ["name", "age"], orient="row"),
        polars.LazyFrame(PEOPLE, ["name", "age"], orient="row"),
        RECORDS,
        list(RECORDS),
        FRAME.to_records(index=False),
        FRAME.to_numpy(),
        [FRAME.iloc[0], FRAME.iloc[1][["age", "name"]], FRAME.iloc[2]],
        [{"name": "ann", "age": 3}, {"age": 4, "name": "bob"}, ("cy", 5)],
        database_rows(),
    ],
)
def test_a_table_is_read_by_rows(prolog, rows):
    prolog.add_facts("p", rows)
    assert facts(prolog) == PEOPLE
    assert prolog.remove_facts("p", rows) == 3
    assert facts(prolog) == []


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (GAP, "row 1, column 'name': the value is missing"),
        (GAP.astype({"name": object}), "row 1, column 'name': the value is missing"),
        (GAP.astype({"name": "category"})[1:], "row 0, column 'name': the value is missing"),
        (GAP.convert_dtypes(), "row 1, column 'name': the value is missing"),
        (GAP.to_dict("records"), "row 1, column 'name': the value is missing"),
        (GAP.to_records(index=False), "row 1, column 'name': the value is missing"),
        (GAP["name"], "row 1, column 0: the value is missing"),
        (polars.DataFrame({"a": [1, 2], "b": [1, None]}), "row 1, column 'b': the value is miss"),
        (numpy.ma.array([[1, 2]], mask=[[0, 1]]), "row 0, column 1: the value is missing"),
        (numpy.zeros(1, [("n", "i4"), ("at", "M8[ns]")]), "row 0, column 'at': a time"),
        ([Person(3, "ann"), Person(4, {})], "row 1, column 'name': a value of type dict"),
        ([(1, 2), (3, [None])], "row 1, column 1: a value of type NoneType"),
        ([{"a": 1, "b": 2}, {"a": 1, "c": 2}], "row 1, column 'b': the value is missing"),
        ([{"a": 1, "b": 2}, {"a": 1, "b": 2, "c": 3}], "row 1, column 'c': the rows before"),
        ([(1, 2), (3, 4), (5,)], "row 2: the first row has 2 values"),
    ],
)
def test_a_bad_row_is_named_and_changes_nothing(prolog, rows, message):
    with pytest.raises((TypeError, ValueError), match=message):
        prolog.add_facts("p", rows)
    assert not prolog.once("current_predicate(p/_)")
    prolog.add_facts("p", [(1, 2), (3, "ann")])
    with pytest.raises((TypeError, ValueError), match=message):
        prolog.remove_facts("p", rows)
    assert facts(prolog) == [[1, 2], [3, "ann"]]


def test_a_source_that_raises_adds_nothing(prolog):
    with pytest.raises(ZeroDivisionError):
        prolog.add_facts("p", (1 / n for n in (1, 0)))
    assert not prolog.once("current_predicate(p/_)")


def test_nan_among_floats_is_a_float(prolog):
    prolog.add_facts("p", pandas.DataFrame({"name": ["a", "b"], "weight": [1.5, math.nan]}))
    assert math.isnan(prolog.once("p(b, X)")["X"])


def test_no_rows_declare_a_predicate_of_known_arity(prolog):
    prolog.add_facts("p", [], arity=2)
    prolog.add_facts("q", FRAME[:0])
    prolog.add_facts("r", [])
    assert not prolog.once("p(_, _) ; q(_, _) ; current_predicate(r/_)")
    for rows, arity in [([(1, 2)], 3), (FRAME[:0], 1), ([], -1)]:
        with pytest.raises(ValueError, match="arity"):
            prolog.add_facts("p", rows, arity=arity)


def test_remove_facts_takes_patterns_and_leaves_rules(prolog):
    prolog.consult_text(":- dynamic p/1, p/2. p(0). p(9, Y) :- Y = rule. fixed(1).")
    prolog.add_facts("p", [(1, 1), (1, 2), (1, 2), (2, 2), (3, Term("f", 1)), (4, 5)])
    started = prolog.query("p(1, Y)")
    next(started)
    assert prolog.remove_facts("p", [(1, 2), (1, 2), (1.0, 1), (7, 7)]) == 2
    assert [answer["Y"] for answer in started] == [2, 2]
    assert prolog.remove_facts("p", [(Variable("X"), Variable("X"))]) == 2
    assert prolog.remove_facts("p", [(Variable("X"), Term("f", Variable("Y")))]) == 1
    assert prolog.remove_facts("p", arity=1) == 1
    assert prolog.remove_facts("p") == 1
    assert (facts(prolog), facts(prolog, "p(X)")) == ([[9, "rule"]], [])
    assert prolog.remove_facts("unknown") == prolog.remove_facts("unknown", [1]) == 0
    with pytest.raises(PrologError, match="fixed/1"):
        prolog.remove_facts("fixed")
    with pytest.raises(ValueError, match="row 0: only a Variable with no domain"):
        prolog.remove_facts("p", [Variable("X", Domain([(1, 2)]))])
