"""The goal of a query: its text is parsed once, and Python values are put in without parsing."""

from __future__ import annotations

from typing import Any

from clp.embed.conversion import Importer
from clp.embed.execution import read_query
from clp.kernel.stop import Stop
from clp.machine.program import Program
from clp.syntax.reader import Reading
from clp.terms.copy import Copier
from clp.terms.term import Term, Var, conjunction

MAX_TEXTS = 512
MAX_TEXT_LENGTH = 10_000


class Goals:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._readings: dict[str, Reading] = {}
        self._syntax: tuple[object, ...] = ()  # under which they were read

    def make(self, text: str, bindings: dict[str, Any], stop: Stop) -> tuple[Term, dict[str, Var]]:
        """A new goal, and its variables whose names do not start with `_`."""
        goal, variables = self.instance(text, bindings, stop)
        return goal, {name: var for name, var in variables.items() if name[0] != "_"}

    def instance(
        self, text: str, bindings: dict[str, Any], stop: Stop
    ) -> tuple[Term, dict[str, Var]]:
        """A new goal, and all its variables that have names."""
        syntax = self._program.user.syntax
        system = self._program.system.syntax
        now = (
            syntax.operators.changes,
            system.operators.changes,
            syntax.double_quotes,
            syntax.back_quotes,
        )
        if now != self._syntax or len(self._readings) >= MAX_TEXTS:
            self._syntax = now
            self._readings = {}
        reading = self._readings.get(text)
        if reading is None:
            reading = read_query(self._program, text, stop)
            if len(text) <= MAX_TEXT_LENGTH:
                self._readings[text] = reading
        copier = Copier()
        goal = copier.copy(reading.term)
        renaming: dict[Var, Any] = copier.renaming
        if bindings:
            importer = Importer()
            for name, value in bindings.items():
                if name not in reading.variables:
                    raise TypeError(f"{name} is neither an option nor a variable of the query")
                renaming[reading.variables[name]].ref = importer.term(value)
            if importer.declarations:
                goal = conjunction([*importer.declarations, goal])
        return goal, {name: renaming[var] for name, var in reading.variables.items()}
