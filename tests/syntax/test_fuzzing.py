"""Any bytes give terms or a placed error, and each of those terms reads back from writeq.

For a longer, coverage-guided run: pip install atheris, and run this file on an interpreted build.
"""

import sys

from hypothesis import example, given, settings
from hypothesis import strategies as st

from clp.embed.execution import new_program
from clp.syntax.encoding import decode_source
from clp.syntax.reader import Reader, parse_term
from clp.syntax.writer import Style, format_term
from clp.terms.errors import Thrown
from clp.terms.order import is_variant

SYNTAX = new_program().user.syntax
SEEDED = settings(derandomize=True, max_examples=400, deadline=None, database=None)
TOKENS = r"""
( ) [ ] { } , | . ' " ` % /* */ \ 0' 0x 1 1.0 e10 1r 16' _ X a f( - + * :- --> \+ = #= .. ; !
dynamic mod '' \x41\ \u00e9 é € Inf NaN +: $
"""
PIECES = [*TOKENS.split(), " ", "\n", ". ", "\0", "\ufeff", "\xb7"]


def assert_reads_back(term):
    text = format_term(term, Style(SYNTAX.operators, quoted=True))
    assert is_variant(parse_term(text, SYNTAX).term, term), text


def check(data):
    text = decode_source(data)[0]
    reader = Reader(text, "fuzz")
    while True:
        before = reader.offset
        try:
            reading = reader.read(SYNTAX)
        except Thrown as thrown:
            formal, place = thrown.ball.args()
            name, line, column, source = place.args()
            assert (formal.name, name) == ("syntax_error", "fuzz")
            assert source == text.split("\n")[line - 1] and 1 <= column <= len(source) + 1
        else:
            if reading is None:
                return
            assert_reads_back(reading.term)
        assert reader.offset > before


@SEEDED
@given(st.binary(max_size=60))
@example("1 * \xb7\xb6 .".encode())
def test_any_bytes(data):
    check(data)


@SEEDED
@given(st.lists(st.sampled_from(PIECES), max_size=14))
def test_any_tokens(pieces):
    check("".join(pieces).encode() + b" .")


if __name__ == "__main__":
    import atheris

    atheris.instrument_all()
    atheris.Setup(sys.argv, check)
    atheris.Fuzz()
