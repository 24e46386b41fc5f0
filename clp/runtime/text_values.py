"""Prolog text to and from Python strings."""

from __future__ import annotations

from typing import Final, TypeGuard

from clp.kernel.stop import poll_limits
from clp.syntax.literals import format_number
from clp.terms.errors import mistyped, type_error
from clp.terms.lists import list_items
from clp.terms.term import NIL, String, Struct, Term, cons, deref, is_atom, is_number

MAX_CODE: Final = 0x10FFFF
CELL_BYTES: Final = 80
"""About the size of a list cell."""


def text_of(term: Term) -> str:
    """Any text: an atom, a string, a number, or a list of codes or characters. `[]` is empty."""
    term = deref(term)
    if is_atom(term, NIL) or (isinstance(term, Struct) and term.is_cons()):
        return list_text(term)
    return atomic_text(term, "text")


def atomic_text(term: Term, expected: str = "atomic") -> str:
    """The text of an atom, a string or a number. `expected` is the type that an error names."""
    term = deref(term)
    if isinstance(term, str) or isinstance(term, String):
        text = term if isinstance(term, str) else term.text
        poll_limits(len(text) >> 4)  # for what the caller will do with it
        return text
    if is_number(term):
        return format_number(term)
    raise mistyped(expected, term)


def list_text(term: Term) -> str:
    """The text of a list of codes, of a list of characters or of a string."""
    term = deref(term)
    if isinstance(term, String):
        return term.text
    items = list_items(term)
    if items and isinstance(items[0], int):
        return "".join([code_character(item) for item in items])
    return "".join([expect_character(item) for item in items])


def is_code(term: Term) -> TypeGuard[int]:
    """Surrogates are not characters: no stream could encode them."""
    return isinstance(term, int) and 0 <= term <= MAX_CODE and not 0xD800 <= term <= 0xDFFF


def code_character(term: Term) -> str:
    """The character that has a dereferenced term as its code."""
    if is_code(term):
        return chr(term)
    raise mistyped("character_code", term)


def expect_character(term: Term) -> str:
    if not isinstance(term, str):
        raise mistyped("character", term)
    if len(term) != 1:
        raise type_error("character", term)
    return term


def codes(text: str) -> Term:
    return _spelled(text, True)


def chars(text: str) -> Term:
    return _spelled(text, False)


def _spelled(text: str, as_codes: bool) -> Term:
    result: Term = NIL
    for index in range(len(text) - 1, -1, -1):
        poll_limits(1)
        result = cons(ord(text[index]) if as_codes else text[index], result)
    return result
