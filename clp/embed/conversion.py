"""Python values to terms, and back. Neither direction recurses."""

from __future__ import annotations

import numbers
import os
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from clp.constraints.arithmetic.reals import real_link
from clp.constraints.variables.domains import domain_term
from clp.constraints.variables.links import linked_variable
from clp.constraints.variables.symbols import symbol_link
from clp.embed import values
from clp.fd.domain import between, union_of
from clp.kernel.stop import poll_limits, reserve
from clp.runtime.text_values import CELL_BYTES
from clp.terms.errors import representation_error
from clp.terms.lists import make_list, skip_list
from clp.terms.term import (
    CONS,
    NIL,
    String,
    Struct,
    Term,
    Var,
    binary,
    compound,
    deref,
    is_atom,
    is_number,
)
from clp.terms.walk import is_cyclic

Unbound = values.Variable | values.Interval

_PLAIN = frozenset([str, int, float])
SHARING_DEPTH = 8
"""In a value no deeper than this, a list that occurs twice gives two terms, for setarg/3's sake."""


class HeldException:
    """A Python exception inside a term, where it is an opaque value."""

    def __init__(self, exception: BaseException) -> None:
        self.exception = exception

    def __str__(self) -> str:
        return f"{type(self.exception).__name__}({str(self.exception)!r})"


