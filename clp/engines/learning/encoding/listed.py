"""Constraints on the values of variables one by one: differences, tables, elements and circuits."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import FALSE, TRUE, negation
from clp.engines.learning.encoding.arithmetic import cover
from clp.engines.learning.encoding.builder import Builder, View
from clp.engines.learning.encoding.linear import count, equal
from clp.engines.learning.propagators.circuit import NoSubtour
from clp.engines.learning.propagators.layered_graph import LayeredGraph, Transitions

MAX_LITERALS: Final = 200_000
MAX_VALUES_EACH: Final = 8
"""Variables that must differ are stated by value if they have at most this many values each, for
each of the variables."""


def are_dense(b: Builder, xs: list[View]) -> bool:
    sizes = sum([b.size(x) for x in xs])
    return sizes <= min(max(MAX_VALUES_EACH * len(xs), 256) * len(xs), MAX_LITERALS)


def all_different(b: Builder, xs: list[View]) -> None:
    takers: dict[int, list[int]] = {}
    for x in xs:
        for value in b.values(x):
            takers.setdefault(value, []).append(b.equals(x, value))
    if len(takers) < len(xs):
        b.clause([])
    for literals in takers.values():
        count(b, literals, 1 if len(takers) == len(xs) else 0, 1)


def _keep_to(b: Builder, x: View, values: list[int]) -> None:
    """The values are in order, and there is one."""
    b.clause([b.at_least(x, values[0])])
    b.clause([b.at_most(x, values[-1])])
    for index in range(1, len(values)):
        if values[index] > values[index - 1] + 1:
            b.clause([b.at_most(x, values[index - 1]), b.at_least(x, values[index])])


def _support(b: Builder, x: View, supports: dict[int, list[int]], is_by_value: bool) -> None:
    """x takes a value exactly if one of the literals for it holds."""
    if not supports:
        b.clause([])
        return
    _keep_to(b, x, sorted(supports))
    for value, literals in supports.items():
        parts = [b.equals(x, value)] if is_by_value else [b.at_least(x, value), b.at_most(x, value)]
        b.clause([*[negation(part) for part in parts], *literals])
        for packed in literals:
            for part in parts:
                b.clause([negation(packed), part])


def lookup(b: Builder, index: View, table: Sequence[int], x: View) -> None:
    _keep_to(b, index, list(range(1, len(table) + 1)))
    supports: dict[int, list[int]] = {}
    places = range(max(b.low(index), 1), min(b.high(index), len(table)) + 1)
    for place in places:
        if b.equals(index, place) != FALSE:
            supports.setdefault(table[place - 1], []).append(b.equals(index, place))
    rows, b.rows = b.rows, None  # one equation says more than all its clauses
    _support(b, x, supports, b.has_equalities(x))
    b.rows = rows
    if rows is not None and b.guard == TRUE:
        chosen = [(table[place - 1], b.boolean(b.equals(index, place))) for place in places]
        total = x.offset - sum([scale * view.offset for scale, view in chosen])
        rows.add(
            [*[(scale, view.side) for scale, view in chosen], (-1, x.side)], total, True, False
        )


def element(b: Builder, index: View, items: list[View], x: View) -> None:
    _keep_to(b, index, list(range(1, len(items) + 1)))
    chosen = [b.equals(index, place + 1) for place in range(len(items))]
    for place, item in enumerate(items):
        if chosen[place] != FALSE:
            equal(b, [(1, item), (-1, x)], 0, chosen[place])
    cover(b, x, items, chosen)
    cover(b, x.negated(), [item.negated() for item in items], chosen)


def table(b: Builder, xs: list[View], rows: Sequence[Sequence[int]]) -> None:
    """A pair of variables by supports (Gent, "Arc consistency in SAT", 2002), more by a Boolean for
    each row (Bacchus, "GAC via unit propagation", 2007)."""
    live = [
        row for row in set(rows) if FALSE not in [b.equals(x, row[at]) for at, x in enumerate(xs)]
    ]
    live.sort(key=tuple)
    if not live:
        b.clause([])
    elif len(xs) <= 2:
        for at, x in enumerate(xs):
            partners: dict[int, list[int]] = {}
            for row in live:
                other = b.equals(xs[1 - at], row[1 - at]) if len(xs) == 2 else TRUE
                partners.setdefault(row[at], []).append(other)
            _keep_to(b, x, sorted(partners))
            for value, literals in partners.items():
                b.clause([negation(b.equals(x, value)), *literals])
    else:
        chosen = [b.new_literal() for _ in live]
        for at, x in enumerate(xs):
            supports: dict[int, list[int]] = {}
            for number, row in enumerate(live):
                supports.setdefault(row[at], []).append(chosen[number])
            _support(b, x, supports, True)
            b.learner.poll()


def automaton(
    b: Builder,
    xs: list[View],
    sources: Sequence[int],
    sinks: Sequence[int],
    arcs: Sequence[Sequence[int]],
) -> None:
    labels = sorted({arc[1] for arc in arcs})
    if not (xs and labels):
        b.clause([TRUE] if not xs and set(sources) & set(sinks) else [])
        return
    ends = sorted({*sources, *sinks, *[arc[0] for arc in arcs], *[arc[2] for arc in arcs]})
    state = {name: number for number, name in enumerate(ends)}
    label = {name: number for number, name in enumerate(labels)}
    numbered = [(label[arc[1]], state[arc[0]], state[arc[2]]) for arc in arcs]
    for x in xs:
        _keep_to(b, x, labels)
    graph = LayeredGraph(
        b.network,
        Transitions(numbered, len(state), len(label)),
        vec[i64]([state[name] for name in sources]),
        vec[i64]([state[name] for name in sinks]),
        vec[i64]([b.equals(x, value) for x in xs for value in labels]),
    )
    b.network.add(graph)


def circuit(b: Builder, successors: list[View]) -> None:
    size = len(successors)
    for node, x in enumerate(successors):
        _keep_to(b, x, [other + 1 for other in range(size) if other != node or size == 1])
    if size < 2:
        return
    arcs = [b.equals(x, node + 1) for x in successors for node in range(size)]
    for node in range(size):
        count(b, arcs[node::size], 1, 1)
    b.network.add(NoSubtour(b.network, size, vec[i64](arcs)))
    if b.rows is not None:
        b.rows.circuits.append(arcs)
