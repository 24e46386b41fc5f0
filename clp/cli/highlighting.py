"""Colours for the query being typed, from the tokens that the reader will see."""

from __future__ import annotations

from collections.abc import Callable

from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.formatted_text.utils import split_lines
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.styles import Style

from clp.cli.scanning import scan
from clp.syntax import tokens

# The terminal's own palette suits both light and dark backgrounds.
STYLE = Style.from_dict(
    {
        "variable": "ansicyan",
        "number": "ansimagenta",
        "quoted": "ansigreen",
        "functor": "bold",
        "comment": "ansibrightblack",
        "illegal": "ansired",
        "matching-bracket.cursor": "fg:default bg:default bold underline",
        "matching-bracket.other": "fg:default bg:default reverse",
    }
)
_CLASSES: dict[int, str] = {
    tokens.VARIABLE: "class:variable",
    tokens.SMALL_INTEGER: "class:number",
    tokens.NUMBER: "class:number",
    tokens.QUOTED_NAME: "class:quoted",
    tokens.DOUBLE_QUOTED: "class:quoted",
    tokens.BACK_QUOTED: "class:quoted",
    tokens.UNCLOSED: "class:quoted",
    tokens.ILLEGAL: "class:illegal",
}


class Highlighter(Lexer):
    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        text, end = document.text, 0
        fragments: StyleAndTextTuples = []
        for token in scan(text):
            fragments.append(_layout(text[end : token.start]))
            end = token.start + len(token.text)
            style = _CLASSES.get(token.kind, "")
            if token.kind == tokens.NAME and text.startswith("(", end):
                style = "class:functor"
            elif token.kind == tokens.UNCLOSED and token.text.startswith("/*"):
                style = "class:comment"
            fragments.append((style, token.text))
        lines = list(split_lines([*fragments, _layout(text[end:])]))
        return lambda number: lines[number] if number < len(lines) else []


def _layout(text: str) -> tuple[str, str]:
    return "class:comment" if text.strip() else "", text
