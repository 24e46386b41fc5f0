"""Streams, and the table of those that an instance has open."""

from __future__ import annotations

from typing import Final, final

from clp.kernel.signals import reraise_if_from_host
from clp.kernel.stop import Stop
from clp.machine.core import Machine
from clp.runtime.devices import CODECS, Capture, Console, Device, Keyboard
from clp.terms.errors import (
    Thrown,
    domain_error,
    error,
    existence_error,
    instantiation_error,
    permission_error,
)
from clp.terms.term import Term, Var, binary, deref, struct

TAB_WIDTH: Final = 8


def column_after(column: int, text: str) -> int:
    """Where the cursor stands once text is written from a column."""
    if text.isprintable():
        return column + len(text)
    start = max(text.rfind("\n"), text.rfind("\r")) + 1
    if start > 0:
        column = 0
    for char in text[start:]:
        if char == "\t":
            column += TAB_WIDTH - column % TAB_WIDTH
        elif char == "\b":
            column = max(column - 1, 0)
        else:
            column += 1
    return column


@final
class Stream:
    """A source or a sink of characters. Input waits in `buffer`, from `offset` on."""

    def __init__(self, device: Device, mode: str, buffer: str = "") -> None:
        self.device = device
        self.mode = mode
        self.is_input = mode == "read"
        self.is_open = True
        self.is_binary = False
        self.encoding = "utf8"
        self.file_name = ""
        self.eof_action = "eof_code"
        self.buffering = "full"
        self.repositions = False  # if it does and is for input, the buffer is all of its text
        self.past_end = False
        self.buffer = buffer
        self.offset = 0
        self.last_written = ""
        self.count = 0
        self.extra_bytes = 0  # how many more bytes than characters have passed
        self.line = 1
        self.column = 0

    def __str__(self) -> str:
        return f"<stream>({hex(id(self))})"

    def write(self, text: str) -> None:
        if not text:
            return
        self._pass_over(text)
        self.last_written = text[-1]
        try:
            self.device.write(text)
        except (OSError, ValueError) as failure:
            raise self.failed("write", failure) from None
        if self.buffering == "false" or (self.buffering == "line" and "\n" in text):
            self.flush()

    def flush(self) -> None:
        try:
            self.device.flush()
        except (OSError, ValueError) as failure:
            raise self.failed("write", failure) from None

    def fill(self) -> bool:
        """Add to the buffer, and tell whether there was more. This may change `offset`."""
        try:
            more = self.device.read()
        except (OSError, ValueError) as failure:
            raise self.failed("read", failure) from None
        if more:
            self.buffer = self.buffer[self.offset :] + more
            self.offset = 0
        return len(more) > 0

    def peek(self, size: int) -> str:
        """The next characters, which are fewer than asked for only at the end."""
        while len(self.buffer) - self.offset < size and self.fill():
            pass
        return self.buffer[self.offset : min(self.offset + size, len(self.buffer))]

    def take(self, size: int) -> str:
        """Consume characters. Asking for some and getting none passes the end."""
        text = self.peek(size)
        self.offset += len(text)
        self._pass_over(text)
        if size > 0 and not text:
            self.past_end = True
        return text

    def take_until(self, separators: str, stop: Stop | None = None) -> tuple[str, str]:
        """Consume text and the separator that ends it, which is "" at the end of the stream."""
        parts: list[str] = []
        window = 128
        while True:
            if self.offset == len(self.buffer) and not self.fill():
                self.past_end = True
                return "".join(parts), ""
            if stop is not None:
                stop.spend(window >> 6)
            ahead = self.buffer[self.offset : self.offset + window]
            places = [ahead.find(char) for char in separators if char in ahead]
            if places:
                parts.append(self.take(min(places)))
                return "".join(parts), self.take(1)
            parts.append(self.take(len(ahead)))
            window = min(window * 2, 1 << 20)

    def at_end(self) -> bool:
        return not self.peek(1)

    def position(self) -> Term:
        size = self.count + self.extra_bytes
        return struct("$stream_position", self.count, self.line, self.column, size)

    def encoded(self, text: str) -> bytes:
        return text.encode(CODECS[self.encoding], "replace")

    def _pass_over(self, text: str) -> None:
        self.count += len(text)
        if self.encoding != "utf8" or not text.isascii():
            self.extra_bytes += len(self.encoded(text)) - len(text)
        if text.isprintable():
            self.column += len(text)
        else:
            self.line += text.count("\n")
            self.column = column_after(self.column, text)

    def failed(self, action: str, failure: Exception) -> Exception:
        """What to raise for a device's failure. A closed standard output is the host's affair."""
        reraise_if_from_host(failure)
        if isinstance(failure, BrokenPipeError) and isinstance(self.device, Console):
            return failure
        cause = failure.strerror if isinstance(failure, OSError) else None
        return error(binary("io_error", action, self), cause or str(failure))


