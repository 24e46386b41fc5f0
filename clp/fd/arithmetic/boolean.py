"""Connectives over 0..1 variables. A literal is a variable and the value that makes it true."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import final

from clp.fd.arithmetic.reified import done
from clp.fd.arithmetic.relations import NE
from clp.fd.decomposition import Decomposable, Scope
from clp.fd.variable import IntVar
from clp.kernel.constraint import Constraint, Ref, V, W
from clp.kernel.store import AT_FIXPOINT, ENTAILED, FAILED, Propagator, Status, Store
from clp.kernel.trail import Cell
from clp.kernel.variable import FIXED, NEVER


@final
class WatchedClause(Propagator):
    """Some literal is true, of two or more over different variables. Domain consistent. It watches
    two literals, which only move to the right, so a whole branch costs O(n)."""

    def __init__(self, variables: list[IntVar], wanted: list[int]) -> None:
        super().__init__(variables[0].store)
        self.variables = variables
        self.wanted = wanted
        self.left = Cell(0)
        self.right = Cell(1)

    def subscribe(self) -> None:
        for index, variable in enumerate(self.variables):
            variable.watch(FIXED if index < 2 else NEVER, self)

    def propagate(self) -> Status:
        variables, wanted = self.variables, self.wanted
        left, right = self.left.value, self.right.value
        watched = right
        while True:
            if variables[left].is_fixed():
                if variables[left].min == wanted[left]:
                    return ENTAILED
                left = right
            elif not variables[right].is_fixed():
                break
            elif variables[right].min == wanted[right]:
                return ENTAILED
            right += 1
            if right == len(variables):
                return done(variables[left].fix(wanted[left]))
        if right > watched:
            if left > watched:
                variables[left].watch(FIXED, self)
            variables[right].watch(FIXED, self)
            self.left.set(self.store.trail, left)
            self.right.set(self.store.trail, right)
        return AT_FIXPOINT

    def describe(self) -> list[Constraint[IntVar]]:
        for index, variable in enumerate(self.variables):
            if variable.is_fixed() and variable.min == self.wanted[index]:
                return []
        return [Clause(self.variables, self.wanted)]


@final
class DisjunctionPropagator(Propagator):
    """truth = when exactly if some literal is true. Domain consistent over different variables,
    O(n)."""

    def __init__(
        self, variables: list[IntVar], wanted: list[int], truth: IntVar, when: int
    ) -> None:
        super().__init__(truth.store, work=1 + len(variables) // 8)
        self.variables = variables
        self.wanted = wanted
        self.truth = truth
        self.when = when

    def subscribe(self) -> None:
        self.truth.watch(FIXED, self)
        for variable in self.variables:
            variable.watch(FIXED, self)

    def propagate(self) -> Status:
        truth, wanted = self.truth, self.wanted
        if truth.is_fixed() and truth.min != self.when:
            for index, variable in enumerate(self.variables):
                if not variable.fix(1 - wanted[index]):
                    return FAILED
            return ENTAILED
        unfixed = 0
        last = 0
        for index, variable in enumerate(self.variables):
            if not variable.is_fixed():
                unfixed += 1
                last = index
            elif variable.min == wanted[index]:
                return done(truth.fix(self.when))
        if unfixed == 0:
            return done(truth.fix(1 - self.when))
        if unfixed == 1 and truth.is_fixed():
            return done(self.variables[last].fix(wanted[last]))
        return AT_FIXPOINT

    def describe(self) -> list[Constraint[IntVar]]:
        return [Disjunction(self.variables, self.wanted, self.truth, self.when)]


@final
class ParityPropagator(Propagator):
    """The sum of the variables is odd (1) or even (0). Domain consistent over different
    variables, O(n)."""

    def __init__(self, store: Store, variables: list[IntVar], odd: int) -> None:
        super().__init__(store)
        self.variables = variables
        self.odd = odd

    def subscribe(self) -> None:
        for variable in self.variables:
            variable.watch(FIXED, self)

    def propagate(self) -> Status:
        missing = self.odd
        last: IntVar | None = None
        for variable in self.variables:
            if variable.is_fixed():
                missing ^= variable.min
            elif last is None:
                last = variable
            else:
                return AT_FIXPOINT
        return done(missing == 0 if last is None else last.fix(missing))

    def describe(self) -> list[Constraint[IntVar]]:
        return [Parity(self.variables, self.odd)]


def _make_boolean(variables: list[IntVar]) -> bool:
    return all(variable.within(0, 1) for variable in variables)


def post_clause(store: Store, variables: list[IntVar], wanted: Sequence[int]) -> bool:
    if not _make_boolean(variables):
        return False
    literals: dict[IntVar, int] = {}
    for index, variable in enumerate(variables):
        if not variable.is_fixed():
            if literals.setdefault(variable, wanted[index]) != wanted[index]:
                return True
        elif variable.min == wanted[index]:
            return True
    if len(literals) < 2:
        return any(variable.fix(value) for variable, value in literals.items())
    return store.post(WatchedClause(list(literals), list(literals.values())))


def post_disjunction(
    store: Store, variables: list[IntVar], wanted: Sequence[int], truth: IntVar, when: int
) -> bool:
    if not _make_boolean([truth, *variables]):
        return False
    if truth.is_fixed() and truth.min == when:
        return post_clause(store, variables, wanted)
    return store.post(DisjunctionPropagator(variables, list(wanted), truth, when))


def post_parity(store: Store, variables: list[IntVar], odd: int) -> bool:
    unpaired: dict[IntVar, None] = {}
    for variable in variables:
        if variable in unpaired:
            del unpaired[variable]
        else:
            unpaired[variable] = None
    return _make_boolean(variables) and store.post(ParityPropagator(store, list(unpaired), odd))


def _are_boolean(values: list[int]) -> bool:
    return all(value in (0, 1) for value in values)


@final
class Clause(Constraint[V]):
    """Some of the 0..1 variables has its wanted value."""

    def __init__(self, xs: list[V], wanted: Sequence[int]) -> None:
        self.xs = xs
        self.wanted = wanted

    def map(self, f: Callable[[V], W]) -> Clause[W]:
        return Clause([f(x) for x in self.xs], self.wanted)

    def post(self: Clause[IntVar], store: Store) -> bool:
        return post_clause(store, self.xs, self.wanted)

    def holds(self: Clause[int]) -> bool:
        some = any(x == self.wanted[index] for index, x in enumerate(self.xs))
        return some and _are_boolean(self.xs)


@final
class Disjunction(Decomposable[V]):
    """truth = when exactly if some of xs has its wanted value. All are 0..1."""

    def __init__(self, xs: list[V], wanted: Sequence[int], truth: V, when: int) -> None:
        self.xs = xs
        self.wanted = wanted
        self.truth = truth
        self.when = when

    def map(self, f: Callable[[V], W]) -> Disjunction[W]:
        return Disjunction([f(x) for x in self.xs], self.wanted, f(self.truth), self.when)

    def post(self: Disjunction[IntVar], store: Store) -> bool:
        return post_disjunction(store, self.xs, self.wanted, self.truth, self.when)

    def holds(self: Disjunction[int]) -> bool:
        some = Clause(self.xs, self.wanted).holds()
        return _are_boolean([self.truth, *self.xs]) and some == (self.truth == self.when)

    def decompose(self: Disjunction[Ref], scope: Scope) -> None:
        scope.add(Clause([*self.xs, self.truth], [*self.wanted, 1 - self.when]))
        for index, x in enumerate(self.xs):
            scope.add(Clause([x, self.truth], [1 - self.wanted[index], self.when]))


@final
class Parity(Decomposable[V]):
    """The sum of the 0..1 variables is odd (1) or even (0)."""

    def __init__(self, xs: list[V], odd: int) -> None:
        self.xs = xs
        self.odd = odd

    def map(self, f: Callable[[V], W]) -> Parity[W]:
        return Parity([f(x) for x in self.xs], self.odd)

    def post(self: Parity[IntVar], store: Store) -> bool:
        return post_parity(store, self.xs, self.odd)

    def holds(self: Parity[int]) -> bool:
        return _are_boolean(self.xs) and sum(self.xs) % 2 == self.odd

    def decompose(self: Parity[Ref], scope: Scope) -> None:
        so_far = scope.constant(self.odd)
        for x in self.xs[1:]:
            so_far = scope.test([1, -1], [so_far, x], NE, 0)
        scope.equate(so_far, self.xs[0] if self.xs else scope.constant(0))
