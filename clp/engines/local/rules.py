"""The rules that local search builds every constraint from. All but `Applied` update in O(1)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, final

from mypy_extensions import i64

from clp.engines.local.graph import Graph, Node, Rule, nearest
from clp.fd.arithmetic.sums import times
from clp.fd.domain import Domain


@final
class Sum(Rule):
    """The sum is the output; with none, its distance from the allowed set is the violation."""

    def __init__(
        self,
        scales: list[int],
        inputs: list[Node],
        start: int,
        allowed: Domain,
        output: Node | None,
    ) -> None:
        super().__init__(inputs, output)
        self.scales = scales
        self.allowed = allowed
        self.sum = start + sum([scales[index] * x.value for index, x in enumerate(inputs)])

    def shift(self, position: i64, old: int, new: int) -> None:
        self.sum += times(self.scales[position], new - old)

    def settle(self, graph: Graph) -> int:
        if self.output is not None:
            return self.emit(graph, self.output, self.sum)
        return times(self.weight, abs(nearest(self.allowed, self.sum) - self.sum))

    def suspect(self, graph: Graph, output: Node | None) -> Node | None:
        wish = graph.wish
        if output is None:
            wish = _way_in(self.allowed, self.sum)
        start = graph.below(len(self.inputs))
        for index in range(start - len(self.inputs), start):
            graph.wish = wish if self.scales[index] > 0 else -wish
            if self.inputs[index].can_move(graph.wish):
                return self.inputs[index]
        return super().suspect(graph, output)


def _way_in(domain: Domain, value: int) -> int:
    """The direction from a value outside the set to it; 0 if there are members on both sides."""
    rank = domain.rank(value)
    return 1 if rank == 0 else -1 if rank == len(domain.edges) else 0


@final
class Member(Rule):
    """The output is 1 if the input is in the set, and otherwise 0."""

    def __init__(self, x: Node, inside: Domain, truth: Node) -> None:
        super().__init__([x], truth)
        self.x = x
        self.inside = inside
        self.truth = truth

    def shift(self, position: i64, old: int, new: int) -> None:
        pass

    def settle(self, graph: Graph) -> int:
        return self.emit(graph, self.truth, 1 if self.inside.contains(self.x.value) else 0)

    def suspect(self, graph: Graph, output: Node | None) -> Node | None:
        graph.wish = _way_in(self.inside, self.x.value)  # which, from inside, is the way out
        return None if self.x.is_constant else self.x


@final
class Slot:
    """How many inputs have one value, and what each beyond the first costs."""

    def __init__(self) -> None:
        self.count = 0
        self.weight = 1


@final
class Different(Rule):
    """The violation is the number of inputs that would have to change."""

    def __init__(self, inputs: list[Node], spares_zero: bool) -> None:
        super().__init__(inputs)
        self.spares_zero = spares_zero
        self.origin = min([x.domain.lower() or 0 for x in inputs])
        span = max([x.domain.upper() or 0 for x in inputs]) - self.origin + 1
        self.near = [Slot() for _ in range(min(span, 4 * len(inputs)))]
        self.far: dict[int, Slot] = {}  # holds only values in use
        self.excess = 0
        for x in inputs:
            self._enter(x.value)

    def _slot(self, value: int) -> Slot:
        index = value - self.origin
        if 0 <= index < len(self.near):
            return self.near[index]
        slot = self.far.get(value)
        if slot is None:
            slot = self.far[value] = Slot()
        return slot

    def _enter(self, value: int) -> None:
        if value != 0 or not self.spares_zero:
            slot = self._slot(value)
            if slot.count > 0:
                self.excess += slot.weight
            slot.count += 1

    def shift(self, position: i64, old: int, new: int) -> None:
        if old != 0 or not self.spares_zero:
            slot = self._slot(old)
            slot.count -= 1
            if slot.count > 0:
                self.excess -= slot.weight
            elif not 0 <= old - self.origin < len(self.near):
                del self.far[old]
        self._enter(new)

    def settle(self, graph: Graph) -> int:
        return self.excess

    def is_taken(self, value: int) -> bool:
        index = value - self.origin
        if value == 0 and self.spares_zero:
            return False
        return self.near[index].count > 0 if 0 <= index < len(self.near) else value in self.far

    def _clashes(self, value: int) -> bool:
        return self.is_taken(value) and self._slot(value).count > 1

    def suspect(self, graph: Graph, output: Node | None) -> Node | None:
        graph.wish = 0
        found = [x for x in self.inputs if not x.is_constant and self._clashes(x.value)]
        graph.stop.spend(len(self.inputs) >> 3)
        return found[graph.below(len(found))] if found else None

    def harden(self) -> None:
        for value in {x.value for x in self.inputs if self._clashes(x.value)}:
            slot = self._slot(value)
            slot.weight += 1
            self.excess += slot.count - 1

    def soften(self) -> None:
        self.excess = 0
        for slot in [*self.near, *self.far.values()]:
            slot.weight = 1
            self.excess += max(slot.count - 1, 0)


@final
class Tally(Rule):
    """Each key's output is the total size of the inputs that have the key as their value."""

    def __init__(self, inputs: list[Node], sizes: list[int], outputs: dict[int, Node]) -> None:
        super().__init__(inputs)
        self.sizes = sizes
        self.outputs = outputs
        self.keys = {node: key for key, node in outputs.items()}
        self.changes = [(x.value, sizes[index]) for index, x in enumerate(inputs)]

    def shift(self, position: i64, old: int, new: int) -> None:
        self.changes.append((old, -self.sizes[position]))
        self.changes.append((new, self.sizes[position]))

    def settle(self, graph: Graph) -> int:
        for key, change in self.changes:
            output = self.outputs.get(key)
            if output is not None:
                graph.assign(output, output.value + change)
        self.changes.clear()
        return 0

    def suspect(self, graph: Graph, output: Node | None) -> Node | None:
        wish = graph.wish
        graph.wish = 0
        if output is not None and wish != 0:
            key = self.keys[output]
            start = graph.below(len(self.inputs))
            for index in range(start - len(self.inputs), start):
                x = self.inputs[index]
                if not x.is_constant and (x.value == key) == (wish < 0) and x.domain.contains(key):
                    return x
        return super().suspect(graph, output)


