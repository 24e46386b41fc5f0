"""What terms are written as. The expected texts are those that SWI-Prolog 9 prints."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clp.syntax.layout import format_clause
from clp.syntax.operators import standard_operators
from clp.syntax.reader import Syntax, parse_number, parse_term
from clp.syntax.writer import Style, format_number, format_term
from clp.terms.errors import Thrown
from clp.terms.lists import make_list
from clp.terms.order import identical
from clp.terms.term import String, compound, cons, struct

OPERATORS = standard_operators()
OPERATORS.add(200, "yf", "++")
OPERATORS.add(700, "xf", "done")
OPERATORS.add(700, "xfx", "Is A")
HERE = Path(__file__).parent


def read(text):
    return parse_term(text, Syntax(OPERATORS)).term


def writeq(term, **options):
    return format_term(term, Style(OPERATORS, quoted=True, **options))


def test_texts_are_read_and_written_as_recorded():
    """Each line has a text, a tab, and what writeq/1 gives for it, or `error`."""
    for line in (HERE / "writeq.txt").read_text(encoding="utf-8").splitlines():
        text, expected = line.split("\t")
        try:
            written = writeq(read(text), numbervars=True)
        except Thrown:
            written = "error"
        assert written == expected, text


NAMES = st.sampled_from(
    [*"- + * ^ \\+ = , | ; :- mod dynamic [] {} [|] . ! $ f ++ done".split(), "Is A"]
) | st.text(max_size=3)
LEAVES = (
    NAMES
    | st.integers(-2, 40)
    | st.floats()
    | st.text(max_size=3).map(String)
    | st.fractions().filter(lambda ratio: ratio.denominator > 1)
)
TERMS = st.recursive(
    LEAVES,
    lambda terms: (
        st.builds(compound, NAMES, st.lists(terms, max_size=3))
        | st.builds(make_list, st.lists(terms, max_size=2), terms)
    ),
    max_leaves=8,
)


@settings(derandomize=True, database=None, deadline=None, max_examples=400)
@given(TERMS)
def test_what_is_written_reads_back(term):
    texts = [writeq(term), writeq(term, ignore_ops=True), writeq(term, spacing_next_argument=True)]
    for text in [*texts, format_clause(struct(":-", "head", struct("goal", term)), OPERATORS)]:
        back = read(text)
        assert identical(back if text in texts else back.second.first, term), text


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("[1,2,3,4]", {"max_depth": 3}, "[1,2|...]"),
        ("[[1,2,3],[4,5,6],f(g(x))]", {"max_depth": 4}, "[[1,2|...],[4|...],f(...)]"),
        ("a+b+c+d+e", {"max_depth": 3}, "... + ... + d+e"),
        ("[a+b,{x,y}]", {"ignore_ops": True}, "[+(a,b),{','(x,y)}]"),
        ("[a,b]", {"dotlists": True}, ".(a,.(b,[]))"),
        ("f(a,[b,c],(d,e))", {"spacing_next_argument": True}, "f(a, [b, c], (d, e))"),
        ("a=b", {"priority": 699}, "(a=b)"),
        ("+", {"fullstop": True, "nl": True}, "+ .\n"),
        ("'\\e'", {"unicode_escapes": True}, "'\\u001B'"),
        ("f(a,b)", {"portray": lambda term: "<a>" if term == "a" else None}, "f(<a>,b)"),
    ],
)
def test_options(text, options, expected):
    assert writeq(read(text), **options) == expected


def test_variables_and_handles():
    term = read("f(X,Y,_)")
    term.set_arg(2, Path("stream"))
    assert writeq(term, variable_names={term.first: "X"}) == f"f(X,_{term.second.stamp},stream)"


def test_cyclic_terms():
    cell = cons("a", "[]")
    term = struct("f", "[]", cell)
    cell.second, term.first = cell, term
    assert writeq(cell) == "@(S_1,[S_1=[a|S_1]])"
    assert writeq(term).count("=") == 2
    assert writeq(cell, max_depth=3) == "[a,a|...]"


@pytest.mark.parametrize(
    ("opening", "closing"), [("f(", ")"), ("[", "]"), ("a^", ""), ("", "-a"), ("{", "}")]
)
def test_deep_terms(opening, closing):
    text = opening * 30_000 + "a" + closing * 30_000
    assert writeq(read(text)) == text


def test_huge_integers():
    text = "-1" + "0" * 20_000 + "7"
    assert parse_number(text) == -(10**20_001) - 7
    assert format_number(-(10**20_001) - 7) == text


def test_clauses_are_laid_out_as_recorded():
    """The file is a listing, so each of its clauses is laid out as it stands."""
    for clause in (HERE / "listing.txt").read_text(encoding="utf-8").split("\n\n"):
        assert format_clause(read(clause), OPERATORS) == clause.rstrip() + "\n"
