import itertools
import random

import pytest
from harness import new_store, search_all

from clp.engines.decomposer import Decomposer
from clp.fd.domain import of_values
from clp.fd.extensional.automaton import Automaton
from clp.fd.extensional.forbidden_words import Pattern, local_language
from clp.fd.extensional.table import Table
from clp.fd.variable import new_variable
from clp.kernel.constraint import Ref

LABELS = [-1, 0, 2]


def some(rng, items, share):
    return tuple(item for item in items if rng.random() < share)


def any_automaton(rng):
    states = range(rng.randint(1, 4))
    arcs = some(rng, itertools.product(states, LABELS, states), 0.25)
    return some(rng, states, 0.6), some(rng, states, 0.6), arcs


def window_automaton(rng):
    """Its state is the last two labels, so its language is local."""
    words = [word for size in range(3) for word in itertools.product(LABELS, repeat=size)]
    arcs = [(words.index(w), a, words.index((*w, a)[-2:])) for w in words for a in LABELS]
    return (0,), some(rng, range(len(words)), 0.8), some(rng, arcs, 0.85)


def at_most_running(most, labels):
    arcs = [(run, 0, 0) for run in range(most + 1)]
    arcs += [(run, label, run + 1) for run in range(most) for label in labels]
    return (0,), tuple(range(most + 1)), tuple(arcs)


def occurs(pattern, row):
    last = len(row) - len(pattern.sets)
    return any(
        all(row[start + at] in values for at, values in enumerate(pattern.sets))
        for start in range(last + 1)
        if (start == 0 or not pattern.at_start) and (start == last or not pattern.at_end)
    )


@pytest.mark.parametrize(("make", "runs"), [(any_automaton, 200), (window_automaton, 40)])
def test_the_patterns_say_what_the_automaton_does(make, runs):
    rows = [row for size in range(6) for row in itertools.product(LABELS, repeat=size)]
    local = 0
    for seed in range(runs):
        graph = make(random.Random(seed))
        if (language := local_language(*graph)) is None:
            continue
        local += 1
        for row in rows:
            is_forbidden = any(occurs(pattern, row) for pattern in language.forbidden)
            is_allowed = language.alphabet.issuperset(row) and not is_forbidden
            assert is_allowed == Automaton(list(row), *graph).holds(), (graph, row)
    assert local > runs // 2


@pytest.mark.parametrize("make", [any_automaton, window_automaton])
def test_the_decomposition_has_each_solution_once(make):
    for seed in range(80):
        rng = random.Random(seed)
        graph = make(rng)
        values = [list(some(rng, [*LABELS, 3], 0.8)) or [0] for _ in range(rng.randint(1, 4))]
        xs = [Ref(at) for at in range(len(values))] * rng.choice([0, 1, 1, 1, 1, 2])
        constraint = Automaton(xs, *graph)
        if local_language(*graph) is None:
            continue
        rows = itertools.product(*values)
        expected = [row for row in rows if constraint.map(row.__getitem__).holds()]
        store, domains = new_store(), [of_values(each) for each in values]
        parts = Decomposer(domains, store.stop).parts(constraint)
        ys = [new_variable(store, domain) for domain in domains]
        alive = all(part.map(ys.__getitem__).post(store) and store.propagate() for part in parts)
        found = [row[: len(values)] for row in (search_all(store, ys) if alive else [])]
        assert sorted(found) == expected, (graph, values, xs)


def test_words_that_differ_only_in_like_labels_are_one_pattern():
    language = local_language(*at_most_running(5, [1, 2, 3]))
    assert language.forbidden == (Pattern(False, (frozenset([1, 2, 3]),) * 6, False),)


def test_equivalent_states_do_not_hide_a_local_language():
    arcs = ((0, 7, 1), (1, 7, 0))
    assert local_language((0,), (0, 1), arcs) == ({7}, ())


@pytest.mark.parametrize(
    "graph",
    [
        ((0,), (0,), ((0, 0, 0), (0, 1, 1), (1, 0, 1), (1, 1, 0))),
        at_most_running(200, [1]),
        at_most_running(20, range(1, 9)),
    ],
    ids=["parity", "long words", "many words"],
)
def test_other_languages_keep_their_tables(graph):
    domains = [of_values([0, 1])] * 3
    constraint = Automaton([Ref(0), Ref(1), Ref(2)], *graph)
    parts = Decomposer(domains, new_store().stop).parts(constraint)
    assert sum(isinstance(part, Table) for part in parts) == 3
