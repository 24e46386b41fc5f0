"""Global constraints for CP-SAT, which counts positions from 0."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import Any

from clp.engines.cpsat_builder import Builder, in_range, translates
from clp.fd.domain import between, of_values

Rows = Sequence[tuple[int, ...]]


@translates("all_different")
def _all_different(b: Builder, xs: list[Any], strength: str) -> None:
    b.sat.add_all_different(xs)


@translates("alldifferent_except_0")
def _different_unless_zero(b: Builder, xs: list[Any]) -> None:
    unused = max(b.high(x) for x in xs) + 1
    b.sat.add_all_different([b.where(~b.equals(x, 0), x, unused + at) for at, x in enumerate(xs)])


@translates("lookup")
def _lookup(b: Builder, index: Any, table: Sequence[int], x: Any) -> None:
    b.table([index, x], enumerate(table, 1))


@translates("element")
def _element(b: Builder, index: Any, items: list[Any], x: Any) -> None:
    b.sat.add_element(index - 1, items, x)


@translates("table")
def _table(b: Builder, xs: list[Any], rows: Rows) -> None:
    b.table(xs, rows)


@translates("reified_table")
def _reified_table(b: Builder, xs: list[Any], rows: Rows, truth: Any, when: int) -> None:
    matches = [b.all_of(map(b.equals, xs, row)) for row in b.fitting(xs, rows)]
    b.any_of(matches, truth if when else ~truth)


@translates("automaton")
def _automaton(
    b: Builder, xs: list[Any], sources: Sequence[int], sinks: Sequence[int], arcs: Rows
) -> None:
    if len(sources) == 1 and sinks and arcs and len({arc[:2] for arc in arcs}) == len(arcs):
        in_range(*[arc[1] for arc in arcs])
        b.sat.add_automaton(xs, sources[0], list(sinks), list(arcs))
        return
    states = of_values([*sources, *[arc[2] for arc in arcs]])
    path = [b.new_in(states) for _ in range(len(xs) + 1)]
    b.table(path[:1], [(state,) for state in sources])
    b.table(path[-1:], [(state,) for state in sinks])
    for at, x in enumerate(xs):
        b.table([path[at], x, path[at + 1]], arcs)


@translates("lex")
def _lex(b: Builder, xs: list[Any], ys: list[Any], strict: bool) -> None:
    tied = b.new(1, 1)
    for x, y in zip(xs, ys, strict=True):
        b.add(x <= y, tied)
        tied = b.all_of([tied, b.same(x, y)])
    if strict:
        b.add(tied == 0)


@translates("circuit")
def _circuit(b: Builder, successors: list[Any]) -> None:
    arcs = [
        (node, target - 1, b.equals(x, target))
        for node, x in enumerate(successors)
        for target in b.domain(x).values()
    ]
    b.sat.add_circuit(arcs)  # no variable has its own node left, so none can be skipped


@translates("assignment")
def _assignment(b: Builder, xs: list[Any], ys: list[Any]) -> None:
    def from_zero(x: Any) -> Any:
        shifted = b.new_in(b.domain(x).shifted(-1))
        b.add(shifted == x - 1)
        return shifted

    b.sat.add_inverse([from_zero(x) for x in xs], [from_zero(y) for y in ys])


def _weighed(b: Builder, xs: list[Any], sizes: Sequence[int], value: int) -> Any:
    """The total size of those that take a value."""
    able = [at for at, x in enumerate(xs) if b.domain(x).contains(value)]
    return b.total([b.equals(xs[at], value) for at in able], [sizes[at] for at in able])


@translates("global_cardinality")
def _cardinality(
    b: Builder, xs: list[Any], keys: Sequence[int], counts: list[Any], strength: str
) -> None:
    _bin_packing(b, xs, [1] * len(xs), counts, keys)


@translates("bin_packing")
def _bin_packing(
    b: Builder, bins: list[Any], sizes: Sequence[int], loads: list[Any], names: Sequence[int]
) -> None:
    for name, load in zip(names, loads, strict=True):
        b.add(load == _weighed(b, bins, sizes, name))
    b.add(b.total(loads) == sum(sizes))


@translates("bin_capacity")
def _bin_capacity(b: Builder, bins: list[Any], sizes: Sequence[int], capacity: int) -> None:
    in_range(capacity, *sizes)
    b.sat.add_cumulative([b.interval(x, b.new(1, 1)) for x in bins], list(sizes), capacity)


@translates("count")
def _count(b: Builder, value: Any, xs: list[Any], relation: str, limit: Any) -> None:
    excess = b.total(b.same(x, value) for x in xs) - limit
    low = 1 if relation == ">" else None if relation in ("<", "=<") else 0
    high = -1 if relation == "<" else None if relation in (">", ">=") else 0
    allowed = between(low, high).complement() if relation == "\\=" else between(low, high)
    b.sat.add_linear_expression_in_domain(excess, b.set_of(allowed))


@translates("nvalue")
def _nvalue(b: Builder, count: Any, xs: list[Any]) -> None:
    repeats = [b.any_of(b.same(x, y) for y in xs[:at]) for at, x in enumerate(xs)]
    b.add(count == len(xs) - b.total(repeats))


@translates("serialized")
def _serialized(b: Builder, starts: list[Any], lengths: list[Any]) -> None:
    lasting = [at for at, length in enumerate(lengths) if b.low(length) > 0]
    b.sat.add_no_overlap([b.interval(starts[at], lengths[at]) for at in lasting])
    for i, j in itertools.combinations(range(len(starts)), 2):
        if b.low(lengths[i]) == 0 or b.low(lengths[j]) == 0:  # CP-SAT's rule for these has varied
            b.sat.add_bool_or(_apart(b, starts[i], lengths[i], starts[j], lengths[j]))


def _apart(b: Builder, x: Any, x_length: Any, y: Any, y_length: Any) -> list[Any]:
    return [b.at_most(x + x_length, y), b.at_most(y + y_length, x)]


@translates("cumulative")
def _cumulative(
    b: Builder, starts: list[Any], lengths: list[Any], uses: list[Any], limit: Any
) -> None:
    demands = [
        use if b.low(length) > 0 else b.where(~b.equals(length, 0), use, 0)
        for length, use in zip(lengths, uses, strict=True)
    ]
    b.sat.add_cumulative(list(map(b.interval, starts, lengths)), demands, limit)


@translates("disjoint2")
def _disjoint2(
    b: Builder, xs: list[Any], widths: list[Any], ys: list[Any], heights: list[Any]
) -> None:
    if all(b.low(size) > 0 for size in widths + heights):
        b.sat.add_no_overlap_2d(
            list(map(b.interval, xs, widths)), list(map(b.interval, ys, heights))
        )
        return
    for (us, spans), (vs, lengths) in itertools.permutations([(xs, widths), (ys, heights)]):
        for i, j in itertools.permutations(range(len(xs)), 2):
            outside = [~b.at_most(us[i], us[j]), b.at_most(us[i] + spans[i], us[j])]
            b.sat.add_bool_or(outside + _apart(b, vs[i], lengths[i], vs[j], lengths[j]))
