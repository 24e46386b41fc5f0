"""The likely cause of a syntax error, and where reading goes on after it."""

# Not compiled: it runs once for each error.

from __future__ import annotations

import re
from typing import NamedTuple

from clp.syntax import tokens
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


def diagnose(lexer: Lexer, clause_start: int, message: str, distance: int) -> Fault:
    """Explain why the parser gave up at the lexer's token."""
    text, token, start = lexer.text, lexer.token, lexer.start()
    previous = Lexer(text, clause_start)
    while previous.end < lexer.end:
        before, before_kind, before_end = previous.token, previous.kind, previous.end
        previous.advance()
        if previous.kind in _QUOTED and _runs_over_a_clause(previous.token):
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
    return Fault(message, start + distance)


def _runs_over_a_clause(token: str) -> bool:
    """Whether quoted text holds what looks like the end of a goal and of its line."""
    return re.search(r"[)\]][,.][^\S\n]*\n", token) is not None


def _unclosed_quote(text: str, start: int) -> Fault:
    end = _LINE_ENDS_CLAUSE.search(text, start)
    resume = len(text) if end is None else end.start() + 1
    return Fault(f"this quote ({text[start]}) is not closed", start, resume)


def _misspelt(token: str) -> str:
    return f"'{token}' is not an operator; write '{_MISSPELT[token]}'"
