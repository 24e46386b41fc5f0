"""Reading and writing characters, codes, bytes and strings."""

from __future__ import annotations

import sys
from typing import Final

from clp.machine.arithmetic.evaluation import evaluate
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.runtime.streams import Stream, output_stream, readable_stream, streams
from clp.runtime.text_values import is_code, text_of
from clp.terms.errors import mistyped, permission_error, type_error
from clp.terms.expect import expect_natural
from clp.terms.term import String, Term, Var

_CHUNK: Final = 1 << 16


def _character(term: Term) -> str:
    """The character that a code, or an atom or string of one character, stands for."""
    if is_code(term):
        return chr(term)
    text = term.text if isinstance(term, String) else term
    if isinstance(text, str) and len(text) == 1:
        return text
    raise mistyped("character", term)


def _unify_code(m: Machine, term: Term, char: str) -> bool:
    """Unify with the code of what was read, which is -1 at the end."""
    if not (isinstance(term, Var) or term == -1):
        return _character(term) == char
    return m.unify(term, ord(char) if char else -1)


def _unify_char(m: Machine, term: Term, char: str) -> bool:
    if not (isinstance(term, Var) or term == "end_of_file"):
        return _character(term) == char
    return m.unify(term, char or "end_of_file")


def _of_bytes(stream: Stream, term: Term | None) -> Stream:
    """A stream, checked to be one whose characters are its bytes."""
    if not (stream.is_binary or stream.encoding in ("octet", "iso_latin_1")):
        action = "input" if stream.is_input else "output"
        raise permission_error(action, "text_stream", f"current_{action}" if term is None else term)
    return stream


def _split(args: tuple[Term, ...]) -> tuple[Term | None, Term]:
    """The optional stream, and the argument after it."""
    return (args[0] if len(args) == 2 else None), args[-1]


@builtin("nl/0", "nl/1", safe=True)
def nl(m: Machine, stream: Term | None = None) -> bool:
    """nl: End the line.
    nl(+Stream): End the line on Stream."""
    output_stream(m, stream).write("\n")
    return True


@builtin("tab/1", "tab/2", safe=True)
def tab(m: Machine, *args: Term) -> bool:
    """tab(+Count): Write as many spaces as the expression Count says.
    tab(+Stream, +Count): As tab/1, to Stream."""
    stream, expression = _split(args)
    out, count = output_stream(m, stream), evaluate(m, expression)
    if not isinstance(count, int):
        raise type_error("integer_expression", expression)
    m.limits.memory.reserve(count)
    out.write(" " * max(count, 0))
    return True


@builtin("put_char/1", "put_char/2", "put_code/1", "put_code/2", "put/1", "put/2", safe=True)
def put_char(m: Machine, *args: Term) -> bool:
    """put_char(+Char): Write a character.
    put_char(+Stream, +Char): Write a character to Stream.
    put_code(+Code): Write the character with this code.
    put_code(+Stream, +Code): As put_code/1, to Stream.
    put(+Char): Write a character, or the one with this code.
    put(+Stream, +Char): As put/1, to Stream."""
    stream, char = _split(args)
    output_stream(m, stream).write(_character(char))
    return True


@builtin("put_byte/1", "put_byte/2", safe=True)
def put_byte(m: Machine, *args: Term) -> bool:
    """put_byte(+Byte): Write a byte.
    put_byte(+Stream, +Byte): Write a byte to a binary stream."""
    stream, byte = _split(args)
    if not (isinstance(byte, int) and 0 <= byte <= 255):
        raise mistyped("byte", byte)
    _of_bytes(output_stream(m, stream), stream).write(chr(byte))
    return True


@builtin("get_char/1", "get_char/2", safe=True)
def get_char(m: Machine, *args: Term) -> bool:
    """get_char(-Char): Read a character, or end_of_file.
    get_char(+Stream, -Char): As get_char/1, from Stream."""
    stream, char = _split(args)
    return _unify_char(m, char, readable_stream(m, stream).take(1))


@builtin("peek_char/1", "peek_char/2", safe=True)
def peek_char(m: Machine, *args: Term) -> bool:
    """peek_char(-Char): The character that get_char/1 would read.
    peek_char(+Stream, -Char): As peek_char/1, from Stream."""
    stream, char = _split(args)
    return _unify_char(m, char, readable_stream(m, stream).peek(1))


@builtin("get_code/1", "get_code/2", "get0/1", "get0/2", safe=True)
def get_code(m: Machine, *args: Term) -> bool:
    """get_code(-Code): Read the code of a character, or -1 at the end.
    get_code(+Stream, -Code): As get_code/1, from Stream.
    get0(-Code): As get_code/1.
    get0(+Stream, -Code): As get_code/2."""
    stream, code = _split(args)
    return _unify_code(m, code, readable_stream(m, stream).take(1))


@builtin("peek_code/1", "peek_code/2", safe=True)
def peek_code(m: Machine, *args: Term) -> bool:
    """peek_code(-Code): The code that get_code/1 would read.
    peek_code(+Stream, -Code): As peek_code/1, from Stream."""
    stream, code = _split(args)
    return _unify_code(m, code, readable_stream(m, stream).peek(1))


