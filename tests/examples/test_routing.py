import re
from itertools import pairwise, permutations
from pathlib import Path

from prolog_checks import prints

PROGRAM = (Path(__file__).parents[2] / "examples" / "routing.pl").read_text(encoding="utf-8")
PLACES = {
    name: (int(x), int(y))
    for name, x, y in re.findall(r"^place\((\w+), +(\d+), +(\d+)\)", PROGRAM, re.MULTILINE)
}


def length(route):
    legs = pairwise(PLACES[name] for name in route)
    return sum(abs(x1 - x2) + abs(y1 - y2) for (x1, y1), (x2, y2) in legs)


def test_the_tour_is_as_short_as_any():
    stops, summary = prints("main", PROGRAM).splitlines()
    route = stops.split(" -> ")
    depot, *customers = PLACES
    best = min(length([depot, *order, depot]) for order in permutations(customers))
    assert route[0] == route[-1] == depot
    assert sorted(route[1:-1]) == sorted(customers)
    assert length(route) == best
    assert summary == f"Optimal length: {best} blocks"
