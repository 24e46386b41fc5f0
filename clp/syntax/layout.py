"""The layout of clauses, as portray_clause/1 and listing/1 print them."""

# Not compiled: listings are rare and short.

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import TypeAlias, TypeGuard

from clp.syntax.operators import ARGUMENT_PRIORITY, MAX_PRIORITY, Operators
from clp.syntax.writer import Style, format_term, quote_atom, variable_name
from clp.terms.lists import skip_list
from clp.terms.term import NIL, Struct, Term, Var, deref, is_atom
from clp.terms.walk import is_cyclic

MARGIN = 79
INDENT = 4
DEEPEST = 400
"""The column past which terms stay on one line, or the indentation would grow quadratically."""

_BRANCHES = {";": ";   ", "->": "->  ", "*->": "*-> "}
# The arguments of these predicates that are goals, by position from 0.
_GOAL_ARGUMENTS = {
    ("findall", 3): (1,),
    ("findall", 4): (1,),
    ("forall", 2): (0, 1),
    ("catch", 3): (0, 2),
    ("aggregate_all", 3): (1,),
    ("call", 1): (0,),
    ("time", 1): (0,),
    ("once", 1): (0,),
    ("ignore", 1): (0,),
    ("not", 1): (0,),
    ("call_cleanup", 2): (0, 1),
    ("setup_call_cleanup", 3): (0, 1, 2),
}

Job: TypeAlias = Iterator["Job"]
"""Lays out a term. It yields the jobs for its parts instead of calling them, to save the stack."""


def format_clause(
    term: Term, operators: Operators, variable_names: Mapping[Var, str] | None = None
) -> str:
    """A clause, with its full stop and newline. Other variables are A, B, ..., or `_` if single."""
    cyclic = is_cyclic(term)
    names = dict(variable_names or {})
    if not cyclic:
        name_variables(term, names)
    page = _Page(operators, names)
    jobs = [page.flat(term, MAX_PRIORITY) if cyclic else page.clause(deref(term))]
    while jobs:
        job = next(jobs[-1], None)
        if job is None:
            jobs.pop()
        else:
            jobs.append(job)
    text = "".join(page.parts)
    return text + (" .\n" if text[-1] in "+-*/\\^<>=~:.?@#&$" else ".\n")


def name_variables(term: Term, names: dict[Var, str]) -> None:
    occurrences: Counter[Var] = Counter()
    pending = [term]
    while pending:
        term = deref(pending.pop())
        if isinstance(term, Var):
            occurrences[term] += 1
        elif isinstance(term, Struct):
            pending.extend(reversed(term.args()))
    taken = set(names.values())
    candidates = map(variable_name, range(len(occurrences) + len(taken)))
    fresh = (name for name in candidates if name not in taken)
    for var, count in occurrences.items():
        if var not in names:
            names[var] = next(fresh) if count > 1 else "_"


def _is(term: Term, arity: int, *names: str) -> TypeGuard[Struct]:
    return isinstance(term, Struct) and term.arity == arity and term.name in names


def _is_control(term: Term) -> bool:
    return _is(term, 2, ",", *_BRANCHES)


