"""The option lists of the input and output built-ins."""

from __future__ import annotations

from typing import final

from clp.terms.errors import domain_error, instantiation_error, type_error
from clp.terms.expect import expect_atom, expect_bool
from clp.terms.lists import list_items
from clp.terms.term import Struct, Term, Var, deref


@final
class Options:
    """Name(Value) or Name=Value, or a bare name among the switches. The last of a name counts."""

    def __init__(self, options: Term, switches: tuple[str, ...] = ()) -> None:
        self.values: dict[str, Term] = {}
        for option in list_items(options):
            if isinstance(option, Var):
                raise instantiation_error()
            if isinstance(option, Struct) and option.arity == 1:
                self.values[option.name] = deref(option.first)
            elif isinstance(option, Struct) and option.has("=", 2):
                self.values[expect_atom(option.first)] = deref(option.second)
            elif isinstance(option, str) and option in switches:
                self.values[option] = "true"
            elif not isinstance(option, Struct):
                raise type_error("option", option)

    def get(self, name: str) -> Term | None:
        return self.values.get(name)

    def switch(self, name: str, default: bool = False) -> bool:
        value = self.values.get(name)
        return default if value is None else expect_bool(value)

    def choice(self, name: str, default: str, allowed: tuple[str, ...]) -> str:
        value = self.values.get(name)
        return default if value is None else one_of(name, value, allowed)


def one_of(domain: str, term: Term, allowed: tuple[str, ...]) -> str:
    atom = expect_atom(term)
    if atom not in allowed:
        raise domain_error(domain, atom, "expected one of " + ", ".join(allowed))
    return atom
