"""Deciding which nodes are free, and which a rule computes from others, with no cycle."""

# Not compiled: it runs once a search.

from __future__ import annotations

from collections.abc import Callable, Iterable

from clp.engines.local.graph import Graph, Node, Rule
from clp.engines.local.rules import Sum
from clp.fd.domain import INTEGERS, between


class _Waiting:
    """A rule that cannot be made until its inputs have values. An equation has no `make`."""

    def __init__(self, inputs: list[Node], make: Callable[[], None] | None) -> None:
        self.inputs = inputs
        self.make = make
        self.unknown = 0
        self.scales: list[int] = []
        self.total = 0
        self.is_made = False


class Wiring:
    """Rules are stated in any order, and made by `finish`."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.awaited: set[Node] = set()  # those that a function should compute
        self.equations: list[_Waiting] = []
        self._known: set[Node] = set()
        self._waiting: dict[Node, list[_Waiting]] = {}
        self._ready: list[_Waiting] = []

    def _wait(self, rule: _Waiting) -> None:
        self.graph.stop.spend(20 + len(rule.inputs))
        for node in rule.inputs:
            if not node.is_constant:
                rule.unknown += 1
                self._waiting.setdefault(node, []).append(rule)
        self._ready.append(rule)

    def measure(self, inputs: list[Node], make: Callable[[], Rule], *outputs: Node) -> None:
        """Any outputs are new nodes, which nothing else can compute."""
        self.awaited.update(outputs)
        self._wait(_Waiting(inputs, lambda: self._add(make(), list(outputs))))

    def compute(self, inputs: list[Node], output: Node, make: Callable[[Node], Rule]) -> None:
        """If the output gets its value elsewhere first, the result has to equal that."""

        def add() -> None:
            if output.is_constant or output in self._known:
                result = Node(INTEGERS)
                self._add(make(result), [result])
                self._add(Sum([1, -1], [result, output], 0, between(0, 0), None), [])
            else:
                self._add(make(output), [output])

        self.awaited.add(output)
        self._wait(_Waiting(inputs, add))

    def equate(self, scales: list[int], nodes: list[Node], total: int) -> None:
        """It computes the last of its nodes to lack a value, if that has a scale of 1 or -1."""
        equation = _Waiting(nodes, None)
        equation.scales, equation.total = scales, total
        self.equations.append(equation)
        self._wait(equation)

    def finish(self, free: Iterable[Node], others: Iterable[Node]) -> None:
        """Each of the others, in turn, is freed too if nothing has computed it by then."""
        for node in free:
            self._free(node)
        for node in others:
            self._make_ready()
            self._free(node)
        self._make_ready()

    def _free(self, node: Node) -> None:
        if not (node.is_constant or node in self._known):
            self.graph.free.append(node)
            self._learn(node)

    def _learn(self, node: Node) -> None:
        self._known.add(node)
        for rule in self._waiting.pop(node, []):
            rule.unknown -= 1
            if rule.unknown <= 1:
                self._ready.append(rule)

    def _add(self, rule: Rule, outputs: list[Node]) -> None:
        self.graph.add(rule, outputs)
        for node in outputs:
            self._learn(node)

    def _make_ready(self) -> None:
        for rule in self._ready:  # grows while we go
            self.graph.stop.spend(20)
            if rule.is_made:
                continue
            if rule.make is None:
                rule.is_made = rule.unknown <= 1 and self._solve(rule)
            elif rule.unknown == 0:
                rule.is_made = True
                rule.make()
        self._ready.clear()

    def _solve(self, equation: _Waiting) -> bool:
        scales, nodes, total = equation.scales, equation.inputs, equation.total
        if equation.unknown == 0:
            self._add(Sum(scales, nodes, 0, between(total, total), None), [])
            return True
        at = next(i for i, x in enumerate(nodes) if not (x.is_constant or x in self._known))
        output, sign = nodes[at], scales[at]
        if output in self.awaited or abs(sign) != 1:
            return False
        rest = [-sign * scale for scale in scales[:at] + scales[at + 1 :]]
        inputs = nodes[:at] + nodes[at + 1 :]
        self._add(Sum(rest, inputs, sign * total, output.domain, output), [output])
        return True
