from clp.constraints.labeling.option_help import OPTION_HELP
from clp.constraints.labeling.search_options import OBJECTIVES, OPTIONS


def indicator(written):
    name, _, arguments = written.partition("(")
    return name, len(arguments.split(",")) if arguments else 0


def test_every_option_has_one_line_of_help():
    options = {*OPTIONS, *((name, 1) for name in OBJECTIVES)}
    assert options == set(map(indicator, OPTION_HELP))
    assert all(line.endswith(".") and "\n" not in line for line in OPTION_HELP.values())
