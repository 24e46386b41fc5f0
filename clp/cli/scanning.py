"""The tokens of a query that is still being typed."""

from __future__ import annotations

from typing import NamedTuple

from clp.syntax import tokens

WHOLE_ANSWER = "w"
"""The one line that needs no full stop."""


class Token(NamedTuple):
    kind: int
    start: int
    text: str


def scan(text: str) -> list[Token]:
    """An unclosed quote or comment takes the rest of the text."""
    found: list[Token] = []
    lexer = tokens.Lexer(text, 0)
    while True:
        lexer.advance()
        if lexer.kind == tokens.END_OF_TEXT:
            return found
        if lexer.kind == tokens.UNCLOSED:
            return [*found, Token(lexer.kind, lexer.start(), text[lexer.start() :])]
        found.append(Token(lexer.kind, lexer.start(), lexer.token))


def is_complete(text: str) -> bool:
    found = scan(text)
    return not found or found[-1].kind == tokens.END or text.strip() == WHOLE_ANSWER
