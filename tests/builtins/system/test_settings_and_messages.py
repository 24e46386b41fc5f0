import pytest
from prolog_checks import answers, fails, holds, raises


def test_flags():
    holds("current_prolog_flag(bounded, false), current_prolog_flag(double_quotes, string)")
    create = "create_prolog_flag(f, 1, []), create_prolog_flag(f, 2, [keep(true)])"
    holds(f"{create}, current_prolog_flag(f, 1)")
    fails("set_prolog_flag(unknown, fail), missing")


def test_operators():
    assert answers("op(200, xfy, [a, b]), current_op(P, T, b)", "P-T") == ["200-xfy"]
    fails("op(0, xfx, is), current_op(_, _, is)")


@pytest.mark.parametrize(
    ("goal", "formal"),
    [
        ("set_prolog_flag(bounded, true)", "permission_error(modify, flag, bounded)"),
        ("set_prolog_flag(double_quotes, x)", "domain_error(flag_value, double_quotes+x)"),
        ("set_prolog_flag(_, x)", "instantiation_error"),
        ("op(1201, xfx, a)", "domain_error(operator_priority, 1201)"),
        ("op(200, xfx, [a|_])", "instantiation_error"),
        ("current_op(_, yfy, _)", "domain_error(operator_specifier, yfy)"),
        ("halt(a)", "type_error(integer, a)"),
    ],
)
def test_errors(goal, formal):
    raises(goal, formal)


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ("quens(8, _)", "unknown predicate quens/2; did you mean queens/2?"),
        ("queens(8)", "unknown predicate queens/1; did you mean queens/2?"),
        ("atom_length(_, _)", "atom_length/2: arguments are not sufficiently instantiated"),
        ("_ is 1 // 0", "arithmetic error: division by zero"),
        ("throw(error(type_error(a, f(_)), context(p/1, why)))", "expected a, found f(_) (why)"),
    ],
)
def test_an_error_is_explained(goal, message, capsys):
    holds(f"catch({goal}, E, print_message(error, E))", "queens(_, _).")
    assert capsys.readouterr().err.endswith(message + "\n")


def test_a_program_words_and_intercepts_its_messages(capsys):
    program = """
    prolog:message(hello(X), ['hello ~w'-[X], nl, again|T], T).
    message_hook(secret, _, _).
    """
    holds("print_message(warning, hello(you)), print_message(error, secret)", program)
    assert capsys.readouterr().err == "warning: hello you\nagain\n"
