"""The interactive top level."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable

from clp.cli.dialogue import Dialogue
from clp.cli.scanning import WHOLE_ANSWER
from clp.cli.session import Session
from clp.cli.terminal import ERASE, is_dumb, read_plain_query
from clp.kernel.limits import Expired
from clp.syntax.reader import clause_end
from clp.terms.errors import Thrown, resource_error

_REST_OF_LINE = re.compile(r"[ \t]*\n?")


def interact(session: Session) -> None:
    """Answer queries until the input ends."""
    dialogue = Dialogue(session)
    is_plain = is_dumb() or not sys.stdout.isatty()
    read: Callable[[], str] = read_plain_query
    if not is_plain:
        from clp.cli.editor import Editor

        read = Editor(session.program).read
    interrupted = False
    while True:
        try:
            # Reported in here, so that one more Ctrl-C cannot end the session.
            if interrupted:
                interrupted = False
                session.print("")
                session.say(("\n" if is_plain else ERASE) + "interrupted\n")
            _answer_all(dialogue, read())
        except EOFError:
            return
        except KeyboardInterrupt:
            interrupted = True


def _answer_all(dialogue: Dialogue, text: str) -> None:
    """The text goes through standard input, so that a pasted `[user].` gets what follows it."""
    session = dialogue.session
    if text.strip() == WHOLE_ANSWER:
        _answer(dialogue, WHOLE_ANSWER)
        return
    source = session.streams.standard[0]
    source.buffer, source.offset = text + "\n", 0
    while (end := clause_end(source.buffer, source.offset)) >= 0:
        query = source.take(end - source.offset)
        if rest := _REST_OF_LINE.match(source.buffer, source.offset):
            source.take(len(rest[0]))
        if not session.is_blank(query):
            _answer(dialogue, query)


def _answer(dialogue: Dialogue, query: str) -> None:
    session = dialogue.session
    session.restart_clock()
    try:
        if query == WHOLE_ANSWER:
            with session.executing("true") as execution:
                dialogue.repeat_whole(execution.machine)
        else:
            dialogue.answer(query)
    except Expired:
        session.print("")
        session.report(Thrown("time_limit_exceeded"))
    except Thrown as thrown:
        session.print("")
        session.report(thrown)
    except MemoryError:
        session.print("")
        session.report(resource_error("memory"))
    session.print("\n")
