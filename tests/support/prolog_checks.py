"""Checks on Prolog goals. Each runs in a fresh instance that has loaded `program`."""

import contextlib
import io

from clp import Prolog, PrologError

SECONDS = 60  # only so that a goal which loops fails its test


def loaded(program: str = "") -> Prolog:
    prolog = Prolog()
    if program:
        prolog.consult_text(program)
    return prolog


def _succeeds(goal: str, program: str) -> bool:
    # The goal's variables stay inside the negation, so that no value needs converting.
    return loaded(program).once(f"\\+ \\+ ({goal}\n)", time_limit=SECONDS) is not None


def holds(goal: str, program: str = "") -> None:
    """Assert that the goal succeeds."""
    assert _succeeds(goal, program), f"failed: {goal}"


def fails(goal: str, program: str = "") -> None:
    """Assert that the goal has no solution."""
    assert not _succeeds(goal, program), f"succeeded: {goal}"


def prints(goal: str, program: str = "") -> str:
    """What the goal, which must succeed, writes to standard output."""
    with contextlib.redirect_stdout(io.StringIO()) as output:
        holds(goal, program)
    return output.getvalue()


def answers(goal: str, variable: str, program: str = "") -> list[str]:
    """The text that writeq/1 gives for a variable (or any term) in each solution."""
    mark = "\x1e"
    show = f"write('\\x1e\\'), writeq(({variable})), write('\\x1e\\')"
    return prints(f"forall(({goal}\n), ({show}))", program).split(mark)[1::2]


def raises(goal: str, formal: str, program: str = "") -> None:
    """Assert that the goal, run through all its solutions, throws error(Formal, _)."""
    caught = f"catch((({goal}\n), fail), error(Caught__, Context__), true)"
    check = f"(Caught__ = ({formal}) -> true ; throw(error(Caught__, Context__)))"
    try:
        assert _succeeds(f"{caught}, {check}", program), f"no error from: {goal}"
    except PrologError as error:
        raise AssertionError(f"{goal}: expected {formal}, got {error.term!r}") from None
