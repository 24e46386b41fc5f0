"""From comparisons to a graph: sums are flattened exactly, and equal parts are shared.

A rewritten expression has the same value wherever the original is defined. A part that cancels
stays in the graph, with no user, so that it still has to be defined.
"""

# Not compiled: it works on Fractions, once for each search.

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable
from fractions import Fraction

from clp.contraction.curves import Borrowed, Curve, Entropy, Exp, Log, Power
from clp.contraction.graph import PAIR, PRODUCT, QUOTIENT, SUM, Graph
from clp.fd.arithmetic.relations import EQ, NE
from clp.fd.variable import IntVar
from clp.interval.arithmetic import ZERO, Interval, enclose
from clp.interval.comparison import RealComparison
from clp.interval.exact import literal_value
from clp.interval.operations import OPERATIONS
from clp.interval.variable import bounds_of
from clp.kernel.variable import Variable

Number = Fraction | int
Sum = dict[int, Number]
"""The coefficient of each node, none of them 0. The constant is that of ONE."""

ONE = -1
MAX_EXPONENT = 32
MAX_BITS = 4000
TOTAL = {"var", "const", "+", "-", "*", "min", "max", "abs", "exp", "sin", "cos", "atan"}


class _UnfitError(Exception):
    """A number is too large or too small for the graph's error bounds, or a divisor is 0."""


