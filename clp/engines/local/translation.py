"""Stating a model as rules of local search."""

# Not compiled: it runs once a search.

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from clp.engines.local.graph import Graph, Group, Node, Rule
from clp.engines.local.measures import MEASURES
from clp.engines.local.rules import Applied, Different, Member, Sum, Tally
from clp.engines.local.wiring import Wiring
from clp.engines.model import Model, Ref
from clp.fd.binary import EQ
from clp.fd.counting import related
from clp.fd.domain import INTEGERS, Domain, between, of_values
from clp.fd.operations import apply
from clp.kernel.constraint import Constraint

MAX_BINS = 10_000
MAX_EXPONENT = 4096


def _item(index: int, items: Sequence[int]) -> int | None:
    return items[index - 1] if 1 <= index <= len(items) else None


def _apply(operation: str, x: int, y: int) -> int | None:
    """A move to an enormous power counts as a violation, and is not computed."""
    exponent = -y if operation == ">>" else y
    is_enormous = operation in ("^", "<<", ">>") and exponent > MAX_EXPONENT
    return None if is_enormous and abs(x) > (operation == "^") else apply(operation, x, y)


def _nodes(args: list[Any]) -> list[Node]:
    return list(Constraint("", args).leaves(Node))


def _size(node: Node) -> float:
    return node.domain.size() if node.domain.is_finite() else math.inf


class _Translation:
    """A method for each kind of constraint that has more to offer than a measure."""

    def __init__(self, graph: Graph) -> None:
        self.wiring = Wiring(graph)
        self.groups: list[tuple[list[Node], Rule | None]] = []

    def state(self, constraint: Constraint) -> None:
        kind, args = constraint
        if kind in MEASURES:
            self._measure(MEASURES[kind], *args)
            if kind == "circuit":
                self.all_different(args[0])
        elif hasattr(self, kind):
            getattr(self, kind)(*args)
        else:
            self._test(constraint)

    def _test(self, constraint: Constraint) -> None:
        kind = constraint.kind
        self._measure(lambda *values: not Constraint(kind, list(values)).holds(), *constraint.args)

    def _measure(self, function: Callable[..., int], *args: Any) -> None:
        self.wiring.measure(_nodes(list(args)), lambda: Applied(function, list(args), None))

    def _compute(self, output: Node, function: Callable[..., int | None], *args: Any) -> None:
        self.wiring.compute(_nodes(list(args)), output, partial(Applied, function, list(args)))

    def _within(self, scales: Sequence[int], xs: list[Node], allowed: Domain) -> None:
        self.wiring.measure(xs, lambda: Sum(list(scales), xs, 0, allowed, None))

    def _sum(self, scales: Sequence[int], xs: list[Node]) -> Node:
        if list(scales) == [1]:
            return xs[0]
        total = Node(INTEGERS)
        self.wiring.measure(xs, lambda: Sum(list(scales), xs, 0, INTEGERS, total), total)
        return total

    def _tally(self, xs: list[Node], sizes: Sequence[int], keys: Sequence[int]) -> list[Node]:
        outputs = {key: Node(INTEGERS) for key in keys}
        self.wiring.measure(xs, lambda: Tally(xs, list(sizes), outputs), *outputs.values())
        self.groups.append((xs, None))
        return [outputs[key] for key in keys]

    def _copy(self, source: Node, target: Node) -> None:
        self.wiring.compute([source], target, lambda x: Sum([1], [source], 0, x.domain, x))

    def linear(self, scales: Sequence[int], xs: list[Node], relation: str, total: int) -> None:
        if relation == EQ:
            self.wiring.equate(list(scales), xs, total)
        else:
            self._within(scales, xs, related(relation, between(total, total)))

    def domain_sum(self, scales: Sequence[int], xs: list[Node], total: int) -> None:
        self.linear(scales, xs, EQ, total)

    def reified_in(self, x: Node, inside: Domain, truth: Node) -> None:
        self.wiring.compute([x], truth, partial(Member, x, inside))

    def reified_linear(
        self, scales: Sequence[int], xs: list[Node], relation: str, total: int, truth: Node
    ) -> None:
        self.reified_in(self._sum(scales, xs), related(relation, between(total, total)), truth)

    def clause(self, xs: list[Node], wanted: Sequence[int]) -> None:
        self._within([2 * bit - 1 for bit in wanted], xs, between(1 - wanted.count(0), None))

    def disjunction(self, xs: list[Node], wanted: Sequence[int], truth: Node, when: int) -> None:
        some = between(1 - wanted.count(0), None)
        count = self._sum([2 * bit - 1 for bit in wanted], xs)
        self.reified_in(count, some if when else some.complement(), truth)

    def parity(self, xs: list[Node], odd: int) -> None:
        if len(xs) < 2:
            self._test(Constraint("parity", [xs, odd]))
            return
        last = max(
            range(len(xs)),
            key=lambda at: not xs[at].is_constant and xs[at] not in self.wiring.awaited,
        )
        rest = xs[:last] + xs[last + 1 :]
        self._compute(xs[last], lambda total: (total + odd) % 2, self._sum([1] * len(rest), rest))

    def all_different(self, xs: list[Node], strength: str = "", spares_zero: bool = False) -> None:
        def make() -> Rule:
            rule = Different(xs, spares_zero)
            self.groups.insert(0, (xs, rule))
            return rule

        self.wiring.measure(xs, make)

    def alldifferent_except_0(self, xs: list[Node]) -> None:
        self.all_different(xs, spares_zero=True)

    def function(self, operation: str, x: Node, y: Node, z: Node) -> None:
        self._compute(z, _apply, operation, x, y)

    def partial_function(self, operation: str, x: Node, y: Node, z: Node, defined: Node) -> None:
        self._compute(z, lambda a, b: apply(operation, a, b) or 0, x, y)
        self._compute(defined, lambda a, b: int(apply(operation, a, b) is not None), x, y)

    def absolute(self, x: Node, z: Node) -> None:
        self._compute(z, abs, x)

    def extremum(self, xs: list[Node], z: Node, upward: bool) -> None:
        self._compute(z, max if upward else min, xs)

    def element(self, index: Node, items: Sequence[Any], x: Node) -> None:
        self._compute(x, _item, index, items)

    def lookup(self, index: Node, table: Sequence[int], x: Node) -> None:
        self._compute(x, partial(_item, items=table), index)

    def three_way(self, order: Node, codes: Sequence[int], x: Node, y: Node) -> None:
        self._compute(order, lambda a, b: codes[(a >= b) + (a > b)], x, y)

    def reified_table(self, xs: list[Node], rows: Any, truth: Node, when: int) -> None:
        listed = set(rows)
        self._compute(truth, lambda row: when if tuple(row) in listed else 1 - when, xs)

    def nvalue(self, count: Node, xs: list[Node]) -> None:
        self._compute(count, lambda values: len(set(values)), xs)

    def count(self, value: Node, xs: list[Node], relation: str, limit: Node) -> None:
        if value.is_constant:
            [found] = self._tally(xs, [1] * len(xs), [value.value])
        else:
            found = Node(INTEGERS)
            make = partial(Applied, list.count, [xs, value], found)
            self.wiring.measure([*xs, value], make, found)
        if relation == EQ:
            self._copy(found, limit)
        else:
            self.linear([1, -1], [found, limit], relation, 0)

    def global_cardinality(
        self, xs: list[Node], keys: Sequence[int], counts: list[Node], strength: str
    ) -> None:
        self.bin_packing(xs, [1] * len(xs), counts, keys)

    def bin_packing(
        self, bins: list[Node], sizes: Sequence[int], loads: list[Node], names: Sequence[int]
    ) -> None:
        allowed = of_values(list(names))
        for x in bins:
            if not x.domain.intersection(allowed).equals(x.domain):
                self._within([1], [x], allowed)
        for found, load in zip(self._tally(bins, sizes, names), loads, strict=True):
            self._copy(found, load)

    def bin_capacity(self, bins: list[Node], sizes: Sequence[int], capacity: int) -> None:
        if not all(x.domain.is_finite() and x.domain.edges[-1] <= MAX_BINS for x in bins):
            self._test(Constraint("bin_capacity", [bins, sizes, capacity]))
            return
        for load in self._tally(bins, sizes, range(1, max(x.domain.edges[-1] for x in bins))):
            self._within([1], [load], between(None, capacity))


