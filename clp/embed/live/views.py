"""What a session shows of a variable after propagation."""

from __future__ import annotations

from typing import Any

from clp.embed.conversion import Exporter
from clp.embed.live.layers import running
from clp.embed.values import Domain, Interval, String, Variable
from clp.fd.domain import between, union_of
from clp.machine.core import Machine
from clp.terms.term import Term, Var, deref


class FixedInteger(int):
    """A value that also has a `domain`, so that a caller need not ask whether it is fixed."""

    @property
    def domain(self) -> Domain:
        return Domain([(int(self), int(self))])


class FixedAtom(str):
    @property
    def domain(self) -> tuple[str]:
        return (str(self),)


class FixedString(String):
    @property
    def domain(self) -> tuple[str]:
        return (String(self),)


FIXED: dict[type, type] = {int: FixedInteger, str: FixedAtom, String: FixedString}


def view(m: Machine, pending: list[Term], name: str, var: Var) -> Any:
    """The value, or one that covers those in all answers of the pending goals."""
    values = []
    with running(m, pending) as run:
        while run.advance():
            term = deref(var)
            values.append(
                _fixed(Exporter({term: name} if isinstance(term, Var) else {}).value(term))
            )
    if values and all(value == values[0] for value in values[1:]):
        return values[0]
    if values and all(isinstance(value, Interval) for value in values):
        return Interval(min(value.lo for value in values), max(value.hi for value in values))
    domains: list[Any] = [getattr(value, "domain", None) for value in values]
    if domains and all(isinstance(domain, Domain) for domain in domains):
        union = union_of([between(*ends) for domain in domains for ends in domain.ranges])
        return Variable(name, Domain(union.ranges()))
    if all(isinstance(domain, tuple) for domain in domains):
        return Variable(name, tuple(dict.fromkeys(each for domain in domains for each in domain)))
    return Variable(name)


def _fixed(value: Any) -> Any:
    return FIXED[type(value)](value) if type(value) in FIXED else value
