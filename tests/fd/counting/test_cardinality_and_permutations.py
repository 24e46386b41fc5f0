import random
from itertools import permutations

import pytest
from harness import check, new_store, search_all

from clp.fd.counting.all_different import AllDifferentExcept0
from clp.fd.counting.cardinality import GlobalCardinality
from clp.fd.counting.circuit import Circuit, Reachability
from clp.fd.counting.components import Vertex, find_components
from clp.fd.counting.inverse import Assignment
from clp.fd.domain import of_values
from clp.fd.variable import new_variable


def counted(values, keys, counts, strength):
    return set(values) <= set(keys) and [values.count(key) for key in keys] == counts


def is_one_cycle(successors):
    size = len(successors)
    if sorted(successors) != list(range(1, size + 1)):
        return False
    walk = [1]
    for _ in successors:
        walk.append(successors[walk[-1] - 1])
    return len(set(walk[1:])) == size


def around(draw, value, values, extra):
    return draw.among(list({value, *draw.sample(values, min(extra, len(values)))}))


@pytest.mark.parametrize("strength", ["value", "domain"])
def test_global_cardinality(strength):
    def make(draw):
        keys = tuple(draw.sample(range(4), draw.choice([0, 1, 2, 3, 3, 3])))
        xs = draw.variables(draw.randint(0, 4), 0, 3)
        return GlobalCardinality(xs, keys, draw.variables(len(keys), -1, 3), strength)

    check(make, runs=400, definition=counted)


@pytest.mark.parametrize("keys", [(3, 1, 2, 5), (10**12, -(2**70), 0, 5000)])
def test_flow_is_domain_consistent_for_fixed_counts(keys):
    def make(draw):
        planted = draw.choices(keys, k=6)
        xs = [around(draw, value, keys, draw.randint(1, 2)) for value in planted]
        counts = [draw.among([planted.count(key)]) for key in keys]
        return GlobalCardinality(xs, keys, counts, "domain")

    check(make, "domain", runs=60, definition=counted)


def test_flow_is_domain_consistent_for_intervals_of_counts():
    keys = (1, 2, 3, 4)
    for seed in range(300):
        draw, store = random.Random(seed), new_store()
        domains = [draw.sample(keys, draw.randint(1, 3)) for _ in range(6)]
        ranges = [range(draw.randint(0, 1), draw.randint(2, 4)) for _ in keys]
        supported = []
        for strength in ["value", "domain"]:
            xs = [new_variable(store, of_values(values)) for values in domains]
            counts = [new_variable(store, of_values(list(each))) for each in ranges]
            store.undo(store.trail.top.height)
            alive = GlobalCardinality(xs, keys, counts, strength).post(store)
            alive = alive and store.propagate()
            if strength == "value" and alive:
                supported = [
                    sorted(set(column)) for column in zip(*search_all(store, xs), strict=True)
                ]
        assert ([x.values() for x in xs] if alive else []) == supported, seed


def test_circuit():
    def make(draw):
        size = draw.randint(0, 5)
        return Circuit(draw.variables(size, 0, size + 1))

    check(make, runs=200, definition=is_one_cycle)


def test_circuit_in_sparse_graphs():
    def make(draw):
        nodes = draw.sample(range(1, 8), 7)
        after = dict(zip(nodes, nodes[1:] + nodes[:1], strict=True))
        successors = [around(draw, after[node], nodes, 2) for node in sorted(nodes)]
        return Circuit(successors)

    check(make, runs=80, definition=is_one_cycle)


def test_reachability_alone_keeps_exactly_the_circuits():
    nodes = range(1, 7)
    circuits = [row for row in permutations(nodes) if is_one_cycle(row)]
    pruned = 0
    for seed in range(500):
        draw, store = random.Random(seed), new_store()
        domains = [
            sorted(draw.sample([j for j in nodes if j != i], draw.randint(2, 3))) for i in nodes
        ]
        xs = [new_variable(store, of_values(values)) for values in domains]
        alive = store.post(Reachability(xs)) and store.propagate()
        pruned += alive and [x.values() for x in xs] != domains
        expected = [row for row in circuits if all(map(list.__contains__, domains, row))]
        assert (search_all(store, xs) if alive else []) == expected, seed
    assert pruned > 50


def test_assignment():
    def make(draw):
        size = draw.randint(0, 3)
        return Assignment(draw.variables(size, 0, 3), draw.variables(size, 1, 4))

    check(make, "domain", runs=200)


@pytest.mark.parametrize("own_inverse", [False, True])
def test_assignment_around_a_solution(own_inverse):
    def make(draw):
        places = [1, 2, 3, 4]
        planted = draw.sample(places, 4)
        xs = [around(draw, value, places, 2) for value in planted]
        if own_inverse:
            return Assignment(xs, xs)
        ys = [around(draw, planted.index(j) + 1, places, 2) for j in places]
        return Assignment(xs, ys)

    check(make, None if own_inverse else "domain", runs=60)


def test_alldifferent_except_0():
    def make(draw):
        return AllDifferentExcept0(draw.variables(draw.randint(0, 5), -1, 2))

    check(make, definition=lambda values: all(v == 0 or values.count(v) == 1 for v in values))


def test_components_are_the_classes_of_mutual_reach():
    for seed in range(100):
        draw = random.Random(seed)
        vertices = [Vertex() for _ in range(8)]
        reach = {vertex: {vertex} for vertex in vertices}
        for _ in range(draw.randint(0, 16)):
            source, target = draw.choices(vertices, k=2)
            source.link(target)
            for reached in reach.values():
                if source in reached:
                    reached.update(reach[target])
        count = find_components(vertices, draw.choice(vertices))
        assert count == len({vertex.component for vertex in vertices})
        for u, v in permutations(vertices, 2):
            assert (u.component == v.component) == (u in reach[v] and v in reach[u])
