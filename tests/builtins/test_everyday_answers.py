"""Everyday built-ins give the answers that SWI-Prolog 9 agrees with."""

from pathlib import Path

import pytest
from answer_tables import check_table

TABLES = sorted(Path(__file__).with_name("everyday").glob("*.txt"))


@pytest.mark.parametrize("table", TABLES, ids=lambda path: path.stem)
def test_goals_give_the_agreed_answers(table):
    check_table(table)
