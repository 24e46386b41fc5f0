"""Stating a model as rules of local search."""

# Not compiled: it runs once a search.

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from clp.engines.decomposer import Decomposer
from clp.engines.local import measures
from clp.engines.local.graph import Graph, Group, Node, Rule
from clp.engines.local.rules import Applied, Different, Member, Sum, Tally
from clp.engines.local.wiring import Wiring
from clp.engines.model import Model
from clp.fd.arithmetic.boolean import Clause, Disjunction, Parity
from clp.fd.arithmetic.domain_sum import DomainSum
from clp.fd.arithmetic.extremum import Absolute, Extremum
from clp.fd.arithmetic.functions import Function, PartialFunction
from clp.fd.arithmetic.operations import apply
from clp.fd.arithmetic.reified import ReifiedIn, ReifiedLinear
from clp.fd.arithmetic.relations import EQ, Linear, related
from clp.fd.arithmetic.three_way import ThreeWay
from clp.fd.counting.all_different import AllDifferent, AllDifferentExcept0
from clp.fd.counting.bin_packing import BinCapacity, BinPacking
from clp.fd.counting.cardinality import GlobalCardinality
from clp.fd.counting.circuit import Circuit
from clp.fd.counting.count import Count
from clp.fd.counting.inverse import Assignment
from clp.fd.counting.nvalue import NValue
from clp.fd.decomposition import Decomposable
from clp.fd.domain import INTEGERS, Domain, between, of_values
from clp.fd.extensional.automaton import Automaton
from clp.fd.extensional.element import Element, Lookup
from clp.fd.extensional.lexicographic import Lex
from clp.fd.extensional.table import ReifiedTable, Table
from clp.fd.scheduling.cumulative import Cumulative
from clp.fd.scheduling.disjunctive import Serialized
from clp.fd.scheduling.rectangles import Disjoint2
from clp.fd.scheduling.sequenced import Sequenced
from clp.fd.user.callback import Opaque
from clp.interval.comparison import Real
from clp.kernel.constraint import Constraint, Ref

MAX_BINS = 10_000
MAX_EXPONENT = 4096


def _item(index: int, items: Sequence[int]) -> int | None:
    return items[index - 1] if 1 <= index <= len(items) else None


def _apply(operation: str, x: int, y: int) -> int | None:
    """A move to an enormous power counts as a violation, and is not computed."""
    exponent = -y if operation == ">>" else y
    is_enormous = operation in ("^", "<<", ">>") and exponent > MAX_EXPONENT
    return None if is_enormous and abs(x) > (operation == "^") else apply(operation, x, y)


def _nodes(args: Sequence[Any]) -> list[Node]:
    """Those among arguments and in their lists."""
    items = [item for arg in args for item in (arg if isinstance(arg, list) else [arg])]
    return [item for item in items if isinstance(item, Node)]


def _size(node: Node) -> float:
    return node.domain.size() if node.domain.is_finite() else math.inf


