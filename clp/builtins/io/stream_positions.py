"""Where a stream stands, and moving in it."""

# Not compiled: these are called once for a stream, not once for a character.

from __future__ import annotations

import os

from clp.builtins.io.stream_control import may_match
from clp.kernel.signals import reraise_if_from_host
from clp.machine.core import Machine, Step
from clp.machine.natives import builtin, control
from clp.machine.solutions import each
from clp.runtime.devices import CODECS
from clp.runtime.io_options import one_of
from clp.runtime.streams import (
    Stream,
    any_stream,
)
from clp.terms.errors import domain_error, instantiation_error, permission_error
from clp.terms.expect import expect_integer, expect_natural
from clp.terms.term import Struct, Term, Var, binary

_ORIGINS = {"bof": os.SEEK_SET, "current": os.SEEK_CUR, "eof": os.SEEK_END}


_POSITION_FIELDS = ("char_count", "line_count", "line_position", "byte_count")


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
    found = [binary("-", name, number) for name, number in pairs if may_match(field, name)]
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
