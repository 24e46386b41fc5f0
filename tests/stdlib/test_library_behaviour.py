"""What a table of answers cannot hold: files, randomness, messages and long runs."""

import pytest
from prolog_checks import answers, holds, prints, raises

ROWS = 'name,n\n"Zoë, ""Z""",1\n"two\nlines",2.5'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(("newline", "last"), [("\n", ""), ("\r\n", "\r\n"), ("\r", "\r")])
def test_csv_files_read_alike_however_they_were_saved(tmp_path, encoding, newline, last):
    path = tmp_path / "a table.csv"
    path.write_bytes((ROWS.replace("\n", newline) + last).encode(encoding))
    assert answers(f"csv_read_file('{path.as_posix()}', Rows)", "Rows") == [
        """[row(name,n),row('Zoë, "Z"',1),row('two\\nlines',2.5)]"""
    ]


def test_tsv_files_are_written_with_tabs_and_read_back(tmp_path):
    path = tmp_path / "t.tsv"
    file = f"'{path.as_posix()}'"
    holds(f"Rows = [row('a,b', 1)], csv_write_file({file}, Rows), csv_read_file({file}, Rows)")
    assert path.read_bytes() == b"a,b\t1\r\n"


def test_an_unclosed_csv_quote_is_an_error():
    raises(r'open_string("a,\"b", S), csv_read_stream(S, _, [])', "syntax_error(_)")


def test_a_grammar_reports_its_place_in_a_file(tmp_path):
    path = tmp_path / "input.txt"
    path.write_text("a\nbc")
    parse = f"""phrase_from_file(("a\\nb", syntax_error(no)), '{path.as_posix()}')"""
    holds(f"catch({parse}, error(syntax_error(no), Place), true), Place = file(_, 2, 1, 3)")


def test_an_assoc_stays_balanced_and_agrees_with_a_set():
    program = """
    churn(0, _, _) :- !.
    churn(N, A0, S0) :-
        random_between(1, 40, K),
        (   del_assoc(K, A0, _, A) -> ord_selectchk(K, S0, S)
        ;   put_assoc(K, A0, N, A), ord_add_element(S0, K, S)
        ),
        is_assoc(A), assoc_to_keys(A, S),
        M is N - 1, churn(M, A, S).
    """
    holds("set_random(seed(1)), churn(300, t, [])", program)


@pytest.mark.parametrize(
    ("goal", "outcomes"),
    [
        ("random_between(1, 3, X)", 3),
        ("random(1, 3, X)", 2),
        ("random_member(X, [a, b, c])", 3),
        ("random_permutation([a, b, c], X)", 6),
        ("random_select(a, X, [b, c])", 3),
        ("random_subseq(X, [a, b], [c])", 3),
        ("randset(2, 4, X)", 6),
        ("randseq(2, 3, X)", 6),
    ],
)
def test_random_choices_reach_every_outcome(goal, outcomes):
    draws = f"set_random(seed(1)), between(1, 80, _), {goal}"
    holds(f"aggregate_all(count, distinct(X, ({draws})), {outcomes})")


def test_a_saved_random_state_repeats_its_numbers():
    holds("getrand(S), random(X), setrand(S), random(Y), X == Y")


def test_foreach_keeps_constraints():
    assert answers("X in 1..4, foreach(between(1, 3, I), X #\\= I)", "X") == ["4"]


def test_a_program_adds_a_type():
    program = ":- multifile error:has_type/2.\nerror:has_type(even, X) :- 0 is X mod 2."
    holds("must_be(list(even), [2])", program)
    raises("must_be(even, 3)", "type_error(even, 3)", program)


def test_main_passes_the_arguments():
    goal = "set_prolog_flag(argv, [clp, a, b]), main"
    assert prints(goal, "main(Arguments) :- print(Arguments).") == "[a,b]"


def test_usage_lists_the_declared_options(capsys):
    holds("argv_usage(debug)", 'opt_type(max_n, n, nonneg).\nopt_help(n, "The size").')
    assert "--max-n nonneg The size" in " ".join(capsys.readouterr().err.split())


def test_debug_prints_only_while_its_topic_is_on(capsys):
    holds('debug(t, "a", []), debug(t), debug(t, "b~w", [1]), nodebug(t), debug(t, "c", [])')
    assert capsys.readouterr().err == "% b1\n"


def test_a_failed_assertion_is_reported_and_thrown(capsys):
    raises("assertion(1 > 2)", "assertion_error(fail, _)")
    assert "Assertion failed" in capsys.readouterr().err