class _Page:
    def __init__(self, operators: Operators, names: dict[Var, str]) -> None:
        self.operators = operators
        self.names = names
        self.parts: list[str] = []
        self.column = 0

    def put(self, text: str) -> None:
        self.parts.append(text)
        self.column += len(text)

    def new_line(self, column: int) -> None:
        self.parts.append("\n" + " " * column)
        self.column = column

    def text(self, term: Term, priority: int) -> str:
        style = Style(
            self.operators,
            quoted=True,
            numbervars=True,
            spacing_next_argument=True,
            unicode_escapes=True,
            priority=priority,
            variable_names=self.names,
        )
        return format_term(term, style)

    def flat(self, term: Term, priority: int) -> Job:
        self.put(self.text(term, priority))
        yield from ()

    def clause(self, term: Term) -> Job:
        if _is(term, 2, ":-", "-->", "=>"):
            yield self.flat(term.first, MAX_PRIORITY - 1)
            if term.name != ":-" or not is_atom(deref(term.second), "true"):
                self.put(" " + term.name)
                self.new_line(INDENT)
                yield self.body(term.second)
        elif _is(term, 1, ":-"):
            self.put(":- ")
            yield self.body(term.first)
        elif _is_control(term):
            yield self.body(term)
        else:
            yield self.flat(term, MAX_PRIORITY)

    def body(self, term: Term) -> Job:
        """Goals, one under another."""
        column = self.column
        term = deref(term)
        while _is(term, 2, ","):
            yield self.goal(term.first)
            self.put(",")
            self.new_line(column)
            term = deref(term.second)
        yield self.goal(term)

    def goal(self, term: Term) -> Job:
        term = deref(term)
        column = self.column
        if column > DEEPEST or not isinstance(term, Struct):
            is_operator = isinstance(term, str) and self.operators.is_operator(term)
            text = self.text(term, ARGUMENT_PRIORITY)
            self.put(f"({text})" if is_operator else text)  # bare, it might not read back
        elif _is(term, 2, ","):
            yield self.enclosed("( ", self.body(term), ")")
        elif _is(term, 2, *_BRANCHES):
            yield self.enclosed("(   ", self.branches(term, column), ")")
        elif _is(term, 1, "\\+"):
            self.put("\\+ ")
            yield self.goal(term.first)
        elif _is(term, 1, "{}"):
            yield self.enclosed("{ ", self.body(term.first), "}")
        elif _is(term, 2, ":") and _is_control(deref(term.second)):
            self.put(self.text(term.first, 0) + ":")
            self.new_line(column)
            yield self.enclosed("(   ", self.branches(deref(term.second), column), ")")
        else:
            goals = _GOAL_ARGUMENTS.get((term.name, int(term.arity)), ())
            if any(_is_control(deref(term.arg(index))) for index in goals):
                yield self.arguments(term, lambda index: index in goals)
            else:
                yield self.data(term)

    def enclosed(self, opening: str, inside: Job, closing: str) -> Job:
        column = self.column
        self.put(opening)
        yield inside
        self.new_line(column)
        self.put(closing)

    def branches(self, term: Term, column: int) -> Job:
        """A chain of disjunctions, or of conditions, with its operators in one column."""
        names = (";",) if _is(term, 2, ";") else ("->", "*->")
        while True:
            part = deref(term.first) if _is(term, 2, *names) else term
            if names == (";",) and _is(part, 2, "->", "*->"):
                yield self.branches(part, column)
            else:
                yield self.body(part)
            if not _is(term, 2, *names):
                return
            self.new_line(column)
            self.put(_BRANCHES[term.name])
            term = deref(term.second)

    def data(self, term: Term) -> Job:
        """A term on one line if it fits or is an operation, and otherwise one argument a line."""
        term = deref(term)
        text = self.text(term, ARGUMENT_PRIORITY)
        if not isinstance(term, Struct) or self.column + len(text) <= MARGIN:
            self.put(text)
        elif self.column > DEEPEST:
            self.put(text)
        elif term.is_cons():
            yield self.enclosed("[ ", self.elements(term), "]")
        elif term.arity == 0 or self._is_operation(term):
            self.put(text)
        else:
            yield self.arguments(term, lambda index: False)

    def _is_operation(self, term: Struct) -> bool:
        name = term.name
        if term.arity == 1:
            return name == "{}" or bool(self.operators.prefix(name) or self.operators.postfix(name))
        return term.arity == 2 and self.operators.infix(name) is not None

    def arguments(self, term: Struct, is_goal: Callable[[int], bool]) -> Job:
        self.put(quote_atom(term.name) + "(")
        column = self.column
        for index, argument in enumerate(term.args()):
            if index:
                self.put(",")
                self.new_line(column)
            yield self.goal(argument) if is_goal(index) else self.data(argument)
        self.put(")")

    def elements(self, term: Struct) -> Job:
        column = self.column
        items: list[Term] = []
        tail = skip_list(term, items)[1]
        for index, item in enumerate(items):
            if index:
                self.put(",")
                self.new_line(column)
            yield self.data(item)
        if not is_atom(tail, NIL):
            self.new_line(column - 2)
            self.put("| ")
            yield self.data(tail)
