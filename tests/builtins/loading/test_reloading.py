"""make/0 and [user]."""

import io

from prolog_checks import answers, loaded


def values(prolog, goal):
    return [answer["X"] for answer in prolog.query(goal)]


def test_make_reloads_only_what_changed(tmp_path, capsys):
    (tmp_path / "main.pl").write_text(":- include(part).\n:- initialization(write(main)).\n")
    (tmp_path / "part.pl").write_text("p(1).\n")
    (tmp_path / "other.pl").write_text(":- write(other).\n")
    prolog = loaded()
    prolog.consult(tmp_path / "main.pl")
    prolog.consult(tmp_path / "other.pl")
    (tmp_path / "part.pl").write_text("p(2).\np(3).\n")
    prolog.once("make, make")
    assert values(prolog, "p(X)") == [2, 3]
    assert capsys.readouterr().out == "mainothermain"


def test_make_imports_new_exports_and_keeps_a_deleted_file(tmp_path):
    file = tmp_path / "m.pl"
    file.write_text(":- module(m, [p/1]).\np(1).\n")
    prolog = loaded()
    prolog.consult(file)
    file.write_text(":- module(m, [p/1, q/1]).\np(2).\nq(3).\n")
    prolog.once("make")
    file.unlink()
    prolog.once("make")
    assert values(prolog, "p(X) ; q(X)") == [2, 3]


def test_user_is_read_up_to_end_of_file(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("p(1).\np(2).\nend_of_file.\nq(3).\n"))
    assert answers("[user], \\+ current_predicate(q/1), [user], (p(X) ; q(X))", "X") == list("123")
