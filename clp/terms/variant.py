"""Hashable keys that are equal exactly for terms that are variants."""

from __future__ import annotations

from mypy_extensions import i64

from clp.kernel.stop import Stop
from clp.terms.errors import representation_error
from clp.terms.term import String, Struct, Term, Var, deref
from clp.terms.walk import SMALL, is_cyclic


def variant_key(terms: list[Term], variables: dict[Var, int], stop: Stop) -> tuple[object, ...]:
    """The terms in prefix order. Their variables are numbered in `variables` as they are met."""
    key: list[object] = []
    for root in terms:
        pending = [root]
        visited: i64 = 0
        while pending:
            term = deref(pending.pop())
            if isinstance(term, Struct):
                key.append((term.name, term.arity))
                index: i64 = term.arity - 1
                while index >= 0:
                    pending.append(term.arg(index))
                    index -= 1
                stop.spend(1)
                visited += 1
                if visited == SMALL and is_cyclic(root):
                    raise representation_error("acyclic_term")
            elif isinstance(term, Var):
                key.append((variables.setdefault(term, len(variables)),))
            elif isinstance(term, String):
                key.append((term.text,))
            else:
                key.append((None, term.hex()) if isinstance(term, float) else term)
    return tuple(key)