class Importer:
    """Turns values into terms.

    Variables that were exported are one if they were one then. A Variable that the host has made
    is one with those that equal it: of the exported ones, with the first.
    `declarations` gathers the goals that give variables the domains that their values had.
    """

    def __init__(self, exported: Iterable[tuple[Unbound, Var]] = ()) -> None:
        self._by_identity: dict[values.Identity | None, Var] = {}
        self._by_value: dict[Unbound, Var] = {}
        self._unclaimed: dict[Unbound, Var] = {}  # which no exported variable has joined
        for value, var in exported:
            self._by_identity[value._identity] = self._by_value[value] = var
        self.declarations: list[Term] = []

    def term(self, value: object) -> Term:
        if type(value) is str or type(value) is int:
            return value
        done: list[Term] = []
        pending: list[tuple[Any, int | None]] = [(value, None)]  # with a count once it is opened
        is_open: set[int] = set()
        made: dict[int, tuple[object, Term]] = {}  # so that shared values stay shared
        while pending:
            item, count = pending.pop()
            poll_limits(20)
            if id(item) in made:
                done.append(made[id(item)][1])
            elif count is not None:
                is_open.discard(id(item))
                start = len(done) - count
                args = done[start:]
                if isinstance(item, values.Term):
                    done[start:] = [compound(str.__str__(item.name), args)]
                else:
                    done[start:] = [make_list(args)]
                if len(made) or len(is_open) > SHARING_DEPTH:
                    made[id(item)] = (item, done[-1])
            elif isinstance(item, range):
                reserve(CELL_BYTES * max((item.stop - item.start) // item.step, 0))
                done.append(make_list(list(item)))
            elif isinstance(item, list | tuple) and _PLAIN.issuperset(map(type, item)):
                done.append(make_list(list(item)))
            elif isinstance(item, values.Term | list | tuple):
                if id(item) in is_open:
                    raise ValueError("a list that contains itself has no Prolog term")
                is_open.add(id(item))
                members = item.args if isinstance(item, values.Term) else item
                pending.append((item, len(members)))
                pending += [(member, None) for member in reversed(members)]
            elif hasattr(item, "tolist") and not isinstance(item, type):  # NumPy's, and array.array
                if holds_times(getattr(item, "dtype", None)):
                    raise TypeError(
                        f"a time of type {item.dtype} has no Prolog term: make it a number or text"
                    )
                plain = item.tolist()
                if type(plain) is type(item):
                    done.append(_atomic(item))
                else:
                    pending.append((plain, None))
            else:
                done.append(self._single(item))
        return done[0]

    def _single(self, value: object) -> Term:
        if isinstance(value, values.Domain):
            return domain_term(union_of([between(*ends) for ends in value.ranges]))
        if not isinstance(value, Unbound):
            return _atomic(value)
        if value._identity is not None:
            if value._identity not in self._by_identity:
                var = self._unclaimed.pop(value, None) or self._fresh(value)
                self._by_identity[value._identity] = var
                self._by_value.setdefault(value, var)
            return self._by_identity[value._identity]
        if isinstance(value, values.Interval):  # it has no name by which to be met again
            return self._fresh(value)
        if value not in self._by_value:
            self._by_value[value] = self._unclaimed[value] = self._fresh(value)
        return self._by_value[value]

    def _fresh(self, value: Unbound) -> Var:
        if isinstance(value, values.Interval):
            return self._declared(binary("..", value.lo, value.hi))
        return Var() if value.domain is None else self._declared(self.term(value.domain))

    def _declared(self, domain: Term) -> Var:
        var = Var()
        self.declarations.append(binary(":", "system", binary("::", var, domain)))
        return var


def holds_times(dtype: Any) -> bool:
    """Whether a NumPy type has dates or durations, which `tolist` may turn into bare counts."""
    if getattr(dtype, "names", None):
        return any(holds_times(dtype[name].base) for name in dtype.names)
    return getattr(dtype, "kind", None) in ("M", "m")


def _atomic(value: object) -> Term:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str):
        text = str.__str__(value)
        return String(text) if isinstance(value, values.String) else text
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else Fraction(value)
    if isinstance(value, float):
        return float(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, BaseException):
        return HeldException(value)
    raise TypeError(f"a value of type {type(value).__name__} has no Prolog term: {brief(value)}")


def brief(value: object) -> str:
    """A value as an error message shows it."""
    try:
        return f"{value!r:.60}"
    except ValueError:  # it holds an integer that Python will not print
        return "..."


class Exporter:
    """Turns terms into values that no longer depend on the machine."""

    def __init__(self, names: dict[Var, str] | None = None) -> None:
        self._names = names or {}
        self._made: dict[Var | Struct, Any] = {}  # so that shared subterms stay shared
        self.exception: BaseException | None = None  # the last that a term held
        self.variables: list[tuple[Unbound, Var]] = []  # the way back, for an Importer
        self._origin = b""

    def value(self, term: Term) -> Any:
        term = deref(term)
        if not isinstance(term, Struct):
            return self._leaf(term)
        items: list[Term] = []
        if is_atom(skip_list(term, items)[1], NIL) and _PLAIN.issuperset(map(type, items)):
            if NIL not in items:
                return items
        if is_cyclic(term):
            raise representation_error("acyclic_term", "a cyclic term has no Python value")
        made = self._made
        improper: set[Struct] = set()
        pending: list[tuple[Struct, list[Term] | None, bool]] = [(term, None, False)]
        while pending:
            node, members, is_list = pending.pop()
            poll_limits(20)
            if members is not None:
                args = [made[x] if isinstance(x, Struct) else self._leaf(x) for x in members]
                made[node] = args if is_list else values.Term(node.name, *args)
            elif node not in made:
                members = []
                if node.is_cons() and node not in improper:
                    is_list = is_atom(skip_list(node, members)[1], NIL)
                if not is_list:
                    members = [deref(arg) for arg in node.args()]
                    if node.has(CONS, 2) and isinstance(members[1], Struct):
                        improper.add(members[1])
                pending.append((node, members, is_list))
                pending += [(x, None, False) for x in members if isinstance(x, Struct)]
        return made[term]

    def _leaf(self, term: Term) -> Any:
        if isinstance(term, Var):
            if term not in self._made:
                self._made[term] = self._variable(term)
            return self._made[term]
        if isinstance(term, String):
            return values.String(term.text)
        if isinstance(term, HeldException):
            self.exception = term.exception
            return term.exception
        if isinstance(term, str) or is_number(term):
            return [] if term == NIL else term
        return str(term)  # a stream, which means nothing outside its instance

    def _variable(self, var: Var) -> Unbound:
        value = _unbound(var, self._names.get(var) or f"_G{abs(var.stamp)}")
        self._origin = self._origin or os.urandom(16)  # no counter is unique across processes
        value._identity = (self._origin, len(self.variables))
        self.variables.append((value, var))
        return value


def _unbound(var: Var, name: str) -> Unbound:
    integer, symbolic, real = linked_variable(var), symbol_link(var), real_link(var)
    if real is not None:
        return values.Interval(real.x.bounds.lo, real.x.bounds.hi)
    if symbolic is not None:
        texts = [values.String(x.text) if isinstance(x, String) else x for x in symbolic.values()]
        return values.Variable(name, tuple(texts))
    return values.Variable(
        name, None if integer is None else values.Domain(integer.domain().ranges())
    )
