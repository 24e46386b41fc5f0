"""Prolog variables as unknowns of a tableau: posting, delaying, and binding what is implied."""

# Not compiled: it loads with its library.

from __future__ import annotations

from fractions import Fraction
from typing import cast

from clp.constraints.arithmetic.reals import real_link
from clp.constraints.linear.expressions import Reader, Sum, Undefined
from clp.constraints.linear.inverses import inverted
from clp.constraints.linear.numbers import quotient
from clp.constraints.linear.residuals import Delay, Member, related, residual_constraints
from clp.constraints.variables.links import IntLink
from clp.kernel.trail import ALWAYS, Cell
from clp.machine.core import Machine
from clp.simplex.incremental.rows import (
    ABOVE,
    AT_LEAST,
    DIFFERENT,
    EQUAL,
    Rational,
    Row,
    Unknown,
    combination,
    magnitude,
    sample,
)
from clp.simplex.incremental.tableau import Tableau
from clp.terms.errors import instantiation_error, permission_error, type_error
from clp.terms.projected import mixed_with_intervals
from clp.terms.term import (
    Attributes,
    Struct,
    Term,
    Var,
    binary,
    conjunction,
    deref,
    is_number,
    set_attributes,
    unary,
)
from clp.terms.walk import is_cyclic, term_variables

RELATIONS = {
    "=": (EQUAL, False),
    "=:=": (EQUAL, False),
    "=\\=": (DIFFERENT, False),
    ">=": (AT_LEAST, False),
    ">": (ABOVE, False),
    "=<": (AT_LEAST, True),
    "<=": (AT_LEAST, True),
    "<": (ABOVE, True),
}
"""How left - right compares with zero; or right - left, if marked True."""

ABSOLUTE_TOLERANCE = 1e-10
RELATIVE_TOLERANCE = 1e-13
MAX_REMEMBERED = 50_000


class Handle(Member):
    """The attribute of a variable in a store."""

    store: LinearStore

    def goals(self, variables: list[Var], is_for_copy: bool) -> list[Term]:
        store = self.store
        constraints = store.project(variables, is_for_copy)
        goal = binary(":", store.library, unary("{}", conjunction(constraints)))
        return [goal] if constraints else []

    def neighbours(self, variables: list[Var]) -> list[Term]:
        self.store.tableau.catch_up()
        return [each.var for each in related([self.store.handle(x).unknown for x in variables])]


