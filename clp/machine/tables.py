"""Tabled resolution, by iterating to a fixpoint (linear tabling).

A call's table is filled before any answer is returned. A call that meets a table still being filled
takes the answers found so far. Tables that depend on each other form a component (Tarjan), whose
leader runs it again until no table has gained an answer that some reader missed.

For the method, see Zhou, Sato and Shen, "Linear tabling strategies and optimizations" (2008).
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clp.machine.compiler.procedure import Procedure
from clp.machine.core import Finalizer, Instruction, Machine, Step
from clp.machine.program import Module, Predicate
from clp.machine.run import solve_once
from clp.machine.solutions import Solutions
from clp.terms.copy import copy_term
from clp.terms.errors import type_error
from clp.terms.order import compare, is_variant
from clp.terms.term import Struct, Term, Var, callable_term, compound, deref, is_atom, struct
from clp.terms.variant import variant_key

STALE: Final = 0
OPEN: Final = 1
COMPLETE: Final = 2
_NO_PLACES: Final[dict[tuple[object, ...], int]] = {}
"""Shared by all complete tables, which take no more answers."""


@final
class Table:
    """The answers to one call. One that a better answer has replaced is None."""

    def __init__(self) -> None:
        self.status: i64 = STALE
        self.answers: list[Struct | None] = []
        self.places: dict[tuple[object, ...], int] = {}
        self.place = 0  # in the list of open tables
        self.low = 0  # the earliest open table that it depends on
        self.drained = False  # in this round, a reader has come to the end of its answers
        self.missed = False  # and another answer came after that


@final
class Tables:
    """The tables of one instance."""

    def __init__(self) -> None:
        self.by_call: dict[tuple[object, ...], Table] = {}
        self.open: list[Table] = []
        self.filling: list[Table] = []  # the open tables whose clauses are running

    def close_from(self, place: int, status: i64) -> None:
        for table in self.open[place:]:
            table.status = status
            table.drained = table.missed = False
            if status == COMPLETE:
                table.places = _NO_PLACES
        del self.open[place:]

    def forget(self) -> None:
        self.by_call = {key: table for key, table in self.by_call.items() if table.status == OPEN}

    def depend(self, place: int) -> None:
        if self.filling and place < self.filling[-1].low:
            self.filling[-1].low = place


@final
class Tabled(Instruction):
    """Enters a tabled predicate. `modes` maps the positions that are aggregated to how: min, max,
    first, last, lattice(Name) or po(Name)."""

    def __init__(self, predicate: Predicate, modes: dict[int, Term]) -> None:
        super().__init__()
        self.predicate = predicate
        self.procedure = Procedure(predicate)
        self.modes = modes
        self.tables: Tables = predicate.module.program.part(Tables)

    def run(self, m: Machine) -> Step:
        args = m.args[: self.predicate.arity]
        given = [args[position] for position in self.modes]
        indexed = [arg for at, arg in enumerate(args) if at not in self.modes] if given else args
        variables: dict[Var, int] = {}
        key = (self, variant_key(indexed, variables, m.stop))
        outputs: list[Term] = list(variables)
        for var in variables:
            if var.attributes is not None:
                goal = callable_term(self.predicate.name, args)
                raise type_error("free_of_attvar", goal, "a tabled call cannot have constraints")
        tables = self.tables
        table = tables.by_call.get(key)
        if table is None:
            table = tables.by_call[key] = Table()
        reader = _Reader(table, compound("answer", outputs + given))
        if table.status != STALE:
            if table.status == OPEN:
                tables.depend(table.place)
            return reader.start(m)
        for position in self.modes:
            args[position] = Var()
            outputs.append(args[position])
        filler = _Filler(self, table, args, _Record(self, table, outputs), reader, m.module)
        tables.filling.append(table)
        m.push_finalizer(filler)
        return filler.begin(m)


@final
class _Reader(Solutions):
    def __init__(self, table: Table, pattern: Struct) -> None:
        super().__init__()
        self.table = table
        self.pattern = pattern
        self.index = 0

    def attempt(self, m: Machine) -> bool:
        table = self.table
        if self.index == len(table.answers):
            table.drained = True
            self.more = False
            return False
        answer = table.answers[self.index]
        self.index += 1
        self.more = self.index < len(table.answers) or table.status != COMPLETE
        return answer is not None and m.unify(self.pattern, copy_term(answer))


@final
class _Record(Instruction):
    """The continuation of a tabled predicate's clauses."""

    def __init__(self, tabled: Tabled, table: Table, outputs: list[Term]) -> None:
        super().__init__()
        self.tabled = tabled
        self.table = table
        self.outputs = outputs

    def run(self, m: Machine) -> Step:
        table = self.table
        count = len(self.outputs) - len(self.tabled.modes)
        variables: dict[Var, int] = {}
        key = variant_key(self.outputs[:count], variables, m.stop)
        answer = compound("answer", self.outputs)
        for var in variables:
            if var.attributes is not None:
                raise type_error("free_of_attvar", answer, "a table cannot hold constraints")
        place = table.places.get(key)
        if place is not None:
            old = table.answers[place]
            if old is None or not self._improve(m, old, answer, count):
                return None
            table.answers[place] = None
        copy = copy_term(answer)
        assert isinstance(copy, Struct)
        table.places[key] = len(table.answers)
        table.answers.append(copy)
        table.missed = table.drained
        return None

    def _improve(self, m: Machine, old: Struct, new: Struct, position: int) -> bool:
        """Aggregate the old answer into the new one. False if that adds nothing."""
        improved = False
        for mode in self.tabled.modes.values():
            before = copy_term(old.arg(position))
            after = _aggregate(m, mode, before, new.arg(position), self.tabled.predicate.module)
            improved = improved or not is_variant(before, after)
            new.set_arg(position, after)
            position += 1
        return improved


