"""Where in a program an uncaught error struck, and who called."""

# Not compiled: it runs once for each message.

from __future__ import annotations

from typing import NamedTuple

from clp.machine.clauses import Site
from clp.machine.program import Program
from clp.runtime.call_chain import owner, running_goals
from clp.runtime.definitions import arity_of, name_of
from clp.runtime.goal_lines import goal_line
from clp.runtime.libraries import display_name
from clp.syntax.writer import Style, format_term
from clp.terms.errors import Thrown
from clp.terms.term import Struct, Term, deref, indicator

MAX_PLACES = 6
EXCERPT_WIDTH = 100


class Place(NamedTuple):
    """An asserted clause has no file or line, and a directive no predicate."""

    file: str | None
    line: int | None
    predicate: str | None


def loading_place(ball: Term, place: str) -> Place | None:
    """Where an error struck a load, which was at "file:line:column"."""
    ball = deref(ball)
    context = deref(ball.second) if isinstance(ball, Struct) and ball.has("error", 2) else None
    if isinstance(context, Struct) and context.has("place", 4):
        file, line = deref(context.first), deref(context.second)
        if isinstance(file, str) and file and isinstance(line, int):
            return Place(file, line, None)
    parts = place.rsplit(":", 2)
    return Place(parts[0], int(parts[1]), None) if len(parts) == 3 else None


def places_of(program: Program, thrown: Thrown) -> list[tuple[Place, str]]:
    """The nearest goals outside the libraries, innermost first, each with its line's text."""
    places: dict[Place, str] = {}
    for site in running_goals(program, thrown.backtrace):
        if site.origin is not None or not program.module(site.module).is_library:
            places.setdefault(*_place(program, site))
            if len(places) == MAX_PLACES:
                break
    places.update((entry, "") for entry in thrown.backtrace if isinstance(entry, Place))
    return list(places.items())


def _place(program: Program, site: Site) -> tuple[Place, str]:
    predicate = owner(program, site)
    name: Term = indicator(name_of(site.head), arity_of(site.head))
    if predicate is not None:
        name = predicate.indicator()
    written = format_term(name, Style(program.user.syntax.operators, quoted=True))
    if site.origin is None:
        return Place(None, None, written), ""
    line, text = goal_line(site, site.origin)
    return Place(display_name(site.origin.file), line, written), text


def report(places: list[tuple[Place, str]]) -> list[str]:
    """The lines that follow an error's message."""
    lines: list[str] = []
    for place, text in places:
        if place.predicate is not None:
            where = "" if place.file is None else f" at {place.file}:{place.line}"
            lines.append(f"  {'called from' if lines else 'in'} {place.predicate}{where}")
            if len(lines) == 1 and text:
                lines.append(f"      {text[:EXCERPT_WIDTH]}{' ...' * (len(text) > EXCERPT_WIDTH)}")
    return lines
