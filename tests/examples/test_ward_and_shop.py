import itertools
import re
from pathlib import Path

import pytest

from clp import Prolog

ROOT = Path(__file__).parents[2]


def loaded(name):
    prolog = Prolog()
    prolog.consult(ROOT / "examples" / name)
    return prolog


def test_the_roster_keeps_the_rules_and_misses_the_fewest_wishes(capsys):
    assert loaded("ward_roster.pl").once("main")
    _, *lines, cost = capsys.readouterr().out.splitlines()
    rows = {line.split()[0]: "".join(line.split()[1:]) for line in lines[:5]}
    assert [sorted(day) for day in zip(*rows.values(), strict=True)] == [list("..ELN")] * 28
    for row in rows.values():
        assert not re.search("LE|N[EL]|[ELN]{6}", row)
        assert row.count(".") >= 10 and row.count("N") <= 7
    assert rows["Ana"][7:14] == "......."
    missed = 0
    for line in (ROOT / "examples/wishes.csv").read_text().splitlines()[1:]:
        name, first, last, shift, weight = line.split(",")
        letter = "." if shift == "off" else shift[0].upper()
        missed += int(weight) * sum(s != letter for s in rows[name][int(first) - 1 : int(last)])
    # Three want days 6 and 7 off, and two want the early shift on days 2 and 3.
    assert (missed, cost) == (4, "Cost 4 (optimal)")


def test_an_impossible_roster_names_the_rules_that_clash():
    leave = "[leave('Ana', 1, 3), leave('Dev', 20, 21), leave('Ben', 3, 4), leave('Eva', 3, 3)]"
    names = loaded("ward_roster.pl").once(f"roster([], {leave}, clash(Names))")["Names"]
    assert [(name.name, name.args[0]) for name in names] == [
        ("cover", 3),
        ("leave", "Ana"),
        ("leave", "Ben"),
        ("leave", "Eva"),
    ]


def setup_time(before, after):
    return 0 if before in (None, after) else 10 if before == "steel" else 5


def shortest(jobs):
    """The least makespan over every order of the operations and every choice of machines."""
    turns = [job for job, (_, operations) in enumerate(jobs) for _ in operations]
    ends = []
    for chosen in itertools.product(*(itertools.product(*ops) for _, ops in jobs)):
        for order in set(itertools.permutations(turns)):
            left, ready, machines = [iter(ops) for ops in chosen], [0] * len(jobs), {}
            for job in order:
                (machine, minutes), material = next(left[job]), jobs[job][0]
                free, last = machines.get(machine, (0, None))
                ready[job] = max(ready[job], free + setup_time(last, material)) + minutes
                machines[machine] = ready[job], material
            ends.append(max(ready))
    return min(ends)


def test_a_small_shop_has_the_makespan_of_brute_force():
    jobs = [
        ("steel", [[("Saw", 4), ("Mill", 6)], [("Mill", 3)]]),
        ("brass", [[("Saw", 5)], [("Mill", 4), ("Saw", 7)]]),
        ("steel", [[("Mill", 2), ("Saw", 3)], [("Saw", 6), ("Mill", 8)]]),
    ]
    terms = [f"job(j{i}, {material}, {ops})" for i, (material, ops) in enumerate(jobs)]
    text = re.sub(r"\(('\w+'), (\d+)\)", r"\1-\2", ", ".join(terms))
    answer = loaded("flexible_shop.pl").once(f"schedule([{text}], _, End, optimal)")
    assert answer["End"] == shortest(jobs)


def test_the_shop_draws_every_operation(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert loaded("flexible_shop.pl").once("main")
    assert capsys.readouterr().out == "Makespan 90 (optimal), drawn in shop.svg\n"
    for path in (tmp_path / "shop.svg", ROOT / "docs/images/flexible-shop.svg"):
        chart = path.read_text("utf-8")
        assert chart.count('class="task"') == 15 and "ends at 90" in chart


@pytest.mark.parametrize(
    ("page", "example"), [("roster", "ward_roster"), ("flexible-shop", "flexible_shop")]
)
def test_the_guide_quotes_the_example(page, example):
    guide = (ROOT / f"docs/guides/{page}.md").read_text("utf-8")
    source = (ROOT / f"examples/{example}.pl").read_text("utf-8")
    excerpts = re.findall(r"^```pl\n(.*?)^```", guide, re.M | re.S)
    assert excerpts and [text for text in excerpts if text not in source] == []
