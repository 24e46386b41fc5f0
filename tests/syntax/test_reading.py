"""What text reads as, and what is said about text that does not read."""

import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clp.kernel.limits import Limits
from clp.kernel.stop import Stop
from clp.syntax.encoding import decode_source
from clp.syntax.operators import Operators, standard_operators
from clp.syntax.reader import Reader, Syntax, clause_end, parse_number, parse_term
from clp.syntax.writer import Style, format_term
from clp.terms.errors import Thrown


def canonical(term):
    return format_term(term, Style(quoted=True))


def read_all(text, syntax=None):
    """Each clause in canonical form, or the line, column and message of its error."""
    syntax = syntax or Syntax(standard_operators())
    reader, results = Reader(text, "file.pl"), []
    while True:
        before = reader.offset
        try:
            reading = reader.read(syntax)
        except Thrown as thrown:
            _, line, column, _ = thrown.ball.second.args()
            results.append((line, column, thrown.ball.first.first))
        else:
            if reading is None:
                return results
            results.append(canonical(reading.term))
        assert reader.offset > before


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1-2-3", "-(-(1,2),3)"),
        ("2^3^4", "^(2,^(3,4))"),
        ("a-1", "-(a,1)"),
        ("- 1", "-(1)"),
        ("-a^2*b", "*(-(^(a,2)),b)"),
        ("x in -1..5\\/7", "in(x,\\/(..(-1,5),7))"),
        ("0.0..1.0", "..(0.0,1.0)"),
        ("dynamic mod/2, b/1", "dynamic(','(/(mod,2),/(b,1)))"),
        ("\\+ = a", "=(\\+,a)"),
        ("f(a:-b,c)", "f(:-(a,b),c)"),
        ("a\u00a0=\tb", "=(a,b)"),
        ("#!/usr/bin/env clp\na", "a"),
        ("/* src/*.pl */ a /* b */", "a"),
        ("'a\\\nb'", "ab"),
        ("हिन्दी(e\u0301)", "हिन्दी(e\u0301)"),
    ],
)
def test_structure(text, expected):
    assert read_all(text + " .") == [expected]


def test_variables_and_places():
    reader = Reader("% note\na.\n\tf(Y, _, Été, _Z, Y).")
    syntax = Syntax(standard_operators())
    assert reader.read(syntax).line == 2
    assert reader.offset == 9
    reading = reader.read(syntax)
    assert (reading.line, reading.column) == (3, 2)
    assert list(reading.variables) == ["Y", "Été", "_Z"]
    assert reading.singletons == ["Été", "_Z"]
    assert reading.term.arg(0) is reading.term.arg(4)
    assert reader.read(syntax) is None


@pytest.mark.parametrize(
    ("flag", "expected"),
    [("codes", "[97,98]"), ("chars", "[a,b]"), ("atom", "ab"), ("string", '"ab"')],
)
def test_double_quotes(flag, expected):
    syntax = Syntax(standard_operators())
    syntax.double_quotes = flag
    assert read_all('"ab".', syntax) == [expected]


@pytest.mark.parametrize(
    ("clause", "place", "message"),
    [
        ("f(length(Qs, N) Qs).", (1, 17), "expected an operator or ')', found 'Qs'"),
        ("a :- X <= 3.", (1, 8), "write '=<'"),
        ("a :- write(\u201chi\u201d).", (1, 12), "typographic quote"),
        ("a(1)\na(2).", (2, 1), "full stop missing"),
        ("a :- write('hi).", (1, 12), "quote (') is not closed"),
        ('a :- write("hi).', (1, 12), 'quote (") is not closed'),
        ("a('it's').", (1, 7), "found 's'"),
        ("a('x\\qy').", (1, 5), "unknown escape"),
        ("a = b = c.", (1, 7), "clashes"),
        ("a([1,2).", (1, 7), "or ']'"),
        ("a(1,).", (1, 5), "expected a term"),
        ("a (1).", (1, 3), "no space"),
        ("a(\0).", (1, 3), "U+0000"),
        (".", (1, 1), "expected a term"),
    ],
)
def test_an_error_has_a_place_and_a_cause_and_the_rest_reads(clause, place, message):
    fault, *rest = read_all(clause + "\nb('c').\nd.")
    assert fault[:2] == place
    assert message in fault[2]
    assert rest == ["b(c)", "d"]