class LinearStore:
    """The constraints of one library in one query."""

    def __init__(self, m: Machine, library: str) -> None:
        self.m = m
        self.library = library
        self.has_floats = library == "clpr"
        self.tableau = Tableau(m.trail)
        self.is_rounded = Cell(0)  # whether a float with a rounding error has been posted
        self.is_rounded.stamp = ALWAYS
        self.by_row: dict[int, Handle] = {}  # by hash; a hint, which backtracking does not restore

    def handle(self, var: Var) -> Handle:
        """That of an unbound variable, which joins the store if it is new."""
        named = var.attributes.named if var.attributes else {}
        found = named.get(self.library)
        if isinstance(found, Handle) and found.store is self and deref(found.var) is var:
            return found
        if ("clpq" if self.has_floats else "clpr") in named:
            advice = "a variable belongs to clpq or to clpr, not to both"
            raise permission_error("mix", "clpq_and_clpr", var, advice)
        if real_link(var) is not None:
            raise mixed_with_intervals(var)
        handle = Handle.of(var)
        handle.store = self
        self._attach(var, handle)
        return handle

    def _attach(self, var: Var, handle: Handle | None) -> None:
        link = var.link()
        named = var.attributes.named.copy() if var.attributes else {}
        if handle is None:
            named.pop(self.library, None)
        else:
            named[self.library] = handle
        set_attributes(var, Attributes(link, named) if named or link else None, self.m.trail)

    def reader(self) -> Reader:
        return Reader(self.m, self.has_floats)

    def row(self, total: Sum) -> Row | None:
        """None if it is not linear."""
        if Struct in map(type, total[0]):
            return None
        parts = [(k, self.handle(cast(Var, x)).unknown.form()) for x, k in total[0].items()]
        return combination(parts, total[1])

    def number(self, value: Rational) -> Term:
        return quotient(value.numerator, value.denominator, self.has_floats)

    def post(self, constraints: Term) -> bool:
        for constraint in conjuncts(constraints):
            if constraint.name == ";":
                left, right = [unary("{}", each) for each in constraint.args()]
                self.m.trail.wake(binary(":", self.library, binary(";", left, right)))
            elif not self._post(constraint):
                return False
        return True

    def _post(self, constraint: Struct) -> bool:
        self.m.stop.spend(100)
        reader = self.reader()
        try:
            total, relation = difference(reader, constraint)
        except Undefined:
            return False
        row = self.row(total)
        if row is not None:
            return self.add(row, relation, reader)
        if relation == EQUAL and len(total[0]) == 1:
            [(term, k)] = total[0].items()
            simpler = inverted(reader, cast(Struct, term), Fraction(-total[1]) / k)
            if simpler is not None:
                return self.add((1, 0, {}), EQUAL, reader) and self.post(simpler)
        delay = Delay(constraint)
        for var in term_variables(constraint):
            delays = self.handle(var).delays
            delays.set(self.m.trail, (delay, delays.value))
        return True

    def tolerant(self, row: Row, relation: str, reader: Reader) -> tuple[Row, str, float]:
        """The arguments for the tableau, allowing for the rounding errors that there may be."""
        if not (reader.is_rounded or self.is_rounded.value):
            return row, relation, 0.0
        size = max(map(magnitude, reader.constants), default=0)
        noise = RELATIVE_TOLERANCE * float(min(size, 10**300))
        if not row[2] and magnitude(sample(row)) <= noise:
            row = (1, 0, {})
        return row, relation, ABSOLUTE_TOLERANCE + noise

    def add(self, row: Row, relation: str, reader: Reader) -> bool:
        if reader.is_rounded:
            self.is_rounded.set(self.m.trail, 1)
        return self.tableau.add(*self.tolerant(row, relation, reader)) and self._bind_implied()

    def _bind_implied(self) -> bool:
        """Bind the variables that the latest constraint has fixed, or has made equal."""
        for x in self.tableau.changed:
            handle, row = x.owner, x.row
            if row is None or not isinstance(handle, Handle):
                continue
            var = deref(handle.var)
            if not isinstance(var, Var):  # its hook has run, or is due
                continue
            if row[2]:
                self._merge(var, handle, row)
                continue
            is_integer = isinstance(var.link(), IntLink)
            if is_integer and row[0] != 1:
                nearest = round(sample(row))
                if (
                    not self.is_rounded.value
                    or magnitude(sample(row) - nearest) > ABSOLUTE_TOLERANCE
                ):
                    return False
                row = (1, nearest, {})
            if handle.delays.value is None and var.attributes:
                if var.attributes.named.get(self.library) is handle:
                    self._attach(var, None)  # its hook would have nothing to do
            self.m.unify(var, quotient(row[1], row[0], self.has_floats and var.link() is None))
        return True

    def _merge(self, var: Var, handle: Handle, row: Row) -> None:
        """Unify a variable with one that has the same form."""
        twin: object = next(iter(row[2])).owner
        if not (isinstance(twin, Handle) and twin.unknown.form() == row):
            key = hash((row[0], row[1], frozenset(row[2].items())))
            twin = self.by_row.get(key)
            if twin is None or twin.unknown.row != row:
                if len(self.by_row) > MAX_REMEMBERED:
                    self.by_row.clear()
                self.by_row[key] = handle
                return
        other = deref(twin.var)
        if isinstance(other, Var) and var.link() is None and other.link() is None:
            self.m.unify(var, other)

    def unified(self, handle: Handle, other: Term) -> bool:
        """The variable that had this attribute has been bound to other."""
        form = handle.unknown.form()
        reader = self.reader()
        if isinstance(other, Var):
            if other.attributes is None or self.library not in other.attributes.named:
                self.handle(other)  # checks that it may join
                self._attach(other, handle)
                if not form[2]:  # fixed while this hook was due
                    return self.m.unify(other, self.number(sample(form)))
                return self._resume(handle)
            row = combination([(1, form), (-1, self.handle(other).unknown.form())], 0)
        elif is_number(other):
            if not form[2] and other == quotient(form[1], form[0], self.has_floats):
                return self._resume(handle)
            reader.constants.append(reader.number(other))
            row = combination([(1, form)], -reader.constants[0])
        else:
            raise type_error("number", other, f"the variable has constraints of {self.library}")
        return self.add(row, EQUAL, reader) and self._resume(handle)

    def _resume(self, handle: Handle) -> bool:
        """Post again the constraints that were waiting for a variable."""
        delays = handle.waiting()
        for delay in delays:
            delay.is_over.set(self.m.trail, 1)
        return all(self._post(delay.constraint) for delay in delays)

    def project(self, variables: list[Var], is_for_copy: bool) -> list[Term]:
        self.tableau.catch_up()
        members: list[Member] = [self.handle(var) for var in variables]
        as_floats = self.has_floats and not is_for_copy
        return residual_constraints(self.tableau, members, as_floats, not is_for_copy)

    def define(self, row: Row) -> Unknown:
        """A new unknown that equals a form."""
        x = Unknown()
        self.tableau.define(x, row)
        return x


def difference(reader: Reader, constraint: Struct) -> tuple[Sum, str]:
    """A comparison as a sum and its relation to zero."""
    relation, is_reversed = RELATIONS[constraint.name]
    left, right = constraint.first, constraint.second
    return reader.read(right, left) if is_reversed else reader.read(left, right), relation


def conjuncts(constraints: Term) -> list[Struct]:
    """The comparisons and disjunctions of a conjunction."""
    found: list[Struct] = []
    pending = [constraints]
    commas = 0
    while pending:
        part = deref(pending.pop())
        if isinstance(part, Var):
            raise instantiation_error()
        if not (isinstance(part, Struct) and part.arity == 2 and part.name in _CONNECTIVES):
            raise type_error("constraint", part, "compare with =, =\\=, <, =<, > or >=")
        if part.name != ",":
            found.append(part)
            continue
        pending += part.second, part.first
        commas += 1
        if commas == 1000 and is_cyclic(constraints):
            raise type_error("acyclic_term", constraints)
    return found


_CONNECTIVES = {",", ";", *RELATIONS}
