"""What an engine implements, and what it is given."""

from __future__ import annotations

import importlib
from collections.abc import Iterator, Sequence
from typing import Any, Protocol

from clp.engines.model import EngineError, Model
from clp.kernel.stop import Stop
from clp.search.strategy import Strategy


class Job(Protocol):
    """Use it only from the thread that called the engine.

    An engine calls `stop.check()` at least every 50 ms. That, `count` and `offer` may raise
    anything, for a limit or Ctrl-C, and the engine lets it through.
    """

    model: Model
    strategy: Strategy
    stop: Stop
    best: int | None
    """The least objective value accepted so far. Only lesser ones are of use."""

    values: Sequence[int] | None
    """Those of `model.labeled()` in that solution."""
    floor: int | None
    """No solution that is better than the best costs less."""

    def prove(self, floor: int) -> None:
        """Report a floor."""

    def blame(self, failures: dict[int, int]) -> None:
        """Report more failures, by the index of the model's constraint that had them."""

    def count(self, nodes: int, failures: int) -> None:
        """Report more work, for the statistics and the node limit."""

    def offer(self, values: Sequence[int], cost: int | None) -> bool:
        """Submit values of `model.labeled()` with which the objective can be `cost`, or with None,
        at the least cost that they allow.

        False if a coroutine rejects that. The assignment has then been dealt with at every cost,
        so the engine excludes it, and must not take `cost` as a bound. Either way, `best` is the
        bound to go on with.
        """


class Backend:
    """One engine on one job. `close` is always called, also if an iterator was left unfinished."""

    def __init__(self, job: Job) -> None:
        self.job = job

    def solutions(self) -> Iterator[Sequence[int]]:
        """Values of `model.labeled()`, each assignment once. It ends only if there are no more."""
        raise NotImplementedError

    def minimize(self) -> None:
        """Offer ever better solutions. It returns only on a proof that none is below `best`."""
        raise NotImplementedError

    def close(self) -> None:
        """Free its threads and processes."""


def require(module: str, extra: str) -> Any:
    """Import what an extra provides."""
    try:
        return importlib.import_module(module)
    except ImportError as missing:
        command = f'pip install "clp-prolog[{extra}]", or in a clone, pip install ".[{extra}]"'
        raise EngineError(f"this engine needs {extra} ({missing}): {command}") from None
