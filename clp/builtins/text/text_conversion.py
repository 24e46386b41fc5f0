"""Conversions between atoms, strings, numbers and lists of characters."""

from __future__ import annotations

from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.runtime.text_values import (
    CELL_BYTES,
    atomic_text,
    chars,
    code_character,
    codes,
    expect_character,
    list_text,
    text_of,
)
from clp.syntax.literals import format_number
from clp.syntax.reader import parse_number
from clp.terms.errors import domain_error, error, mistyped, type_error
from clp.terms.expect import expect_integer, expect_natural
from clp.terms.term import String, Struct, Term, Var, binary, is_number, unary
from clp.terms.walk import is_ground


def _spells(m: Machine, text: str, spelling: Term, as_codes: bool) -> bool:
    """Unify a list with the characters or codes of a text. A given list may be of either kind."""
    if isinstance(spelling, String):
        return spelling.text == text
    if isinstance(spelling, Struct) and is_ground(spelling):
        return list_text(spelling) == text
    m.limits.memory.reserve(len(text) * CELL_BYTES)
    m.stop.spend(len(text))
    return m.unify(spelling, codes(text) if as_codes else chars(text))


@builtin("atom_length/2", "string_length/2", safe=True)
def text_length(m: Machine, text: Term, length: Term) -> bool:
    """atom_length(+Text, -Length): Text has this many characters.
    string_length(+Text, -Length): The same as atom_length/2."""
    size = len(text_of(text))
    return m.unify(length, size) if isinstance(length, Var) else expect_integer(length) == size


@builtin("atom_chars/2", safe=True)
def atom_chars(m: Machine, atom: Term, spelling: Term) -> bool:
    """atom_chars(?Atom, ?Chars): Atom is made of these characters."""
    if isinstance(atom, Var):
        return m.unify(atom, list_text(spelling))
    return _spells(m, atomic_text(atom, "atom"), spelling, False)


@builtin("atom_codes/2", safe=True)
def atom_codes(m: Machine, atom: Term, spelling: Term) -> bool:
    """atom_codes(?Atom, ?Codes): Atom is made of the characters with these codes."""
    if isinstance(atom, Var):
        return m.unify(atom, list_text(spelling))
    return _spells(m, atomic_text(atom, "atom"), spelling, True)


@builtin("string_chars/2", safe=True)
def string_chars(m: Machine, string: Term, spelling: Term) -> bool:
    """string_chars(?String, ?Chars): String is made of these characters."""
    if isinstance(string, Var):
        return m.unify(string, String(list_text(spelling)))
    return _spells(m, text_of(string), spelling, False)


@builtin("string_codes/2", "string_to_list/2", safe=True)
def string_codes(m: Machine, string: Term, spelling: Term) -> bool:
    """string_codes(?String, ?Codes): String is made of the characters with these codes.
    string_to_list(?String, ?Codes): The same as string_codes/2."""
    if isinstance(string, Var):
        return m.unify(string, String(list_text(spelling)))
    return _spells(m, text_of(string), spelling, True)


@builtin("char_code/2", safe=True)
def char_code(m: Machine, char: Term, code: Term) -> bool:
    """char_code(?Char, ?Code): The character has this Unicode code."""
    if isinstance(code, Var):
        return m.unify(code, ord(expect_character(char)))
    if not isinstance(char, Var):
        expect_character(char)
    return m.unify(char, code_character(expect_integer(code)))


def _number_text(number: Term) -> str:
    if not is_number(number):
        raise mistyped("number", number)
    return format_number(number)


def _number_spelling(m: Machine, number: Term, spelling: Term, as_codes: bool) -> bool:
    if not isinstance(number, Var):
        text = _number_text(number)
        if not is_ground(spelling):
            return _spells(m, text, spelling, as_codes)
    value = parse_number(list_text(spelling).lstrip())
    if value is None:
        raise error(unary("syntax_error", "illegal_number"))
    return m.unify(number, value)


@builtin("number_codes/2", safe=True)
def number_codes(m: Machine, number: Term, spelling: Term) -> bool:
    """number_codes(?Number, ?Codes): Codes spell Number; other text is a syntax error."""
    return _number_spelling(m, number, spelling, True)


@builtin("number_chars/2", safe=True)
def number_chars(m: Machine, number: Term, spelling: Term) -> bool:
    """number_chars(?Number, ?Chars): Chars spell Number; other text is a syntax error."""
    return _number_spelling(m, number, spelling, False)


