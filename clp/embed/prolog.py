"""An instance of Prolog."""

from __future__ import annotations

import contextlib
import operator
import os
import threading
from collections.abc import Iterable, Iterator
from typing import Any

from clp.builtins.consult import consult, consult_text
from clp.builtins.definitions import dynamic_predicate
from clp.builtins.sources import Problem, sources
from clp.embed.answer import Answer
from clp.embed.conversion import to_term
from clp.embed.errors import host_error
from clp.embed.execution import answer_variables, new_program, read_query
from clp.embed.query import Query
from clp.embed.values import Variable
from clp.kernel.limits import Limits, Stopped
from clp.machine.clauses import Clause
from clp.machine.core import Machine
from clp.machine.run import new_machine
from clp.terms.errors import Thrown
from clp.terms.term import Var, callable_term


class Prolog:
    """A database of clauses, and the queries on it. Instances share nothing.

    `memory_limit` is the number of bytes by which one query may make the process grow.
    """

    def __init__(self, *, memory_limit: int | None = None) -> None:
        self._program = new_program()
        self._memory_limit = memory_limit
        self._lock = threading.RLock()

    def consult(self, path: str | os.PathLike[str]) -> None:
        """Load a file, replacing what it held if it was loaded before.

        If it has errors, the rest of it loads, and then a PrologError lists them.
        """
        with self._loading() as machine:
            consult(machine, os.fsdecode(path))

    def consult_text(self, text: str) -> None:
        """Load program text, as `consult` loads a file."""
        with self._loading() as machine:
            consult_text(machine, text, self._program.user)

    def add_facts(self, name: str, rows: Iterable[Any]) -> None:
        """Add a dynamic fact for each row. A row is a sequence of arguments, or a single one."""
        if not isinstance(name, str):
            raise TypeError(f"the name of a predicate is a str, not {type(name).__name__}")
        user = self._program.user
        arity = -1
        with self._working():
            for row in rows:
                is_single = isinstance(row, str) or not hasattr(row, "__iter__")
                if not is_single and hasattr(row, "keys"):
                    row = [row[key] for key in row.keys()]
                variables: dict[Variable, Var] = {}
                args = [to_term(value, variables) for value in ([row] if is_single else row)]
                if len(args) != arity:
                    if arity >= 0:
                        raise ValueError(f"the first row has {arity} values, unlike {row!r:.60}")
                    arity = len(args)
                    clauses = dynamic_predicate(user, name, arity).clauses
                clauses.add(Clause(callable_term(name, args), "true", user.name, ""), False)

    def query(
        self,
        goal: str,
        /,
        *,
        limit: int | None = None,
        time_limit: float | None = None,
        **bindings: Any,
    ) -> Query:
        """The answers to a goal, found lazily. Capitalised keywords give values to its variables.

        At most `limit` answers come. After `time_limit` seconds of work, a PrologError does.
        """
        if not isinstance(goal, str):
            raise TypeError(f"a goal is a str, not {type(goal).__name__}")
        if limit is not None and operator.index(limit) < 0:
            raise ValueError(f"limit must not be negative: {limit}")
        if time_limit is not None and not time_limit >= 0:
            raise ValueError(f"time_limit must not be negative: {time_limit}")
        with self._working():
            reading = read_query(self._program, goal)
        variables: dict[Variable, Var] = {}
        for name, value in bindings.items():
            if name not in reading.variables:
                raise TypeError(f"{name} is neither an option nor a variable of the query")
            reading.variables[name].ref = to_term(value, variables)
        shown = answer_variables(reading)
        limits = Limits(self._memory_limit)
        return Query(self._program, self._lock, reading.term, shown, limits, limit, time_limit)

    def once(
        self, goal: str, /, *, time_limit: float | None = None, **bindings: Any
    ) -> Answer | None:
        """The first answer to a goal, or None."""
        return next(self.query(goal, limit=1, time_limit=time_limit, **bindings), None)

    @contextlib.contextmanager
    def _working(self) -> Iterator[None]:
        with self._lock:
            try:
                yield
            except (Thrown, Stopped) as raised:
                raise host_error(self._program, raised) from None

    @contextlib.contextmanager
    def _loading(self) -> Iterator[Machine]:
        machine = new_machine(self._program, Limits(self._memory_limit))
        problems: list[Problem] = []
        with self._working():
            state = sources(machine)
            outer, state.collected = state.collected, problems
            try:
                yield machine
            finally:
                state.collected = outer
                machine.limits.pause()
        if problems:
            message = "\n".join(problem.message for problem in problems)
            raise host_error(self._program, Thrown(problems[0].ball), message)
