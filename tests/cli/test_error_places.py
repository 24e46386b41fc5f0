import io
import pickle
from pathlib import Path

import pytest

from clp import Prolog, PrologError
from clp.cli.main import main

MODEL = """\
main :-
    length(Xs, 2), Xs ins 1..5,
    solve(Xs).
solve(Xs) :-
    total(Xs, T),
    write(T).
total(Xs, T) :-
    maplist(cost, Xs, Ks),
    sum_list(Ks, T).
cost(X, K) :-
    A is 1,
    K is X*2 + A.
"""


def raised(program, goal="p"):
    prolog = Prolog()
    prolog.consult_text(program)
    with pytest.raises(PrologError) as caught:
        list(prolog.query(goal))
    return caught.value


def chain(error):
    places = [(error.predicate, error.line), *((c.predicate, c.line) for c in error.callers)]
    return " ".join(f"{predicate}:{line}" for predicate, line in places)


@pytest.fixture
def clp(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(program, *arguments, stdin=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(stdin))
        Path("a.pl").write_text(program)
        main(["a.pl", *arguments])
        return capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        ("p :- _ is 1,\n _ is _ + 1,\n _ is 2.", "p/0:2"),
        ("p :- q(a),\n r.\nq(X) :- X > 0,\n X > 1, !.\nq(_).\nr.", "q/1:3 p/0:1"),
        ("p :- q(1, a).\nq(X, Y) :- X > 0,\n Y > 1.", "q/2:3 p/0:1"),
        ("p :- q(a).\nq(_) :- fail.\nq(X) :-\n X > 1.", "q/1:4 p/0:1"),
        ("p :- r(X),\n ( X > 0 -> true ; true ).\nr(a).", "p/0:2"),
        ("p :- r,\n r,\n atom_length(_, _),\n r.\nr.", "p/0:3"),
        ("p :- r,\n missing.\nr.", "p/0:2"),
        ("p :- r,\n missing,\n missing.\nr.", "p/0:2"),
        ("p :- r(1),\n between(a, 2, _).\nr(_).", "p/0:2"),
        ("p :- q,\n r.\nq :- r,\n sum_list([a], _).\nr.", "q/0:4 p/0:1"),
        ("p :- true,\n maplist([X]>>(_ is X), [a]).", "p/0:2"),
        ("p :- true,\n findall(X, (q(X), r), _),\n r.\nq(X) :- X is a.\nr.", "q/1:4 p/0:2"),
        ("p :- true,\n forall(q(X),\n  X > 0).\nq(a).", "p/0:3"),
        ("p :- true,\n catch(q, other, true).\nq :-\n throw(x).", "q/0:4 p/0:2"),
        ("p :- catch(q, _, true),\n r.\nq :- throw(x).\nr :- throw(y).", "r/0:4 p/0:2"),
        ("p :- ( q(1)\n ; r ),\n fail.\nq(_).\nr :- throw(x).", "r/0:5 p/0:2"),
        ("p :- q(900), r.\nq(0) :- throw(x).\nq(N) :- M is N-1, q(M), r.\nr.", "q/1:2 q/1:3 p/0:1"),
        ("p :- phrase(q, [a]), r.\nq -->\n [X],\n { _ is X }.\nr.", "q/2:4 p/0:1"),
        ("p :- freeze(X, q), r,\n X = 1,\n r.\nq :- throw(x).\nr.", "q/0:4 p/0:2"),
        ("p :- setup_call_cleanup(q, r, r),\n r.\nq :- throw(x).\nr.", "q/0:3 p/0:1"),
        ("p :- m:q, r.\nm:(q :-\n throw(x)).\nr.", "m:q/0:3 p/0:1"),
        ("p :- assertz((q :- throw(x))),\n q.", "q/0:None p/0:2"),
    ],
)
def test_the_goal_and_its_callers(program, expected):
    assert chain(raised(program)) == expected


def test_a_last_call_is_left_out_if_another_could_have_been_made():
    program = """p :- q(1), q(a), true, r(1).
        q(1) :- r(1).
        q(a) :- r(a).
        r(X) :- _ is X."""
    assert chain(raised(program)) == "r/1:4 p/0:1"


def test_a_goal_of_the_query_is_not_blamed_on_a_clause_that_has_finished():
    error = raised("p :- between(1, 2, _).", "p, _ is a")
    assert (error.file, error.line, error.predicate, error.callers) == (None, None, None, ())


def test_the_error_keeps_its_term_and_survives_pickling():
    assert raised(MODEL, "main").__context__ is None
    error = pickle.loads(pickle.dumps(raised(MODEL, "main")))
    assert chain(error) == "cost/2:12 total/2:8 solve/1:5 main/0:3"
    assert error.file == "<text>"
    assert "in cost/2 at <text>:12" in str(error)
    prolog = Prolog()
    prolog.consult_text(MODEL)
    goal = "catch(main, error(instantiation_error, context(system:(is)/2, A)), true), var(A)"
    assert len(list(prolog.query(goal))) == 1


@pytest.mark.parametrize("way", ["goal", "directive", "input"])
def test_the_terminal_shows_the_place(clp, way):
    if way == "goal":
        output = clp(MODEL, "-g", "main")
    elif way == "directive":
        output = clp(MODEL + ":- main.\n")
    else:
        output = clp(MODEL, stdin="main.\n")
    first, *rest = output.err.splitlines()
    assert "use #= instead of is" in first
    assert rest == [
        "  in cost/2 at a.pl:12",
        "      K is X*2 + A.",
        "  called from total/2 at a.pl:8",
        "  called from solve/1 at a.pl:5",
        "  called from main/0 at a.pl:3",
    ]


def test_an_included_file_has_its_own_lines(clp):
    Path("b.pl").write_text("\n\nq :- throw(x).\n")
    errors = clp(":- include(b).\np :- q.\n", "-g", "p").err
    assert "in q/0 at b.pl:3" in errors
    assert "called from p/0 at a.pl:2" in errors


@pytest.mark.parametrize("operator", ["<", ">", "=<", ">="])
def test_a_comparison_of_a_constrained_variable_names_the_constraint(operator):
    program = f"p(X) :- X {operator} 2."
    assert f"use #{operator} instead" in str(raised(program, "X in 1..3, p(X)"))
    assert f"use #{operator} instead" in str(raised("", f"X in 1..3, call({operator}, X, 2)"))
    assert "instead" not in str(raised(program, "p(_)"))


def test_exit_is_told_of_halt(clp):
    assert "to leave, use halt." in clp("", stdin="exit.\n").err


@pytest.mark.parametrize(
    ("query", "hint"),
    [
        ("X + Y = 10", "X+Y#=10"),
        ("X = 1, 6 = 2*X", "6#=2*X"),
        ("a-1 = 2", ""),
        ("X = 1+2, fail", ""),
    ],
)
def test_an_equation_written_as_a_unification(clp, query, hint):
    output = clp("", stdin=f"{query}.\n")
    assert output.out == "false.\n"
    assert hint in output.err if hint else output.err == ""


def test_help_on_the_options_of_labeling(clp):
    listing = clp("", "-g", "help(labeling)").out
    assert "labeling(" in listing
    assert "\n  minimize(E) " in listing
    assert "Large neighbourhood search" in clp("", "-g", "help(lns)").out
    assert "minimize" in clp("", "-g", "help(minimise)").out
