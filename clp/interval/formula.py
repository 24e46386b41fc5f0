"""An expression as a graph, evaluated forward, narrowed backward (HC4) and differentiated."""

from __future__ import annotations

from fractions import Fraction
from typing import final

from clp.interval.arithmetic import ONE, REALS, ZERO, Interval, add, enclose, multiply
from clp.interval.elementary import PI, E
from clp.interval.exact import Steps, literal_value
from clp.interval.operations import OPERATIONS, Operation


def literal_interval(literal: str | int | float | Fraction) -> Interval:
    if isinstance(literal, str):
        return PI if literal == "pi" else E
    return enclose(literal if isinstance(literal, int) else literal_value(literal))


@final
class Node:
    def __init__(self, value: Interval) -> None:
        self.value = value
        self.slope = ZERO
        self.uses = 0  # the paths from the root to here, counted up to two
        self.varies = False


@final
class _Step:
    def __init__(self, operation: Operation, operands: list[Node], result: Node) -> None:
        self.operation = operation
        self.left = operands[0]
        self.right = operands[-1]
        self.is_binary = len(operands) == 2
        self.result = result


@final
class Formula:
    """Set the values of `leaves`, one for each variable, and then call `evaluate`."""

    def __init__(self, steps: Steps, count: int) -> None:
        self.leaves = [Node(REALS) for _ in range(count)]
        self.steps: list[_Step] = []
        self.constants: list[tuple[Node, Interval]] = []
        self.is_total = False  # after `evaluate`: it is defined throughout the leaves' values
        nodes: list[Node] = []
        for step in steps:
            if step[0] == "var":
                node = self.leaves[step[1]]
                node.varies = True
            elif step[0] == "const":
                node = Node(literal_interval(step[1]))
                self.constants.append((node, node.value))
            else:
                node = Node(REALS)
                self._add(step[0], [nodes[place] for place in step[1:]], node)
            nodes.append(node)
        self.root = nodes[-1]
        self._count_uses()

    def _add(self, name: str, operands: list[Node], result: Node) -> None:
        result.varies = operands[0].varies or operands[-1].varies
        if name == "*" and operands[0] is operands[1]:  # a square is never negative
            two = Node(enclose(2))
            self.constants.append((two, two.value))
            self._add("^", [operands[0], two], result)
        else:
            self.steps.append(_Step(OPERATIONS[name, len(operands)], operands, result))

    def _count_uses(self) -> None:
        self.root.uses = 1
        for step in reversed(self.steps):
            step.left.uses = min(step.left.uses + step.result.uses, 2)
            if step.is_binary:
                step.right.uses = min(step.right.uses + step.result.uses, 2)

    def evaluate(self) -> bool:
        """Set each node to its range. False if the expression is defined nowhere."""
        for node, value in self.constants:
            node.value = value
        self.is_total = True
        for step in self.steps:
            a, b = step.left.value, step.right.value
            step.result.value = step.operation.value(a, b)
            if step.result.value.is_empty():
                self.is_total = False
                return False
            self.is_total = self.is_total and step.operation.is_total(a, b)
        return True

    def narrow(self, target: Interval) -> bool:
        """After `evaluate`: shrink the leaves to what can put the whole within the target."""
        self.root.value = self.root.value.meet(target)
        if self.root.value.is_empty():
            return False
        for index in range(len(self.steps) - 1, -1, -1):
            step = self.steps[index]
            left, right, z = step.left, step.right, step.result.value
            left.value = step.operation.left(left.value, right.value, z)
            if left.value.is_empty():
                return False
            if step.is_binary:
                right.value = step.operation.right(left.value, right.value, z)
                if right.value.is_empty():
                    return False
        return True

    def differentiate(self) -> bool:
        """After `evaluate`: set the slope of the whole by each leaf. False if it has none."""
        if not self.is_total:
            return False
        for leaf in self.leaves:
            leaf.slope = ZERO
        for step in self.steps:
            step.result.slope = ZERO
        self.root.slope = ONE
        for index in range(len(self.steps) - 1, -1, -1):
            step = self.steps[index]
            a, b, z = step.left.value, step.right.value, step.result.value
            if step.left.varies and not _chain(step, step.left, step.operation.left_slope(a, b, z)):
                return False
            if step.is_binary and step.right.varies:
                if not _chain(step, step.right, step.operation.right_slope(a, b, z)):
                    return False
        return True


def _chain(step: _Step, operand: Node, slope: Interval) -> bool:
    if slope.is_empty():
        return False
    operand.slope = add(operand.slope, multiply(step.result.slope, slope))
    return True
