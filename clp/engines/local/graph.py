"""A full assignment, and how far it is from a solution, kept up to date as values change.

A node is free, and the search moves it; or a rule computes it from nodes of lower levels. Every
node stays within its domain, and the assignment is a solution when the violation is 0.
"""

from __future__ import annotations

from random import Random
from typing import final

from mypy_extensions import i64

from clp.fd.domain import Domain
from clp.kernel.stop import Stop


def nearest(domain: Domain, value: int) -> int:
    """The member of a set that is closest to the value."""
    rank = domain.rank(value)
    if domain.from_inf != (rank & 1 == 1):
        return value
    edges = domain.edges
    if rank == 0:
        return edges[0]
    below = edges[rank - 1] - 1
    return below if rank == len(edges) or value - below <= edges[rank] - value else edges[rank]


@final
class Node:
    def __init__(self, domain: Domain) -> None:
        self.domain = domain
        self.value = nearest(domain, 0)
        self.is_constant = domain.is_finite() and domain.size() == 1
        self.uses: Use | None = None
        self.definer: Rule | None = None
        self.level: i64 = 0
        self.group: Group | None = None

    def can_move(self, direction: int) -> bool:
        """Upward if it is positive, downward if negative, and either way if 0."""
        if direction == 0:
            return not self.is_constant
        domain = self.domain
        if direction > 0:
            return domain.to_sup() or self.value < domain.edges[-1] - 1
        return domain.from_inf or self.value > domain.edges[0]


@final
class Group:
    """Free nodes of a constraint that swapping two values leaves as it is.

    `distinct` is that constraint if swaps and unused values alone lead to all its solutions.
    """

    def __init__(self, members: list[Node], distinct: Rule | None) -> None:
        self.members = members
        self.distinct = distinct


@final
class Use:
    def __init__(self, rule: Rule, position: i64, next: Use | None) -> None:
        self.rule = rule
        self.position = position
        self.next = next


class Rule:
    """Measures a constraint, or computes an output. Make it when its inputs have their values."""

    def __init__(self, inputs: list[Node], output: Node | None = None) -> None:
        self.inputs = inputs
        self.output = output
        self.level: i64 = 0
        self.work: i64 = 1
        self.weight = 1
        self.violation = 0  # weighted
        self.place: i64 = -1  # among the violated rules
        self.is_due = False
        self.later: Rule | None = None

    def shift(self, position: i64, old: int, new: int) -> None:
        """An input has changed."""
        raise NotImplementedError

    def settle(self, graph: Graph) -> int:
        """Set any outputs, and give the weighted violation."""
        raise NotImplementedError

    def emit(self, graph: Graph, output: Node, value: int) -> int:
        """Bring the output as near to the value as it can be. What is left is a violation."""
        allowed = nearest(output.domain, value)
        graph.assign(output, allowed)
        return 0 if allowed == value else self.weight * abs(allowed - value)

    def suspect(self, graph: Graph, output: Node | None) -> Node | None:
        """An input whose change may move the output as `graph.wish` says, or with no output, may
        lessen the violation. It sets `graph.wish` for that input."""
        graph.wish = 0
        start = graph.below(len(self.inputs))
        for index in range(start - len(self.inputs), start):
            if not self.inputs[index].is_constant:
                return self.inputs[index]
        return None

    def is_taken(self, value: int) -> bool:
        """Whether one more input with this value would violate it."""
        return False

    def harden(self) -> None:
        """Make its present violation count for more."""
        self.weight += 1

    def soften(self) -> None:
        """Undo all hardening."""
        self.weight = 1


@final
class Graph:
    def __init__(self, stop: Stop, random: Random) -> None:
        self.stop = stop
        self.random = random.random
        self.free: list[Node] = []
        self.rules: list[Rule] = []
        self.violated: list[Rule] = []
        self.violation = 0
        self.wish = 0
        self.due: list[Rule | None] = [None]  # by level
        self.lowest: i64 = 0
        self.due_count: i64 = 0

    def below(self, count: int) -> int:
        """A random natural number."""
        if count > 1 << 50:
            return (count * int(self.random() * 2.0**53)) >> 53
        return int(self.random() * count)

    def add(self, rule: Rule, outputs: list[Node]) -> None:
        for position, node in enumerate(rule.inputs):
            if not node.is_constant:
                node.uses = Use(rule, position, node.uses)
                rule.level = max(rule.level, node.level)
        for node in outputs:
            node.definer = rule
            node.level = rule.level + 1
        while rule.level >= len(self.due):
            self.due.append(None)
        self.rules.append(rule)
        self.touch(rule)
        self.flush()

    def touch(self, rule: Rule) -> None:
        """Have it settle at the next `flush`."""
        if not rule.is_due:
            rule.is_due = True
            level = rule.level
            rule.later = self.due[level]
            self.due[level] = rule
            if self.due_count == 0 or level < self.lowest:
                self.lowest = level
            self.due_count += 1

    def assign(self, node: Node, value: int) -> None:
        """Call `flush` before reading anything else."""
        old = node.value
        if old != value:
            node.value = value
            use = node.uses
            while use is not None:
                use.rule.shift(use.position, old, value)
                self.touch(use.rule)
                use = use.next

    def flush(self) -> int:
        """Settle each rule that is due, once, and give the violation."""
        work: i64 = 1
        while self.due_count > 0:
            rule = self.due[self.lowest]
            if rule is None:
                self.lowest += 1
                continue
            self.due[self.lowest] = rule.later
            rule.is_due = False
            violation = rule.settle(self)
            self.due_count -= 1
            if violation != rule.violation:
                self._reweigh(rule, violation)
            work += rule.work
        self.stop.spend(work)
        return self.violation

    def _reweigh(self, rule: Rule, violation: int) -> None:
        if rule.violation == 0:
            rule.place = len(self.violated)
            self.violated.append(rule)
        elif violation == 0:
            last = self.violated.pop()
            if last is not rule:
                self.violated[rule.place] = last
                last.place = rule.place
        self.violation += violation - rule.violation
        rule.violation = violation

    def any_free(self) -> Node:
        return self.free[self.below(len(self.free))]

    def suspect(self) -> Node:
        """A free node, at random, that has a part in a violation."""
        if not self.violated:
            return self.any_free()
        node = self.violated[self.below(len(self.violated))].suspect(self, None)
        while node is not None and node.definer is not None:
            node = node.definer.suspect(self, node)
        return self.any_free() if node is None else node

    def harden(self) -> None:
        for rule in self.violated:
            rule.harden()
            self.touch(rule)
        self.flush()

    def soften(self) -> None:
        for rule in self.rules:
            rule.soften()
            self.touch(rule)
        self.flush()
