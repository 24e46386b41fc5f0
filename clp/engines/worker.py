"""What runs in a worker, be that a process of ours or one of Dask's."""

from __future__ import annotations

import os
import pickle
import sys
import threading

from clp.engines.explorer import Explorer
from clp.engines.subproblem import Result, Task
from clp.kernel.limits import Limits

_latest = threading.local()


def perform(problem: bytes, task: Task) -> Result:
    """`problem` pickles a model, a strategy and a memory limit. A thread keeps its latest one."""
    explorer: Explorer | None = getattr(_latest, "explorer", None)
    _latest.explorer = None  # an error may leave it in any state
    if explorer is None or _latest.problem != problem:
        model, strategy, memory_limit = pickle.loads(problem)
        explorer = Explorer(model, strategy, Limits(memory_limit))
    result = explorer.run(task)
    _latest.problem, _latest.explorer = problem, explorer
    return result


def serve() -> None:
    """Read a problem and then tasks from standard input, until it ends; write each outcome."""
    requests, replies = sys.stdin.buffer, sys.stdout.buffer
    try:
        problem = pickle.load(requests)
        while True:
            task = pickle.load(requests)
            outcome: Result | Exception
            try:
                outcome = perform(problem, task)
            except Exception as failure:
                outcome = failure
            pickle.dump(outcome, replies)
            replies.flush()
    finally:
        os._exit(0)  # the pipes have closed; freeing a large model would only take time
