"""Streams, files, reading, writing and format/2.

Each line of output.txt and input.txt is `Goal ==> Outcome`, on which SWI-Prolog 9 agrees: what the
goal writes, `failed`, or its error.
"""

import io
import os
import sys
import threading
from pathlib import Path

import pytest
from prolog_checks import answers, holds, loaded, prints, raises

PROGRAM = """
outcome(Text, Shown) :-
    term_string(Goal, Text),
    catch((with_output_to(string(Output), Goal) -> Result = Output ; Result = failed),
          Ball,
          (Ball = error(Result, _) -> true ; Result = Ball)),
    numbervars(Result, 0, _),
    format(string(Shown), "~q", [Result]).

portray(secret(_)) :- write('<hidden>').

:- dynamic d/2, e/0.
d(1, "s").
d(X, Y) :- X > 1, \\+ Y = 'A b', (p(X) -> q ; r(_)).
s(a).
"""


@pytest.fixture(autouse=True)
def in_an_empty_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("table", ["output.txt", "input.txt"])
def test_goals_have_their_recorded_outcomes(table):
    prolog = loaded(PROGRAM)
    Path("f").touch()
    expected = Path(__file__).with_name(table).read_text(encoding="utf-8").splitlines()
    goals = [line.partition(" ==> ")[0] for line in expected]
    found = [f"{goal} ==> {prolog.once('outcome(G, S)', G=goal)['S']}" for goal in goals]
    assert found == expected


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_text_files_read_alike_however_they_were_saved(encoding, newline):
    Path("a b.txt").write_bytes(f"café(1).{newline}last".encode(encoding))
    holds(
        "open('a b.txt', read, S), read(S, café(1)), get_char(S, '\\n'),"
        'read_line_to_string(S, "last"), read_line_to_string(S, end_of_file), close(S)'
    )


def test_written_files_have_the_encoding_and_newlines_asked_for():
    holds(
        "open(f, write, S, [encoding(utf16le), bom(true), newline(dos)]), writeln(S, é), close(S)"
    )
    assert Path("f").read_bytes() == "\ufeffé\r\n".encode("utf-16-le")


def test_every_byte_survives_a_binary_file():
    holds("open(f, write, S, [type(binary)]), forall(between(0, 255, B), put_byte(S, B)), close(S)")
    assert Path("f").read_bytes() == bytes(range(256))
    holds("read_file_to_codes(f, Bytes, [type(binary)]), numlist(0, 255, Bytes)")


def test_a_bad_option_leaves_the_file_alone():
    Path("f").write_text("kept")
    raises("open(f, write, _, [encoding(nope)])", "domain_error(encoding, nope)")
    assert Path("f").read_text() == "kept"


def test_seeking_counts_bytes():
    Path("f").write_text("éλx", encoding="utf-8")
    holds(
        "open(f, read, S), get_char(S, é), byte_count(S, 2), seek(S, 2, current, 4),"
        "get_char(S, x), seek(S, 2, bof, 2), get_char(S, λ), close(S)"
    )


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_read_as_it_arrives():
    os.mkfifo("pipe")
    writer = threading.Thread(target=Path("pipe").write_text, args=("a.\nb(\n1).",), daemon=True)
    writer.start()
    holds("see(pipe), read(a), read(b(1)), read(end_of_file), seen")
    writer.join()


def test_standard_input_is_read_no_further_than_needed(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("f(a,\n'b. \n').\n  key\nleft\n"))
    holds("read(f(a, 'b. \\n')), skip(10), get_single_char(0'k)")
    assert sys.stdin.read() == "left\n"


def test_a_syntax_error_is_placed_in_its_file():
    Path("f").write_text("a.\n\nb. c d.\ne.")
    holds(
        "open(f, read, S), read(S, a), read(S, b),"
        "catch(read(S, _), error(syntax_error(_), place(f, Line, Column, _)), true),"
        "Line-Column == 3-6, read(S, e), close(S)"
    )


def test_output_is_flushed_before_errors_are_written(monkeypatch):
    shared = io.BytesIO()
    wrappers = [io.TextIOWrapper(shared, encoding="ascii") for _ in range(2)]
    monkeypatch.setattr(sys, "stdout", wrappers[0])
    monkeypatch.setattr(sys, "stderr", wrappers[1])
    holds("write(aλ), write(user_error, b)")
    assert shared.getvalue() == b"a\\x3BB\\b"


def test_with_output_to_nests_deeply_and_restores_the_output():
    program = """
    wrap(0) :- !, write(x).
    wrap(N) :- M is N - 1, with_output_to(atom(A), wrap(M)), write(A).
    """
    assert prints("wrap(1000), \\+ with_output_to(atom(_), fail), write(y)", program) == "xy"


def test_files_are_found_by_extension_alias_and_pattern():
    Path("lib").mkdir()
    Path("lib/a.pl").touch()
    goal = "absolute_file_name(mine(a), F, [file_type(prolog), access(read)])"
    assert answers(goal, "F", "file_search_path(mine, lib).") == [f"'{Path.cwd()}/lib/a.pl'"]
    holds("expand_file_name('lib/*.pl', ['lib/a.pl']), directory_files(lib, ['.', '..', 'a.pl'])")
    holds("rename_file('lib/a.pl', b), size_file(b, 0), delete_file(b), \\+ exists_file(b)")


@pytest.mark.parametrize(
    "goal",
    [
        'format("~t~100000000000|")',
        'format("~*c", [100000000000, 65])',
        'format("~100000000000f", [1])',
        "tab(100000000000)",
        "writef('%100000000000r', [a])",
    ],
)
def test_absurd_padding_is_refused(goal):
    raises(goal, "resource_error(_)")


def test_huge_integers_are_formatted_exactly():
    assert prints('X is 10**5000, format("~2f", [X])') == "1" + "0" * 5000 + ".00"
