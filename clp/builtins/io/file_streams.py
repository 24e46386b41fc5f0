"""Opening files as streams."""

# Not compiled: files are read whole, and written through a buffer.

from __future__ import annotations

import codecs
import io
import os
import stat
from typing import BinaryIO

from clp.builtins.io.file_names import file_name
from clp.builtins.io.file_system import file_errors, temporary_name
from clp.builtins.io.stream_control import EOF_ACTIONS, set_encoding
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.runtime.devices import CODECS, Device
from clp.runtime.io_options import Options, one_of
from clp.runtime.streams import Stream, input_stream, output_stream, streams
from clp.syntax.encoding import decode_source
from clp.terms.errors import domain_error, permission_error, uninstantiation_error
from clp.terms.expect import expect_atom
from clp.terms.lists import make_list
from clp.terms.term import NIL, Term, Var, unary

_MODES = ("read", "write", "append", "update")
_BYTE_ORDER_MARK = "\ufeff"


class _WholeFile(Device):
    """A regular file, read at once: its encoding is told from all of it."""

    def __init__(self, data: bytes) -> None:
        self.data = data

    def set_encoding(self, encoding: str) -> str:
        if encoding == "octet":
            return self.data.decode("latin-1")
        if CODECS[encoding] in ("utf-8", "ascii"):
            return decode_source(self.data)[0]
        text = self.data.decode(CODECS[encoding], "replace")
        return text.removeprefix(_BYTE_ORDER_MARK).replace("\r\n", "\n")

    def close(self) -> None:
        self.data = b""


class _Pipe(Device):
    """A file that may never end, read as its text arrives."""

    def __init__(self, file: io.BufferedReader) -> None:
        self.file = file
        self.set_encoding("utf8")

    def set_encoding(self, encoding: str) -> None:
        decoder = codecs.getincrementaldecoder(CODECS[encoding])("replace")
        self.decoder = io.IncrementalNewlineDecoder(decoder, translate=encoding != "octet")

    def read(self) -> str:
        while True:
            data = self.file.read1()
            text = self.decoder.decode(data, not data)
            if text or not data:
                return text

    def close(self) -> None:
        self.file.close()


class _FileSink(Device):
    def __init__(self, file: BinaryIO, newline: str) -> None:
        self.file = file
        self.newline = newline
        self.codec = "utf-8"

    def set_encoding(self, encoding: str) -> None:
        self.codec = CODECS[encoding]

    def write(self, text: str) -> None:
        self.file.write(text.replace("\n", self.newline).encode(self.codec))

    def flush(self) -> None:
        self.file.flush()

    def close(self) -> None:
        self.file.close()

    def seek(self, offset: int, whence: int) -> int:
        return self.file.seek(offset, whence)


def _for_reading(m: Machine, name: str) -> Stream:
    file = open(name, "rb")
    status = os.fstat(file.fileno())
    if not stat.S_ISREG(status.st_mode):
        return Stream(_Pipe(file), "read")
    with file:
        m.limits.memory.reserve(2 * status.st_size)
        stream = Stream(_WholeFile(file.read()), "read")
    stream.repositions = True
    return stream


def _for_writing(name: str, mode: str, newline: str) -> Stream:
    flags = {"write": os.O_TRUNC, "append": os.O_APPEND, "update": 0}[mode]
    flags |= os.O_WRONLY | os.O_CREAT | getattr(os, "O_BINARY", 0)
    file = open(os.open(name, flags, 0o666), "ab" if mode == "append" else "wb")
    stream = Stream(_FileSink(file, newline), mode)
    stream.repositions = file.seekable()
    return stream


