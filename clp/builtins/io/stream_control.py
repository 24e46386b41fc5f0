"""Choosing, inspecting, moving in and closing streams. Nothing here opens a file."""

# Not compiled: these are called once for a stream, not once for a character.

from __future__ import annotations

import os
from collections.abc import Iterator

from clp.kernel.signals import reraise_if_from_host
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
from clp.terms.errors import Thrown, domain_error, instantiation_error, mistyped, permission_error
from clp.terms.expect import expect_atom, expect_integer, expect_natural
from clp.terms.term import NIL, Struct, Term, Var, binary, deref, unary

EOF_ACTIONS = ("eof_code", "error", "reset")
_ORIGINS = {"bof": os.SEEK_SET, "current": os.SEEK_CUR, "eof": os.SEEK_END}
_POSITION_FIELDS = ("char_count", "line_count", "line_position", "byte_count")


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


def _may_match(pattern: Term, term: Term) -> bool:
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
        if _may_match(wanted, fact)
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


def _seek(stream: Stream, offset: int, origin: int) -> int:
    """Move to a byte, and give its place. Lines and columns are not counted anew."""
    place: int | None = None
    if stream.repositions and stream.is_input:
        is_narrow = stream.encoding == "octet"
        data = b"" if is_narrow else stream.encoded(stream.buffer)
        size = len(stream.buffer) if is_narrow else len(data)
        place = offset + (0, stream.count + stream.extra_bytes, size)[origin]
        if place < 0:
            raise domain_error("position", offset)
        count = place if is_narrow else len(data[:place].decode(CODECS[stream.encoding], "ignore"))
        stream.offset = stream.count = min(count, len(stream.buffer))
        stream.past_end = False
    elif stream.repositions:
        try:
            place = stream.device.seek(offset, origin)
        except (OSError, OverflowError, ValueError) as failure:
            reraise_if_from_host(failure)
            raise domain_error("position", offset) from None
        stream.count = place or 0
    if place is None:
        raise permission_error("reposition", "stream", stream)
    stream.extra_bytes = place - stream.count
    return place


@builtin("seek/4", safe=True)
def seek(m: Machine, stream: Term, offset: Term, origin: Term, place: Term) -> bool:
    """seek(+Stream, +Offset, +Origin, -Place): Move to Offset bytes from bof, current or eof."""
    whence = _ORIGINS[one_of("seek_method", origin, tuple(_ORIGINS))]
    return m.unify(place, _seek(any_stream(m, stream), expect_integer(offset), whence))


def _position_fields(position: Term) -> list[int]:
    if isinstance(position, Var):
        raise instantiation_error()
    if not (isinstance(position, Struct) and position.has("$stream_position", 4)):
        raise domain_error("stream_position", position)
    return [expect_natural(field) for field in position.args()]


@builtin("set_stream_position/2", safe=True)
def set_stream_position(m: Machine, handle: Term, position: Term) -> bool:
    """set_stream_position(+Stream, +Position): Return to a position from stream_property/2."""
    stream = any_stream(m, handle)
    count, line, column, place = _position_fields(position)
    if stream.repositions and stream.is_input:
        stream.offset = count = min(count, len(stream.buffer))
        stream.past_end = False
    else:
        _seek(stream, place, os.SEEK_SET)
    stream.count, stream.line, stream.column = count, line, column
    stream.extra_bytes = place - count
    return True


@control("stream_position_data/3", safe=True)
def stream_position_data(m: Machine, field: Term, position: Term, value: Term) -> Step:
    """stream_position_data(?Field, +Position, -Value): The char_count, line_count, line_position or
    byte_count of a position."""
    pairs = zip(_POSITION_FIELDS, _position_fields(position), strict=True)
    found = [binary("-", name, number) for name, number in pairs if _may_match(field, name)]
    return each(m, binary("-", field, value), found)


@builtin("line_count/2", safe=True)
def line_count(m: Machine, stream: Term, count: Term) -> bool:
    """line_count(+Stream, -Line): The number of the line that Stream is on, from 1."""
    return m.unify(count, any_stream(m, stream).line)


@builtin("line_position/2", safe=True)
def line_position(m: Machine, stream: Term, column: Term) -> bool:
    """line_position(+Stream, -Column): The column that Stream is at, from 0."""
    return m.unify(column, any_stream(m, stream).column)


@builtin("character_count/2", safe=True)
def character_count(m: Machine, stream: Term, count: Term) -> bool:
    """character_count(+Stream, -Count): How many characters have been read or written."""
    return m.unify(count, any_stream(m, stream).count)


@builtin("byte_count/2", safe=True)
def byte_count(m: Machine, handle: Term, count: Term) -> bool:
    """byte_count(+Stream, -Count): How many bytes have been read or written."""
    stream = any_stream(m, handle)
    return m.unify(count, stream.count + stream.extra_bytes)