class Builder:
    def __init__(self, variables: list[Variable]) -> None:
        self.graph = Graph(len(variables))
        self.places = {x: place for place, x in enumerate(variables)}
        self.bounds = [bounds_of(x) for x in variables]
        self.nodes: dict[Hashable, int] = {}
        self.logarithms: dict[int, Sum] = {}  # of what each is the logarithm
        self.powers: dict[int, tuple[int, Number]] = {}  # the base and the exponent of each

    def add(self, comparison: RealComparison) -> bool:
        """Make a row of a comparison. False if it is left out, which is always sound."""
        truth, relation = comparison.truth, comparison.relation
        if not truth.is_fixed() or relation == (NE if truth.min == 1 else EQ):
            return False
        if truth.min == 0 and any(step[0] not in TOTAL for step in comparison.steps):
            return False  # it is also false where it is undefined
        try:
            whole = self._read(comparison)
            root = self._sum(whole if truth.min == 1 else _scaled(whole, -1))
        except _UnfitError:
            return False
        self.graph.add_row(root, relation in (EQ, NE))
        return True

    def _read(self, comparison: RealComparison) -> Sum:
        steps = comparison.steps
        operations = [step for step in steps if step[0] not in ("var", "const")]
        uses = Counter(place for step in operations for place in step[1:])
        sums: list[Sum] = []
        for name, *places in steps:
            comparison.store.stop.spend(10)
            if name == "var":
                sums.append(self._variable(comparison.variables[places[0]]))
            elif name == "const":
                sums.append(self._constant(places[0]))
            else:
                operands = [sums[at] if uses[at] == 1 else dict(sums[at]) for at in places]
                sums.append(self._apply(name, *operands))
        return sums[-1]

    def _variable(self, x: Variable) -> Sum:
        if x in self.places:
            return {self.places[x]: 1}
        if not (isinstance(x, IntVar) and x.is_fixed()):
            raise _UnfitError
        return _number(x.min)

    def _constant(self, literal: str | int | float | Fraction) -> Sum:
        if literal == "pi":
            return self._curve("acos", _number(-1))
        if isinstance(literal, str):
            return self._curve("exp", _number(1))
        return _number(literal if isinstance(literal, int) else literal_value(literal))

    def _apply(self, name: str, a: Sum, b: Sum | None = None) -> Sum:
        """It may change its operands."""
        if b is None:
            return _scaled(a, -1) if name == "-" else self._curve(name, a)
        if name in ("+", "-"):
            return _added(a, b if name == "+" else _scaled(b, -1))
        if name == "*":
            return self._product(a, b)
        if name == "/":
            return self._quotient(a, b)
        return self._pair(name, a, b) if name in ("min", "max") else self._power(a, b)

    def _shared(self, key: Hashable, make: Callable[[], int]) -> int:
        if key not in self.nodes:
            self.nodes[key] = make()
        return self.nodes[key]

    def _sum(self, terms: Sum) -> int:
        nodes = sorted(node for node in terms if node != ONE)
        scales, constant = [_double(terms[node]) for node in nodes], _double(terms.get(ONE, 0))
        return self._shared(
            frozenset(terms.items()), lambda: self.graph.add(SUM, nodes, scales, constant)
        )

    def _node(self, terms: Sum) -> int:
        if len(terms) == 1 and ONE not in terms and 1 in terms.values():
            return next(iter(terms))
        return self._sum(terms)

    def _factored(self, terms: Sum) -> tuple[Number, int]:
        """As a number times a node, such that a sum and its negation have the same node."""
        if len(terms) == 1:
            ((node, scale),) = terms.items()
            return scale, self._sum({ONE: 1}) if node == ONE else node
        sign = -1 if terms and terms[max(terms)] < 0 else 1
        return sign, self._sum(_scaled(terms, sign))

    def _on(self, key: Hashable, curve: Callable[[], Curve], operand: int) -> int:
        return self._shared((key, operand), lambda: self.graph.add_curve(curve(), operand))

    def _curve(self, name: str, a: Sum) -> Sum:
        operand = self._node(a)
        own = {"exp": Exp, "log": Log, "entropy": Entropy}.get(name)
        node = self._on(name, own or (lambda: Borrowed(name, ZERO)), operand)
        if name == "log":
            self.logarithms[node] = a
        elif name == "sqrt":
            self.powers[node] = (operand, Fraction(1, 2))
        return {node: 1}

    def _product(self, a: Sum, b: Sum) -> Sum:
        for one, other in [(a, b), (b, a)]:
            if _is_number(one):
                return _scaled(other, one.get(ONE, 0))
        for one, other in [(a, b), (b, a)]:
            for node in other:
                entropy = self._times_logarithm(one, node) if node in self.logarithms else None
                if entropy is not None:
                    rest = {each: scale for each, scale in other.items() if each != node}
                    return _added(_scaled(entropy, other[node]), self._product(dict(one), rest))
        (p, x), (q, y) = self._factored(a), self._factored(b)
        (base, m), (other_base, n) = self.powers.get(x, (x, 1)), self.powers.get(y, (y, 1))
        if base == other_base and isinstance(m, int) and isinstance(n, int):
            return _scaled(self._power({base: 1}, _number(m + n)), p * q)
        operands = sorted([x, y])
        node = self._shared(("*", *operands), lambda: self.graph.add(PRODUCT, operands, [], 0.0))
        return {node: p * q}

    def _times_logarithm(self, factor: Sum, logarithm: int) -> Sum | None:
        """u ^ n * log(u) is entropy(u ^ n) / n, and so for a multiple of it."""
        inner = self.logarithms[logarithm]
        if factor.keys() == inner.keys():
            ratios = {Fraction(factor[node], inner[node]) for node in inner}
            return (
                _scaled(self._curve("entropy", inner), ratios.pop()) if len(ratios) == 1 else None
            )
        node = next(iter(factor))
        if len(factor) > 1 or node not in self.powers or self.powers[node][0] != self._node(inner):
            return None
        scale = Fraction(factor[node], self.powers[node][1])
        return _scaled(self._curve("entropy", {node: 1}), scale)

    def _quotient(self, a: Sum, b: Sum) -> Sum:
        if not b:
            raise _UnfitError
        if _is_number(b):
            return _scaled(a, Fraction(1, b[ONE]))
        (p, x), (q, y) = self._factored(a), self._factored(b)
        node = self._shared(("/", x, y), lambda: self.graph.add(QUOTIENT, [x, y], [], 0.0))
        return {node: Fraction(p, q)}

    def _power(self, a: Sum, b: Sum) -> Sum:
        if not _is_number(b):
            return self._varying_power(a, b)
        exponent = b.get(ONE, 0)
        if exponent.denominator != 1 or abs(exponent.numerator) > MAX_EXPONENT:
            return self._other_power(self._node(a), exponent)
        whole = exponent.numerator
        if whole < 0:
            return self._quotient(_number(1), self._power(a, _number(-whole)))
        if whole < 2:
            return a if whole == 1 else _number(1)
        if _is_number(a):
            return _scaled(_number(1), a.get(ONE, 0) ** whole)
        scale, base = self._factored(a)
        node = self._on(whole, lambda: Power(whole), base)
        self.powers[node] = (base, whole)
        return _scaled({node: 1}, scale**whole)

    def _other_power(self, base: int, exponent: Number) -> Sum:
        _double(exponent)
        node = self._on(("^", exponent), lambda: Borrowed("^", enclose(exponent)), base)
        self.powers[node] = (base, exponent)
        return {node: 1}

    def _varying_power(self, a: Sum, b: Sum) -> Sum:
        least = self._least(a)
        if least >= 0.0 and a == b:  # 0 ^ 0 is 1, as is exp(entropy(0))
            return self._curve("exp", self._curve("entropy", a))
        if least > 0.0:
            return self._curve("exp", self._product(b, self._curve("log", a)))
        return self._pair("^", a, b)

    def _least(self, terms: Sum) -> float:
        """A number with the sign of the least value, or a negative one if that is not plain."""
        total = Fraction(terms.get(ONE, 0))
        for node, scale in terms.items():
            if node != ONE:
                bounds = self.bounds[node] if node < len(self.bounds) else Interval(-1e999, 1e999)
                end = bounds.lo if scale > 0 else bounds.hi
                if abs(end) == 1e999:
                    return -1.0
                total += scale * Fraction(end)
        return float((total > 0) - (total < 0))

    def _pair(self, name: str, a: Sum, b: Sum) -> Sum:
        operands = [self._node(a), self._node(b)]
        node = self._shared((name, *operands), lambda: self.graph.add(PAIR, operands, [], 0.0))
        self.graph.pairs[node] = OPERATIONS[name, 2]
        return {node: 1}


def _number(value: Number) -> Sum:
    return {ONE: value} if value else {}


def _is_number(terms: Sum) -> bool:
    return len(terms) == (ONE in terms)


def _scaled(terms: Sum, factor: Number) -> Sum:
    if factor == 1:
        return terms
    scaled = {node: scale * factor for node, scale in terms.items()} if factor else {}
    for scale in scaled.values():
        if scale.numerator.bit_length() + scale.denominator.bit_length() > MAX_BITS:
            raise _UnfitError
    return scaled


def _added(a: Sum, b: Sum) -> Sum:
    """The longer of the two becomes the result."""
    if len(a) < len(b):
        a, b = b, a
    for node, scale in b.items():
        a[node] = a.get(node, 0) + scale
        if not a[node]:
            del a[node]
    return a


def _double(number: Number) -> float:
    if abs(number.numerator.bit_length() - number.denominator.bit_length()) > 300:
        raise _UnfitError
    return float(number)
