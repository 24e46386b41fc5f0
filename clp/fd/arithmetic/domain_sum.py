"""Domain consistency for a linear equation, by reachable partial sums.

After Trick, "A dynamic programming approach for consistency and propagation for knapsack
constraints" (2003). In place of his graph, each layer of partial sums is a bit set or a list of
ranges. While those would be too large, only the bounds are pruned.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Final, final

from clp.fd.arithmetic.linear import Comparison
from clp.fd.arithmetic.relations import EQ, Linear
from clp.fd.arithmetic.sums import SumPropagator, cap_sum, least_sum
from clp.fd.bits import ones
from clp.fd.decomposition import Decomposable, Scope
from clp.fd.domain import Domain, between, of_sorted, union_of
from clp.fd.variable import IntVar, all_bounded, all_fixed
from clp.kernel.constraint import Constraint, Ref, V, W
from clp.kernel.store import AT_FIXPOINT, COSTLY, ENTAILED, FAILED, NOT_AT_FIXPOINT, Status, Store
from clp.kernel.variable import DOMAIN

MAX_WIDTH: Final = 1 << 20
MAX_SHIFTED_BITS: Final = 1 << 29
"""Bounds the time of a run on bit sets, and the memory of its layers."""
MAX_RANGES: Final = 50_000
"""How many ranges a run on Domains may make."""


@final
class DomainSumPropagator(SumPropagator):
    """An equation. Domain consistent while the partial sums fit in bit sets or in few ranges;
    until then bounds consistent over the reals."""

    def __init__(self, coefficients: list[int], variables: list[IntVar], total: int) -> None:
        super().__init__(coefficients, variables, EQ, total)
        self.queue = self.store.queue_for(COSTLY)
        self.gave_up = False  # in its latest attempt; a guide to effort only, so not trailed

    def subscribe(self) -> None:
        for variable in self.variables:
            variable.watch(DOMAIN, self)

    def describe(self) -> list[Constraint[IntVar]]:
        return [DomainSum(self.coefficients, self.variables, self.total)]

    def propagate(self) -> Status:
        scales, variables, total = self.coefficients, self.variables, self.total
        span = _span(variables) if self.gave_up else 0
        if not (cap_sum(scales, variables, 1, total) and cap_sum(scales, variables, -1, total)):
            return FAILED
        rest = Comparison(scales, variables, EQ, total)
        if len(rest.variables) < 2 or rest.is_difference():
            return ENTAILED if rest.post(self.store) else FAILED
        if not all_bounded(rest.variables):
            return NOT_AT_FIXPOINT
        if _span(variables) < span:
            return NOT_AT_FIXPOINT  # it has woken itself, and tries again once the bounds rest
        status = _filter_by_bits(rest)
        if status == NOT_AT_FIXPOINT:
            status = _RangeSums(self.store).filter(rest)
        self.gave_up = status == NOT_AT_FIXPOINT
        return ENTAILED if status == AT_FIXPOINT and all_fixed(variables) else status


def _span(variables: list[IntVar]) -> int:
    span = 0
    for x in variables:
        span += x.max - x.min
    return span


def _widest_unit(equation: Comparison) -> int:
    """The place of the largest variable with the coefficient 1 or -1, or -1 if there is none."""
    found = -1
    size = 0
    for index, x in enumerate(equation.variables):
        if abs(equation.coefficients[index]) == 1 and x.size() > size:
            found, size = index, x.size()
    return found


def _shift(scale: int, x: IntVar, value: int) -> int:
    """How far scale * value is above the least of scale * x."""
    return scale * (value - x.min) if scale > 0 else -scale * (x.max - value)


def _filter_by_bits(equation: Comparison) -> Status:
    """Bit k of a layer says that the addends before it can be k above their least sum.

    One variable, usually the total, is itself the first layer, so its size costs no shifts.
    NOT_AT_FIXPOINT, with nothing pruned, if the sets would be too large.
    """
    variables = equation.variables
    stop = variables[0].store.stop
    unit = _widest_unit(equation)
    sign = 1 if unit < 0 else equation.coefficients[unit]
    target = sign * equation.total - least_sum(equation.coefficients, variables, sign)[0]
    if target < 0:
        return FAILED
    others = [index for index in range(len(variables)) if index != unit]
    shifts = 0 if unit < 0 else len(variables[unit].domain().edges) // 2
    for index in others:
        shifts += variables[index].size()
    if target > MAX_WIDTH or shifts * max(target, 1 << 12) > MAX_SHIFTED_BITS:
        return NOT_AT_FIXPOINT
    origin = 0 if unit < 0 else variables[unit].min
    layers = [1 if unit < 0 else variables[unit].domain().bits(origin, origin + target)]
    window = ones(target + 1)
    for index in others:
        x, scale = variables[index], sign * equation.coefficients[index]
        stop.spend(x.size() * (1 + (target >> 10)))
        reached = 0
        for value in x.values():
            shift = _shift(scale, x, value)
            if shift <= target:
                reached |= layers[-1] << shift
        layers.append(reached & window)
    wanted = layers.pop() & (1 << target)
    if wanted == 0:
        return FAILED
    for index in reversed(others):
        x, scale = variables[index], sign * equation.coefficients[index]
        layer = layers.pop()
        useful = 0
        kept: list[int] = []
        for value in x.values():
            shift = _shift(scale, x, value)
            sources = (wanted >> shift) & layer if shift <= target else 0
            if sources != 0:
                useful |= sources
                kept.append(value)
        if len(kept) < x.size() and not x.restrict(of_sorted(kept)):
            return FAILED
        wanted = useful
    return AT_FIXPOINT if unit < 0 or _keep(variables[unit], wanted) else FAILED


def _keep(x: IntVar, mask: int) -> bool:
    """As IntVar.keep from x.min, but in linear time however long and ragged the mask is."""
    if x.is_narrow():
        return x.keep(mask, x.min)
    if mask.bit_count() == x.size():
        return True
    digits = bin(mask)[:1:-1]
    return x.restrict(of_sorted([x.min + k for k, digit in enumerate(digits) if digit == "1"]))


@final
class _RangeSums:
    """Partial sums as Domains, for wide variables and huge coefficients."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.allowance = MAX_RANGES

    def filter(self, equation: Comparison) -> Status:
        """NOT_AT_FIXPOINT if it gives up. What it has pruned by then is sound."""
        variables, scales = equation.variables, equation.coefficients
        if _least_ranges(equation) > MAX_RANGES:
            return NOT_AT_FIXPOINT
        addends: list[Domain] = []
        for index, x in enumerate(variables):
            addend = self._scaled(x, scales[index])
            if addend is None:
                return NOT_AT_FIXPOINT
            addends.append(addend)
        layers = [between(0, 0)]
        for term in addends[:-1]:
            reached = self._sum(layers[-1], term)
            if reached is None:
                return NOT_AT_FIXPOINT
            layers.append(reached)
        wanted = between(equation.total, equation.total)
        for index in range(len(variables) - 1, -1, -1):
            needed = self._sum(wanted, layers[index].negated())
            if needed is None:
                return NOT_AT_FIXPOINT
            kept = needed.intersection(addends[index])
            if not variables[index].restrict(_divided(kept, scales[index])):
                return FAILED
            sources = self._sum(wanted, kept.negated())
            if sources is None:
                return NOT_AT_FIXPOINT
            wanted = sources.intersection(layers[index])
        return AT_FIXPOINT

    def _affords(self, ranges: int) -> bool:
        self.allowance -= ranges
        if self.allowance < 0:
            return False
        self.store.stop.spend(ranges)
        return True

    def _scaled(self, x: IntVar, scale: int) -> Domain | None:
        domain = x.domain() if scale > 0 else x.domain().negated()
        if abs(scale) == 1:
            return domain
        if not self._affords(x.size()):
            return None
        return of_sorted([abs(scale) * value for value in domain.values()])

    def _sum(self, left: Domain, right: Domain) -> Domain | None:
        """Every sum of a value from each."""
        mine, theirs = left.edges, right.edges
        if not self._affords(len(mine) * len(theirs) // 4):
            return None
        ranges: list[Domain] = []
        for i in range(0, len(mine), 2):
            for j in range(0, len(theirs), 2):
                ranges.append(between(mine[i] + theirs[j], mine[i + 1] + theirs[j + 1] - 2))
        return union_of(ranges)


def _least_ranges(equation: Comparison) -> int:
    """How many ranges the addends and their first partial sums take."""
    counts: list[int] = []
    total = 0
    for index, x in enumerate(equation.variables):
        is_unit = abs(equation.coefficients[index]) == 1
        counts.append(len(x.domain().edges) // 2 if is_unit else x.size())
        total += 0 if is_unit else x.size()
    return total + counts[0] + counts[0] * (counts[1] if len(counts) > 2 else 1)


def _divided(multiples: Domain, scale: int) -> Domain:
    if abs(scale) > 1:
        multiples = of_sorted([value // abs(scale) for value in multiples.values()])
    return multiples if scale > 0 else multiples.negated()


def post_domain_sum(
    store: Store, coefficients: Sequence[int], variables: list[IntVar], total: int
) -> bool:
    equation = Comparison(list(coefficients), variables, EQ, total)
    if len(equation.variables) < 2:
        return equation.post(store)
    return store.post(
        DomainSumPropagator(equation.coefficients, equation.variables, equation.total)
    )


@final
class DomainSum(Decomposable[V]):
    """sum(scales * xs) = total, pruned to domain consistency."""

    def __init__(self, scales: Sequence[int], xs: list[V], total: int) -> None:
        self.scales = scales
        self.xs = xs
        self.total = total

    def map(self, f: Callable[[V], W]) -> DomainSum[W]:
        return DomainSum(self.scales, [f(x) for x in self.xs], self.total)

    def post(self: DomainSum[IntVar], store: Store) -> bool:
        return post_domain_sum(store, self.scales, self.xs, self.total)

    def holds(self: DomainSum[int]) -> bool:
        return Linear(self.scales, self.xs, EQ, self.total).holds()

    def decompose(self: DomainSum[Ref], scope: Scope) -> None:
        scope.linear(self.scales, self.xs, EQ, self.total)
