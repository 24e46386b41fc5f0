"""Propagators for z = x op y, where op is not linear."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from clp.fd.arithmetic.decompositions import decompose_function, decompose_partial
from clp.fd.arithmetic.linear import Comparison
from clp.fd.arithmetic.magnitudes import MAX_BOUND_BITS, Magnitude
from clp.fd.arithmetic.operations import CASES, CORNERS, DIVISIONS, apply, is_total, narrow_bitwise
from clp.fd.arithmetic.reified import done
from clp.fd.arithmetic.relations import EQ
from clp.fd.decomposition import Decomposable, Scope
from clp.fd.domain import Domain, of_sorted, of_values, union_of
from clp.fd.variable import IntVar, constant
from clp.kernel.big_integers import floor_root
from clp.kernel.constraint import Constraint, Ref, V, W
from clp.kernel.store import (
    AT_FIXPOINT,
    FAILED,
    LINEAR,
    NOT_AT_FIXPOINT,
    Propagator,
    Status,
    Store,
)
from clp.kernel.variable import BOUNDS, DOMAIN, FIXED

MAX_PAIRS: Final = 256
FEW_VALUES: Final = 16
MAX_TRIED_EXPONENT: Final = 256


@final
class NaturalProduct(Propagator):
    """z = x * y, all bounded and not negative. Bounds consistent over the reals, O(1)."""

    def __init__(self, x: IntVar, y: IntVar, z: IntVar) -> None:
        super().__init__(x.store)
        self.x = x
        self.y = y
        self.z = z

    def subscribe(self) -> None:
        self.x.watch(BOUNDS, self)
        self.y.watch(BOUNDS, self)
        self.z.watch(BOUNDS, self)

    def propagate(self) -> Status:
        x, y, z = self.x, self.y, self.z
        if z.within(x.min * y.min, x.max * y.max) and _divide(x, y, z) and _divide(y, x, z):
            return NOT_AT_FIXPOINT
        return FAILED

    def describe(self) -> list[Constraint[IntVar]]:
        return [Function("*", self.x, self.y, self.z)]


@final
class NaturalSquare(Propagator):
    """z = x ^ 2, with x bounded and not negative. Bounds consistent, O(1)."""

    def __init__(self, x: IntVar, two: IntVar, z: IntVar) -> None:
        super().__init__(x.store)
        self.x = x
        self.two = two
        self.z = z

    def subscribe(self) -> None:
        self.x.watch(BOUNDS, self)
        self.z.watch(BOUNDS, self)

    def propagate(self) -> Status:
        x, z = self.x, self.z
        if z.min > x.min * x.min and not x.at_least(floor_root(z.min - 1, 2) + 1):
            return FAILED
        if z.max < x.max * x.max and not x.at_most(floor_root(z.max, 2)):
            return FAILED
        return NOT_AT_FIXPOINT if z.within(x.min * x.min, x.max * x.max) else FAILED

    def describe(self) -> list[Constraint[IntVar]]:
        return [Function("^", self.x, self.two, self.z)]


def _divide(x: IntVar, y: IntVar, z: IntVar) -> bool:
    if y.min > 0 and x.max * y.min > z.max and not x.at_most(z.max // y.min):
        return False
    return x.min * y.max >= z.min or (y.max > 0 and x.at_least((z.min + y.max - 1) // y.max))


@final
class FunctionPropagator(Propagator):
    """z = x op y, which must be defined. Bounds reasoning in each case of signs, O(1). But for a
    product, it is domain consistent once x and y have at most MAX_PAIRS pairs of values."""

    def __init__(self, operation: str, x: IntVar, y: IntVar, z: IntVar) -> None:
        super().__init__(x.store, LINEAR, 16)
        self.operation = operation
        self.x = x
        self.y = y
        self.z = z
        self.cases = CASES.get(operation, [])
        self.corners = CORNERS.get(operation, [])

    def subscribe(self) -> None:
        self.x.watch(DOMAIN, self)
        self.y.watch(DOMAIN, self)
        self.z.watch(DOMAIN, self)

    def propagate(self) -> Status:
        operation, x, y, z = self.operation, self.x, self.y, self.z
        grows = operation == "^" or operation == "<<"
        if grows and not self._narrow():  # first, so that a hopeless power is never computed
            return FAILED
        if x.is_fixed() and y.is_fixed():
            value = apply(operation, x.min, y.min)
            return done(value is not None and z.fix(value))
        if operation == "*":
            if x.is_fixed() or y.is_fixed() or _are_natural(x, y):
                return done(post_function(self.store, operation, x, y, z))
        elif self._is_small():
            return self._enumerate()
        return NOT_AT_FIXPOINT if grows or self._narrow() else FAILED

    def _is_small(self) -> bool:
        x, y = self.x, self.y
        if not (x.is_bounded() and y.is_bounded() and x.size() * y.size() <= MAX_PAIRS):
            return False
        return self.operation in DIVISIONS or max(-y.min, y.max) <= MAX_TRIED_EXPONENT

    def _enumerate(self) -> Status:
        x, y, z = self.x, self.y, self.z
        xs: list[int] = []
        ys: list[int] = []
        zs: list[int] = []
        a = x.min
        while a <= x.max:
            b = y.min
            while b <= y.max:
                c = apply(self.operation, a, b)
                if c is not None and z.contains(c) and self._agree(a, b, c):
                    xs.append(a)
                    ys.append(b)
                    zs.append(c)
                b = y.after(b)
            a = x.after(a)
        if x.restrict(of_sorted(xs)) and y.restrict(of_values(ys)) and z.restrict(of_values(zs)):
            return AT_FIXPOINT
        return FAILED

    def _agree(self, a: int, b: int, c: int) -> bool:
        x, y, z = self.x, self.y, self.z
        return (x is not y or a == b) and (x is not z or a == c) and (y is not z or b == c)

    def _narrow(self) -> bool:
        x, y, z = self.x, self.y, self.z
        if not self.cases:
            return narrow_bitwise(self.operation, x, y, z)
        regions: list[list[Magnitude]] = []
        for case in self.cases:
            region = case.narrow(x, y, z)
            if region is not None:
                regions.append(region)
        boxes = [box for box in self.corners if _meets(box, [x, y, z])]
        if len(regions) == 1 and not boxes:
            only = regions[0]
            return only[0].impose(x) and only[1].impose(y) and only[2].impose(z)
        boxes.extend([[part.domain() for part in region] for region in regions])
        for index, variable in enumerate([x, y, z]):
            if not variable.restrict(union_of([box[index] for box in boxes])):
                return False
        return True

    def describe(self) -> list[Constraint[IntVar]]:
        return [Function(self.operation, self.x, self.y, self.z)]


def _meets(box: list[Domain], variables: list[IntVar]) -> bool:
    for index, variable in enumerate(variables):
        edges = box[index].edges
        if len(edges) == 2:  # a single value
            if not variable.contains(edges[0]):
                return False
        elif edges and box[index].intersection(variable.domain()).is_empty():
            return False
    return True


def _are_natural(x: IntVar, y: IntVar) -> bool:
    return x.is_bounded() and y.is_bounded() and x.min >= 0 and y.min >= 0


def post_function(store: Store, operation: str, x: IntVar, y: IntVar, z: IntVar) -> bool:
    if operation in DIVISIONS and not y.remove(0):
        return False
    if operation == "/":
        return post_function(store, "*", z, y, x)
    if operation == "*":
        if x.is_fixed() or y.is_fixed():
            scale, other = (x.min, y) if x.is_fixed() else (y.min, x)
            return Comparison([scale, -1], [other, z], EQ, 0).post(store)
        if x is y:
            return post_function(store, "^", x, constant(store, 2), z)
        if _are_natural(x, y):
            return z.within(0, x.max * y.max) and store.post(NaturalProduct(x, y, z))
    elif operation == "^" and y.is_fixed() and y.min == 2 and _are_natural(x, x) and x is not z:
        if x.size() > FEW_VALUES:
            return z.within(0, x.max * x.max) and store.post(NaturalSquare(x, y, z))
    elif operation in ("<<", ">>") and y.is_fixed() and 0 <= y.min <= 4096:
        factor = constant(store, 1 << y.min)
        return post_function(store, "*" if operation == "<<" else "div", x, factor, z)
    return store.post(FunctionPropagator(operation, x, y, z))


@final
class PartialFunctionPropagator(Propagator):
    """defined <=> x op y has a value. z is that value, or else 0. Waits until that is known."""

    def __init__(self, operation: str, x: IntVar, y: IntVar, z: IntVar, defined: IntVar) -> None:
        super().__init__(x.store)
        self.operation = operation
        self.x = x
        self.y = y
        self.z = z
        self.defined = defined

    def subscribe(self) -> None:
        self.x.watch(BOUNDS, self)
        self.y.watch(DOMAIN, self)
        self.defined.watch(FIXED, self)

    def propagate(self) -> Status:
        operation, x, y, z, defined = self.operation, self.x, self.y, self.z, self.defined
        if defined.min == 1 or is_total(operation, x, y):
            return done(defined.fix(1) and post_function(self.store, operation, x, y, z))
        if operation in DIVISIONS:
            undefined = defined.max == 0 and operation != "/"
            if undefined or (y.is_fixed() and y.min == 0):
                return done(y.fix(0) and defined.fix(0) and z.fix(0))
        if x.is_fixed() and y.is_fixed():
            value = apply(operation, x.min, y.min)
            return done(defined.fix(0 if value is None else 1) and z.fix(value or 0))
        if not (x.is_bounded() and y.is_bounded()):
            return AT_FIXPOINT
        reach = max(-x.min, x.max, -y.min, y.max, 1)
        if operation == "^":
            if y.max * reach.bit_length() > MAX_BOUND_BITS:
                return AT_FIXPOINT
            reach = max(-x.min, x.max, 1) ** max(y.max, 0)
        return NOT_AT_FIXPOINT if z.within(-reach, reach) else FAILED

    def describe(self) -> list[Constraint[IntVar]]:
        return [PartialFunction(self.operation, self.x, self.y, self.z, self.defined)]


def post_partial_function(
    store: Store, operation: str, x: IntVar, y: IntVar, z: IntVar, defined: IntVar
) -> bool:
    return defined.within(0, 1) and store.post(
        PartialFunctionPropagator(operation, x, y, z, defined)
    )


@final
class Function(Decomposable[V]):
    """z = x op y, which must be defined. A product is not decomposed: every engine has it."""

    def __init__(self, operation: str, x: V, y: V, z: V) -> None:
        self.operation = operation
        self.x = x
        self.y = y
        self.z = z

    def map(self, f: Callable[[V], W]) -> Function[W]:
        return Function(self.operation, f(self.x), f(self.y), f(self.z))

    def post(self: Function[IntVar], store: Store) -> bool:
        return post_function(store, self.operation, self.x, self.y, self.z)

    def holds(self: Function[int]) -> bool:
        return apply(self.operation, self.x, self.y) == self.z

    def decompose(self: Function[Ref], scope: Scope) -> None:
        assert self.operation != "*"
        decompose_function(scope, self.operation, self.x, self.y, self.z)


@final
class PartialFunction(Decomposable[V]):
    """`defined` is 1 exactly if x op y has a value. z is that value, or else 0."""

    def __init__(self, operation: str, x: V, y: V, z: V, defined: V) -> None:
        self.operation = operation
        self.x = x
        self.y = y
        self.z = z
        self.defined = defined

    def map(self, f: Callable[[V], W]) -> PartialFunction[W]:
        return PartialFunction(self.operation, f(self.x), f(self.y), f(self.z), f(self.defined))

    def post(self: PartialFunction[IntVar], store: Store) -> bool:
        return post_partial_function(store, self.operation, self.x, self.y, self.z, self.defined)

    def holds(self: PartialFunction[int]) -> bool:
        value = apply(self.operation, self.x, self.y)
        return (self.defined, self.z) == ((0, 0) if value is None else (1, value))

    def decompose(self: PartialFunction[Ref], scope: Scope) -> None:
        decompose_partial(scope, self.operation, self.x, self.y, self.z, self.defined)