@builtin("get_byte/1", "get_byte/2", safe=True)
def get_byte(m: Machine, *args: Term) -> bool:
    """get_byte(-Byte): Read a byte, or -1 at the end.
    get_byte(+Stream, -Byte): As get_byte/1, from a binary stream."""
    stream, byte = _split(args)
    return _unify_code(m, byte, _of_bytes(readable_stream(m, stream), stream).take(1))


@builtin("peek_byte/1", "peek_byte/2", safe=True)
def peek_byte(m: Machine, *args: Term) -> bool:
    """peek_byte(-Byte): The byte that get_byte/1 would read.
    peek_byte(+Stream, -Byte): As peek_byte/1, from a binary stream."""
    stream, byte = _split(args)
    return _unify_code(m, byte, _of_bytes(readable_stream(m, stream), stream).peek(1))


@builtin("get/1", "get/2", safe=True)
def get(m: Machine, *args: Term) -> bool:
    """get(-Code): Read the code of the next character that is not white space, or -1.
    get(+Stream, -Code): As get/1, from Stream."""
    stream, code = _split(args)
    source = readable_stream(m, stream)
    while (char := source.take(1)).isspace():
        m.stop.spend(1)
    return _unify_code(m, code, char)


@builtin("skip/1", "skip/2", safe=True)
def skip(m: Machine, *args: Term) -> bool:
    """skip(+Char): Read up to and including Char, or to the end.
    skip(+Stream, +Char): As skip/1, from Stream."""
    stream, char = _split(args)
    readable_stream(m, stream).take_until(_character(char), m.stop)
    return True


@builtin("get_single_char/1")
def get_single_char(m: Machine, code: Term) -> bool:
    """get_single_char(-Code): Read one key; without a terminal, the first character of a line."""
    table = streams(m)
    source = table.user_input
    is_waiting = source.device is table.keyboard and not source.buffer[source.offset :].strip()
    key = table.keyboard.read_key() if is_waiting else None
    if key is None:
        line, newline = source.take_until("\n", m.stop)
        key = (line.lstrip(" \t") + newline)[:1]
    return _unify_code(m, code, key)


@builtin("peek_string/3", safe=True)
def peek_string(m: Machine, stream: Term, length: Term, string: Term) -> bool:
    """peek_string(+Stream, +Length, -String): The next Length characters, which stay unread."""
    size = expect_natural(length)
    m.limits.memory.reserve(size)
    return m.unify(string, String(readable_stream(m, stream).peek(size)))


def _take_some(m: Machine, source: Stream, wanted: int) -> str:
    m.stop.spend(_CHUNK // 64)
    return source.take(min(wanted, _CHUNK))


@builtin("read_string/3", safe=True)
def read_string(m: Machine, stream: Term, length: Term, string: Term) -> bool:
    """read_string(+Stream, ?Length, -String): Read Length characters, or all that remain."""
    source = readable_stream(m, stream)
    wanted = sys.maxsize if isinstance(length, Var) else expect_natural(length)
    parts: list[str] = []
    while part := _take_some(m, source, wanted):
        parts.append(part)
        wanted -= len(part)
    text = "".join(parts)
    if isinstance(length, Var) and not m.unify(length, len(text)):
        return False
    return m.unify(string, String(text))


@builtin("read_string/5", safe=True)
def read_field(m: Machine, stream: Term, ends: Term, padding: Term, end: Term, field: Term) -> bool:
    """read_string(+Stream, +Separators, +Padding, -End, -String): Read up to one of Separators,
    whose code is End (-1 at the end of Stream), and strip Padding from both sides."""
    source = readable_stream(m, stream)
    separators, pad = text_of(ends), text_of(padding)
    while pad and not source.at_end() and source.peek(1) in pad:
        m.stop.spend(1)
        source.take(1)
    text, separator = source.take_until(separators, m.stop)
    return _unify_code(m, end, separator) and m.unify(field, String(text.rstrip(pad)))


@builtin("copy_stream_data/2", "copy_stream_data/3", safe=True)
def copy_stream_data(m: Machine, source: Term, sink: Term, length: Term | None = None) -> bool:
    """copy_stream_data(+In, +Out): Write all that remains of In to Out.
    copy_stream_data(+In, +Out, +Length): The same for at most Length characters."""
    reading, writing = readable_stream(m, source), output_stream(m, sink)
    wanted = sys.maxsize if length is None else expect_natural(length)
    while part := _take_some(m, reading, wanted):
        writing.write(part)
        wanted -= len(part)
    return True


@builtin("prompt/2", safe=True)
def prompt(m: Machine, old: Term, new: Term) -> bool:
    """prompt(-Old, +New): Change what is shown when a program reads from a terminal."""
    keyboard = streams(m).keyboard
    if not m.unify(old, keyboard.prompt):
        return False
    keyboard.prompt = text_of(new)
    return True
