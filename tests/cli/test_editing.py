import pytest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

from clp.cli.completion import QueryCompleter
from clp.cli.highlighting import Highlighter
from clp.cli.history import history_path
from clp.cli.scanning import is_complete
from clp.embed.execution import new_program


@pytest.mark.parametrize(
    ("typed", "results"),
    [
        ("X = 1, atom_len", ["X = 1, atom_length"]),
        ("Atom_len", []),
        ("true % atom_len", []),
        ("[zz", ["['zz top.pl'", "[zz_a", "[zzdir/"]),
        ("[a, zzdir/", ["[a, zzdir/inner"]),
        ("[a], zz", []),
        ("open('zz.", ["open('zz.csv"]),
        ('consult("zzdir/i', ['consult("zzdir/inner.pl']),
        ("'it", ["'it\\'s"]),
        ("'missing/", []),
    ],
)
def test_completion(typed, results, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "zzdir").mkdir()
    for name in ("zz top.pl", "zz_a.pl", "zz.csv", "zzdir/inner.pl", "it's"):
        (tmp_path / name).touch()
    offers = QueryCompleter(new_program()).get_completions(Document(typed), CompleteEvent())
    assert [typed[: len(typed) + c.start_position] + c.text for c in offers] == results


@pytest.mark.parametrize("text", ["f(X, 'a\nb') % c\n\n.", "a /* open\n", '0\'" "x', ""])
def test_highlighting_keeps_the_text(text):
    line = Highlighter().lex_document(Document(text))
    shown = ["".join(part for _, part in line(n)) for n in range(text.count("\n") + 1)]
    assert shown == text.split("\n")


def test_a_query_ends_at_its_full_stop():
    assert all(map(is_complete, ["", "% note", "a.", "a. % note", "a.\nb.", "w"]))
    assert not any(map(is_complete, ["a", "a. b", "X = 'a.", "X = 0'.", "X =..", "/* a."]))


def test_where_history_is_kept(tmp_path, monkeypatch):
    monkeypatch.delenv("CLP_HISTORY", raising=False)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    assert history_path() == str(tmp_path / "clp" / "history")
    monkeypatch.setenv("CLP_HISTORY", "mine")
    assert history_path() == "mine"
