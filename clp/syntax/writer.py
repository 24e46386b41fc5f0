"""Writing terms as text, with an explicit stack."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from clp.kernel.stop import poll_limits
from clp.syntax.literals import format_number, quote_atom, quote_text
from clp.syntax.operators import ARGUMENT_PRIORITY, MAX_PRIORITY, Operator, Operators
from clp.terms.lists import make_list
from clp.terms.term import NIL, String, Struct, Term, Var, binary, deref, is_atom, is_number
from clp.terms.walk import cycle_entries

__all__ = ["Style", "format_number", "format_term", "quote_atom", "variable_name"]


@final
class Style:
    """The options of write_term/2. Without `operators`, none are used."""

    def __init__(
        self,
        operators: Operators | None = None,
        *,
        quoted: bool = False,
        ignore_ops: bool = False,
        numbervars: bool = False,
        max_depth: int = 0,
        spacing_next_argument: bool = False,
        priority: int = MAX_PRIORITY,
        variable_names: dict[Var, str] | None = None,
        portray: Callable[[Term], str | None] | None = None,
        dotlists: bool = False,
        no_lists: bool = False,
        brace_terms: bool = True,
        unicode_escapes: bool = False,
        fullstop: bool = False,
        nl: bool = False,
    ) -> None:
        self.operators = Operators() if operators is None else operators
        self.quoted = quoted
        self.ignore_ops = ignore_ops
        self.numbervars = numbervars
        self.max_depth = max_depth
        self.spacing_next_argument = spacing_next_argument
        self.priority = priority
        self.variable_names = variable_names
        self.portray = portray
        self.dotlists = dotlists
        self.no_lists = no_lists
        self.brace_terms = brace_terms
        self.unicode_escapes = unicode_escapes  # \u001B, as write_term/2 has it, for \x1B\
        self.fullstop = fullstop
        self.nl = nl


def format_term(term: Term, style: Style) -> str:
    """The text of a term. A cyclic one comes out as @(Template, [S_1=Value, ...])."""
    writer = _Writer(style)
    writer.write(term)
    if style.fullstop:
        writer.token(".")
        writer.punctuation("\n" if style.nl else " ")
    elif style.nl:
        writer.punctuation("\n")
    return "".join(writer.parts)


def variable_name(number: int) -> str:
    """The name that '$VAR'(Number) stands for: A to Z, then A1 and so on."""
    if number < 0:
        return "S_" + format_number(-number)
    letter = chr(ord("A") + number % 26)
    return letter if number < 26 else letter + format_number(number // 26)


LONGEST_BITS: Final = 1 << 16
"""Where terms are cut short, a longer integer is not spelt out."""

# Classes of characters. Two tokens need a space between them where like classes meet.
OTHER: Final = 0
LETTER: Final = 1
SYMBOL: Final = 2
QUOTE: Final = 3

# Steps of writing.
TERM: Final = 0
OPERAND: Final = 1  # a term under an operator, where an atom that is an operator is bracketed
CLOSE: Final = 2
INFIX: Final = 3
POSTFIX: Final = 4
ARGUMENTS: Final = 5
ELEMENTS: Final = 6


_ASCII_CLASSES: Final = bytes(
    [
        LETTER * (char.isalnum() or char == "_")
        + SYMBOL * (char in "+-*/\\^<>=~:.?@#&$")
        + QUOTE * (char in "'\"`")
        for char in map(chr, range(128))
    ]
)


def _class_of(code: int) -> i64:
    if code < 128:
        return _ASCII_CLASSES[code]
    char = chr(code)
    return LETTER if char.isalnum() or ("_" + char).isidentifier() else SYMBOL


def _is_ambiguous(code: int) -> bool:
    """Such as a middle dot, which continues a name and also a run of symbols."""
    return code >= 128 and _class_of(code) == LETTER and not chr(code).isalnum()


def _is_digit(code: int) -> bool:
    return ord("0") <= code <= ord("9")


@final
class _Step:
    """Something left to write. `number` is a highest priority, or the index of an argument."""

    def __init__(self, kind: i64, term: Term, number: i64, depth: i64) -> None:
        self.kind = kind
        self.term = term
        self.number = number
        self.depth = depth


@final
class _Writer:
    def __init__(self, style: Style) -> None:
        self.style = style
        self.parts: list[str] = []
        self.steps: list[_Step] = []
        self.last = " "  # the last token
        self.after_prefix = False
        self.comma = ", " if style.spacing_next_argument else ","
        self.cycles: dict[Struct, str] = {}

    def write(self, term: Term) -> None:
        style, steps = self.style, self.steps
        term = deref(term)
        if isinstance(term, Struct) and style.max_depth <= 0:
            term = self._unrolled(term)
        self._term(term, style.priority, 1, False)
        while steps:
            poll_limits(2)
            step = steps.pop()
            kind, term = step.kind, step.term
            if kind <= OPERAND:
                self._term(term, step.number, step.depth, kind == OPERAND)
            elif kind == ELEMENTS:
                self._next_element(step)
            elif kind == ARGUMENTS:
                self._next_argument(step)
            else:
                assert isinstance(term, str)
                if kind == CLOSE:
                    self.punctuation(term)
                elif kind == INFIX:
                    self._infix(term)
                else:
                    self.token(self._spelt(term))

    def token(self, text: str) -> bool:
        """Add a token, apart from the last if they would read as one; tell whether it is apart."""
        if not text:
            return False
        poll_limits(len(text) >> 6)
        apart = self._would_join(ord(text[0]))
        if apart:
            self.parts.append(" ")
        self.punctuation(text)
        return apart

    def punctuation(self, text: str) -> None:
        self.parts.append(text)
        self.last = text
        self.after_prefix = False

    def _would_join(self, first: int) -> bool:
        last = ord(self.last[len(self.last) - 1])
        if self.after_prefix:
            if first == ord("(") or first == ord("{") or (self.last == "-" and _is_digit(first)):
                return True
        before = _class_of(last)
        if before == OTHER:
            return False
        if before == QUOTE:
            return first == last
        if _is_ambiguous(first) or _is_ambiguous(last):
            return _class_of(first) == LETTER or _class_of(first) == SYMBOL
        return before == _class_of(first) or (first == ord("'") and _is_digit(last))

    def _unrolled(self, term: Struct) -> Term:
        entries = cycle_entries(term)
        if not entries:
            return term
        equations: list[Term] = []
        for entry in entries:
            self.cycles[entry] = variable_name(-len(self.cycles) - 1)
            body = Struct(entry.name, entry.arity, entry.first, entry.second, entry.rest)
            equations.append(binary("=", entry, body))
        return binary("@", term, make_list(equations))

    def _later(self, kind: i64, term: Term, number: i64 = 0, depth: i64 = 0) -> None:
        self.steps.append(_Step(kind, term, number, depth))

    def _spelt(self, name: str) -> str:
        return quote_atom(name, self.style.unicode_escapes) if self.style.quoted else name

    def _term(self, term: Term, priority: i64, depth: i64, is_operand: bool) -> None:
        style = self.style
        term = deref(term)
        if 0 < style.max_depth < depth:
            self.token("...")
            return
        if isinstance(term, Var):
            name = None if style.variable_names is None else style.variable_names.get(term)
            self.token(f"_{abs(int(term.stamp))}" if name is None else name)
            return
        portray = style.portray
        text = None if portray is None else portray(term)
        if text is not None:
            self.token(text)
        elif isinstance(term, Struct):
            self._compound(term, priority, depth)
        elif style.max_depth > 0 and isinstance(term, int) and term.bit_length() > LONGEST_BITS:
            self.token(f"<an integer of {term.bit_length()} bits>")
        elif isinstance(term, str):
            if is_operand and style.operators.is_operator(term):
                self._open()
            self.token(self._spelt(term))
        elif isinstance(term, String):
            text = term.text
            self.token(quote_text(text, '"', style.unicode_escapes) if style.quoted else text)
        else:
            self.token(format_number(term) if is_number(term) else str(term))

    def _open(self) -> None:
        self.token("(")
        self._later(CLOSE, ")")

    def _compound(self, term: Struct, priority: i64, depth: i64) -> None:
        style = self.style
        name = self._as_variable(term)
        if name is not None:
            self.token(name)
        elif term.is_cons() and not (style.dotlists or style.no_lists):
            self.token("[")
            self._later(ELEMENTS, term, 0, depth + 1)
            self._later(TERM, term.first, ARGUMENT_PRIORITY, depth + 1)
        elif term.has("{}", 1) and style.brace_terms:
            self.token("{")
            self._later(CLOSE, "}")
            self._later(TERM, term.first, MAX_PRIORITY, depth + 1)
        elif style.ignore_ops or not self._operation(term, priority, depth + 1):
            self.token("." if style.dotlists and term.is_cons() else self._spelt(term.name))
            self.punctuation("(")
            self._later(ARGUMENTS, term, 0, depth + 1)

    def _as_variable(self, term: Struct) -> str | None:
        if self.cycles and term in self.cycles:
            return self.cycles[term]
        if self.style.numbervars and term.has("$VAR", 1):
            label = deref(term.first)
            if isinstance(label, int):
                return variable_name(label)
            if isinstance(label, str) and label.isidentifier():
                return label if label[0] == "_" or label[0].isupper() else None
        return None

    def _operation(self, term: Struct, priority: i64, depth: i64) -> bool:
        """Write a compound in operator notation, if it has one."""
        operators, name = self.style.operators, term.name
        prefix = operators.prefix(name) if term.arity == 1 else None
        operator: Operator | None = prefix
        if term.arity == 2:
            operator = operators.infix(name)
        elif term.arity == 1 and prefix is None:
            operator = operators.postfix(name)
        if operator is None:
            return False
        if operator.priority > priority:
            self._open()
        if prefix is not None:
            self.token(self._spelt(name))
            self.after_prefix = True
            self._later(OPERAND, term.first, operator.right, depth)
            return True
        if term.arity == 2:
            self._later(OPERAND, term.second, operator.right, depth)
        self._later(INFIX if term.arity == 2 else POSTFIX, name)
        self._later(OPERAND, term.first, operator.left, depth)
        return True

    def _infix(self, name: str) -> None:
        if name == ",":
            self.punctuation(self.comma)
        elif name == "|":
            self.punctuation("| " if self.style.spacing_next_argument else "|")
        elif self.token(self._spelt(name)):
            self.punctuation(" ")

    def _next_argument(self, step: _Step) -> None:
        term, index = step.term, step.number
        assert isinstance(term, Struct)
        if index == term.arity:
            self.punctuation(")")
            return
        if index > 0:
            self.punctuation(self.comma)
        step.number = index + 1
        self.steps.append(step)
        self._term(term.arg(index), ARGUMENT_PRIORITY, step.depth, False)

    def _next_element(self, step: _Step) -> None:
        """Go on from a list cell whose head is written. Each element lies one level deeper."""
        cell = step.term
        assert isinstance(cell, Struct)
        tail = deref(cell.second)
        if is_atom(tail, NIL):
            self.punctuation("]")
        elif not (isinstance(tail, Struct) and tail.is_cons()) or tail in self.cycles:
            self.punctuation("|")
            self._later(CLOSE, "]")
            self._term(tail, ARGUMENT_PRIORITY, step.depth, False)
        elif 0 < self.style.max_depth <= step.depth:
            self.punctuation("|...]")
        else:
            self.punctuation(self.comma)
            step.term = tail
            step.depth += 1
            self.steps.append(step)
            self._term(tail.first, ARGUMENT_PRIORITY, step.depth, False)
