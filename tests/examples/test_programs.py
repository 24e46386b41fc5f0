from pathlib import Path

from clp import Prolog

EXAMPLES = Path(__file__).parents[2] / "examples"


def output_of(name, capsys):
    prolog = Prolog()
    prolog.consult(EXAMPLES / name)
    assert prolog.once("main")
    captured = capsys.readouterr()
    assert captured.err == ""
    return captured.out


def test_send_more_money(capsys):
    assert output_of("send_more_money.pl", capsys) == "9567 + 1085 = 10652\n"


def test_queens_do_not_attack(capsys):
    columns = [row.split().index("Q") for row in output_of("queens.pl", capsys).splitlines()]
    for slope in (-1, 0, 1):
        assert len({column + slope * row for row, column in enumerate(columns)}) == 8


def test_sudoku(capsys):
    rows = ["".join(line.split()) for line in output_of("sudoku.pl", capsys).splitlines()]
    assert (rows[0], rows[-1]) == ("812753649", "796318452")
    assert all(sorted(line) == list("123456789") for line in [*rows, *zip(*rows, strict=True)])


def test_project_schedule(capsys):
    assert output_of("project_schedule.pl", capsys).endswith("Optimal makespan: 22 days\n")
