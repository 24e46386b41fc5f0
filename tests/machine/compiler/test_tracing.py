"""The tracer shows the ports and changes no answer."""

import os
import re
import select
import subprocess
import sys

import pytest
from prolog_checks import answers, holds, loaded

PROGRAM = """
p(1). p(2).
big(X) :- p(X), X > 1.
sign(X, plus) :- X > 0, !.
sign(_, other).
boom :- p(_), throw(ball).
count(0) :- !.
count(N) :- M is N - 1, count(M).
:- table path/2.
path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).
edge(1, 2). edge(2, 1).
"""


@pytest.fixture
def ports(capsys):
    return lambda: [re.sub(r"_\w+", "_", line[3:]) for line in capsys.readouterr().err.splitlines()]


def test_the_four_ports(ports):
    holds("big(_), trace, big(_), notrace, big(_)", PROGRAM)
    assert ports() == [
        "Call: (1) big(_)",
        "Call: (2) p(_)",
        "Exit: (2) p(1)",
        "Call: (2) 1>1",
        "Fail: (2) 1>1",
        "Redo: (2) p(_)",
        "Exit: (2) p(2)",
        "Call: (2) 2>1",
        "Exit: (2) 2>1",
        "Exit: (1) big(2)",
    ]


def test_trying_the_next_clause_is_a_redo(ports):
    holds("trace, sign(0, _)", PROGRAM)
    assert ports()[2:] == ["Fail: (2) 0>0", "Redo: (1) sign(0, _)", "Exit: (1) sign(0, other)"]


def test_only_running_goals_have_an_exception_port(ports):
    holds("trace, catch(boom, ball, true)", PROGRAM)
    thrown = [line for line in ports() if line.startswith("Exception")]
    assert thrown == ["Exception: (3) throw(ball)", "Exception: (2) boom"]


def test_later_queries_are_traced_and_a_library_is_one_step(ports):
    prolog = loaded()
    prolog.once("trace")
    prolog.once("tracing, last([a, b], _), nodebug, \\+ tracing")
    assert ports() == ["Call: (1) lists:last([a, b], _)", "Exit: (1) lists:last([a, b], b)"]


@pytest.mark.parametrize(
    "goal",
    [
        "big(X)",
        "p(Y), sign(Y, X)",
        "(p(X) *-> true ; X = 0)",
        "(p(X), X > 5 -> true ; \\+ p(3), X = 0)",
        "catch(p(X), _, true)",
        "catch(boom, X, true)",
        "findall(Y, p(Y), X)",
        "maplist(p, [X, _])",
        "freeze(X, X > 1), p(X)",
        "X in 1..3, X #\\= 2, label([X])",
        "path(1, X)",
        "count(1500), X = 0",
    ],
)
def test_answers_and_determinism_are_unchanged(goal):
    watched = f"call_cleanup(({goal}), Det = true), (var(Det) -> Left = yes ; Left = no)"
    expected = answers(watched, "X-Left", PROGRAM)
    assert expected
    assert answers(f"trace, {watched}", "X-Left", PROGRAM) == expected


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("s\n", ["Call skip", "Exit creep"]),
        (" s n", ["Call creep", "Call skip", "Exit creep", "Call no"]),
        ("?a", ["Call Enter", "Call abort"]),
    ],
)
def test_keys_on_a_terminal(keys, expected, tmp_path):
    file = tmp_path / "program.pl"
    file.write_text(PROGRAM)
    master, slave = os.openpty()
    command = [sys.executable, "-m", "clp", str(file), "-g", "trace, big(_), notrace, halt"]
    with subprocess.Popen(command, stdin=slave, stdout=slave, stderr=slave) as process:
        try:
            screen = ""
            for count, key in enumerate(keys, 1):
                while screen.count(" ? ") < count or is_echoing(slave):
                    screen += available(master)
                    assert process.poll() is None, screen
                os.write(master, key.encode())
            process.wait(60)
            screen += available(master)
        finally:
            process.kill()
            os.close(master)
            os.close(slave)
    assert [" ".join(pair) for pair in re.findall(r"(\w+): \(.* \? (\w+)", screen)] == expected


def is_echoing(terminal):
    import termios

    return termios.tcgetattr(terminal)[3] & termios.ECHO


def available(terminal):
    text = ""
    while select.select([terminal], [], [], 0.02)[0]:
        text += os.read(terminal, 4096).decode()
    return text