@final
class Applied(Rule):
    """Calls a function on the values of its arguments: nodes, lists of them, and constants.

    The result is the output, and is None where undefined; with no output, it is the violation.
    """

    def __init__(
        self, function: Callable[..., int | None], args: list[Any], output: Node | None
    ) -> None:
        super().__init__([], output)
        self.function = function
        self.holders: list[list[Any]] = []
        self.indices: list[int] = []
        self.values = self._mirror(args)
        self.work = 8 + len(self.inputs) + sum([len(x) for x in args if isinstance(x, tuple)])

    def _mirror(self, args: list[Any]) -> list[Any]:
        values = args.copy()
        for index, item in enumerate(args):
            if isinstance(item, list):
                values[index] = self._mirror(item)
            elif isinstance(item, Node):
                values[index] = item.value
                self.inputs.append(item)
                self.holders.append(values)
                self.indices.append(index)
        return values

    def shift(self, position: i64, old: int, new: int) -> None:
        self.holders[position][self.indices[position]] = new

    def settle(self, graph: Graph) -> int:
        result = self.function(*self.values)
        if result is None:
            return self.weight
        if self.output is None:
            return self.weight * result
        return self.emit(graph, self.output, result)

    def suspect(self, graph: Graph, output: Node | None) -> Node | None:
        """Mostly an input that the output copies, as a maximum or an element does."""
        if output is not None and graph.random() < 0.8:
            found = [x for x in self.inputs if x.value == output.value and not x.is_constant]
            if found:
                return found[graph.below(len(found))]
        return super().suspect(graph, output)
