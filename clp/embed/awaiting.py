"""Waiting for a query from asyncio. Only a query that is awaited imports this."""

from __future__ import annotations

import asyncio
import contextvars
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Result = TypeVar("Result")


async def in_thread(
    work: Callable[[], Result], cancel: Callable[[], None], clean_up: Callable[[], None]
) -> Result:
    """If the task is cancelled, so is the work, and the task ends once that is cleaned up.

    The thread is its own: queries that wait for their turn would fill the loop's executor.
    """
    loop = asyncio.get_running_loop()
    thread = ThreadPoolExecutor(1, "clp")
    try:
        return await loop.run_in_executor(thread, contextvars.copy_context().run, work)
    except asyncio.CancelledError:
        cancel()
        await asyncio.shield(loop.run_in_executor(thread, clean_up))
        raise
    finally:
        thread.shutdown(wait=False)