def _aggregate(m: Machine, mode: Term, old: Term, new: Term, module: Module) -> Term:
    if isinstance(mode, Struct):
        if mode.name == "po":
            return old if solve_once(m, struct("call", mode.first, old, new), module) else new
        joined = Var()
        succeeded = solve_once(m, struct("call", mode.first, old, new, joined), module)
        return deref(joined) if succeeded else old
    if is_atom(mode, "min") or is_atom(mode, "max"):
        return new if compare(new, old) == (-1 if is_atom(mode, "min") else 1) else old
    return new if is_atom(mode, "last") else old


@final
class _Filler(Finalizer):
    """The alternative below a table's clauses, which ends a round."""

    def __init__(
        self,
        tabled: Tabled,
        table: Table,
        args: list[Term],
        record: _Record,
        reader: _Reader,
        caller: Module,
    ) -> None:
        super().__init__()
        self.tabled = tabled
        self.table = table
        self.args = args
        self.record = record
        self.reader = reader
        self.caller = caller

    def begin(self, m: Machine) -> Step:
        table, tables = self.table, self.tabled.tables
        table.status = OPEN
        table.place = table.low = len(tables.open)
        tables.open.append(table)
        for position, arg in enumerate(self.args):
            m.args[position] = arg
        m.module = self.caller
        m.continuation = self.record
        return self.tabled.procedure

    def run(self, m: Machine) -> Step:
        table, tables = self.table, self.tabled.tables
        if table.low == table.place:
            missed = any(member.missed for member in tables.open[table.place :])
            tables.close_from(table.place, STALE if missed else COMPLETE)
            if missed:
                return self.begin(m)
        m.finalize("exit")
        tables.depend(table.low if table.status == OPEN else len(tables.open))
        return self.reader.start(m)

    def finish(self, m: Machine, reason: Term) -> None:
        tables = self.tabled.tables
        tables.filling.pop()
        if not is_atom(reason, "exit"):  # the answers so far are right, but there may be more
            tables.depend(self.table.low)
            tables.close_from(self.table.place, STALE)
