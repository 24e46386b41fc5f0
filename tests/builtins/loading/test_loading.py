import pytest
from prolog_checks import answers, holds, loaded, prints, raises

from clp import Prolog, PrologError

SHAPES = """
:- module(shapes, [area/2, twice/1, op(700, xfx, has_area)]).
:- meta_predicate twice(0).
area(square(S), A) :- times(S, S, A).
times(X, Y, Z) :- Z is X * Y.
twice(G) :- G, G.
"""


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write_file(name, text):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())

    return write_file


def test_errors_are_placed_and_the_rest_loads(write):
    write("a.pl", "p(1).\np(2 3).\n  :- missing.\natom(x).\np(4).\n")
    prolog = Prolog()
    with pytest.raises(PrologError) as caught:
        prolog.consult("a.pl")
    lines = str(caught.value).splitlines()
    assert lines[0].startswith("a.pl:2:5: syntax error: ")
    assert lines[1:3] == ["    p(2 3).", "        ^"]
    assert lines[3].startswith("a.pl:3:3: error: unknown predicate missing/0")
    assert lines[4].startswith("a.pl:4:1: error: no permission to modify static procedure atom/1")
    assert [answer["X"] for answer in prolog.query("p(X)")] == [1, 4]


@pytest.mark.parametrize(
    ("program", "warning"),
    [
        ("p(X, _Y, Z, Z).", "<text>:1:1: warning: singleton variable: X\n"),
        (":- style_check(-singleton). p(X).", ""),
        (":- fail.", "<text>:1:1: warning: the directive failed: fail\n"),
        ("p. q.\np.", "<text>:2:1: warning: the clauses of p/0 are not together"),
        (":- discontiguous p/0. p. q. p.", ""),
        (":- module(m, [p/0]).", "<text>:1:1: warning: m exports p/0, but does not define it"),
    ],
)
def test_warnings(program, warning, capsys):
    loaded(program)
    printed = capsys.readouterr().err
    assert printed.startswith(warning) and bool(printed) == bool(warning)


def test_reconsulting_replaces_a_files_clauses(write):
    write("a.pl", ":- multifile shared/1. p(1). gone. shared(a).")
    write("b.pl", ":- multifile shared/1. shared(b).")
    prolog = loaded(":- [a, b].")
    write("a.pl", ":- multifile shared/1. p(2). shared(c).")
    prolog.consult("a")
    answer = prolog.once("findall(X, (p(X) ; shared(X)), L), \\+ current_predicate(gone/0)")
    assert answer["L"] == [2, "b", "c"]


def test_another_file_replaces_a_predicate_with_a_warning(write, capsys):
    write("a.pl", "p(1).")
    holds("findall(X, p(X), [2])", ":- [a]. p(2).")
    assert "replaces the definition of p/1 in a.pl" in capsys.readouterr().err


def test_ensure_loaded_loads_once_even_in_a_circle(write):
    write("a.pl", ":- write(a), ensure_loaded(b).")
    write("b.pl", ":- write(b), consult(a).")
    assert prints("ensure_loaded(a), load_files(b, [if(not_loaded)]), consult(b)") == "abba"


def test_a_module_exports_predicates_and_operators_and_hides_the_rest(write):
    write("shapes.pl", SHAPES)
    program = (
        ":- use_module(shapes). X has_area A :- area(X, A). times(_, _, mine). hi :- write(h)."
    )
    holds("square(3) has_area 9, shapes:times(2, 3, 6)", program)
    assert prints("twice(hi)", program) == "hh"
    raises("times(1, 1, _)", "existence_error(_, times/3)", ":- use_module(shapes).")


@pytest.mark.parametrize(
    ("imports", "visible"),
    [
        ("[area/2]", ["area"]),
        ("[area/2 as size, op(_, _, _)]", ["size", "has_area"]),
        ("except([area/2, op(_, _, has_area)])", ["twice"]),
        ("except([area/2 as size])", ["size", "twice", "has_area"]),
    ],
)
def test_import_lists(imports, visible, write):
    write("shapes.pl", SHAPES)
    goal = (
        "member(X, [area, size, twice]), current_predicate(X/_) ; X = has_area, current_op(_,_,X)"
    )
    assert answers(goal, "X", f":- use_module(shapes, {imports}).") == visible


def test_paths_are_relative_to_the_importing_file(write):
    write("my lib/shapes.pl", SHAPES)
    write("my lib/all.pl", ":- module(all, [extra/0]). :- reexport(shapes). :- include(more).")
    write("my lib/more.pl", "extra :- area(square(1), 1).")
    holds("extra, area(square(2), 4), _ = (a has_area b)", ":- use_module('my lib'/all).")


def test_a_file_that_includes_itself_is_an_error(write):
    write("a.pl", ":- include(a).")
    with pytest.raises(PrologError, match="includes itself"):
        Prolog().consult("a.pl")


def test_a_users_module_may_share_a_librarys_name():
    holds("mine, pairs_keys([a-1], [a])", ":- module(pairs, [mine/0]). mine.")


def test_a_module_keeps_the_constraints_that_user_redefines(write):
    write("m.pl", ":- module(m, [p/1]). :- use_module(library(clpfd)). p(X) :- sum([X], #=, 3).")
    holds("p(X), X == 3", ":- use_module(m). sum(_, _, _).")


def test_libraries_are_accepted_or_named():
    holds("use_module([library(clpfd), library(clpz)]), use_module(library(lists), [last/2])")
    with pytest.raises(PrologError, match="unknown library nosuch"):
        loaded(":- use_module(library(nosuch)).")


def test_initialization_waits_for_the_end_of_the_file():
    program = ":- initialization(late). :- initialization(write(a), now). late :- write(b)."
    assert prints("true", program) == "ab"


def test_conditional_compilation():
    program = """
    :- if(fail). p(1). :- if(true). p(2). :- else. p(3). :- endif. not prolog at all.
    :- elif(true). p(4).
    :- elif(true). p(5).
    :- else. p(6).
    :- endif.
    p(7).
    """
    assert answers("p(X)", "X", program) == ["4", "7"]


@pytest.mark.parametrize("program", [":- if(true).", ":- endif.", ":- else."])
def test_an_unbalanced_condition_is_an_error(program):
    with pytest.raises(PrologError, match="has no"):
        loaded(program)


def test_term_and_goal_expansion():
    program = """
    term_expansion(both(X), [p(X), (p(Y) :- double(X, Y))]).
    goal_expansion(double(X, Y), plus_itself(X, Y)).
    goal_expansion(plus_itself(X, Y), Y is X + X).
    goal_expansion(wrapped, (true, wrapped)).
    both(2).
    q(L) :- findall(Y, (wrapped ; double(5, Y)), L).
    wrapped :- fail.
    """
    assert answers("p(X) ; q(X)", "X", program) == ["2", "4", "[10]"]


def test_double_quotes_ends_with_its_file():
    holds('p([a]), string("a")', ':- set_prolog_flag(double_quotes, chars). p("a").')


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_files_as_people_save_them(encoding, write):
    write("a.pl", "#!/usr/bin/env clp\r\np(café).".encode(encoding))
    holds("consult(a), p(café)")
