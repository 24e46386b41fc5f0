"""The page of a search tree holds each node's domains, and users' text only as data."""

import json
import random
import re

from harness import new_store

from clp.fd.domain import INTEGERS
from clp.fd.variable import IntVar, new_variable
from clp.search import tree_page
from clp.search.tree_page import SearchTree


def number(x, value):
    return str(value)


def data_of(tree):
    return json.loads(re.search(r'application/json">(.*?)</script>', tree.html(), re.S)[1])


def domains_at(data, node):
    domains = {}
    while node >= 0:
        pairs = data["changes"][node] or []
        for place, text in zip(pairs[::2], pairs[1::2], strict=True):
            domains.setdefault(place, data["texts"][text])
        node = data["parents"][node]
    return [domains[place] for place in sorted(domains)]


def test_domains_are_right_in_any_order_of_visits():
    rng = random.Random(1)
    xs = [IntVar(new_store(), 0, 9) for _ in range(4)]
    tree = SearchTree(xs, list("ABCD"), number)
    expected = {}
    for _ in range(400):
        for x in xs:
            x.min, x.max = rng.randrange(2), rng.randrange(8, 10)
        alive = rng.random() < 0.8
        node = tree.visit(rng.choice([-1, *expected]), "step", alive)
        if alive:
            expected[node] = [f"{x.min}..{x.max}" for x in xs]
    data = data_of(tree)
    assert {node: domains_at(data, node) for node in expected} == expected
    assert data["changes"].count(None) == 400 - len(expected)


def test_a_deep_path_holds_only_changes():
    xs = [IntVar(new_store(), 0, 9000), IntVar(new_store(), 0, 1)]
    tree = SearchTree(xs, ["A", "B"], number)
    node = -1
    for low in range(5000):
        xs[0].min = low
        node = tree.visit(node, f"A >= {low}", True)
    tree.solution(node, "objective 34")
    data = data_of(tree)
    assert {len(pairs) for pairs in data["changes"][1:]} == {2}
    assert domains_at(data, node) == ["4999..9000", "0..1"]
    assert data["notes"] == {"4999": "objective 34"}


def test_shows_holes_infinite_ends_and_symbols():
    store = new_store()
    xs = [IntVar(store, 1, 5), new_variable(store, INTEGERS.without(0)), IntVar(store, 0, 1)]
    xs[0].remove(2)
    tree = SearchTree(xs, list("ABC"), lambda x, v: "ab"[v] if x is xs[2] else str(v))
    tree.visit(-1, "", True)
    assert domains_at(data_of(tree), 0) == ["1 \\/ 3..5", "inf..-1 \\/ 1..sup", "[a, b]"]


def test_text_stays_text():
    text = "</script><!--<script>\"'\\\u2028{{tree}}&lt;"
    tree = SearchTree([IntVar(new_store(), 1, 1)], [text], lambda x, value: text)
    tree.solution(tree.visit(-1, text, True), text)
    data = data_of(tree)
    assert (data["names"], data["texts"], data["notes"]) == ([text], [text], {"0": text})
    assert tree.html().count("<") == SearchTree([], [], number).html().count("<")
    assert tree.html().isascii()


def test_counts_the_nodes_beyond_the_limit(monkeypatch):
    monkeypatch.setattr(tree_page, "MAX_NODES", 3)
    tree = SearchTree([], [], number)
    node = -1
    for _ in range(5):
        node = tree.visit(node, "step", True)
    tree.solution(node, "")
    data = data_of(tree)
    assert (data["parents"], data["omitted"], data["notes"]) == ([-1, 0, 1], 2, {})
