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


def test_mortgage_in_three_directions(capsys):
    lines = output_of("mortgage.pl", capsys).splitlines()
    assert "1199.10" in lines[0] and "250187.42" in lines[1] and "8.232%" in lines[2]


def test_robot_arm_has_two_poses(capsys):
    assert sorted(output_of("robot_arm.pl", capsys).replace("-0.000", "0.000").splitlines()) == [
        "shoulder 0.000, elbow 90.000 degrees (proved: true)",
        "shoulder 67.380, elbow -90.000 degrees (proved: true)",
    ]


def test_tank_design(capsys):
    expected = "4 tanks of radius 1.50 m and height 3.54 m cost 17191\n"
    assert output_of("tank_design.pl", capsys) == expected


def test_jobshop_chart_and_file(capsys, tmp_path):
    *chart, _, result = output_of("jobshop.pl", capsys).splitlines()
    assert result == "Makespan 11 (optimal)"
    assert [sum(map(str.isalpha, row[5:])) for row in chart] == [5, 10, 6]
    instance = tmp_path / "small"
    instance.write_text("# two jobs\r\n 2 2\r\n0 3  1 2\r\n0 1\t1 4\r\n", "utf-8-sig")
    prolog = Prolog()
    prolog.consult(EXAMPLES / "jobshop.pl")
    assert dict(prolog.once("jobshop_file(F, [], M, optimal)", F=instance))["M"] == 7
