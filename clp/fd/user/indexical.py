"""Constraints defined by indexicals: rules that keep a variable within a range.

See Van Hentenryck, Saraswat and Deville, "Design, implementation, and evaluation of the constraint
language cc(FD)" (1998).
"""

from __future__ import annotations

from collections.abc import Callable
from typing import final

from mypy_extensions import i64

from clp.fd.store import new_store
from clp.fd.user.ranges import CARD, DOM, MAX, MIN, VAL, Operation, evaluate
from clp.fd.variable import IntVar, all_fixed, constant
from clp.kernel.constraint import Constraint, V, W
from clp.kernel.limits import Limits
from clp.kernel.stop import Stop
from clp.kernel.store import ENTAILED, FAILED, LINEAR, NOT_AT_FIXPOINT, Propagator, Status, Store
from clp.kernel.trail import Trail
from clp.kernel.variable import BOUNDS, DOMAIN, FIXED


@final
class Rule:
    """The variable at a place is in the range that the code computes."""

    def __init__(self, place: int, code: list[Operation]) -> None:
        self.place = place
        self.code = code
        self.readings = [each for each in code if each.code in (DOM, CARD, MIN, MAX, VAL)]


@final
class Definition:
    """The rules of one constraint. `source` is for whoever made it."""

    def __init__(self, name: str, rules: list[Rule], source: object = None) -> None:
        self.name = name
        self.rules = rules
        self.source = source

    def __str__(self) -> str:
        return self.name


@final
class IndexicalPropagator(Propagator):
    """Applies each rule whose range is monotone. As strong as the rules; linear in their size."""

    def __init__(self, store: Store, definition: Definition, xs: list[IntVar]) -> None:
        super().__init__(store, LINEAR, 1 + sum([len(rule.code) for rule in definition.rules]))
        self.definition = definition
        self.xs = xs

    def subscribe(self) -> None:
        events = [FIXED] * len(self.xs)
        for rule in self.definition.rules:
            for operation in rule.readings:
                if operation.code in (DOM, CARD):
                    events[operation.operand] = DOMAIN
                elif operation.code in (MIN, MAX) and events[operation.operand] == FIXED:
                    events[operation.operand] = BOUNDS
        for place, x in enumerate(self.xs):
            x.watch(i64(events[place]), self)

    def propagate(self) -> Status:
        xs = self.xs
        is_ground = all_fixed(xs)
        for rule in self.definition.rules:
            allowed = evaluate(rule.code, xs)
            if allowed is None:
                if all(xs[reading.operand].is_fixed() for reading in rule.readings):
                    return FAILED  # there is nothing to wait for, so the range is undefined
            elif not xs[rule.place].restrict(allowed):
                return FAILED
        return ENTAILED if is_ground else NOT_AT_FIXPOINT

    def describe(self) -> list[Constraint[IntVar]]:
        return [Indexical(self.definition, self.xs)]


def post_indexicals(store: Store, definition: Definition, xs: list[IntVar]) -> bool:
    return store.post(IndexicalPropagator(store, definition, xs))


@final
class Indexical(Constraint[V]):
    """Every rule of the definition holds of xs. One that divides by zero does not hold."""

    def __init__(self, definition: Definition, xs: list[V]) -> None:
        self.definition = definition
        self.xs = xs

    def map(self, f: Callable[[V], W]) -> Indexical[W]:
        return Indexical(self.definition, [f(x) for x in self.xs])

    def post(self: Indexical[IntVar], store: Store) -> bool:
        return post_indexicals(store, self.definition, self.xs)

    def holds(self: Indexical[int]) -> bool:
        store = new_store(Trail(), Stop(Limits()))
        xs = [constant(store, value) for value in self.xs]
        return IndexicalPropagator(store, self.definition, xs).propagate() != FAILED
