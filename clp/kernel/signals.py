"""Telling what a host's signal handler raises from a failure of the operating system."""

# Not compiled: it runs only once something has been raised.

from __future__ import annotations

from types import FrameType


def reraise_if_from_host(failure: BaseException) -> None:
    """Call this first wherever OSError is caught, since a handler may raise one at any point."""
    if isinstance(failure, TimeoutError) and failure.errno is None:
        raise failure
    entry = failure.__traceback__
    while entry is not None:
        if _is_handler(entry.tb_frame):
            raise failure
        entry = entry.tb_next


def _is_handler(frame: FrameType) -> bool:
    """A handler is known by being given the frame that it interrupts, perhaps among `*args`."""
    interrupted = frame.f_back
    return interrupted is not None and any(
        value is interrupted or (type(value) is tuple and any(x is interrupted for x in value))
        for value in frame.f_locals.values()
    )
