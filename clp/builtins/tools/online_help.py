"""Help at the prompt."""

# Not compiled: it runs once for each request.

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from clp.builtins.io.term_output import written
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.machine.program import strip_module
from clp.runtime.error_messages import shown
from clp.runtime.libraries import display_name
from clp.runtime.streams import output_stream
from clp.terms.errors import instantiation_error, mistyped
from clp.terms.expect import expect_atom, expect_natural
from clp.terms.term import String, Struct, Term, Var, deref

if TYPE_CHECKING:
    from clp.builtins.tools.manual import Entry

WIDTH = 79

_OVERVIEW = """\
End a query with a full stop.

  [file].          Load file.pl
  [user].          Type clauses, up to end_of_file. or Ctrl-D
  make.            Reload the files that have changed
  listing(Name).   Show the clauses of a predicate
  help(Name).      Explain a predicate; also help(Name/Arity) and help(#=)
  apropos(Word).   Find predicates by a word
  trace, Goal.     Follow a goal step by step, until notrace.
  halt.            Leave"""


def _entries() -> list[Entry]:
    from clp.builtins.tools.manual import entries  # importing it at start-up would be slow

    return entries()


def _show(m: Machine, lines: Iterable[str]) -> bool:
    output_stream(m).write("".join(f"{line}\n" for line in lines))
    return True


def _subject(term: Term) -> tuple[str, int | None]:
    """The name and perhaps the arity in Name, Name/Arity, Name//Arity or a goal."""
    if isinstance(term, str | String):
        return term if isinstance(term, str) else term.text, None
    if not isinstance(term, Struct):
        raise mistyped("predicate_indicator", term)
    if not (term.has("/", 2) or term.has("//", 2)):
        return term.name, term.arity
    name, arity = expect_atom(deref(term.first)), deref(term.second)
    if isinstance(arity, Var):
        return name, None
    return name, expect_natural(arity) + (2 if term.name == "//" else 0)


def _own(m: Machine, name: str, arity: int | None) -> Iterable[str]:
    for module in m.program.modules.values():
        if module.is_library or module is m.program.system:
            continue
        for key, predicate in module.predicates.items():
            if key[0] == name and arity in (None, key[1]):
                if predicate.source:
                    place = f"is defined in {display_name(predicate.source)}"
                else:
                    place = "is dynamic" if predicate.dynamic else "is defined by the program"
                yield f"{shown(m.program, predicate.indicator())} {place}."


def _documented(name: str, arity: int | None) -> Iterable[str]:
    import textwrap

    matching = [each for each in _entries() if each.name == name and arity in (None, each.arity)]
    for modes, text, _, library in dict.fromkeys(each[2:] for each in matching):
        yield f"{modes}    % {library}" if library else modes
        yield textwrap.indent(textwrap.fill(text, WIDTH - 4, break_on_hyphens=False), "    ")


def _operators(m: Machine, name: str) -> Iterable[str]:
    for priority, kind, operator in m.module.syntax.operators.entries():
        if operator == name:
            yield f"{name} is an operator: op({priority}, {kind}, {written(m, name, True)})."


def _near(m: Machine, name: str) -> list[str]:
    import difflib

    keys = {(each.name, each.arity) for each in _entries()} | set(m.module.predicates)
    arities = [f"{name}/{arity}" for other, arity in sorted(keys) if other == name]
    return arities or difflib.get_close_matches(name[:100], sorted({key[0] for key in keys}), 4)


@builtin("help/0", safe=True)
def overview(m: Machine) -> bool:
    """help: Show what can be typed at the prompt."""
    return _show(m, [_OVERVIEW])


@builtin("help/1", safe=True)
def help_on(m: Machine, subject: Term) -> bool:
    """help(+What): Explain a predicate or an operator, given as Name or Name/Arity."""
    name, arity = _subject(strip_module(subject, m.module)[1])
    lines = [*_own(m, name, arity), *_documented(name, arity)]
    if arity is None:
        lines += _operators(m, name)
    if not lines:
        near = _near(m, name)
        advice = f"Did you mean {' or '.join(near)}?" if near else "Try apropos(Word)."
        lines = [f"No help for {name}{'' if arity is None else f'/{arity}'}. {advice}"]
    return _show(m, lines)


@builtin("apropos/1", safe=True)
def apropos(m: Machine, words: Term) -> bool:
    """apropos(+Words): List the predicates whose name or help has all the Words, in any case."""
    import textwrap

    if isinstance(words, Var):
        raise instantiation_error()
    sought = written(m, words).lower().split()

    def matches(text: str) -> bool:
        return all(word in text.lower() for word in sought)

    found = [each for each in _entries() if matches(f"{each.name} {each.text}")]
    lines = []
    for each in sorted(found, key=lambda each: (not matches(each.name), each.name, each.arity)):
        label = f"{each.name}/{each.arity}".ljust(24)
        room = max(WIDTH - len(label) - 1, 20)
        lines.append(f"{label} {textwrap.shorten(each.text, room, placeholder=' ...')}")
    return _show(m, lines or [f"Nothing matches {written(m, words)}."])
