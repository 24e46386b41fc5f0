"""Choosing, inspecting and closing streams. Nothing here opens a file."""

# Not compiled: these are called once for a stream, not once for a character.

from __future__ import annotations

from collections.abc import Iterator

from clp.machine.core import Machine, Step
from clp.machine.natives import builtin, control
from clp.machine.solutions import each
from clp.runtime.devices import CODECS, Device
from clp.runtime.io_options import Options, one_of
from clp.runtime.streams import (
    Stream,
    any_stream,
    input_stream,
    output_stream,
    streams,
    text_stream,
)
from clp.runtime.text_values import text_of
from clp.terms.errors import Thrown, domain_error, mistyped
from clp.terms.expect import expect_atom, expect_natural
from clp.terms.term import NIL, Struct, Term, Var, binary, deref, unary

EOF_ACTIONS = ("eof_code", "error", "reset")


def _is_stream(m: Machine, term: Term, stream: Stream) -> bool:
    return m.unify(term, stream) if isinstance(term, Var) else any_stream(m, term) is stream


@builtin("current_input/1", safe=True)
def current_input(m: Machine, stream: Term) -> bool:
    """current_input(?Stream): Stream is where input comes from."""
    return _is_stream(m, stream, streams(m).current_input)


@builtin("current_output/1", safe=True)
def current_output(m: Machine, stream: Term) -> bool:
    """current_output(?Stream): Stream is where output goes."""
    return _is_stream(m, stream, streams(m).current_output)


@builtin("set_input/1", safe=True)
def set_input(m: Machine, stream: Term) -> bool:
    """set_input(+Stream): Take input from Stream."""
    streams(m).current_input = input_stream(m, stream)
    return True


@builtin("set_output/1", safe=True)
def set_output(m: Machine, stream: Term) -> bool:
    """set_output(+Stream): Send output to Stream."""
    streams(m).current_output = output_stream(m, stream)
    return True


@builtin("is_stream/1", safe=True)
def is_stream(m: Machine, term: Term) -> bool:
    """is_stream(@Term): Term is an open stream, or an alias of one."""
    return streams(m).find(term) is not None


@builtin("open_string/2", safe=True)
def open_string(m: Machine, text: Term, stream: Term) -> bool:
    """open_string(+Text, -Stream): Stream reads Text."""
    opened = text_stream(text_of(text))
    if max(opened.buffer, default="") <= "\xff":
        opened.encoding = "iso_latin_1"  # so that it may be read as bytes too
    return m.unify(stream, streams(m).add(opened))


@builtin("open_null_stream/1", safe=True)
def open_null_stream(m: Machine, stream: Term) -> bool:
    """open_null_stream(-Stream): Stream counts what is written to it, and keeps nothing."""
    return m.unify(stream, streams(m).add(Stream(Device(), "write")))


@builtin("close/1", "close/2", safe=True)
def close(m: Machine, stream: Term, options: Term = NIL) -> bool:
    """close(+Stream): Close Stream.
    close(+Stream, +Options): The same; with force(true), errors are ignored."""
    is_forced = Options(options, ("force",)).switch("force")
    try:
        streams(m).close(any_stream(m, stream))
    except Thrown:
        if not is_forced:
            raise
    return True


@builtin("flush_output/0", "flush_output/1", "flush/0", safe=True)
def flush_output(m: Machine, stream: Term | None = None) -> bool:
    """flush_output: Send on what has been written.
    flush_output(+Stream): The same for Stream.
    flush: As flush_output/0."""
    output_stream(m, stream).flush()
    return True


@builtin("ttyflush/0", safe=True)
def ttyflush(m: Machine) -> bool:
    """ttyflush: Send on what has been written to user_output."""
    streams(m).user_output.flush()
    return True


@builtin("at_end_of_stream/0", "at_end_of_stream/1", safe=True)
def at_end_of_stream(m: Machine, stream: Term | None = None) -> bool:
    """at_end_of_stream: No input is left.
    at_end_of_stream(+Stream): Nothing is left of Stream."""
    return input_stream(m, stream).at_end()


def _truth(value: bool) -> str:
    return "true" if value else "false"


def _properties(m: Machine, stream: Stream) -> Iterator[Term]:
    table = streams(m)
    if stream.file_name:
        yield unary("file_name", stream.file_name)
    yield unary("mode", stream.mode)
    yield "input" if stream.is_input else "output"
    yield from (unary("alias", name) for name, named in table.aliases.items() if named is stream)
    yield unary("position", stream.position())
    if stream.is_input:
        # Only a stream that is all in memory can tell without waiting for input.
        is_at_end = stream.repositions and stream.at_end()
        yield unary("end_of_stream", "past" if stream.past_end else "at" if is_at_end else "not")
    yield unary("eof_action", stream.eof_action)
    yield unary("reposition", _truth(stream.repositions))
    yield unary("type", "binary" if stream.is_binary else "text")
    if stream in table.standard:
        yield unary("file_no", table.standard.index(stream))
    yield unary("buffer", stream.buffering)
    yield unary("encoding", stream.encoding)
    if stream.device.is_terminal():
        yield unary("tty", "true")


def may_match(pattern: Term, term: Term) -> bool:
    if isinstance(pattern, Struct):
        if not (isinstance(term, Struct) and term.name == pattern.name):
            return False
        value = deref(pattern.first)
        return not isinstance(value, str) or value == term.first
    return isinstance(pattern, Var) or pattern == term


@control("stream_property/2", safe=True)
def stream_property(m: Machine, stream: Term, wanted: Term) -> Step:
    """stream_property(?Stream, ?Property): An open Stream has a Property, such as input, output,
    alias(A), file_name(F), mode(M), position(P) or end_of_stream(E)."""
    is_given = not isinstance(stream, Var)
    found = [
        binary("-", stream if is_given else candidate, fact)
        for candidate in ([any_stream(m, stream)] if is_given else streams(m).open)
        for fact in _properties(m, candidate)
        if may_match(wanted, fact)
    ]
    return each(m, binary("-", stream, wanted), found)


def set_encoding(stream: Stream, encoding: str) -> None:
    text = stream.device.set_encoding(encoding)
    stream.encoding = encoding
    if text is not None:
        stream.buffer = text
        stream.offset = min(stream.offset, len(text))


@builtin("set_stream/2", safe=True)
def set_stream(m: Machine, handle: Term, setting: Term) -> bool:
    """set_stream(+Stream, +Setting): Change one of alias(A), buffer(B), encoding(E), eof_action(A),
    file_name(F), line_position(N) and type(T)."""
    stream = any_stream(m, handle)
    if not (isinstance(setting, Struct) and setting.arity == 1):
        raise mistyped("stream_attribute", setting)
    name, value = setting.name, setting.first
    if name == "alias":
        alias = expect_atom(value)
        if alias == "user_input":
            input_stream(m, handle)
        elif alias in ("user_output", "user_error"):
            output_stream(m, handle)
        streams(m).set_alias(alias, stream)
    elif name == "buffer":
        stream.buffering = one_of(name, value, ("full", "line", "false"))
    elif name == "encoding":
        set_encoding(stream, one_of(name, value, tuple(CODECS)))
    elif name == "eof_action":
        stream.eof_action = one_of(name, value, EOF_ACTIONS)
    elif name == "file_name":
        stream.file_name = text_of(value)
    elif name == "line_position":
        stream.column = expect_natural(value)
    elif name == "type":
        stream.is_binary = one_of(name, value, ("text", "binary")) == "binary"
        set_encoding(stream, "octet" if stream.is_binary else "utf8")
    else:
        raise domain_error("stream_attribute", setting)
    return True
