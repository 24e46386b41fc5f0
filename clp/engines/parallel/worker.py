"""What runs in a worker, be that a process of ours or one of Dask's."""

from __future__ import annotations

import os
import pickle
import threading
from typing import BinaryIO

from clp.engines.parallel.explorer import Explorer
from clp.engines.parallel.subproblem import Result, Task
from clp.kernel.limits import Limits

READY = b"\0clp worker ready\0\n"
"""What precedes this in a worker's output was printed as it started, as by a sitecustomize."""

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


def take_standard_output() -> BinaryIO:
    """The pipe to our parent, for us alone: whatever else is printed from now on is dropped."""
    nowhere = os.open(os.devnull, os.O_WRONLY)  # first, in case the number of stderr is free
    pipe = os.fdopen(os.dup(1), "wb")
    os.dup2(nowhere, 1)
    return pipe


def serve() -> None:
    """Write READY. Then read problems and their tasks until the input ends; write each outcome."""
    requests, replies = os.fdopen(0, "rb"), take_standard_output()
    try:
        replies.write(READY)
        replies.flush()
        while True:
            task = pickle.load(requests)
            if isinstance(task, bytes):
                problem = task
                continue
            outcome: Result | Exception
            try:
                outcome = perform(problem, task)
            except Exception as failure:
                outcome = failure
            pickle.dump(outcome, replies)
            replies.flush()
    finally:
        os._exit(0)  # the pipes have closed; freeing a large model would only take time
