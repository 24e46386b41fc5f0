"""A query whose answers are found as they are asked for."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Generator, Iterator
from typing import Any, NoReturn, Self, TypeVar

from clp.embed.answer import Answer, current_answer
from clp.embed.errors import STOPS, raise_for_host
from clp.embed.execution import Execution
from clp.embed.gate import Custody, Gate, Turn
from clp.kernel.limits import Deadline
from clp.machine.core import Machine
from clp.terms.term import Var

Result = TypeVar("Result")


class Query(Iterator[Answer]):
    """An iterator of answers. Closing it, or dropping it, runs its pending clean-ups.

    In a coroutine, `await` gives the list of its answers, and `async for` each in turn.
    """

    def __init__(
        self,
        gate: Gate,
        execution: Execution,
        variables: dict[str, Var],
        limit: int | None,
        time_limit: float | None,
        present: Callable[[Machine, dict[str, Var]], Any] = current_answer,
    ) -> None:
        self._held = Custody(gate, None if limit == 0 else execution, time_limit)
        self._program = execution.machine.program
        self._limits = execution.machine.limits
        self._variables = variables
        self._answers_left = limit
        self._present = present
        self._is_running = False

    def __next__(self) -> Answer:
        if self._held.execution is None:
            raise StopIteration
        answer = self._in_turn(self._advance)
        if answer is None:
            raise StopIteration
        return answer

    def __getstate__(self) -> NoReturn:
        raise TypeError("a Query cannot be pickled: list(query) gives its answers, which can")

    def _in_turn(self, work: Callable[[], Answer | None]) -> Answer | None:
        """Do it under the query's limits, once no other thread is at the instance."""
        seconds = self._held.seconds_left
        deadline = None if seconds is None else Deadline(seconds)
        if deadline is not None:
            self._limits.deadlines.insert(0, deadline)
        try:
            with Turn(self._held.gate, self._limits):
                return work()
        except STOPS as raised:
            self._held.seconds_left = None if deadline is None else 0.0
            self._held.abandon()
            raise_for_host(self._program, raised)
        finally:
            if deadline is not None:
                self._limits.deadlines.remove(deadline)
                self._held.seconds_left = deadline.moment - time.monotonic()

    def _advance(self) -> Answer | None:
        execution = self._held.execution
        if execution is None:
            return None
        if self._is_running:
            raise ValueError("a query cannot be advanced from inside itself")
        self._is_running = True
        try:
            return self._step(execution)
        except BaseException:
            with contextlib.suppress(*STOPS):  # the first error wins
                self._finish()
            raise
        finally:
            self._is_running = False

    def _step(self, execution: Execution) -> Answer | None:
        self._limits.enforce_time()
        answer = self._present(execution.machine, self._variables) if execution.advance() else None
        if self._answers_left is not None:
            self._answers_left -= 1
        if answer is None or self._answers_left == 0 or not execution.has_alternatives():
            self._finish()
        return answer

    def _finish(self) -> None:
        execution, self._held.execution = self._held.execution, None
        self._variables = {}
        if execution is not None:
            execution.close()

    def cancel(self) -> None:
        """From any thread: make the query stop with a PrologError."""
        self._limits.cancel()

    def close(self) -> None:
        """Give up the remaining answers. A query that is running is cancelled."""
        if self._held.execution is None:
            return
        if self._is_running:
            self.cancel()
        else:
            self._in_turn(self._finish)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __await__(self) -> Generator[Any, None, list[Answer]]:
        return self._awaited(lambda: list(self)).__await__()

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> Answer:
        answer = await self._awaited(lambda: next(self, None))
        if answer is None:
            raise StopAsyncIteration
        return answer

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self._awaited(self.close)

    async def _awaited(self, work: Callable[[], Result]) -> Result:
        from clp.embed.awaiting import in_thread

        return await in_thread(work, self.cancel, self._held.abandon)
