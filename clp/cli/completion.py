"""What Tab offers: predicates with their modes, and file names."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document

from clp.cli.scanning import Token, scan
from clp.machine.program import Program
from clp.syntax import tokens
from clp.syntax.writer import quote_atom

_BARE_PATH = re.compile(r"(?:[a-z]\w*/)*(?:[a-z]\w*)?")


class QueryCompleter(Completer):
    def __init__(self, program: Program) -> None:
        self.program = program

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterator[Completion]:
        text = document.text_before_cursor
        found = scan(text)
        if not found:
            return
        last = found[-1]
        if last.kind == tokens.UNCLOSED:
            if not last.text.startswith("/*"):
                yield from _quoted_files(last.text[0], last.text[1:])
            return
        start = _list_element_start(found)
        if start is not None:
            files = list(_listed_files(text[start:].lstrip()))
            yield from files
            if files and "/" in text[start:]:
                return
        if last.kind == tokens.NAME and last.start + len(last.text) == len(text):
            yield from self._predicates(last.text)

    def _predicates(self, prefix: str) -> Iterator[Completion]:
        from clp.builtins.tools.manual import entries

        user = self.program.user
        known = {(entry.name, entry.arity): (entry.modes, entry.text) for entry in entries()}
        for name, arity in [*user.imports, *user.predicates]:
            if (name, arity) not in known or (name, arity) in user.predicates:
                known[name, arity] = (f"{quote_atom(name)}/{arity}", "")
        for (name, _), (modes, summary) in sorted(known.items()):
            if name.startswith(prefix) and not name.startswith("$"):
                yield Completion(quote_atom(name), -len(prefix), modes, " ".join(summary.split()))


def _list_element_start(found: list[Token]) -> int | None:
    """Where the last element starts, if the innermost open bracket is `[`."""
    nesting: list[tuple[str, int]] = []
    for token in found:
        if token.text in ("(", "[", "{"):
            nesting.append((token.text, token.start + 1))
        elif nesting and token.text in (")", "]", "}"):
            nesting.pop()
        elif nesting and token.text == ",":
            nesting[-1] = (nesting[-1][0], token.start + 1)
    return nesting[-1][1] if nesting and nesting[-1][0] == "[" else None


def _paths(prefix: str) -> Iterator[tuple[str, str]]:
    """Each path that continues a prefix, and its last part. A directory ends in a slash."""
    directory, start = os.path.split(prefix)
    place = os.path.expanduser(directory) or "."
    try:
        names = sorted(os.listdir(place))
    except (OSError, ValueError):
        return
    for name in names:
        if name.startswith(start) and (start or not name.startswith(".")):
            label = name + "/" if os.path.isdir(os.path.join(place, name)) else name
            yield prefix + label[len(start) :], label


def _escaped(text: str, quote: str) -> str:
    return text.replace("\\", "\\\\").replace(quote, "\\" + quote)


def _quoted_files(quote: str, typed: str) -> Iterator[Completion]:
    for path, label in _paths(re.sub(r"\\(.)", r"\1", typed)):
        yield Completion(_escaped(path, quote), -len(typed), label)


def _listed_files(typed: str) -> Iterator[Completion]:
    """Programs and directories, in quotes if they need them."""
    for path, label in _paths(typed):
        if not path.endswith((".pl", "/")):
            continue
        text = path.removesuffix(".pl")
        if not _BARE_PATH.fullmatch(text):
            text = "'" + _escaped(path, "'") + ("" if path.endswith("/") else "'")
        yield Completion(text, -len(typed), label)
