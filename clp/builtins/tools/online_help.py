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
OPTION_WIDTH = 24

_OVERVIEW = """\
End a query with a full stop.

  [file].          Load file.pl
  [user].          Type clauses, up to end_of_file. or Ctrl-D
  make.            Reload the files that have changed
  listing(Name).   Show the clauses of a predicate
  help(Name).      Explain a predicate; also help(Name/Arity) and help(#=)
  help(labeling).  List the options of search; help(lns) explains one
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


def _option_help() -> dict[str, str]:
    from clp.constraints.labeling.option_help import OPTION_HELP

    return OPTION_HELP


def _all_options() -> Iterable[str]:
    import textwrap

    yield "Options:"
    for option, text in _option_help().items():
        label = f"  {option} ".ljust(OPTION_WIDTH)
        yield textwrap.fill(text, WIDTH, initial_indent=label, subsequent_indent=" " * OPTION_WIDTH)


def _options(name: str, arity: int | None) -> Iterable[str]:
    import textwrap

    for option, text in _option_help().items():
        own_arity = option.count(",") + 1 if "(" in option else 0
        if option.partition("(")[0] == name and arity in (None, own_arity):
            yield f"{option}    % an option of labeling/2 and solve/2"
            yield textwrap.indent(textwrap.fill(text, WIDTH - 4), "    ")


def _operators(m: Machine, name: str) -> Iterable[str]:
    for priority, kind, operator in m.module.syntax.operators.entries():
        if operator == name:
            yield f"{name} is an operator: op({priority}, {kind}, {written(m, name, True)})."


def _near(m: Machine, name: str) -> list[str]:
    import difflib

    keys = {(each.name, each.arity) for each in _entries()} | set(m.module.predicates)
    arities = [f"{name}/{arity}" for other, arity in sorted(keys) if other == name]
    names = {key[0] for key in keys} | {option.partition("(")[0] for option in _option_help()}
    return arities or difflib.get_close_matches(name[:100], sorted(names), 4)


@builtin("help/0", safe=True)
def overview(m: Machine) -> bool:
    """help: Show what can be typed at the prompt."""
    return _show(m, [_OVERVIEW])


@builtin("help/1", safe=True)
def help_on(m: Machine, subject: Term) -> bool:
    """help(+What): Explain a predicate, an operator or an option of labeling/2, given as Name or
    Name/Arity."""
    name, arity = _subject(strip_module(subject, m.module)[1])
    lines = [*_own(m, name, arity), *_documented(name, arity), *_options(name, arity)]
    if name in ("labeling", "solve") and arity in (None, 2):
        lines += _all_options()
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
    for option, text in _option_help().items():
        if matches(f"{option} {text}"):
            label = option.ljust(24)
            room = max(WIDTH - len(label) - 1, 20)
            summary = textwrap.shorten(f"Labeling option: {text}", room, placeholder=" ...")
            lines.append(f"{label} {summary}")
    return _show(m, lines or [f"Nothing matches {written(m, words)}."])