def capturing_stream() -> tuple[Stream, Capture]:
    capture = Capture()
    return Stream(capture, "write"), capture


def text_stream(text: str) -> Stream:
    stream = Stream(Device(), "read", text)
    stream.repositions = True
    return stream


@final
class Streams:
    """The open streams of an instance, their aliases, and the current two."""

    def __init__(self) -> None:
        screen = Console("stdout")
        self.keyboard = Keyboard(screen)
        self.user_input = Stream(self.keyboard, "read")
        self.user_input.eof_action = "reset"
        self.user_output = Stream(screen, "append")
        self.user_error = Stream(Console("stderr", screen), "append")
        self.current_input = self.user_input
        self.current_output = self.user_output
        self.standard = [self.user_input, self.user_output, self.user_error]
        self.open: dict[Stream, None] = {stream: None for stream in self.standard}
        self.aliases: dict[str, Stream] = {}
        self.displaced: dict[Stream, Stream] = {}  # what was current before see/1 or tell/1
        self._restore_standard_aliases()

    def add(self, stream: Stream) -> Stream:
        self.open[stream] = None
        return stream

    def set_alias(self, alias: str, stream: Stream) -> None:
        self.aliases[alias] = stream
        self._restore_standard_aliases()

    def _restore_standard_aliases(self) -> None:
        self.user_input = self.aliases.setdefault("user_input", self.standard[0])
        self.user_output = self.aliases.setdefault("user_output", self.standard[1])
        self.user_error = self.aliases.setdefault("user_error", self.standard[2])

    def close(self, stream: Stream) -> None:
        """Close a stream, even if that raises. The standard three are only flushed."""
        if stream in self.standard:
            stream.flush()
            return
        stream.is_open = False
        stream.buffer = ""
        self.open.pop(stream, None)
        self.aliases = {name: s for name, s in self.aliases.items() if s is not stream}
        self._restore_standard_aliases()
        self.displaced.pop(stream, None)
        if self.current_input is stream:
            self.current_input = self.user_input
        if self.current_output is stream:
            self.current_output = self.user_output
        try:
            stream.device.close()
        except OSError as failure:
            raise stream.failed("write", failure) from None

    def flush_all(self) -> None:
        """Write out what every stream still holds, as far as that can be done."""
        for stream in self.open:
            try:
                stream.flush()
            except Thrown:
                pass  # one full disk must not cost the other files their text

    def find(self, term: Term) -> Stream | None:
        """The open stream that a dereferenced handle or alias names."""
        if isinstance(term, Stream):
            return term if term.is_open else None
        if not isinstance(term, str):
            return None
        if term == "current_output":
            return self.current_output
        return self.current_input if term == "current_input" else self.aliases.get(term)


def streams(m: Machine) -> Streams:
    return m.program.part(Streams)


def any_stream(m: Machine, term: Term) -> Stream:
    """The open stream that a term names, or the ISO error."""
    term = deref(term)
    stream = streams(m).find(term)
    if stream is not None:
        return stream
    if isinstance(term, Var):
        raise instantiation_error()
    if isinstance(term, Stream) or isinstance(term, str):
        raise existence_error("stream", term)
    raise domain_error("stream_or_alias", term)


def output_stream(m: Machine, term: Term | None = None) -> Stream:
    """The stream that a term names, or the current one, to write to."""
    if term is None:
        return streams(m).current_output
    stream = streams(m).user_output if term == "user" else any_stream(m, term)
    if stream.is_input:
        raise permission_error("output", "stream", term)
    return stream


def input_stream(m: Machine, term: Term | None = None) -> Stream:
    """The stream that a term names, or the current one, to read from."""
    if term is None:
        return streams(m).current_input
    stream = streams(m).user_input if term == "user" else any_stream(m, term)
    if not stream.is_input:
        raise permission_error("input", "stream", term)
    return stream


def readable_stream(m: Machine, term: Term | None = None) -> Stream:
    """As `input_stream`, after doing what its eof_action says if its end has been passed."""
    stream = input_stream(m, term)
    if stream.past_end:
        if stream.eof_action == "error":
            raise permission_error("input", "past_end_of_stream", stream)
        stream.past_end = stream.eof_action != "reset"
    return stream
