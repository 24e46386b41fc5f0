"""The libraries give the answers that SWI-Prolog 9 agrees with, whatever the program defines."""

from pathlib import Path

import pytest
from answer_tables import check_table

TABLES = sorted(Path(__file__).with_name("agreed").glob("*.txt"))

PROGRAM = """
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
maplist(_, _, _) :- throw(not_the_library).
reverse(_, _) :- throw(not_the_library).
append(_, _) :- throw(not_the_library).
"""


@pytest.mark.parametrize("table", TABLES, ids=lambda path: path.stem)
def test_goals_give_the_agreed_answers(table):
    check_table(table, PROGRAM)