class _Translation:
    """Each `state_` method says whether the constraint is of a kind that it has a rule for."""

    def __init__(self, domains: list[Domain], graph: Graph) -> None:
        self.wiring = Wiring(graph)
        self.groups: list[tuple[list[Node], Rule | None]] = []
        self.decomposer = Decomposer(domains, graph.stop)
        self.nodes = [Node(domain) for domain in domains]

    def state(self, constraint: Constraint[Ref]) -> None:
        c = constraint.map(self.nodes.__getitem__)
        if self.state_arithmetic(c) or self.state_counting(c) or self.state_other(c):
            return
        if isinstance(constraint, Decomposable) and all(
            x.domain.is_finite() for x in c.variables()
        ):
            parts = self.decomposer.parts(constraint)
            self.nodes += map(Node, self.decomposer.domains[len(self.nodes) :])
            for part in parts:
                self.state(part)
        else:
            self._test(c)

    def _test(self, c: Constraint[Node]) -> None:
        """The violation is 1 where its definition does not hold."""
        xs = list(dict.fromkeys(c.variables()))
        places = c.map({x: at for at, x in enumerate(xs)}.__getitem__)
        self._measure(lambda values: not places.map(values.__getitem__).holds(), xs)

    def _measure(self, function: Callable[..., int], *args: Any, work: int = 0) -> None:
        def make() -> Rule:
            rule = Applied(function, list(args), None)
            rule.work += work
            return rule

        self.wiring.measure(_nodes(args), make)

    def _compute(self, output: Node, function: Callable[..., int | None], *args: Any) -> None:
        self.wiring.compute(_nodes(args), output, partial(Applied, function, list(args)))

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

    def _compare(self, scales: Sequence[int], xs: list[Node], relation: str, total: int) -> None:
        if relation == EQ:
            self.wiring.equate(list(scales), xs, total)
        else:
            self._within(scales, xs, related(relation, between(total, total)))

    def _member(self, x: Node, inside: Domain, truth: Node) -> None:
        self.wiring.compute([x], truth, partial(Member, x, inside))

    def state_arithmetic(self, c: Constraint[Node]) -> bool:
        if isinstance(c, Linear | DomainSum):
            self._compare(c.scales, c.xs, c.relation if isinstance(c, Linear) else EQ, c.total)
        elif isinstance(c, ReifiedIn):
            self._member(c.x, c.inside, c.truth)
        elif isinstance(c, ReifiedLinear):
            allowed = related(c.relation, between(c.total, c.total))
            self._member(self._sum(c.scales, c.xs), allowed, c.truth)
        elif isinstance(c, Clause | Disjunction):
            scales, some = [2 * bit - 1 for bit in c.wanted], between(1 - c.wanted.count(0), None)
            if isinstance(c, Clause):
                self._within(scales, c.xs, some)
            else:
                self._member(
                    self._sum(scales, c.xs), some if c.when else some.complement(), c.truth
                )
        elif isinstance(c, Parity):
            self._parity(c)
        elif isinstance(c, Function):
            self._compute(c.z, _apply, c.operation, c.x, c.y)
        elif isinstance(c, PartialFunction):
            self._compute(c.z, lambda a, b: _apply(c.operation, a, b) or 0, c.x, c.y)
            self._compute(
                c.defined, lambda a, b: int(_apply(c.operation, a, b) is not None), c.x, c.y
            )
        elif isinstance(c, Absolute):
            self._compute(c.z, abs, c.x)
        elif isinstance(c, Extremum):
            self._compute(c.z, max if c.upward else min, c.xs)
        elif isinstance(c, ThreeWay):
            self._compute(c.order, lambda a, b: c.codes[(a >= b) + (a > b)], c.x, c.y)
        else:
            return False
        return True

    def _parity(self, c: Parity[Node]) -> None:
        xs = c.xs
        if len(xs) < 2:
            self._test(c)
            return
        last = max(
            range(len(xs)),
            key=lambda at: not xs[at].is_constant and xs[at] not in self.wiring.awaited,
        )
        rest = xs[:last] + xs[last + 1 :]
        self._compute(xs[last], lambda total: (total + c.odd) % 2, self._sum([1] * len(rest), rest))

    def state_counting(self, c: Constraint[Node]) -> bool:
        if isinstance(c, AllDifferent | AllDifferentExcept0):
            self._all_different(c.xs, isinstance(c, AllDifferentExcept0))
        elif isinstance(c, NValue):
            self._compute(c.count, lambda values: len(set(values)), c.xs)
        elif isinstance(c, Count):
            self._count(c)
        elif isinstance(c, GlobalCardinality):
            self._bin_packing(BinPacking(c.xs, [1] * len(c.xs), c.counts, c.keys))
        elif isinstance(c, BinPacking):
            self._bin_packing(c)
        elif isinstance(c, BinCapacity):
            self._bin_capacity(c)
        elif isinstance(c, Circuit):
            self._measure(measures.circuit, c.successors)
            self._all_different(c.successors, False)
        elif isinstance(c, Assignment):
            self._measure(measures.assignment, c.xs, c.ys)
        else:
            return False
        return True

    def _all_different(self, xs: list[Node], spares_zero: bool) -> None:
        def make() -> Rule:
            rule = Different(xs, spares_zero)
            self.groups.insert(0, (xs, rule))
            return rule

        self.wiring.measure(xs, make)

    def _count(self, c: Count[Node]) -> None:
        if c.value.is_constant:
            [found] = self._tally(c.xs, [1] * len(c.xs), [c.value.value])
        else:
            found = Node(INTEGERS)
            make = partial(Applied, list.count, [c.xs, c.value], found)
            self.wiring.measure([*c.xs, c.value], make, found)
        if c.relation == EQ:
            self._copy(found, c.limit)
        else:
            self._compare([1, -1], [found, c.limit], c.relation, 0)

    def _bin_packing(self, c: BinPacking[Node]) -> None:
        allowed = of_values(list(c.names))
        for x in c.bins:
            if not x.domain.intersection(allowed).equals(x.domain):
                self._within([1], [x], allowed)
        for found, load in zip(self._tally(c.bins, c.sizes, c.names), c.loads, strict=True):
            self._copy(found, load)

    def _bin_capacity(self, c: BinCapacity[Node]) -> None:
        if not all(x.domain.is_finite() and x.domain.edges[-1] <= MAX_BINS for x in c.bins):
            self._test(c)
            return
        for load in self._tally(c.bins, c.sizes, range(1, max(x.domain.edges[-1] for x in c.bins))):
            self._within([1], [load], between(None, c.capacity))

    def state_other(self, c: Constraint[Node]) -> bool:
        if isinstance(c, Element):
            self._compute(c.x, _item, c.index, c.items)
        elif isinstance(c, Lookup):
            self._compute(c.x, partial(_item, items=c.table), c.index)
        elif isinstance(c, Table):
            self._measure(measures.table, c.xs, c.rows)
        elif isinstance(c, ReifiedTable):
            listed = set(c.rows)
            self._compute(c.truth, lambda row: c.when if tuple(row) in listed else 1 - c.when, c.xs)
        elif isinstance(c, Automaton):
            self._measure(
                measures.automaton,
                c.xs,
                c.sources,
                c.sinks,
                c.arcs,
                work=len(c.xs) * len(c.arcs) // 2,
            )
        elif isinstance(c, Lex):
            self._measure(measures.lex, c.xs, c.ys, c.strict)
        elif isinstance(c, Serialized):
            self._measure(measures.serialized, c.starts, c.durations)
        elif isinstance(c, Sequenced):
            measure = partial(measures.sequenced, setups=c.setups)
            self._measure(measure, c.starts, c.durations, c.presences)
        elif isinstance(c, Cumulative):
            self._measure(measures.cumulative, c.starts, c.durations, c.uses, c.limit)
        elif isinstance(c, Disjoint2):
            self._measure(measures.disjoint2, c.xs, c.widths, c.ys, c.heights)
        else:
            return False
        return True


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
    model.refuse(Real, "local search takes no constraints over the reals")
    model.refuse(Opaque, "local search cannot measure a propagator of your own")
    translation = _Translation([each for each in model.domains if isinstance(each, Domain)], graph)
    for constraint in model.constraints:
        translation.state(constraint)
    nodes = translation.nodes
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
