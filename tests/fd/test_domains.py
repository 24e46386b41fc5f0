import pickle
import random

import pytest
from harness import new_store

from clp.fd.domain import Domain, between, of_values, union_of
from clp.fd.variable import new_variable

WINDOW = range(-14, 15)


def random_domain(draw):
    return Domain(draw.random() < 0.5, sorted(draw.sample(range(-8, 9), draw.randint(0, 7))))


def members(domain):
    assert domain.edges == sorted(set(domain.edges))
    return {value for value in WINDOW if domain.contains(value)}


def test_set_operations_agree_with_python_sets():
    draw = random.Random(1)
    for _ in range(1500):
        a, b, value = random_domain(draw), random_domain(draw), draw.randint(-9, 9)
        assert members(a.intersection(b)) == members(a) & members(b)
        assert members(union_of([a, b, a])) == members(a) | members(b)
        assert members(a.negated()) == {-v for v in members(a)}
        assert members(a.without(value)) == members(a) - {value}
        assert members(a.at_least(value)) == {v for v in members(a) if v >= value}
        assert members(a.at_most(value)) == {v for v in members(a) if v <= value}
        assert a.bits(-14, 14) == sum(1 << v + 14 for v in members(a))
        assert pickle.loads(pickle.dumps(a)) == a


@pytest.mark.parametrize("span", [10, 62, 63, 200, 1023, 1024, 3000])
def test_a_variable_tracks_a_set_through_pruning_and_backtracking(span):
    draw = random.Random(span)
    for _ in range(6):
        store = new_store()
        x = new_variable(store, between(-5, span - 5))
        history = []
        expected = set(range(-5, span - 4))
        while len(expected) > 1 and len(history) < 30:
            history.append((store.trail.top.height, expected))
            store.trail.protect()
            value = draw.choice(sorted(expected))
            kept = draw.sample(sorted(expected), len(expected) * 3 // 4)
            other = new_variable(store, of_values(kept))
            prune, args, expected = draw.choice(
                [(x.remove, [value], expected - {value})] * 4
                + [
                    (x.at_least, [value], {v for v in expected if v >= value}),
                    (x.at_most, [value], {v for v in expected if v <= value}),
                    (x.restrict, [of_values(kept)], set(kept)),
                    (x.intersect_shifted, [other, 1], expected & {v + 1 for v in kept}),
                    (
                        x.intersect_negated,
                        [other, 2 * value],
                        expected & {2 * value - v for v in kept},
                    ),
                ]
            )
            assert prune(*args) == bool(expected)
            if expected:
                assert (x.values(), x.size()) == (sorted(expected), len(expected))
                assert min(x.after(value), x.max + 1) == min(
                    [v for v in expected if v > value], default=x.max + 1
                )
        for height, expected in reversed(history):
            store.undo(height)
            assert x.values() == sorted(expected)
