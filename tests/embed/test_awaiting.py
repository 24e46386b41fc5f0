import asyncio
import subprocess
import sys
import threading

import pytest

from clp import Prolog, PrologError


def test_await_and_async_for():
    async def main(prolog):
        assert await prolog.query("member(X, [1,2])") == [{"X": 1}, {"X": 2}]
        assert [a["X"] async for a in prolog.query("between(1, inf, X)", limit=3)] == [1, 2, 3]
        assert await anext(prolog.query("fail"), None) is None
        async with prolog.query("setup_call_cleanup(true, repeat, assertz(done))") as query:
            await anext(query)
        assert prolog.once("done")
        with pytest.raises(PrologError, match="time limit"):
            await prolog.query("repeat, fail", time_limit=0.01)

    asyncio.run(main(Prolog()))


def test_the_loop_runs_on_and_cancelling_a_task_stops_its_query():
    prolog, started = Prolog(), threading.Event()
    prolog.predicate(lambda: started.set() or 1, name="started")

    async def main():
        goal = "setup_call_cleanup(started(_), (repeat, fail), assertz(done))"
        running = asyncio.ensure_future(prolog.query(goal, time_limit=60))
        while not started.is_set():
            await asyncio.sleep(0.001)
        with pytest.raises(asyncio.TimeoutError):  # while it waits for its turn
            await asyncio.wait_for(prolog.query("true"), 0.01)
        assert not running.done()
        running.cancel()
        with pytest.raises(asyncio.CancelledError):
            await running
        assert len(await prolog.query("done")) == 1

    asyncio.run(main())


def test_importing_clp_does_not_import_asyncio():
    script = "import sys, clp; sys.exit('asyncio' in sys.modules)"
    assert subprocess.run([sys.executable, "-P", "-c", script]).returncode == 0
