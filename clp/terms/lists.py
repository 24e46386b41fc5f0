"""Prolog lists to and from Python lists."""

from __future__ import annotations

from mypy_extensions import i64

from clp.kernel.stop import poll_limits
from clp.terms.errors import instantiation_error, type_error
from clp.terms.term import NIL, Struct, Term, Var, cons, deref, is_atom


def make_list(items: list[Term], tail: Term = NIL) -> Term:
    index: i64 = len(items) - 1
    while index >= 0:
        poll_limits(1)
        tail = cons(items[index], tail)
        index -= 1
    return tail


def skip_list(term: Term, items: list[Term] | None = None) -> tuple[int, Term]:
    """The number of list cells at the front of a term, and what follows them.

    Their dereferenced elements are added to items, if given. A cyclic list ends in one of its cells
    (Brent's cycle detection).
    """
    term = deref(term)
    length: i64 = 0
    lap: i64 = 16
    landmark: Term = None
    while isinstance(term, Struct) and term.is_cons() and term is not landmark:
        if items is not None:
            items.append(deref(term.first))
        poll_limits(1)
        length += 1
        if length == lap:
            landmark = term
            lap *= 2
        term = deref(term.second)
    return int(length), term


def is_list(term: Term) -> bool:
    return is_atom(skip_list(term)[1], NIL)


def list_items(term: Term) -> list[Term]:
    """The dereferenced elements of a proper list; an ISO error for anything else."""
    items: list[Term] = []
    tail = skip_list(term, items)[1]
    if isinstance(tail, Var):
        raise instantiation_error()
    if not is_atom(tail, NIL):
        raise type_error("list", term)
    return items


def check_partial_list(term: Term) -> None:
    """Raise unless the term could still become a list."""
    tail = skip_list(term)[1]
    if not (isinstance(tail, Var) or is_atom(tail, NIL)):
        raise type_error("list", term)