def test_errors_at_the_end_of_the_text():
    assert read_all("a.\n/* b.\nc.") == ["a", (2, 1, "this comment is not closed by '*/'")]
    assert read_all("a\n\n") == [(1, 2, "the text ends without a full stop after this clause")]


def test_one_term_only():
    syntax = Syntax(standard_operators())
    assert parse_term("a. % done", syntax).term == "a"
    with pytest.raises(Thrown) as raised:
        parse_term("x.\n a. b", syntax)
    assert canonical(raised.value.ball.second) == "place('',2,2,' a. b')"


@settings(derandomize=True, database=None, deadline=None, max_examples=400)
@given(st.text("aX_019'\"`\\.,|()[]{} \n%/*-=:exr!\u2019é\0") | st.text())
def test_any_text_gives_terms_or_placed_errors(text):
    for result in read_all(text):
        assert isinstance(result, str) or 1 <= result[0] <= text.count("\n") + 1


def test_clause_end():
    texts = ["a. b.", "'a. ", "0'. ", "a /* . ", "X =.. Y", "1.5.%", ""]
    assert [clause_end(text) for text in texts] == [2, -1, -1, -1, -1, 4, -1]
    assert clause_end("a. b.", 2) == 5


def test_parse_number():
    texts = ["+1", "-0x1A", "1e3", "0'a", "-2r6", "1.0Inf", "1_000"]
    values = [1, -26, 1000.0, 97, Fraction(-1, 3), math.inf, 1000]
    assert [parse_number(text) for text in texts] == values
    for text in ["", "-", " 1", "1 ", "- 1", "1.", "inf", "1r0", "2'2", "\u0663"]:
        assert parse_number(text) is None


def test_a_stop_is_checked_on_long_input():
    reader = Reader("[" + "1," * 100 + "1].")
    reader.stop = Stop(Limits())
    reader.read(Syntax(standard_operators()))
    assert reader.stop.period - reader.stop.fuel > 200


def test_a_module_adds_and_hides_operators():
    root = standard_operators()
    child = Operators(root)
    child.add(0, "xfx", "is")
    child.add(200, "yf", "!")
    child.add(200, "xf", "*")
    assert child.infix("is") is None
    assert set(root.entries()) - set(child.entries()) == {(700, "xfx", "is")}
    assert read_all("3! ! + 1. a* * b. a* = b.", Syntax(child))[::2] == [
        "+(!(!(3)),1)",
        "=(*(a),b)",
    ]


@pytest.mark.parametrize(
    ("definition", "formal"),
    [
        ((1201, "xfx", "a"), "domain_error(operator_priority,1201)"),
        ((200, "yfy", "a"), "domain_error(operator_specifier,yfy)"),
        ((200, "xfy", ","), "permission_error(modify,operator,',')"),
        ((200, "xfy", "|"), "permission_error(create,operator,'|')"),
        ((200, "xfy", "[]"), "permission_error(create,operator,[])"),
    ],
)
def test_bad_operators(definition, formal):
    with pytest.raises(Thrown) as raised:
        standard_operators().add(*definition)
    assert canonical(raised.value.ball.first) == formal


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_encodings(mark, encoding):
    data = (mark + "é(日).\r\nb.\rc.").encode(encoding)
    assert decode_source(data) == ("é(日).\nb.\nc.", None)


def test_windows_1252_gets_a_warning():
    text, warning = decode_source("é('€').".encode("cp1252"))
    assert text == "é('€')."
    assert "Windows-1252" in warning
