import json
import re
from collections import Counter
from itertools import product
from pathlib import Path

from prolog_checks import answers, prints

EXAMPLES = Path(__file__).parents[2] / "examples"


def source(name):
    return (EXAMPLES / name).read_text(encoding="utf-8")


def test_neighbours_have_different_colours():
    program = source("map_colouring.pl")
    colours = dict(line.split() for line in prints("main", program).splitlines())
    assert len(colours) == 7
    assert set(colours.values()) == {"red", "green", "blue"}
    borders = [border.split("-") for border in answers("border(A, B)", "A-B", program)]
    assert [colours[a] != colours[b] for a, b in borders] == [True] * 9
    assert answers("colouring([red, green], Map)", "Map", program) == []


def test_the_roster_keeps_the_rules():
    lines = prints("main", source("nurse_roster.pl")).splitlines()
    rows = ["".join(line.split()[2:]) for line in lines]
    assert [Counter(row) for row in rows] == [{".": 2, "D": 3, "N": 2}] * 7
    assert [Counter(day) for day in zip(*rows, strict=True)] == [{".": 2, "D": 3, "N": 2}] * 7
    assert not any(re.search("ND|[DN]{5}", row) for row in rows)


def test_a_random_problem_has_the_solutions_of_brute_force():
    program = source("random_binary.pl")
    problem = "problem(7, 5, 3, 0.6, 0.33, P)"
    tables = answers(
        f"{problem}, arg(3, P, Cs), member(allowed(I, J, T), Cs)", "[I, J, T]", program
    )
    constraints = [json.loads(table) for table in tables]
    assert [len(allowed) for _, _, allowed in constraints] == [6] * 6
    expected = [
        list(xs)
        for xs in product([1, 2, 3], repeat=5)
        if all([xs[i - 1], xs[j - 1]] in allowed for i, j, allowed in constraints)
    ]
    found = answers(f"{problem}, solution(P, Xs)", "Xs", program)
    assert expected
    assert [json.loads(xs) for xs in found] == expected


def test_search_is_longest_at_the_phase_transition():
    rows = [line.split() for line in prints("main", source("random_binary.pl")).splitlines()[1:]]
    assert (rows[0][1], rows[-1][1]) == ("5/5", "0/5")
    effort = [int(row[2]) for row in rows]
    assert max(effort) > 3 * max(effort[0], effort[-1])
