"""A query whose answers are found as they are asked for."""

from __future__ import annotations

import contextlib
import threading
import time
from collections.abc import Iterator
from typing import Self

from clp.embed.answer import Answer, current_answer
from clp.embed.errors import PrologError, host_error
from clp.embed.execution import Execution
from clp.kernel.limits import Deadline, Limits, Stopped
from clp.machine.program import Program
from clp.terms.errors import Thrown
from clp.terms.term import Term, Var


class Query(Iterator[Answer]):
    """An iterator of answers. Closing it, or dropping it, runs its pending clean-ups."""

    def __init__(
        self,
        program: Program,
        lock: threading.RLock,
        goal: Term,
        variables: dict[str, Var],
        limits: Limits,
        limit: int | None,
        time_limit: float | None,
    ) -> None:
        self._program = program
        self._lock = lock
        self._variables = variables
        self._limits = limits
        self._answers_left = limit
        self._seconds_left = time_limit  # the host's time between answers is not counted
        self._execution = None if limit == 0 else Execution(program, goal, limits)

    def __next__(self) -> Answer:
        with self._lock:
            try:
                answer = self._advance()
            except BaseException as raised:
                with contextlib.suppress(PrologError):  # the first error wins
                    self.close()
                if isinstance(raised, Thrown | Stopped):
                    raise host_error(self._program, raised) from None
                raise
        if answer is None:
            raise StopIteration
        return answer

    def _advance(self) -> Answer | None:
        execution = self._execution
        if execution is None:
            return None
        deadline = None if self._seconds_left is None else Deadline(self._seconds_left)
        deadlines = self._limits.deadlines
        if deadline is not None:
            deadlines.insert(0, deadline)
        try:
            if deadline is not None or self._limits.cancelled:
                self._limits.enforce()
            found = execution.advance()
            answer = current_answer(execution.machine, self._variables) if found else None
        finally:
            self._limits.pause()
            if deadline is not None:
                deadlines.remove(deadline)
                self._seconds_left = deadline.moment - time.monotonic()
        if self._answers_left is not None:
            self._answers_left -= 1
        if not found or self._answers_left == 0 or not execution.has_alternatives():
            self.close()
        return answer

    def cancel(self) -> None:
        """From any thread: make the query stop with a PrologError."""
        self._limits.cancelled = True

    def close(self) -> None:
        """Give up the remaining answers."""
        if self._execution is None:
            return
        with self._lock:
            execution, self._execution = self._execution, None
            try:
                if execution is not None:
                    execution.close()
            except (Thrown, Stopped) as raised:
                raise host_error(self._program, raised) from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __del__(self) -> None:
        with contextlib.suppress(PrologError):
            self.close()
