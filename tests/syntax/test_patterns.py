import ast
import re
from pathlib import Path

import pytest

import clp
from clp.syntax import tokens

USES_PATTERNS = re.compile(r"^\s*(?:import re$|from re |from pyparsing )", re.MULTILINE)
LITERAL = re.compile(r"\\.|\[\^?\]?(?:\\.|[^]\\])*\]", re.DOTALL)
POSSESSIVE = re.compile(r"[\w).](?:[*+?]|\{[\d,]+\})\+|\(\?>")


def is_possessive(text):
    return POSSESSIVE.search(LITERAL.sub("x", text)) is not None


def texts(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.JoinedStr):
            yield "".join(p.value if isinstance(p, ast.Constant) else "x" for p in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value


def test_no_pattern_is_possessive_or_atomic():
    """They mismatch before Python 3.11.5."""
    assert all(map(is_possessive, [r"\d++", "(?:a|b)*+", "[a]{1,3}+", "a?+", "(?>a)"]))
    assert not any(map(is_possessive, [r"\++", "[*+]+", "a+?"]))
    sources = {path: path.read_text("utf-8") for path in Path(clp.__file__).parent.rglob("*.py")}
    users = {path: source for path, source in sources.items() if USES_PATTERNS.search(source)}
    assert "tokens.py" in [path.name for path in users]
    assert not [
        (p.name, t) for p, source in users.items() for t in texts(source) if is_possessive(t)
    ]


@pytest.mark.parametrize(
    ("text", "token"),
    [
        ("1_", "1"),
        ("1_ 000_", "1_ 000"),
        ("0x1f_", "0x1f"),
        ("'a''", "'"),
        (r"'\x41\' b", r"'\x41\'"),
        (r"'\x41\\'", "'"),
        (r"0'\u00e9a", r"0'\u00e9"),
        ("/* a **/ % b\n c", "c"),
    ],
)
def test_a_token_gives_nothing_back(text, token):
    lexer = tokens.Lexer(text, 0)
    lexer.advance()
    assert lexer.token == token


@pytest.mark.parametrize("opening", ["'", '"', "/*"])
@pytest.mark.parametrize("part", ["a", "a *", "\\x11\\", "\\11", "''", "\\u1111"])
def test_a_long_unclosed_text_is_refused(opening, part):
    lexer = tokens.Lexer(opening + part * 20_000, 0)
    lexer.advance()
    assert (lexer.kind, lexer.token) == (tokens.UNCLOSED, opening)
