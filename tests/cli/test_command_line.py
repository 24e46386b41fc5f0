import io
import json
import re
import shlex
from pathlib import Path

import pytest

from clp.cli.main import main

MANUAL = Path(__file__).parents[2] / "docs" / "reference" / "command-line.md"


@pytest.fixture
def clp(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, program=None, stdin=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(stdin))
        if program is not None:
            Path("a.pl").write_text(program)
        status = main([*(["a.pl"] if program is not None else []), *arguments])
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("arguments", "status", "output", "message"),
    [
        ("-q -g 'write(a)' -g 'write(b)' -t halt", 0, "ab", ""),
        ("-g fail -g 'write(b)'", 1, "", "the goal failed: fail"),
        ("-g 'throw(x)'", 2, "", "unhandled exception: x"),
        ("-g 'a b'", 2, "", "syntax error"),
        ("-g 'write(a), halt(7)'", 7, "a", ""),
        ("missing.pl -g 'write(a)'", 2, "a", "missing.pl"),
        ("-g 'repeat, fail' --time-limit 0.05", 2, "", "time limit exceeded"),
        ("-g 'length(_, 100000000)' --memory-limit 8M", 2, "", "resource error"),
        ("-g true --stats", 0, "", "0 nodes, 0 failures, 0 propagations"),
        ("-g 'current_prolog_flag(argv, [_|A]), write(A)' -- x -g", 0, "[x,-g]", ""),
        ("--query fail", 1, "false.\n", ""),
        ("--query fail --json", 1, "", ""),
        ("--query 'write(a)'", 0, "a\ntrue.\n", ""),
        ("--query 'between(1, inf, X)' --limit 2", 0, "X = 1.\nX = 2.\n", ""),
        ("--query 'X = Y, Z = (a :- f(X, _))'", 0, "X = Y, Z = (a:-f(X, _A)).\n", ""),
        ("--query 'put_attr(X, a, 1)'", 0, "put_attr(X, a, 1).\n", ""),
        ("--query 'X = 1 ; throw(x)'", 2, "X = 1.\n", "unhandled exception"),
    ],
)
def test_status_and_output(arguments, status, output, message, clp):
    result = clp(*shlex.split(arguments))
    assert result[:2] == (status, output)
    assert message in result[2] and bool(message) == bool(result[2])


@pytest.mark.parametrize("arguments", ["--limit 0", "--memory-limit lots", "--time-limit x", "-x"])
def test_a_bad_option_is_an_error(arguments, clp):
    with pytest.raises(SystemExit) as caught:
        clp(*arguments.split())
    assert caught.value.code == 2


def test_version_names_the_build(clp):
    assert re.fullmatch(r"clp \S+ \((compiled|interpreted)\)\n", clp("--version")[1])


def test_a_load_error_gives_status_2_once_the_rest_has_run(clp):
    status, output, message = clp("-g", "p, halt", program="a b.\np :- write(ran).")
    assert (status, output) == (2, "ran") and message.startswith("a.pl:1:3: syntax error")


def test_a_script_runs_its_main_goal(clp):
    assert clp(program=":- initialization(go, main). go :- write(a).", stdin="b.") == (0, "a", "")


def test_piped_queries_are_all_answered_and_may_read_on(clp):
    status, output, message = clp(stdin="X =\n 1. missing.\n?- read(Y).\nfoo.\n% note\nZ = 2")
    assert (status, output) == (2, "X = 1.\nY = foo.\nZ = 2.\n") and "missing/0" in message


def test_json(clp):
    output = clp("--json", "--query", 'X = [1, 2.5, a, "s", [], f(Y)], put_attr(Y, m, 1)')[1]
    assert json.loads(output) == {
        "X": [1, 2.5, "a", "s", [], {"name": "f", "args": [{"var": "Y"}]}],
        "Y": {"var": "Y"},
        "residuals": ["put_attr(Y, m, 1)"],
    }


@pytest.mark.parametrize(
    ("command", "output"), re.findall(r"^\$ clp (.*)\n((?:[^$`].*\n)*)", MANUAL.read_text(), re.M)
)
def test_the_manual(command, output, clp):
    assert "".join(clp(*shlex.split(command))[1:]) == output


@pytest.mark.parametrize(
    ("query", "goals"),
    [
        (
            "[_A,_B,_C] ins 1..2, all_different([_A,_B,_C])",
            ["_A in 1..2", "_B in 1..2", "_C in 1..2", "all_different([_A, _B, _C])"],
        ),
        ("length(_L, 5000), _L ins 1..1, _X #> 1", ["_X in 2..sup"]),
        ("_ #> _", ["_A#<_B"]),
        ("length(_L, 1), _L ins 1..2", ["_A in 1..2"]),
        ("freeze(_X, fail)", ["freeze(_X, user:fail)"]),
        ("length(_L, 2), _L ins 1..2, once(label(_L))", []),
    ],
)
def test_constraints_on_hidden_variables_are_shown(query, goals, clp):
    assert clp("--query", query)[1] == (", ".join(goals) or "true") + ".\n"
    assert json.loads(clp("--json", "--query", query)[1]).get("residuals", []) == goals