def _form_groups(candidates: list[tuple[list[Node], Rule | None]]) -> None:
    """A node joins the first group whose other free nodes have none yet."""
    for xs, distinct in candidates:
        members = [x for x in dict.fromkeys(xs) if x.definer is None and not x.is_constant]
        if len(members) > 1 and all(x.group is None for x in members):
            is_uniform = all(x.domain.equals(members[0].domain) for x in members)
            is_whole = all(x.definer is None for x in xs)
            group = Group(members, distinct if is_uniform and is_whole else None)
            for x in members:
                x.group = group


def translate(model: Model, graph: Graph) -> list[Node]:
    """Fill an empty graph, and give the node of each variable."""
    model.refuse(("real",), "local search takes no constraints over the reals")
    model.refuse(("custom", "callback"), "local search cannot measure a propagator of your own")
    nodes = [Node(domain) for domain in model.domains if isinstance(domain, Domain)]
    translation = _Translation(graph)
    for constraint in model.constraints:
        translation.state(constraint.substitute(Ref, lambda ref: nodes[ref.index]))
    wiring = translation.wiring
    # A labeled variable is free, unless it looks like the result of the others.
    results = set(wiring.awaited)
    for equation in wiring.equations:
        *others, widest = sorted(equation.inputs, key=_size)
        if not others or _size(others[-1]) < _size(widest):
            results.add(widest)
    labeled = [nodes[index] for index in model.labeled()]
    wiring.finish(
        [x for x in labeled if x not in results],
        sorted(labeled + nodes, key=lambda x: (x in wiring.awaited, x in results, _size(x))),
    )
    _form_groups(translation.groups)
    return nodes
