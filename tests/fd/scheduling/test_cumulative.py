from harness import check, new_store

from clp.fd.domain import between
from clp.fd.scheduling.cumulative import Cumulative
from clp.fd.variable import constant, new_variable


def never_overloaded(starts, durations, uses, limit):
    tasks = list(zip(starts, durations, uses, strict=True))
    loads = [sum(u for s, d, u in tasks if t in range(s, s + d)) for t in range(-10, 20)]
    return min([*durations, *uses, 0]) == 0 and max(loads) <= limit


def test_cumulative_with_fixed_tasks():
    def make(draw):
        count = draw.randint(1, 4)
        starts = draw.variables(count, -1, 5)
        durations = [draw.among([draw.randint(0, 4)]) for _ in range(count)]
        uses = [draw.among([draw.randint(0, 3)]) for _ in range(count)]
        return Cumulative(starts, durations, uses, draw.among([3]))

    check(make, definition=never_overloaded)


def test_cumulative_with_everything_variable():
    def make(draw):
        count = draw.randint(1, 3)
        pairs = [draw.among(draw.sample(range(5), 2)) for _ in range(count)]
        durations, uses = draw.variables(count, 0, 3), draw.variables(count, 0, 3)
        return Cumulative(pairs, durations, uses, draw.variable(1, 4))

    check(make, runs=200, definition=never_overloaded)


def test_time_table_ignores_the_horizon():
    store = new_store()
    long = 10**15
    starts = [constant(store, 0), new_variable(store, between(0, 3 * long))]
    durations, uses = [constant(store, long)] * 2, [constant(store, 2)] * 2
    assert Cumulative(starts, durations, uses, constant(store, 3)).post(store)
    assert store.propagate()
    assert starts[1].min == long
    assert store.propagations < 10
