"""Output that goes to an atom, a string or a list."""

from __future__ import annotations

from typing import final

from clp.machine.core import Finalizer, Instruction, Machine, Step
from clp.machine.natives import control
from clp.machine.run import solve_once
from clp.runtime.devices import Capture
from clp.runtime.streams import Stream, capturing_stream, output_stream, streams
from clp.runtime.text_values import CELL_BYTES, chars, codes
from clp.terms.errors import type_error
from clp.terms.lists import list_items, make_list
from clp.terms.term import String, Struct, Term, binary, unary


def check_sink(sink: Struct) -> None:
    if not (sink.arity in (1, 2) and sink.name in ("codes", "chars")):
        if not (sink.has("atom", 1) or sink.has("string", 1)):
            raise type_error("output", sink)


def pour(m: Machine, sink: Struct, text: str) -> bool:
    """Unify a checked sink with a text."""
    if sink.name == "atom":
        return m.unify(sink.first, text)
    if sink.name == "string":
        return m.unify(sink.first, String(text))
    m.limits.memory.reserve(CELL_BYTES * len(text))
    items = codes(text) if sink.name == "codes" else chars(text)
    if sink.arity == 2:
        items = make_list(list_items(items), sink.second)
    return m.unify(sink.first, items)


def output_of(m: Machine, goal: Term, column: int = 0) -> str | None:
    """What a goal writes up to its first solution, which is undone. None if it fails."""
    stream, capture = capturing_stream()
    stream.column = column
    redirection = _Redirection(m, stream, True)
    try:
        return capture.text() if solve_once(m, goal, undo=True) else None
    finally:
        redirection.finish(m, "exit")


@final
class _Redirection(Finalizer):
    """Makes a stream the current output until it finishes."""

    def __init__(self, m: Machine, stream: Stream, closes: bool) -> None:
        super().__init__()
        table = streams(m)
        self.stream = stream
        self.closes = closes
        self.before = table.current_output
        table.current_output = table.add(stream)

    def finish(self, m: Machine, reason: Term) -> None:
        table = streams(m)
        if self.closes:
            table.close(self.stream)
        table.current_output = self.before if self.before.is_open else table.user_output


@control("with_output_to/2", safe=True)
def with_output_to(m: Machine, sink: Term, goal: Term) -> Step:
    """with_output_to(+Sink, :Goal): Run Goal once, with its output going to a stream, or to
    atom(A), string(S), codes(Cs) or chars(Cs)."""
    if isinstance(sink, Struct):
        check_sink(sink)
        redirection = _Redirection(m, capturing_stream()[0], True)
    else:
        redirection = _Redirection(m, output_stream(m, sink), False)
    m.push_finalizer(redirection)
    deliver = _Deliver(sink, redirection.stream)
    deliver.next = m.continuation
    m.continuation = deliver
    return m.call(binary("->", unary("call", goal), "true"))


@final
class _Deliver(Instruction):
    def __init__(self, sink: Term, stream: Stream) -> None:
        super().__init__()
        self.sink = sink
        self.device = stream.device

    def run(self, m: Machine) -> Step:
        m.finalize("exit")
        m.continuation = self.next
        sink, device = self.sink, self.device
        if isinstance(sink, Struct) and isinstance(device, Capture):
            if not pour(m, sink, device.text()):
                return None
        return m.proceed()
