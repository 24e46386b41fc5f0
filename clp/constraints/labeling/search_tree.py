"""The option tree(File) of labeling."""

# Not compiled: it is for looking at a search, not for speed.

from __future__ import annotations

from typing import Any

from clp.constraints.labeling.search_options import text
from clp.constraints.variables.symbols import symbol_link
from clp.fd.domain import Domain
from clp.fd.variable import IntVar
from clp.kernel.signals import reraise_if_from_host
from clp.machine.core import Machine
from clp.search.decision import Decision
from clp.syntax.writer import Style, format_term
from clp.terms.errors import mistyped, permission_error
from clp.terms.term import Struct, Term, deref


class TreeFile:
    def __init__(self, m: Machine, values: dict[str, Any], variables: list[IntVar]) -> None:
        from clp.search.tree_page import SearchTree

        self.path: str = values["tree"]
        self.style = Style(m.program.user.syntax.operators)
        given: dict[Term, str] = {}
        for pair in values.get("variable_names", []):
            if not (isinstance(pair, Struct) and pair.has("=", 2)):
                raise mistyped("variable_name", pair, "write Name = Variable")
            given[deref(pair.second)] = text(m, deref(pair.first))
        self.names = {x: given.get(deref(x.owner), f"X{at + 1}") for at, x in enumerate(variables)}
        self.links = {x: symbol_link(x.owner) for x in variables}
        self.tree = SearchTree(list(self.names), list(self.names.values()), self._show)
        self.write()  # a path that cannot be written is better known now than after the search

    def _show(self, x: IntVar, value: int) -> str:
        link = self.links.get(x)
        return format_term(value if link is None else link.symbols.terms[value], self.style)

    def _values(self, x: IntVar, values: Domain) -> str:
        if self.links.get(x) is None:
            ranges = [
                f"{low}" if low == high else f"{low}..{high}" for low, high in values.ranges()
            ]
            return "\\/".join(ranges)
        return f"[{', '.join(self._show(x, value) for value in values.values())}]"

    def visit(self, parent: int, decision: Decision | None, taken: bool, alive: bool) -> int:
        label = "start"
        if decision is not None:
            x = decision.variable
            name = self.names.get(x, "auxiliary")
            if decision.part is None:
                label = f"{name} {decision.symbol(taken)} {self._show(x, decision.value)}"
            elif decision.part.values.size() == 1:
                label = " ".join([name, "=" if taken else "\\=", self._show(x, decision.value)])
            else:
                label = (
                    f"{name} {'in' if taken else 'not in'} {self._values(x, decision.part.values)}"
                )
        return self.tree.visit(parent, label, alive)

    def solution(self, node: int, cost: str) -> None:
        self.tree.solution(node, cost and f"objective {cost}")

    def write(self) -> None:
        try:
            with open(self.path, "w", encoding="utf-8", errors="replace") as file:
                file.write(self.tree.html())
        except (OSError, ValueError) as failure:
            reraise_if_from_host(failure)
            cause = getattr(failure, "strerror", None) or str(failure)
            raise permission_error("open", "source_sink", self.path, cause) from None
