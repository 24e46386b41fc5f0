"""Joining texts, and finding their parts."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final, final

from clp.builtins.text.text_conversion import gives_text, lower_case
from clp.machine.core import Machine, Step
from clp.machine.natives import builtin, control
from clp.machine.solutions import Solutions, each
from clp.runtime.text_values import CELL_BYTES, atomic_text, chars, codes, text_of
from clp.terms.errors import domain_error, instantiation_error, type_error
from clp.terms.expect import expect_natural
from clp.terms.lists import check_partial_list, list_items, make_list
from clp.terms.term import String, Struct, Term, Var, binary, deref, is_number, struct
from clp.terms.walk import is_ground

ATOM: Final = 0
STRING: Final = 1
CODES: Final = 2
CHARS: Final = 3

UNKNOWN: Final = -1


def _made(text: str, kind: int) -> Term:
    if kind == ATOM:
        return text
    if kind == STRING:
        return String(text)
    return codes(text) if kind == CODES else chars(text)


def _known(term: Term, expected: str) -> str | None:
    return None if isinstance(term, Var) else atomic_text(term, expected)


def _joined(m: Machine, parts: list[str], separator: str) -> str:
    size = len(separator) * len(parts)
    for part in parts:
        size += len(part)
    m.limits.memory.reserve(size)
    m.stop.spend(size >> 6)
    return separator.join(parts)


def _cuts(text: str, kind: int) -> Iterator[Term]:
    for cut in range(len(text) + 1):
        yield binary("-", _made(text[:cut], kind), _made(text[cut:], kind))


def _concat(m: Machine, terms: list[Term], texts: list[str | None], kind: int) -> Step:
    front, back, whole = texts
    if front is not None and back is not None:
        text = _joined(m, [front, back], "")
        holds = m.unify(terms[2], _made(text, kind)) if whole is None else whole == text
    elif whole is None:
        raise instantiation_error()
    elif front is not None:
        holds = whole.startswith(front) and m.unify(terms[1], _made(whole[len(front) :], kind))
    elif back is not None:
        holds = whole.endswith(back) and m.unify(terms[0], _made(whole.removesuffix(back), kind))
    else:
        return each(m, binary("-", terms[0], terms[1]), _cuts(whole, kind))
    return m.proceed() if holds else None


@control("atom_concat/3", safe=True)
def atom_concat(m: Machine, front: Term, back: Term, whole: Term) -> Step:
    """atom_concat(?Front, ?Back, ?Whole): Whole is Front followed by Back, as atoms."""
    terms = [front, back, whole]
    return _concat(m, terms, [_known(term, "atomic") for term in terms], ATOM)


@control("string_concat/3", safe=True)
def string_concat(m: Machine, front: Term, back: Term, whole: Term) -> Step:
    """string_concat(?Front, ?Back, ?Whole): Whole is Front followed by Back, as strings."""
    terms = [front, back, whole]
    return _concat(m, terms, [_known(term, "atomic") for term in terms], STRING)


@control("text_concat/3", safe=True)
def text_concat(m: Machine, front: Term, back: Term, whole: Term) -> Step:
    """text_concat(?Front, ?Back, ?Whole): As atom_concat/3 on any text. The results are strings if
    an argument is one, else lists if an argument is one, else atoms."""
    terms = [front, back, whole]
    kind = ATOM
    for term in terms:
        if isinstance(term, String):
            kind = STRING
        elif isinstance(term, Struct) and kind == ATOM:
            kind = CODES if isinstance(deref(term.first), int) else CHARS
    return _concat(m, terms, [None if isinstance(t, Var) else text_of(t) for t in terms], kind)


@final
class _Parts(Solutions):
    """Gives the parts of a text by their starts, and then by their lengths.

    Start, length and after are UNKNOWN unless given. `at` and `size` are the next part.
    """

    def __init__(self, text: str, args: list[Term], kind: int) -> None:
        super().__init__()
        self.text = text
        self.args = args
        self.kind = kind
        self.start_at = _count(args[0])
        self.length = _count(args[1])
        self.after = _count(args[2])
        self.part = _known(args[3], "atom" if kind == ATOM else "string")
        self.at = 0
        self.size = 0

    def find_first(self) -> bool:
        part = self.part
        if part is not None:
            if self.length != UNKNOWN and self.length != len(part):
                return False
            self.length = len(part)
        if self.length != UNKNOWN and self.after != UNKNOWN:
            start = len(self.text) - self.length - self.after
            if start < 0 or (self.start_at != UNKNOWN and self.start_at != start):
                return False
            self.start_at = start
        return self._find_from(max(self.start_at, 0))

    def _find_from(self, at: int) -> bool:
        room = len(self.text) - at
        size = max(self.length, 0) if self.after == UNKNOWN else room - self.after
        if not 0 <= size <= room:
            return False
        part = self.part
        if part is not None:
            if self.start_at == UNKNOWN:
                at = self.text.find(part, at)
            elif self.text[at : at + size] != part:
                return False
        self.at = at
        self.size = size
        return at >= 0

    def _find_next(self) -> bool:
        is_open_ended = self.length == UNKNOWN and self.after == UNKNOWN
        if is_open_ended and self.at + self.size < len(self.text):
            self.size += 1
            return True
        return self.start_at == UNKNOWN and self._find_from(self.at + 1)

    def attempt(self, m: Machine) -> bool:
        at = self.at
        end = at + self.size
        self.more = self._find_next()
        args = self.args
        if not (m.unify(args[0], at) and m.unify(args[1], end - at)):
            return False
        if not m.unify(args[2], len(self.text) - end):
            return False
        return self.part is not None or m.unify(args[3], _made(self.text[at:end], self.kind))


def _count(term: Term) -> int:
    return UNKNOWN if isinstance(term, Var) else expect_natural(term)


@control("sub_atom/5", safe=True)
def sub_atom(m: Machine, atom: Term, before: Term, length: Term, after: Term, part: Term) -> Step:
    """sub_atom(+Atom, ?Before, ?Length, ?After, ?Part): Part has Length characters of Atom, with
    Before characters before it and After after it."""
    parts = _Parts(atomic_text(atom, "atom"), [before, length, after, part], ATOM)
    return parts.start(m) if parts.find_first() else None


@control("sub_string/5", safe=True)
def sub_string(m: Machine, text: Term, before: Term, length: Term, after: Term, part: Term) -> Step:
    """sub_string(+Text, ?Before, ?Length, ?After, ?Part): As sub_atom/5, giving strings."""
    parts = _Parts(atomic_text(text, "string"), [before, length, after, part], STRING)
    return parts.start(m) if parts.find_first() else None


@builtin("sub_atom_icasechk/3", safe=True)
def sub_atom_icasechk(m: Machine, text: Term, start: Term, part: Term) -> bool:
    """sub_atom_icasechk(+Text, ?Start, +Part): Part first occurs at Start, ignoring case."""
    whole = lower_case(text_of(text))
    wanted = lower_case(text_of(part))
    if not isinstance(start, Var):
        at = expect_natural(start)
        return at <= len(whole) and whole[at:].startswith(wanted)
    at = whole.find(wanted)
    return at >= 0 and m.unify(start, at)


@builtin("atomic_list_concat/2", "concat_atom/2", safe=True)
def atomic_list_concat(m: Machine, items: Term, whole: Term) -> bool:
    """atomic_list_concat(+List, -Atom): Atom joins the atoms, strings and numbers of List.
    concat_atom(+List, -Atom): The same as atomic_list_concat/2."""
    return m.unify(whole, _join_items(m, items, ""))


def _join_items(m: Machine, items: Term, separator: str) -> str:
    return _joined(m, [atomic_text(item, "text") for item in list_items(items)], separator)


@builtin("atomic_list_concat/3", "concat_atom/3", safe=True)
def atomic_list_concat_with(m: Machine, items: Term, separator: Term, whole: Term) -> bool:
    """atomic_list_concat(?List, +Separator, ?Atom): Join List with Separator between its elements
    or, if List is not all known, split Atom at each Separator.
    concat_atom(?List, +Separator, ?Atom): The same as atomic_list_concat/3."""
    between = atomic_text(separator, "text")
    if isinstance(whole, Var) or is_ground(items):
        return m.unify(whole, _join_items(m, items, between))
    check_partial_list(items)
    if not between:
        raise domain_error("non_empty_atom", separator)
    text = atomic_text(whole, "text")
    m.limits.memory.reserve(text.count(between) * CELL_BYTES)
    return m.unify(items, make_list([part for part in text.split(between)]))


@builtin("atomics_to_string/2", safe=True)
def atomics_to_string(m: Machine, items: Term, whole: Term) -> bool:
    """atomics_to_string(+List, -String): As atomic_list_concat/2, giving a string."""
    return gives_text(m, whole, _join_items(m, items, ""), True)


@builtin("atomics_to_string/3", safe=True)
def atomics_to_string_with(m: Machine, items: Term, separator: Term, whole: Term) -> bool:
    """atomics_to_string(+List, +Separator, -String): Join List with Separator, as a string."""
    return gives_text(m, whole, _join_items(m, items, atomic_text(separator, "text")), True)


@builtin("split_string/4", safe=True)
def split_string(m: Machine, string: Term, separators: Term, padding: Term, result: Term) -> bool:
    """split_string(+Text, +Separators, +Pad, -Strings): Split Text at each of the Separators, and
    strip the characters of Pad from each part. A run of separators in Pad counts as one."""
    if is_number(string):
        raise type_error("text", string)
    breaks = text_of(separators)
    pad = text_of(padding)
    text = text_of(string).strip(pad)
    m.limits.memory.reserve(sum([text.count(char) for char in set(breaks)]) * 2 * CELL_BYTES)
    size = len(text)
    fields: list[Term] = []
    start = 0
    while start <= size:
        end = start if breaks else size
        while end < size and text[end] not in breaks:
            end += 1
            m.stop.spend(1)
        m.stop.spend(1)
        fields.append(String(text[start:end].strip(pad)))
        start = end + 1
        while start < size and text[end] in pad and text[start] in pad:
            start += 1
    return m.unify(result, make_list(fields))


@control("normalize_space/2", safe=True)
def normalize_space(m: Machine, sink: Term, text: Term) -> Step:
    """normalize_space(+Sink, +Text): Write Text to a sink of format/3, such as atom(A), without
    white space at its ends and with one space for each run of it inside."""
    words = String(" ".join(text_of(text).split()))
    return m.call(binary(":", "system", struct("format", sink, "~w", make_list([words]))))
