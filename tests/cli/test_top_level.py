import os
import re
import signal
import subprocess
import sys

import pytest

pexpect = pytest.importorskip("pexpect")
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")

COMMAND = [sys.executable, "-P", "-m", "clp"]
EDITOR_READY = "\x1b[?2004h"  # bracketed paste is turned on once the editor has the terminal
PIGEONS = "length(L, 14), L ins 1..13, pairs(L), label(L)."
PAIRS = "pairs([]). pairs([X|Xs]) :- maplist(#\\=(X), Xs), pairs(Xs).\n"


class Terminal:
    def __init__(self, directory, arguments, variables):
        environment = {k: v for k, v in os.environ.items() if k != "NO_COLOR"}
        environment |= {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
        environment |= {"CLP_HISTORY": str(directory / "history"), **variables}
        self.prompt = "?- " if environment["TERM"] == "dumb" else EDITOR_READY
        self.child = pexpect.spawn(
            COMMAND[0],
            [*COMMAND[1:], *arguments],
            cwd=directory,
            env=environment,
            encoding="utf-8",
            timeout=60,
            dimensions=(40, 160),
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        self.child.delaybeforesend = None
        self.type("", self.prompt)

    def type(self, keys, *expected):
        """Everything shown up to the last of the expected texts."""
        self.child.send(keys)
        seen = ""
        for text in expected:
            self.child.expect_exact(text)
            seen += self.child.before + text
        return seen

    def ask(self, keys, *expected):
        return self.type(keys, *expected, self.prompt)

    def leave(self):
        self.child.send("\x04")
        self.child.expect(pexpect.EOF)
        return self.child.wait()


@pytest.fixture
def start(tmp_path):
    started = []

    def terminal(*arguments, **variables):
        started.append(Terminal(tmp_path, arguments, variables))
        return started[-1]

    yield terminal
    for each in started:
        each.child.close(force=True)


@pytest.mark.parametrize("kind", ["xterm", "dumb"])
def test_answers_keys_and_interrupts(kind, start):
    t = start(TERM=kind)
    t.type("assertz(kept),\r", "|")
    t.type("between(1, 9, X).\r", "X = 1 ")
    t.type(";", ";\r\nX = 2 ")
    t.type(" ", ";\r\nX = 3 ")
    t.type("?", "the next answer", "X = 3 ")
    t.type("\x1b[A", "the next answer", "X = 3 ")
    t.ask("a", "X = 8 ;\r\nX = 9.\r\n")
    t.type("between(1, 9, X).\r", "X = 1 ")
    t.ask("\r", ".\r\n")
    t.type("between(1, 9, X).\r", "X = 1 ")
    t.ask("\x03", "interrupted")
    t.type("X is 6 * 7, writeln(X), repeat, fail.\r", "42\r\n")
    t.ask("\x03", "interrupted")
    t.type("dropped(\r", "|")
    t.ask("\x03")
    t.ask("Size #> 3.\r", "Size in 4..sup.")
    seen = t.ask("?- kept.\r", "true.")
    assert ("\x1b" in seen) == (kind != "dumb")
    assert t.leave() == 0


def test_long_terms_are_cut_and_can_be_seen_whole(start):
    t = start()
    t.ask("w\r", "no answer to show")
    t.type("between(40, 41, N), numlist(1, N, L).\r", "|...] ")
    t.type("w", "39, 40] ")
    t.type("p", "|...] ")
    t.ask(";", "|...].", "Cut short")
    t.ask("w\r", "N = 41", "40, 41].")
    assert "Cut short" not in t.ask("X = '...'.\r", "X = ")
    t.ask("set_prolog_flag(answer_write_options, [max_depth(0)]).\r", "true.")
    t.ask("numlist(1, 40, L), X = 'a b'.\r", "39,40],\r\nX = a b.")
    t.ask("set_prolog_flag(answer_write_options, 1), X is 6 * 7.\r", "expected list", "X = 42.")


def test_an_answer_shown_again_keeps_its_values_and_constraints(start):
    t = start()
    t.ask("length(L, 40), L ins 7..8, once(label(L)), X = f(Y, _Z), _Z #> 2.\r", "Cut short")
    t.ask("w\r", "L = [" + "7, " * 39 + "7]", "X = f(Y, _Z)", "_Z in 3..sup.")
    t.ask("L = [A, B], L ins 1..2, A #< B.\r", "B = 2.")
    t.ask("w\r", "L = [1, 2]", "B = 2.")
    t.ask("_A #> 3.\r", "_A in 4..sup.")


def test_ways_to_add_clauses(start):
    t = start()
    t.ask("p(X) :- q(X).\r", "this is a clause", "[user]")
    t.ask("s --> [a].\r", "this is a clause")
    t.ask("likes(ann, tea).\r", "unknown predicate", "assertz(likes(ann,tea))")
    assert "assertz" not in t.ask("true, missing.\r", "unknown predicate")
    t.type("[user].\r", "|: ")
    t.type("p(1).\r", "|: ")
    t.ask("\x04", "\r\ntrue.")
    t.type("[user].\r", "|: ")
    t.ask("q(2).\rend_of_file.\r", "true.")
    pasted = "[user].\nr(3).\nend_of_file.\n?- p(X),\n   q(Y).\n?- a b.\n?- r(Z).\n"
    t.ask(f"\x1b[200~{pasted}\x1b[201~\r", "X = 1,\r\nY = 2.", "syntax error", "Z = 3.")


def test_history_lasts_and_is_searched(start, tmp_path):
    t = start()
    t.ask("X is 6 * 7.\r", "X = 42.")
    t.ask("Y is 2 + 3.\r", "Y = 5.")
    assert t.leave() == 0
    assert (tmp_path / "history").stat().st_mode & 0o077 == 0
    t = start()
    t.type("", "?-")
    t.type("\x12", "search")
    t.type("6 *", "7")
    t.ask("\r\r", "X = 42.")


def test_history_that_cannot_be_written_lasts_for_the_session(start, tmp_path):
    t = start(CLP_HISTORY=str(tmp_path))
    t.ask("X is 6 * 7.\r", "X = 42.")
    t.type("", "?-")
    t.type("\x1b[A", "7")
    assert "rror" not in t.ask("\r", "X = 42.")


def test_tab_completes_files_and_predicates(start, tmp_path):
    (tmp_path / "zoo_keepers.pl").write_text("zebra_stripes(26).\n")
    t = start()
    t.type("[zoo\t", "keepers")
    t.ask("].\r", "true.")
    t.type("zebra_s\t", "ripes")
    t.ask("(N).\r", "N = 26.")
    t.type("atom_\t", "atom_length(+")


@pytest.mark.parametrize("no_color", ["", "1"])
def test_colours_and_matching_brackets(no_color, start):
    seen = start(NO_COLOR=no_color).type("f(Var, 1)", "\x1b[0;7m(", ")")
    assert bool(re.search(r"\x1b\[[\d;]*3\d[;m]", seen)) == (not no_color)


def test_a_long_search_shows_progress_and_can_be_interrupted(start, tmp_path):
    (tmp_path / "pairs.pl").write_text(PAIRS)
    t = start("pairs.pl")
    t.type(PIGEONS + "\r", " nodes, ", " failures")
    t.ask("\x03", "\r\x1b[Kinterrupted")
    t.ask("pairs([1, 2]).\r", "true.")


ENDLESS = (
    "length(_L, 14), _L ins 1..14, pairs(_L), maplist(#>=(C), _L), C in 4..14,"
    "labeling([minimize(C), leftmost, bounding(continue), status(S), bound(B)], _L)"
)


def test_an_interrupted_optimisation_gives_its_best_solution(start, tmp_path):
    (tmp_path / "pairs.pl").write_text(PAIRS)
    t = start("pairs.pl")
    t.type(ENDLESS + ".\r", " failures, best 14, bound 4, gap 71.5%")
    t.ask("\x03", "best solution so far", "C = 14", "S = best_found", "B = 4")
    t.type(f"repeat, {ENDLESS}, fail.\r", " failures, best 14")
    t.type("\x03", "best solution so far", " failures, best 14")
    t.ask("\x03", "\r\x1b[Kinterrupted")


def test_a_closed_pipe_ends_the_run_quietly():
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(COMMAND, **pipes) as process:
        process.stdin.write(b"between(1, inf, X).\n")
        process.stdin.close()
        assert process.stdout.readline() == b"X = 1.\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)
