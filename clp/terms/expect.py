"""Take an argument as a Python value, or raise the ISO error."""

from __future__ import annotations

from clp.kernel.big_integers import WORD
from clp.kernel.stop import poll_limits
from clp.terms.errors import domain_error, mistyped
from clp.terms.term import Struct, Term, deref, is_callable


def expect_atom(term: Term) -> str:
    term = deref(term)
    if isinstance(term, str):
        return term
    raise mistyped("atom", term)


def expect_integer(term: Term) -> int:
    term = deref(term)
    if isinstance(term, int):
        if not -WORD < term < WORD:
            poll_limits(term.bit_length() >> 11)  # for what the caller will do with it
        return term
    raise mistyped("integer", term)


def expect_natural(term: Term) -> int:
    value = expect_integer(term)
    if value < 0:
        raise domain_error("not_less_than_zero", value)
    return value


def expect_compound(term: Term) -> Struct:
    term = deref(term)
    if isinstance(term, Struct):
        return term
    raise mistyped("compound", term)


def expect_callable(term: Term) -> Term:
    term = deref(term)
    if is_callable(term):
        return term
    raise mistyped("callable", term)


def expect_bool(term: Term) -> bool:
    term = deref(term)
    if isinstance(term, str) and term in ("true", "false", "on", "off"):
        return term in ("true", "on")
    raise mistyped("bool", term)
