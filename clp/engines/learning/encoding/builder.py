"""A learner under construction: its variables, their literals, and clauses over those."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.learner import Learner
from clp.engines.learning.core.literals import FALSE, MASK, SHIFT, TRUE, literal, negation
from clp.engines.learning.propagators.at_most_one import AtMostOne
from clp.engines.learning.propagators.differences import Differences
from clp.engines.learning.propagators.rows import Rows
from clp.fd.domain import Domain, between

MAX_PAIRWISE: Final = 5


@final
class View:
    """The value of a side, plus an offset."""

    def __init__(self, side: int, offset: int) -> None:
        self.side = side
        self.offset = offset

    def negated(self) -> View:
        return View(self.side ^ 1, -self.offset)

    def plus(self, offset: int) -> View:
        return View(self.side, self.offset + offset)


def constant(value: int) -> View:
    return View(0, value)


@final
class Builder:
    """What it is asked to enforce holds only if `guard` does. What defines a literal always holds.

    With `rows`, it also gathers a linear relaxation.
    """

    def __init__(self, learner: Learner, rows: Rows | None) -> None:
        self.learner = learner
        self.trail = learner.trail
        self.network = learner.network
        self.rows = rows
        self.guard: int = TRUE
        self.differences = Differences(learner.network)
        learner.network.add(self.differences)
        self.holes: dict[int, Domain] = {}  # by first side, the domains that have any
        self.equalities: dict[int, dict[int, int]] = {}  # by first side and value
        self.booleans: dict[int, int] = {}  # the sides of those that stand for a bound
        self.copies: dict[tuple[int, int], int] = {}
        self.conjunctions: dict[tuple[int, int], int] = {}

    def low(self, x: View) -> int:
        return int(self.trail.lower[x.side]) + x.offset

    def high(self, x: View) -> int:
        return int(self.trail.upper(x.side)) + x.offset

    def is_fixed(self, x: View) -> bool:
        return self.trail.is_fixed(x.side)

    def domain(self, x: View) -> Domain:
        bounds = between(self.low(x), self.high(x))
        holes = self.holes.get(x.side & ~1)
        if holes is None:
            return bounds
        return bounds.intersection((holes.negated() if x.side & 1 else holes).shifted(x.offset))

    def size(self, x: View) -> int:
        if x.side & ~1 in self.holes:
            return self.domain(x).size()
        return self.high(x) - self.low(x) + 1

    def values(self, x: View) -> list[int]:
        if x.side & ~1 in self.holes:
            return self.domain(x).values()
        return list(range(self.low(x), self.high(x) + 1))

    def new(self, low: int, high: int) -> View:
        if low == high:
            return constant(low)
        if abs(low) + abs(high) > 1 << 42:
            raise OverflowError
        return View(self.trail.new_variable(low, high), 0)

    def new_literal(self) -> int:
        return literal(self.trail.new_variable(0, 1), 1)

    def restrict(self, x: View, domain: Domain) -> None:
        """Whatever the guard is."""
        edges = domain.edges
        if not edges:
            self.learner.add_clause([])
            return
        self.learner.add_clause([self.at_least(x, edges[0])])
        self.learner.add_clause([self.at_most(x, edges[-1] - 1)])
        if len(edges) > 2:
            for index in range(1, len(edges) - 1, 2):
                below = self.at_most(x, edges[index] - 1)
                self.learner.add_clause([below, self.at_least(x, edges[index + 1])])
            own = domain.shifted(-x.offset)
            own = own.negated() if x.side & 1 else own
            self.holes[x.side & ~1] = own.intersection(self.holes.get(x.side & ~1, own))

    def at_least(self, x: View, value: int) -> int:
        value -= x.offset
        if value <= int(self.trail.lower[x.side]):
            return TRUE
        return FALSE if value > int(self.trail.upper(x.side)) else literal(x.side, value)

    def at_most(self, x: View, value: int) -> int:
        return negation(self.at_least(x, value + 1))

    def equals(self, x: View, value: int) -> int:
        """The literal x = value. It is made when it is first asked for."""
        side = x.side & ~1
        value = x.offset - value if x.side & 1 else value - x.offset
        known = self.equalities.get(side)
        if known is not None and value in known:
            return known[value]
        low, high = int(self.trail.lower[side]), int(self.trail.upper(side))
        holes = self.holes.get(side)
        if value < low or value > high or (holes is not None and not holes.contains(value)):
            return FALSE
        if low == high:
            return TRUE
        plain = View(side, 0)
        above, below = self.at_least(plain, value), self.at_most(plain, value)
        if high - low == 1:
            return above if value == high else below
        packed = self.new_literal()
        self.learner.add_clause([negation(packed), above])
        self.learner.add_clause([negation(packed), below])
        self.learner.add_clause([packed, negation(above), negation(below)])
        self.equalities.setdefault(side, {})[value] = packed
        return packed

    def has_equalities(self, x: View) -> bool:
        return x.side & ~1 in self.equalities

    def boolean(self, packed: int) -> View:
        """1 if the literal holds, or else 0."""
        side, value = packed & MASK, packed >> SHIFT
        if self.trail.holds(packed) or self.trail.is_false(packed):
            return constant(1 if self.trail.holds(packed) else 0)
        if self.trail.upper(side) - self.trail.lower[side] == 1:
            return View(side, 1 - value)
        if side & 1:
            return self.boolean(negation(packed)).negated().plus(1)
        if packed not in self.booleans:
            new = self.new_literal()
            self.learner.add_clause([negation(new), packed])
            self.learner.add_clause([new, negation(packed)])
            self.booleans[packed] = new & MASK
        return View(self.booleans[packed], 0)

    def side(self, x: View) -> int:
        """A side that equals the view, for propagators that take no offsets."""
        if x.offset == 0:
            return x.side
        key = (0, self.low(x)) if self.is_fixed(x) else (x.side, x.offset)
        if key not in self.copies:
            if max(-self.low(x), self.high(x)) > 1 << 42:
                raise OverflowError
            copy = self.copies[key] = self.trail.new_variable(self.low(x), self.high(x))
            if not self.is_fixed(x):
                self.differences.add(x.side, x.offset, copy, TRUE)
                self.differences.add(copy, -x.offset, x.side, TRUE)
        return self.copies[key]

    def both(self, one: int, other: int) -> int:
        """A literal that holds exactly if both do."""
        if one == TRUE or other == TRUE:
            return other if one == TRUE else one
        if (one, other) not in self.conjunctions:
            packed = self.conjunctions[one, other] = self.new_literal()
            for clause in (
                [packed, negation(one), negation(other)],
                [negation(packed), one],
                [negation(packed), other],
            ):
                self.learner.add_clause([int(each) for each in clause])
                if self.rows is not None:
                    self.rows.add_clause([int(each) for each in clause])
        return self.conjunctions[one, other]

    def clause(self, literals: list[int]) -> None:
        if self.guard != TRUE:
            literals = [*literals, negation(self.guard)]
        self.learner.add_clause(literals)
        if self.rows is not None:
            self.rows.add_clause(literals)

    def equivalent(self, one: int, other: int) -> None:
        self.clause([negation(one), other])
        self.clause([one, negation(other)])

    def at_most_one(self, literals: list[int]) -> None:
        """Whatever the guard is. It adds no row."""
        literals = [each for each in literals if not self.trail.is_false(each)]
        if len(literals) > MAX_PAIRWISE:
            self.network.add(AtMostOne(self.network, vec[i64](literals)))
            return
        for index, one in enumerate(literals):
            for other in literals[:index]:
                self.learner.add_clause([negation(one), negation(other)])
