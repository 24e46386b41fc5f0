"""Classifying characters."""

from __future__ import annotations

import string
import unicodedata
from collections.abc import Callable, Iterable, Iterator

from clp.builtins.text.text_conversion import lower_case, upper_case
from clp.machine.core import Machine, Step
from clp.machine.natives import control
from clp.machine.solutions import each
from clp.runtime.text_values import MAX_CODE, code_character, expect_character, is_code
from clp.terms.errors import instantiation_error, type_error
from clp.terms.expect import expect_integer
from clp.terms.term import String, Struct, Term, Var, binary, deref, unary

END_OF_FILE = ""
"""Stands for the code -1."""


def _is_space(char: str) -> bool:
    return char.isspace() and char not in "\x1c\x1d\x1e\x1f\x85\xa0\u2007\u202f"


def _is_graphic(char: str) -> bool:
    return char.isprintable() and char != " "


def _is_symbol(char: str) -> bool:
    if char.isascii():
        return char in "#$&*+-./:<=>?@\\^~"
    return unicodedata.category(char)[0] in "SP"


_CLASSES: dict[str, Callable[[str], bool]] = {
    "alnum": str.isalnum,
    "alpha": str.isalpha,
    "csym": lambda char: char.isalnum() or char == "_",
    "csymf": lambda char: char.isalpha() or char == "_",
    "prolog_var_start": lambda char: char.isupper() or char == "_",
    "prolog_atom_start": lambda char: char.isalpha() and not char.isupper(),
    "prolog_identifier_continue": lambda char: char.isalnum() or char == "_",
    "prolog_symbol": _is_symbol,
    "decimal": str.isdecimal,
    "ascii": str.isascii,
    "white": lambda char: char in " \t",
    "cntrl": lambda char: unicodedata.category(char) == "Cc",
    "digit": lambda char: char in string.digits,
    "space": _is_space,
    "print": str.isprintable,
    "graph": _is_graphic,
    "lower": str.islower,
    "upper": str.isupper,
    "punct": lambda char: _is_graphic(char) and not char.isalnum(),
    "end_of_file": lambda char: False,
    "end_of_line": lambda char: char in "\n\v\f\r",
    "newline": lambda char: char == "\n",
    "period": lambda char: char in ".?!",
    "quote": lambda char: char in "'\"`",
    "paren": lambda char: char in "()[]{}",
}

# A type with an argument relates a character to another, or to a weight. Each entry gives the
# argument from the character, and the character from the argument; None means that there is none.
_CASES: dict[str, tuple[Callable[[str], str | None], Callable[[str], str | None]]] = {
    "lower": (
        lambda char: upper_case(char) if char.islower() else None,
        lambda char: lower_case(char) if char.isupper() else None,
    ),
    "upper": (
        lambda char: lower_case(char) if char.isupper() else None,
        lambda char: upper_case(char) if char.islower() else None,
    ),
    "to_lower": (upper_case, lower_case),
    "to_upper": (lower_case, upper_case),
}
_WEIGHTS: dict[str, tuple[Callable[[str], int | None], Callable[[int], str | None]]] = {
    "digit": (
        lambda char: int(char) if char in string.digits else None,
        lambda weight: str(weight) if 0 <= weight < 10 else None,
    ),
    "decimal": (
        lambda char: int(char) if char.isdecimal() else None,
        lambda weight: str(weight) if 0 <= weight < 10 else None,
    ),
    "xdigit": (
        lambda char: int(char, 16) if char in string.hexdigits else None,
        lambda weight: f"{weight:x}" if 0 <= weight < 16 else None,
    ),
}


def _character(term: Term) -> str:
    """Either predicate takes a character, a code or a string of one character."""
    if isinstance(term, int):
        return END_OF_FILE if term == -1 else code_character(term)
    if isinstance(term, String) and len(term.text) == 1:
        return term.text
    return END_OF_FILE if term == "end_of_file" else expect_character(term)


def _term(char: str, as_code: bool) -> Term:
    if char == END_OF_FILE:
        return -1 if as_code else "end_of_file"
    return ord(char) if as_code else char


def _type_of(char: str, name: str, arity: int, as_code: bool) -> Term | None:
    """The instance of a type that a character has, if any."""
    if char == END_OF_FILE:
        return name if name == "end_of_file" else None
    if arity == 0:
        return name if _CLASSES[name](char) else None
    if name in _CASES:
        other = _CASES[name][0](char)
        return None if other is None else unary(name, _term(other, as_code))
    weight = _WEIGHTS[name][0](char)
    return None if weight is None else unary(name, weight)


def _all_characters(m: Machine) -> Iterator[str]:
    for code in range(MAX_CODE + 1):
        m.stop.spend(1)
        if is_code(code):
            yield chr(code)
    yield END_OF_FILE


def _pairs(chars: Iterable[str], types: list[tuple[str, int]], as_code: bool) -> Iterator[Term]:
    for char in chars:
        for name, arity in types:
            found = _type_of(char, name, arity, as_code)
            if found is not None:
                yield binary("-", _term(char, as_code), found)


def _with_argument(m: Machine, char: Term, name: str, argument: Term, as_code: bool) -> bool:
    if isinstance(char, Var):
        if name in _CASES:
            given = _character(argument)
            found = None if given == END_OF_FILE else _CASES[name][1](given)
        else:
            found = _WEIGHTS[name][1](expect_integer(argument))
        return found is not None and m.unify(char, _term(found, as_code))
    own = _character(char)
    if name in _CASES:
        forward, backward = _CASES[name]
        given = _character(argument)
        return own != END_OF_FILE and (forward(own) == given or backward(given) == own)
    return own != END_OF_FILE and _WEIGHTS[name][0](own) == expect_integer(argument)


def _classify(m: Machine, char: Term, kind: Term, as_code: bool) -> Step:
    if isinstance(kind, Var):
        if isinstance(char, Var):
            raise instantiation_error()
        types = [(name, 0) for name in _CLASSES] + [(name, 1) for name in (*_CASES, *_WEIGHTS)]
    elif isinstance(kind, str) and kind in _CLASSES:
        types = [(kind, 0)]
    elif (
        isinstance(kind, Struct)
        and kind.arity == 1
        and (kind.name in _CASES or kind.name in _WEIGHTS)
    ):
        argument = deref(kind.first)
        if not isinstance(argument, Var):
            return m.proceed() if _with_argument(m, char, kind.name, argument, as_code) else None
        types = [(kind.name, 1)]
    else:
        raise type_error("char_type", kind)
    if isinstance(char, Var):
        return each(m, binary("-", char, kind), _pairs(_all_characters(m), types, as_code))
    if len(types) == 1:
        found = _type_of(_character(char), types[0][0], types[0][1], as_code)
        return m.proceed() if found is not None and m.unify(kind, found) else None
    return each(m, binary("-", Var(), kind), _pairs([_character(char)], types, as_code))


@control("char_type/2", safe=True)
def char_type(m: Machine, char: Term, kind: Term) -> Step:
    """char_type(?Char, ?Type): Char is of a type such as alpha, alnum, csym, digit(Weight), space,
    punct, upper(Lower), lower(Upper), to_lower(Other) or to_upper(Other)."""
    return _classify(m, char, kind, False)


@control("code_type/2", safe=True)
def code_type(m: Machine, code: Term, kind: Term) -> Step:
    """code_type(?Code, ?Type): As char_type/2, giving codes."""
    return _classify(m, code, kind, True)
