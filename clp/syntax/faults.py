"""The likely cause of a syntax error, and where reading goes on after it."""

# Not compiled: it runs once for each error.

from __future__ import annotations

import re
from typing import NamedTuple

from clp.kernel.stop import Stop
from clp.syntax import tokens
from clp.syntax.literals import Malformed
from clp.syntax.tokens import Lexer

_QUOTED = (tokens.QUOTED_NAME, tokens.DOUBLE_QUOTED, tokens.BACK_QUOTED)
_LINE_ENDS_CLAUSE = re.compile(r"\.[^\S\n]*(?:%.*)?(?:\n|\Z)")
_MISSPELT = {"<=": "=<", "#<=": "#=<", "@<=": "@=<", "$<=": "$=<", "≤": "=<", "≥": ">=", "≠": "\\="}
_MISSPELT |= {"<>": "=\\=", "/=": "\\=", "#/=": "#\\=", "\u2212": "-", "\u2013": "-"}


class Fault(NamedTuple):
    message: str
    offset: int
    resume: int | None = None
    """Where the next clause starts, if that cannot be told from the tokens."""


def diagnose(lexer: Lexer, clause_start: int, malformed: Malformed, stop: Stop | None) -> Fault:
    """Explain why the parser gave up at the lexer's token."""
    text, token, start = lexer.text, lexer.token, lexer.start()
    message = malformed.message
    previous = Lexer(text, clause_start)
    while previous.end < lexer.end:
        before, before_kind, before_end = previous.token, previous.kind, previous.end
        _advance(previous, stop)
        if _is_runaway(previous):
            return _unclosed_quote(text, previous.start())
    if lexer.kind == tokens.UNCLOSED:
        if token == "/*":
            return Fault("this comment is not closed by '*/'", start, len(text))
        return _unclosed_quote(text, start)
    if lexer.kind == tokens.ILLEGAL:
        if token in tokens.TYPOGRAPHIC_QUOTES:
            return Fault(f"{token} is a typographic quote; use a plain ' or \"", start)
        return Fault(f"illegal character U+{ord(token):04X}", start)
    if lexer.kind == tokens.END_OF_TEXT:
        return Fault(message, before_end if start > clause_start else start)
    if message.startswith("expected an operator"):
        gap = text[before_end:start]
        if before in _MISSPELT:
            return Fault(_misspelt(before), before_end - len(before))
        if token in _MISSPELT:
            return Fault(_misspelt(token), start)
        if before == "!" and token == "=" and not gap:
            return Fault("'!=' is not an operator; write '\\=' or '=\\='", start - 1)
        if "\n" in gap and message.startswith("expected an operator or '.'"):
            missing = "full stop" if gap.endswith("\n") else "comma or full stop"
            return Fault(f"{message}; is a {missing} missing before this line?", start)
        if token == ".":
            if lexer.kind != tokens.END:
                message += "; a full stop needs a space or a new line after it"
        elif token == "(" and before_kind == tokens.VARIABLE:
            message += f"; the variable {before} cannot name a compound term"
        elif token == "(" and before_kind in (tokens.NAME, tokens.QUOTED_NAME):
            message += f"; no space may come between {before} and its arguments"
    return Fault(message, start + malformed.distance)


def skip_clause(lexer: Lexer, stop: Stop | None) -> int:
    """The offset just past the faulty clause in which the lexer stands."""
    while lexer.kind not in (tokens.END, tokens.END_OF_TEXT):
        if lexer.kind == tokens.UNCLOSED and lexer.token == "/*":
            return len(lexer.text)
        if lexer.kind == tokens.UNCLOSED or _is_runaway(lexer):
            return _next_full_stop(lexer.text, lexer.start())
        _advance(lexer, stop)
    return lexer.end


def _advance(lexer: Lexer, stop: Stop | None) -> None:
    if stop is not None:
        stop.spend(1)
    lexer.advance()


def _is_runaway(lexer: Lexer) -> bool:
    """Whether this is quoted text of several lines that a later opening quote seems to close."""
    if lexer.kind not in _QUOTED or "\n" not in lexer.token:
        return False
    after = lexer.text[lexer.end : lexer.end + 1]
    return lexer.token[-2] == "(" or not (after.isspace() or after in ",.)]|};")


def _next_full_stop(text: str, start: int) -> int:
    end = _LINE_ENDS_CLAUSE.search(text, start)
    return len(text) if end is None else end.start() + 1


def _unclosed_quote(text: str, start: int) -> Fault:
    return Fault(f"this quote ({text[start]}) is not closed", start, _next_full_stop(text, start))


def _misspelt(token: str) -> str:
    return f"'{token}' is not an operator; write '{_MISSPELT[token]}'"
