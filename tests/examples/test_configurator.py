import runpy
from pathlib import Path

EXAMPLE = Path(__file__).parents[2] / "examples" / "configurator.py"


def test_choices_refusals_and_bad_input(capsys):
    commands = "frame=carbon Wheels=fat undo Motor=yes Budget=1800 Wheels=fat Gears=3 Gears=x"
    runpy.run_path(str(EXAMPLE))["main"](commands.split())
    lines = capsys.readouterr().out.splitlines()
    assert [line for line in lines if line[0] != " "][:-1] == [
        "Chose Frame #= carbon",
        "No Wheels=fat: you chose Frame #= carbon",
        "Took back Frame #= carbon",
        "Chose Motor #= yes",
        "Chose Price #=< 1800",
        "No Wheels=fat: you chose Motor #= yes and Price #=< 1800",
        "No Gears=3: none is made",
    ]
    assert lines[-1].startswith("Cannot read 'Gears=x'")
    assert [line.split()[1] for line in lines if "From" in line] == "505 1405 505 1750 1750".split()
