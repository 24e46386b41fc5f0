"""The moves of local search: give a free node another value, or swap two of a group."""

from __future__ import annotations

from typing import Final, final

from clp.engines.local.graph import Graph, Node, nearest
from clp.fd.domain import Domain

ALL_VALUES: Final = 1024
"""A domain or a group up to this size is tried whole. A larger one is sampled."""
SAMPLES: Final = 32


@final
class Move:
    """x takes the value, and any partner takes x's present one."""

    def __init__(self, x: Node, value: int, partner: Node | None) -> None:
        self.x = x
        self.value = value
        self.partner = partner
        self.violation = 0
        self.cost = 0

    def make(self, graph: Graph) -> int:
        """It gives the new violation, and becomes the move that takes itself back."""
        old = self.x.value
        if self.partner is not None:
            graph.assign(self.partner, old)
        graph.assign(self.x, self.value)
        self.value = old
        return graph.flush()


def _may_swap(x: Node, y: Node) -> bool:
    return x.value != y.value and x.domain.contains(y.value) and y.domain.contains(x.value)


def _reach(x: Node) -> int:
    """The number of bits in the longest useful step."""
    edges = x.domain.edges
    if x.domain.is_finite():
        return (edges[-1] - edges[0]).bit_length()
    return max(abs(x.value).bit_length() + 2, 16)


def _uniform(graph: Graph, domain: Domain) -> int:
    return domain.nth(graph.below(domain.size()))


def random_value(graph: Graph, x: Node) -> int:
    """In a large domain, small steps are as likely as large ones."""
    domain = x.domain
    if domain.is_finite() and (domain.size() <= SAMPLES or graph.random() < 0.5):
        return _uniform(graph, domain)
    step = 1 + graph.below(1 << graph.below(_reach(x) if domain.is_finite() else 12))
    return nearest(domain, x.value + step if graph.random() < 0.5 else x.value - step)


def random_move(graph: Graph, x: Node) -> Move:
    group = x.group
    value = random_value(graph, x)
    if group is not None:
        distinct = group.distinct
        if graph.random() < 0.5 if distinct is None else distinct.is_taken(value):
            y = group.members[graph.below(len(group.members))]
            if distinct is not None or _may_swap(x, y):
                return Move(x, y.value, y)
    return Move(x, value, None)


def scatter(graph: Graph, share: float) -> None:
    """Give about this share of the free nodes a value at random."""
    for x in graph.free:
        if graph.random() < share:
            graph.stop.spend(10)
            distinct = None if x.group is None else x.group.distinct
            value = _uniform(graph, x.domain) if x.domain.is_finite() else random_value(graph, x)
            if distinct is None or not distinct.is_taken(value):
                graph.assign(x, value)
            elif x.group is not None:
                y = x.group.members[graph.below(len(x.group.members))]
                value = y.value
                graph.assign(y, x.value)
                graph.assign(x, value)
    graph.flush()


def spread(graph: Graph) -> None:
    """Give the nodes of each distinct group different values, as far as there are any."""
    for x in graph.free:
        group = x.group
        if group is not None and group.distinct is not None and x is group.members[0]:
            value = x.value if x.domain.from_inf else x.domain.edges[0]
            for y in group.members:
                graph.stop.spend(10)
                while (
                    group.distinct.is_taken(value) and not y.domain.at_least(value + 1).is_empty()
                ):
                    value = nearest(y.domain.at_least(value + 1), value)
                graph.assign(y, value)
    graph.flush()


@final
class Neighbourhood:
    """Finds the best move among those of some nodes: the least violation, and then the least cost.

    Ties are broken at random. A tabu move counts only if it goes below the `aspiration`.
    """

    def __init__(self, graph: Graph, cost: Node | None) -> None:
        self.graph = graph
        self.cost = cost
        self.tabu: dict[Node, dict[int, int]] = {}  # until when each value is
        self.now = 0
        self.aspiration = 0
        self.best: Move | None = None
        self.ties = 0
        self.small: dict[Domain, list[int]] = {}

    def take_best(self) -> Move | None:
        best = self.best
        self.best = None
        return best

    def explore(self, x: Node) -> None:
        graph, old, group = self.graph, x.value, x.group
        distinct = None if group is None else group.distinct
        for value in self._values(x, distinct is not None):
            if value != old and (distinct is None or not distinct.is_taken(value)):
                graph.assign(x, value)
                self._consider(x, None, old)
        graph.assign(x, old)
        if group is not None:
            members = group.members
            limit = SAMPLES if distinct is None else ALL_VALUES
            if len(members) > limit:
                members = [members[graph.below(len(members))] for _ in range(limit)]
            for y in members:
                if _may_swap(x, y):
                    other = y.value
                    graph.assign(x, other)
                    graph.assign(y, old)
                    self._consider(x, y, old)
                    graph.assign(y, other)
                    graph.assign(x, old)
        graph.flush()

    def _values(self, x: Node, is_crowded: bool) -> list[int]:
        domain = x.domain
        if domain.is_finite() and domain.size() <= ALL_VALUES:
            if domain not in self.small:
                self.small[domain] = domain.values()
            return self.small[domain]
        values = [random_value(self.graph, x) for _ in range(ALL_VALUES if is_crowded else SAMPLES)]
        for power in range(_reach(x)):
            values.append(nearest(domain, x.value + (1 << power)))
            values.append(nearest(domain, x.value - (1 << power)))
        return values

    def _is_tabu(self, x: Node, value: int) -> bool:
        return x in self.tabu and self.tabu[x].get(value, 0) > self.now

    def _consider(self, x: Node, partner: Node | None, old: int) -> None:
        """The graph is as the move would leave it."""
        violation = self.graph.flush()
        cost = 0 if self.cost is None else self.cost.value
        best = self.best
        if best is not None and (
            violation > best.violation or (violation == best.violation and cost > best.cost)
        ):
            return
        if violation >= self.aspiration and (
            self._is_tabu(x, x.value) or (partner is not None and self._is_tabu(partner, old))
        ):
            return
        is_tie = best is not None and violation == best.violation and cost == best.cost
        self.ties = self.ties + 1 if is_tie else 1
        if not is_tie or self.graph.below(self.ties) == 0:
            self.best = best = Move(x, x.value, partner)
            best.violation = violation
            best.cost = cost
