"""Global constraints for CP-SAT, which counts positions from 0."""

from __future__ import annotations

import itertools
from typing import Any

from clp.engines.cpsat.builder import Builder, in_range, translates
from clp.fd.counting.all_different import AllDifferent
from clp.fd.counting.bin_packing import BinCapacity
from clp.fd.counting.circuit import Circuit
from clp.fd.counting.inverse import Assignment
from clp.fd.extensional.automaton import Automaton
from clp.fd.extensional.element import Element, Lookup
from clp.fd.extensional.forbidden_words import local_language
from clp.fd.extensional.table import Table
from clp.fd.scheduling.cumulative import Cumulative
from clp.fd.scheduling.disjunctive import Serialized
from clp.fd.scheduling.rectangles import Disjoint2
from clp.fd.scheduling.sequenced import Sequenced


@translates(AllDifferent)
def _all_different(b: Builder, c: AllDifferent[Any]) -> None:
    b.sat.add_all_different(c.xs)


@translates(Lookup)
def _lookup(b: Builder, c: Lookup[Any]) -> None:
    b.table([c.index, c.x], enumerate(c.table, 1))


@translates(Element)
def _element(b: Builder, c: Element[Any]) -> None:
    b.sat.add_element(c.index - 1, c.items, c.x)


@translates(Table)
def _table(b: Builder, c: Table[Any]) -> None:
    b.table(c.xs, c.rows)


@translates(Circuit)
def _circuit(b: Builder, c: Circuit[Any]) -> None:
    arcs = [
        (node, target - 1, b.equals(x, target))
        for node, x in enumerate(c.successors)
        for target in b.domain(x).values()
    ]
    b.sat.add_circuit(arcs)  # no variable has its own node left, so none can be skipped


@translates(Assignment)
def _assignment(b: Builder, c: Assignment[Any]) -> None:
    def from_zero(x: Any) -> Any:
        shifted = b.new_in(b.domain(x).shifted(-1))
        b.add(shifted == x - 1)
        return shifted

    b.sat.add_inverse([from_zero(x) for x in c.xs], [from_zero(y) for y in c.ys])


@translates(BinCapacity)
def _bin_capacity(b: Builder, c: BinCapacity[Any]) -> None:
    in_range(c.capacity, *c.sizes)
    b.sat.add_cumulative([b.interval(x, b.new(1, 1)) for x in c.bins], list(c.sizes), c.capacity)


@translates(Serialized)
def _serialized(b: Builder, c: Serialized[Any]) -> None:
    lasting = [at for at, length in enumerate(c.durations) if b.low(length) > 0]
    b.sat.add_no_overlap([b.interval(c.starts[at], c.durations[at]) for at in lasting])
    for i, j in itertools.combinations(range(len(c.starts)), 2):
        if (
            b.low(c.durations[i]) == 0 or b.low(c.durations[j]) == 0
        ):  # CP-SAT's rule for these has varied
            b.sat.add_bool_or(_apart(b, c.starts[i], c.durations[i], c.starts[j], c.durations[j]))


def _apart(b: Builder, x: Any, x_length: Any, y: Any, y_length: Any) -> list[Any]:
    return [b.at_most(x + x_length, y), b.at_most(y + y_length, x)]


@translates(Sequenced)
def _sequenced(b: Builder, c: Sequenced[Any]) -> None:
    starts, lengths = c.starts, c.durations
    present = [b.equals(x, 1) for x in c.presences]
    lasting = [at for at, length in enumerate(lengths) if b.low(length) > 0]
    b.sat.add_no_overlap([b.interval(starts[at], lengths[at], present[at]) for at in lasting])
    if c.setups:
        _chain(b, c, present)
        return
    for i, j in itertools.combinations(range(len(starts)), 2):
        if b.low(lengths[i]) == 0 or b.low(lengths[j]) == 0:
            apart = _apart(b, starts[i], lengths[i], starts[j], lengths[j])
            b.sat.add_bool_or([~present[i], ~present[j], *apart])


def _chain(b: Builder, c: Sequenced[Any], present: list[Any]) -> None:
    """A circuit through the present tasks, and one more node at which it opens and closes."""
    starts, lengths, idle = c.starts, c.durations, len(c.starts)
    arcs = [(idle, idle, b.new(0, 1))]
    for i, row in enumerate(c.setups):
        in_range(*row)
        arcs += [(i, i, ~present[i]), (idle, i, b.new(0, 1)), (i, idle, b.new(0, 1))]
        for j, setup in enumerate(row):
            if i != j:
                is_next = b.new(0, 1)
                arcs.append((i, j, is_next))
                b.add(starts[i] + lengths[i] + setup <= starts[j], is_next)
                if j < i and setup == b.low(lengths[i]) == b.low(lengths[j]) == 0:
                    b.add(starts[i] < starts[j] + lengths[j], is_next)  # ties go by index
    b.sat.add_circuit(arcs)


@translates(Cumulative)
def _cumulative(b: Builder, c: Cumulative[Any]) -> None:
    demands = [
        use if b.low(length) > 0 else b.where(~b.equals(length, 0), use, 0)
        for length, use in zip(c.durations, c.uses, strict=True)
    ]
    b.sat.add_cumulative(list(map(b.interval, c.starts, c.durations)), demands, c.limit)


def _needs_states(b: Builder, c: Automaton[Any]) -> bool:
    """It is deterministic, and has no forbidden words, with which CP-SAT does far better."""
    return (
        len(c.sources) == 1
        and bool(c.sinks)
        and 0 < len({arc[:2] for arc in c.arcs}) == len(c.arcs)
        and local_language(c.sources, c.sinks, c.arcs) is None
    )


@translates(Automaton, only_if=_needs_states)
def _automaton(b: Builder, c: Automaton[Any]) -> None:
    in_range(*[arc[1] for arc in c.arcs])
    b.sat.add_automaton(c.xs, c.sources[0], list(c.sinks), list(c.arcs))


@translates(Disjoint2, only_if=lambda b, c: all(b.low(x) > 0 for x in c.widths + c.heights))
def _disjoint2(b: Builder, c: Disjoint2[Any]) -> None:
    across, up = map(b.interval, c.xs, c.widths), map(b.interval, c.ys, c.heights)
    b.sat.add_no_overlap_2d(list(across), list(up))
