"""A simplex tableau that takes one constraint at a time, and that the trail restores.

It follows Nelson's tableau (Detlefs, Nelson and Saxe, "Simplify: a theorem prover for program
checking", JACM 52(3), 2005). Between calls:

- the rows of slacks mention only slacks, and no slack is negative when the parameters are zero;
- every slack can be positive, since one that cannot is eliminated as an equation.

So the solutions have full dimension in the parameters, and a form is fixed just if it mentions
none. That decides implied values, disequalities and strict inequalities alike: `s > 0` is `s >= 0`,
and fails when s is fixed at zero.
"""

# Not compiled: its time goes to big integers and dictionaries.

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from clp.kernel.stop import poll_limits
from clp.kernel.trail import ALWAYS, Cell, Trail
from clp.simplex.incremental.rows import (
    ABOVE,
    AT_LEAST,
    DIFFERENT,
    EQUAL,
    Rational,
    Row,
    Unknown,
    magnitude,
    negated,
    sample,
    solved,
    substituted,
)

CANDIDATES = 24
PATIENCE = 20
"""After this many pivots in a row that gain nothing, Bland's rule takes over. It cannot cycle."""


class Tableau:
    """After a failure or an exception, the caller must backtrack, and then `catch_up`."""

    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.changed: dict[Unknown, None] = {}  # those that the latest `add` gave a new row
        self._saved: list[tuple[Unknown, Row | None, int]] = []
        self._height = Cell(0)  # how much of that is still in force
        self._height.stamp = ALWAYS

    def catch_up(self) -> None:
        """Put back the rows that backtracking has undone."""
        while len(self._saved) > self._height.value:
            x, row, stamp = self._saved[-1]
            x.define(row)
            x.stamp = stamp
            self._saved.pop()

    @contextmanager
    def trial(self) -> Iterator[None]:
        """Undo on leaving whatever was done inside."""
        trail = self.trail
        height, boundary, woken = trail.top.height, trail.boundary, trail.take_woken()
        trail.protect()
        try:
            yield
        finally:
            trail.undo(height)
            trail.boundary = boundary
            for item in woken:
                trail.wake(item)
            self.catch_up()

    def add(self, row: Row, relation: str, tolerance: float = 0.0) -> bool:
        """Constrain a form over the present parameters, and say whether solutions remain.

        An equation or a weak inequality that misses by no more than the tolerance just holds.
        """
        self.changed = {}
        if not row[2]:
            if relation in (ABOVE, DIFFERENT):
                return row[1] > 0 if relation == ABOVE else row[1] != 0
            if row[1] == 0 or (row[1] > 0 and relation == AT_LEAST):
                return True
            return tolerance > 0 and magnitude(sample(row)) <= tolerance
        if relation == DIFFERENT:
            self.define(Unknown(DIFFERENT), row)
            return True
        free = _free_parameter(row)
        if free is not None:
            self._eliminate(
                free, solved(row, free, None if relation == EQUAL else Unknown(relation))
            )
        elif not self._restrict(row, relation, tolerance):
            return False
        return self._review()

    def admits(self, row: Row, relation: str, tolerance: float = 0.0) -> bool:
        """Whether the constraint could be added."""
        with self.trial():
            return self.add(row, relation, tolerance)

    def minimum(self, row: Row) -> Rational | None:
        """The infimum of a form, if it has one. It is then the form's value at the sample point."""
        if _free_parameter(row) is not None:
            return None
        goal = Unknown()
        self.define(goal, negated(row))
        is_bounded = self._climb(goal, False) is None
        highest = sample(goal.form())
        self.define(goal, None)
        return -highest if is_bounded else None

    def pivot(self, leaving: Unknown, entering: Unknown) -> None:
        """Make a basic unknown a parameter, in place of one in its row."""
        row = solved(leaving.form(), entering, leaving)
        self.define(leaving, None)
        self._eliminate(entering, row)

    def define(self, x: Unknown, row: Row | None) -> None:
        trail = self.trail
        if x.stamp < trail.boundary:
            self._saved.append((x, x.row, x.stamp))
            self._height.set(trail, len(self._saved))
            x.stamp = trail.boundary
        x.define(row)
        self.changed[x] = None

    def _eliminate(self, x: Unknown, value: Row) -> None:
        work = (4 + len(value[2])) * (4 + value[0].bit_length() // 64)
        for user in list(x.users):
            poll_limits(work)
            self.define(user, substituted(user.form(), x, value))
        self.define(x, value)

    def _restrict(self, row: Row, relation: str, tolerance: float) -> bool:
        """Add an equation or an inequality that mentions only slacks."""
        is_equation = relation == EQUAL
        slack = Unknown(AT_LEAST if is_equation else relation)
        self.define(slack, negated(row) if is_equation and row[1] > 0 else row)
        if row[1] > 0 and not is_equation:
            return True
        entering = self._climb(slack, True)
        if entering is None:
            highest = slack.form()
            if relation == ABOVE or -sample(highest) > tolerance:
                return False
            self.define(slack, None)
            return self._zero(highest[2]) and self._find_equations()
        self.pivot(slack, entering)
        if not is_equation:
            return True
        # A plane with solutions on both sides cuts the interior, and implies no other equation.
        return self._zero([slack]) and (row[1] != 0 or self._find_equations())

    def _climb(self, goal: Unknown, until_positive: bool) -> Unknown | None:
        """Pivot to raise the goal, until it is greatest (None) or a parameter is found that takes
        it above zero, or without limit, as asked."""
        stalled = 0
        while True:
            _, c, terms = goal.form()
            rising = [x for x, a in terms.items() if a > 0]
            if not rising:
                return None
            entering = _steepest(rising, terms) if stalled < PATIENCE else _oldest(rising)
            leaving, room, rate = _blocking(entering, goal)
            if leaving is None or (until_positive and c * rate + terms[entering] * room > 0):
                return entering
            stalled = 0 if room else stalled + 1
            self.pivot(leaving, entering)

    def _zero(self, slacks: Iterable[Unknown]) -> bool:
        """Fix parameters at zero."""
        for x in slacks:
            if x.relation == ABOVE:
                return False
            self._eliminate(x, (1, 0, {}))
        return True

    def _find_equations(self) -> bool:
        """Eliminate the slacks that can no longer be positive. If there are any, then one of them
        is basic, and zero at the sample point."""
        while True:
            near = connected([x for x in self.changed if x.is_slack], True)
            for x in [x for x in near if x.row and x.row[1] == 0 and x.row[2]]:
                if x.form()[1] > 0:
                    continue
                goal = Unknown()
                self.define(goal, x.form())
                is_stuck = self._climb(goal, True) is None
                highest = goal.form()
                self.define(goal, None)
                if is_stuck:
                    if not self._zero(highest[2]):
                        return False
                    break
            else:
                return True

    def _review(self) -> bool:
        """Check the changed constraints that exclude zero, and drop those that plainly hold."""
        for x in [x for x in self.changed if x.relation]:
            if x.row is None:
                continue
            _, c, terms = x.row
            if not terms:
                if c == 0 and x.relation != AT_LEAST:
                    return False
                self.define(x, None)
            elif x.is_slack and (c > 0 or x.relation == AT_LEAST) and min(terms.values()) > 0:
                self.define(x, None)
        return True


def connected(roots: Iterable[Unknown], slacks_only: bool = False) -> list[Unknown]:
    """The roots, and all that rows join them to."""
    found = list(dict.fromkeys(roots))
    seen = set(found)
    for x in found:
        neighbours = x.row[2] if x.row else x.users
        poll_limits(1 + len(neighbours))
        for y in neighbours:
            if y not in seen and (y.is_slack or not slacks_only):
                seen.add(y)
                found.append(y)
    return found


def _oldest(unknowns: list[Unknown]) -> Unknown:
    return min(unknowns, key=lambda x: x.age)


def _steepest(rising: list[Unknown], gains: dict[Unknown, int]) -> Unknown:
    """Of the parameters that gain most, the one that gains most for how far it moves the slacks."""
    if len(rising) == 1:
        return rising[0]

    def slope(x: Unknown) -> int:
        poll_limits(len(x.users))
        rows = [y.row for y in x.users if y.is_slack and y.row]
        length = sum([((terms[x] << 16) // d) ** 2 for d, _, terms in rows], 1 << 32)
        return (gains[x] ** 2 << 96) // length

    return max(sorted(rising, key=gains.__getitem__, reverse=True)[:CANDIDATES], key=slope)


def _free_parameter(row: Row) -> Unknown | None:
    """Of those that are not slacks, the one in the fewest rows, and then the youngest."""
    best = None
    for x in row[2]:
        if not x.is_slack and (best is None or (len(x.users), best.age) < (len(best.users), x.age)):
            best = x
    return best


def _blocking(entering: Unknown, goal: Unknown) -> tuple[Unknown | None, int, int]:
    """The slack that first reaches zero as a parameter grows, which it does at room / rate."""
    best, room, rate = None, 0, 1
    poll_limits(len(entering.users))
    for x in entering.users:
        if x.is_slack and x is not goal:
            _, c, terms = x.form()
            a = -terms[entering]
            if a > 0 and (best is None or (c * rate, x.age) < (room * a, best.age)):
                best, room, rate = x, c, a
    return best, room, rate