def open_file(m: Machine, path: Term, mode: str, options: Options) -> Stream:
    """Every option is checked first, so that a bad one cannot cost a file its contents."""
    name, table = file_name(path), streams(m)
    kind = expect_atom(options.values.get("type", "text"))
    if kind not in ("text", "binary"):
        raise domain_error("stream_option", unary("type", kind))
    encoding = options.choice("encoding", "octet" if kind == "binary" else "utf8", tuple(CODECS))
    eof_action = options.choice("eof_action", "eof_code", EOF_ACTIONS)
    buffering = options.choice("buffer", "full", ("full", "line", "false"))
    is_dos = options.choice("newline", "posix", ("posix", "dos", "detect")) == "dos"
    is_marked = options.switch("bom") and CODECS[encoding].startswith("utf")
    options.choice("lock", "none", ("none",))
    alias = expect_atom(options.values.get("alias", ""))
    if alias in table.aliases:
        raise permission_error("open", "source_sink", unary("alias", alias))
    with file_errors("open", "source_sink", path):
        if mode == "read":
            stream = _for_reading(m, name)
        else:
            stream = _for_writing(name, mode, "\r\n" if is_dos else "\n")
    stream.file_name, stream.is_binary = name, kind == "binary"
    stream.eof_action, stream.buffering = eof_action, buffering
    set_encoding(stream, encoding)
    if is_marked and mode == "write":
        stream.device.write(_BYTE_ORDER_MARK)
    if alias:
        table.set_alias(alias, stream)
    return table.add(stream)


@builtin("open/3", "open/4")
def open_(m: Machine, path: Term, mode: Term, stream: Term, options: Term = NIL) -> bool:
    """open(+File, +Mode, -Stream): Open File to read, write, append or update.
    open(+File, +Mode, -Stream, +Options): The same, with the options type, encoding, alias,
    eof_action, buffer, newline and bom."""
    how = one_of("io_mode", mode, _MODES)
    if not isinstance(stream, Var):
        raise uninstantiation_error(stream)
    return m.unify(stream, open_file(m, path, how, Options(options, ("bom",))))


@builtin("tmp_file_stream/3")
def tmp_file_stream(m: Machine, encoding: Term, path: Term, stream: Term) -> bool:
    """tmp_file_stream(+Encoding, -File, -Stream): Open a new temporary file for writing."""
    option = unary("type" if encoding == "binary" else "encoding", encoding)
    name = temporary_name("tmp")
    opened = open_file(m, name, "write", Options(make_list([option])))
    return m.unify(path, name) and m.unify(stream, opened)


def _switch_to(m: Machine, target: Term, mode: str) -> bool:
    """Make current a stream, or a file: the one that is already open in this way, if any."""
    table, is_input = streams(m), mode == "read"
    current = table.current_input if is_input else table.current_output
    if target == "user" or isinstance(target, Stream) or table.find(target) is not None:
        stream = input_stream(m, target) if is_input else output_stream(m, target)
    else:
        name = file_name(target)
        earlier = [s for s in table.displaced if s.file_name == name and s.is_input == is_input]
        stream = earlier[0] if earlier else open_file(m, target, mode, Options(NIL))
    if stream is not current and stream not in table.standard:
        table.displaced[stream] = current
    if is_input:
        table.current_input = stream
    else:
        table.current_output = stream
    return True


@builtin("see/1")
def see(m: Machine, source: Term) -> bool:
    """see(+Source): Take input from a file, a stream or user."""
    return _switch_to(m, source, "read")


@builtin("tell/1")
def tell(m: Machine, sink: Term) -> bool:
    """tell(+Sink): Send output to a file, a stream or user."""
    return _switch_to(m, sink, "write")


@builtin("append/1")
def append(m: Machine, sink: Term) -> bool:
    """append(+File): As tell/1, but add to the end of File."""
    return _switch_to(m, sink, "append")


@builtin("seen/0")
def seen(m: Machine) -> bool:
    """seen: Close the current input, and return to the one before see/1."""
    table = streams(m)
    before = table.displaced.get(table.current_input, table.user_input)
    table.close(table.current_input)
    table.current_input = before if before.is_open else table.user_input
    return True


@builtin("told/0")
def told(m: Machine) -> bool:
    """told: Close the current output, and return to the one before tell/1."""
    table = streams(m)
    before = table.displaced.get(table.current_output, table.user_output)
    table.close(table.current_output)
    table.current_output = before if before.is_open else table.user_output
    return True


@builtin("seeing/1")
def seeing(m: Machine, source: Term) -> bool:
    """seeing(-Source): The current input, or user if that is the standard one."""
    table = streams(m)
    stream = table.current_input
    return m.unify(source, "user" if stream is table.user_input else stream)


@builtin("telling/1")
def telling(m: Machine, sink: Term) -> bool:
    """telling(-Sink): The current output, or user if that is the standard one."""
    table = streams(m)
    stream = table.current_output
    return m.unify(sink, "user" if stream is table.user_output else stream)
