"""The interactive top level."""

from __future__ import annotations

import contextlib
import os
import sys
from collections.abc import Callable

from prompt_toolkit import PromptSession
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent

from clp.cli.answers import Solution
from clp.cli.session import Session
from clp.embed.execution import read_query
from clp.kernel.limits import Expired
from clp.syntax.reader import clause_end
from clp.terms.errors import Thrown
from clp.terms.term import Struct

NEXT_KEYS = (";", " ", "n", "r", "\t")
ALL_KEY = "a"
CLAUSE_ADVICE = "a query cannot define a predicate: use assertz((Head :- Body)), or [user]."


def interact(session: Session) -> None:
    """Answer queries until the input ends."""
    read = _plain_query if os.environ.get("TERM") == "dumb" else _editor()
    while True:
        try:
            text = read()
            session.restart_clock()
            while not session.is_blank(text):
                end = clause_end(text)
                query, text = (text, "") if end < 0 else (text[:end], text[end:])
                _answer(session, query)
        except EOFError:
            return
        except KeyboardInterrupt:
            session.print("")
            session.say("interrupted")
        except Expired:
            session.report("time_limit_exceeded")
        except Thrown as thrown:
            session.print("")
            session.report(thrown.ball)


def _is_complete(text: str) -> bool:
    return not text.strip() or clause_end(text + "\n") >= 0


def _plain_query() -> str:
    text = input("?- ")
    while not _is_complete(text):
        text += "\n" + input("|  ")
    return text


def _editor() -> Callable[[], str]:
    keys = KeyBindings()

    @keys.add("enter")
    def submit_or_continue(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if _is_complete(buffer.text):
            buffer.validate_and_handle()
        else:
            buffer.insert_text("\n")

    prompt: PromptSession[str] = PromptSession(
        "?- ", multiline=True, key_bindings=keys, prompt_continuation="|  "
    )

    def read() -> str:
        with contextlib.suppress(KeyboardInterrupt):  # it only drops the line
            return prompt.prompt()
        return ""

    return read


def _answer(session: Session, text: str) -> None:
    reading = read_query(session.program, text)
    if isinstance(reading.term, Struct) and reading.term.has(":-", 2):
        session.say(f"error: {CLAUSE_ADVICE}")
        return
    output = session.streams.user_output
    key = ""
    with session.executing(reading.term) as execution:
        while execution.advance():
            session.print(Solution(execution.machine, reading.variables).text(",\n"))
            if not execution.has_alternatives():
                output.write(".\n")
                break
            output.write(" ")
            output.flush()
            if key != ALL_KEY:
                with session.clock_paused():
                    key = _read_key()
            if key != ALL_KEY and key not in NEXT_KEYS:
                output.write(".\n")
                break
            output.write(";\n")
        else:
            session.print("false.\n")
    if session.options.stats:
        session.print_statistics()
    session.print("\n")


def _read_key() -> str:
    """One key, without Enter and without echo."""
    if sys.platform == "win32":
        import msvcrt

        return msvcrt.getwch()
    import termios
    import tty

    terminal = sys.stdin.fileno()
    before = termios.tcgetattr(terminal)
    try:
        tty.setcbreak(terminal, termios.TCSANOW)
        return os.read(terminal, 1).decode("latin-1")
    finally:
        termios.tcsetattr(terminal, termios.TCSANOW, before)