@builtin("atom_number/2", safe=True)
def atom_number(m: Machine, atom: Term, number: Term) -> bool:
    """atom_number(?Atom, ?Number): Atom spells Number. Fails if it spells none."""
    if isinstance(atom, Var):
        return m.unify(atom, _number_text(number))
    if is_number(atom):
        raise type_error("atom", atom)
    value = parse_number(atomic_text(atom, "atom"))
    return value is not None and m.unify(number, value)


@builtin("number_string/2", safe=True)
def number_string(m: Machine, number: Term, string: Term) -> bool:
    """number_string(?Number, ?String): String spells Number. Fails if it spells none."""
    if isinstance(string, Var):
        return m.unify(string, String(_number_text(number)))
    value = parse_number(text_of(string))
    return value is not None and m.unify(number, value)


@builtin("name/2", safe=True)
def name(m: Machine, atomic: Term, spelling: Term) -> bool:
    """name(?Atomic, ?Codes): Codes spell Atomic, which is a number if they allow it."""
    if not isinstance(atomic, Var):
        return _spells(m, atomic_text(atomic), spelling, True)
    text = list_text(spelling)
    value = parse_number(text)
    return m.unify(atomic, text if value is None else value)


@builtin("atom_string/2", safe=True)
def atom_string(m: Machine, atom: Term, string: Term) -> bool:
    """atom_string(?Atom, ?String): Atom and String have the same text."""
    if isinstance(atom, Var):
        return m.unify(atom, text_of(string))
    if isinstance(string, Var):
        return m.unify(string, String(text_of(atom)))
    return text_of(atom) == text_of(string)


@builtin("string_to_atom/2", safe=True)
def string_to_atom(m: Machine, string: Term, atom: Term) -> bool:
    """string_to_atom(?String, ?Atom): As atom_string/2, the other way round."""
    return atom_string(m, atom, string)


@builtin("text_to_string/2", safe=True)
def text_to_string(m: Machine, text: Term, string: Term) -> bool:
    """text_to_string(+Text, -String): Make a string of an atom, characters or codes."""
    if is_number(text):
        raise type_error("text", text)
    return m.unify(string, String(text_of(text)))


@builtin("string_code/3", safe=True)
def string_code(m: Machine, index: Term, string: Term, code: Term) -> bool:
    """string_code(+Index, +Text, -Code): Code is at Index, counting from 1. Fails outside."""
    text = text_of(string)
    position = expect_natural(index)
    return 1 <= position <= len(text) and m.unify(code, ord(text[position - 1]))


@builtin("get_string_code/3", safe=True)
def get_string_code(m: Machine, index: Term, string: Term, code: Term) -> bool:
    """get_string_code(+Index, +Text, -Code): As string_code/3, with an error outside the text."""
    text = text_of(string)
    position = expect_integer(index)
    if not 1 <= position <= len(text):
        raise domain_error(binary("range", 1, len(text)), position)
    return m.unify(code, ord(text[position - 1]))


def upper_case(text: str) -> str:
    """Character by character, so that the length stays: ß has no single capital."""
    if text.isascii():
        return text.upper()
    return "".join([char.upper() if len(char.upper()) == 1 else char for char in text])


def lower_case(text: str) -> str:
    return text.lower() if text.isascii() else "".join([char.lower()[0] for char in text])


def gives_text(m: Machine, result: Term, text: str, as_string: bool) -> bool:
    """Bind a result to an atom or a string. One that is given only has to have the same text."""
    if isinstance(result, Var):
        return m.unify(result, String(text) if as_string else text)
    return atomic_text(result) == text


@builtin("upcase_atom/2", safe=True)
def upcase_atom(m: Machine, text: Term, result: Term) -> bool:
    """upcase_atom(+Text, -Atom): Atom is Text in upper case."""
    return gives_text(m, result, upper_case(atomic_text(text)), False)


@builtin("downcase_atom/2", safe=True)
def downcase_atom(m: Machine, text: Term, result: Term) -> bool:
    """downcase_atom(+Text, -Atom): Atom is Text in lower case."""
    return gives_text(m, result, lower_case(atomic_text(text)), False)


@builtin("string_upper/2", safe=True)
def string_upper(m: Machine, text: Term, result: Term) -> bool:
    """string_upper(+Text, -String): String is Text in upper case."""
    return gives_text(m, result, upper_case(atomic_text(text)), True)


@builtin("string_lower/2", safe=True)
def string_lower(m: Machine, text: Term, result: Term) -> bool:
    """string_lower(+Text, -String): String is Text in lower case."""
    return gives_text(m, result, lower_case(atomic_text(text)), True)
