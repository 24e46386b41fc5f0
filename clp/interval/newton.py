"""Interval Newton for square systems: contraction, and existence proofs.

After Hansen and Sengupta, "Bounding solutions of systems of equations using interval analysis"
(1981).
"""

from __future__ import annotations

from typing import Final, final

from clp.fd.variable import IntVar
from clp.interval.arithmetic import (
    REALS,
    ZERO,
    Interval,
    add,
    multiply,
    point,
    solve_product,
    subtract,
)
from clp.interval.comparison import RealComparison
from clp.interval.variable import RealVar, bounds_of, narrow
from clp.kernel.network import connected
from clp.kernel.stop import Stop
from clp.kernel.store import RETIRED
from clp.kernel.variable import BOUNDS, Variable

MAX_UNKNOWNS: Final = 200
MAX_STEPS: Final = 30
INFLATIONS: Final = [1e-9, 1e-13, 1e-15, 1e-15]


@final
class Root:
    """The equations have exactly one solution in `region`, and it lies in `box`.

    If `is_solution`, it is also sure to satisfy every other constraint.
    """

    def __init__(
        self, box: dict[Variable, Interval], region: dict[Variable, Interval], is_solution: bool
    ) -> None:
        self.box = box
        self.region = region
        self.is_solution = is_solution


@final
class Network:
    """The variables and real comparisons that some variables reach, when it is made."""

    def __init__(self, roots: list[Variable]) -> None:
        self.variables, propagators = connected(roots)
        self.comparisons = [each for each in propagators if isinstance(each, RealComparison)]

    def equations(self) -> list[RealComparison]:
        return [each for each in self.comparisons if each.state != RETIRED and each.is_equation()]

    def extended(self) -> Network:
        """With what has been posted since it was made, even if that is entailed by now."""
        network = Network(self.variables)
        comparisons = self.comparisons + network.comparisons
        for x in network.variables:
            watch = x.watches(BOUNDS)
            while watch is not None:
                each = watch.propagator
                if isinstance(each, RealComparison) and not each.is_equation():
                    comparisons.append(each)
                watch = watch.next
        network.comparisons = list(dict.fromkeys(comparisons))
        network.variables = list(dict.fromkeys(self.variables + network.variables))
        return network

    def open_equations(self) -> list[RealComparison]:
        return [each for each in self.equations() if not each.is_known()]

    def open_system(self) -> _System | None:
        """As `system`, with the values that are known exactly taken as given."""
        equations = self.open_equations()
        mentioned = dict.fromkeys([x for each in equations for x in each.variables])
        unknowns = [x for x in mentioned if isinstance(x, RealVar) and not x.is_known()]
        is_square = 0 < len(unknowns) == len(equations) <= MAX_UNKNOWNS
        return _System(equations, unknowns) if is_square else None

    def system(self) -> _System | None:
        """The live equations, if they are as many as their real variables, or as the wide ones."""
        equations = self.equations()
        mentioned = dict.fromkeys([x for each in equations for x in each.variables])
        reals = [x for x in mentioned if isinstance(x, RealVar)]
        wide = [x for x in reals if not x.bounds.is_point()]
        unknowns = wide if len(wide) == len(equations) else reals
        is_square = 0 < len(unknowns) == len(equations) <= MAX_UNKNOWNS
        return _System(equations, unknowns) if is_square else None

    def contract(self) -> bool:
        """Narrow and propagate for as long as Newton makes headway. False on failure."""
        for _ in range(MAX_STEPS):
            system = self.system()
            if system is None:
                break
            before = [x.bounds for x in system.unknowns]
            after = system.step(before)
            if after is None:
                break
            for index, x in enumerate(system.unknowns):
                if not narrow(x, after[index]):
                    return False
            if not system.unknowns[0].store.propagate():
                return False
            if not _has_shrunk(before, after):
                break
        return True

    def prove(self) -> Root | None:
        """Find that the present box, a little enlarged, holds one root of the equations."""
        for x in self.variables:
            if isinstance(x, IntVar) and not x.is_fixed():
                return None
        root = self._prove(self.equations(), self.system())
        if root is not None and root.is_solution:
            return root
        if not any(isinstance(x, RealVar) and x.is_known() for x in self.variables):
            return root
        exact = self._prove(self.open_equations(), self.open_system())
        if exact is None or not exact.is_solution:
            return root
        if root is not None and all(root.region[x].covers(exact.box[x]) for x in root.region):
            exact.region = root.region
        return exact

    def _prove(self, solved: list[RealComparison], system: _System | None) -> Root | None:
        box = {x: bounds_of(x) for x in self.variables}
        region = box.copy()
        if solved and (system is None or not system.isolate(box, region)):
            return None
        is_solution = True
        for x, part in box.items():
            if isinstance(x, RealVar) and not (x.is_known() and part is x.bounds):
                is_solution = is_solution and x.assured.covers(part)
        for each in self.comparisons:
            if is_solution and each not in solved:
                values = [box[x] if x in box else bounds_of(x) for x in each.variables]
                is_solution = each.judge(values) == each.truth.min
        return Root(box, region, is_solution)


def _has_shrunk(before: list[Interval], after: list[Interval]) -> bool:
    return any(part.width() < 0.8 * before[index].width() for index, part in enumerate(after))


@final
class _System:
    def __init__(self, equations: list[RealComparison], unknowns: list[RealVar]) -> None:
        self.equations = equations
        self.unknowns = unknowns
        self.places: dict[Variable, int] = {x: place for place, x in enumerate(unknowns)}
        self.stop = unknowns[0].store.stop
        self.is_inside = False  # after `step`: its image lay strictly inside, which is a proof

    def _evaluate(self, equation: RealComparison, box: list[Interval]) -> bool:
        places = self.places
        values = [box[places[x]] if x in places else bounds_of(x) for x in equation.variables]
        return equation.evaluate(values) and equation.formula.root.value.is_finite()

    def step(self, box: list[Interval]) -> list[Interval] | None:
        """A box with all the roots that this one has (a part may be empty); None if unknown."""
        self.is_inside = False
        if not all(part.is_finite() for part in box):
            return None
        centre = [point(part.middle()) for part in box]
        rows: list[list[Interval]] = []  # the Jacobian, and then the residual at the centre
        for equation in self.equations:
            if not (self._evaluate(equation, box) and equation.formula.differentiate()):
                return None
            row = [ZERO] * len(box)
            for index, x in enumerate(equation.variables):
                if x in self.places:
                    slope = row[self.places[x]] = equation.formula.leaves[index].slope
                    if not slope.is_finite():
                        return None
            if not self._evaluate(equation, centre):
                return None
            rows.append([*row, equation.formula.root.value])
        return self._sweep(_preconditioned(rows, self.stop), box.copy(), centre)

    def _sweep(
        self, rows: list[list[Interval]], box: list[Interval], centre: list[Interval]
    ) -> list[Interval]:
        """One pass of Gauss-Seidel."""
        inside = True
        for i, row in enumerate(rows):
            rest = subtract(ZERO, row[-1])
            for j, part in enumerate(box):
                if j != i:
                    rest = subtract(rest, multiply(row[j], subtract(part, centre[j])))
            is_regular = not row[i].contains(0.0)
            move = solve_product(REALS if is_regular else subtract(box[i], centre[i]), row[i], rest)
            image = move if move.is_empty() else add(centre[i], move)
            inside = inside and is_regular and box[i].lo < image.lo and image.hi < box[i].hi
            box[i] = box[i].meet(image)
            if box[i].is_empty():
                return box
        self.is_inside = inside
        return box

    def isolate(self, box: dict[Variable, Interval], region: dict[Variable, Interval]) -> bool:
        """Enlarge the region until Newton proves that it has one root, and shrink the box to it."""
        for attempt, share in enumerate(INFLATIONS):
            around = [_inflated(x.bounds, share, attempt) for x in self.unknowns]
            root = self.step(around)
            if root is not None and self.is_inside:
                for _ in range(MAX_STEPS):
                    before, root = root, self.step(root) or root
                    if not _has_shrunk(before, root):
                        break
                for index, x in enumerate(self.unknowns):
                    box[x] = root[index]
                    region[x] = around[index]
                return True
        return False


def _inflated(part: Interval, share: float, attempt: int) -> Interval:
    margin = part.width() * (0.1 + attempt) + share * (abs(part.middle()) + 1e-3**attempt)
    return add(part, Interval(-margin, margin))


def _preconditioned(rows: list[list[Interval]], stop: Stop) -> list[list[Interval]]:
    """The rows times the inverse of the Jacobian's middle, if it has one."""
    size = len(rows)
    inverse = inverse_of([[part.middle() for part in row[:size]] for row in rows], stop)
    if inverse is None:
        return rows
    result = [[ZERO] * (size + 1) for _ in rows]
    for k, row in enumerate(rows):
        for j, entry in enumerate(row):
            if entry is not ZERO:
                stop.spend(size)
                for i in range(size):
                    result[i][j] = add(result[i][j], multiply(point(inverse[i][k]), entry))
    return result


def inverse_of(matrix: list[list[float]], stop: Stop) -> list[list[float]] | None:
    """By Gauss-Jordan elimination. Its rounding does not matter: any matrix would be sound."""
    size = len(matrix)
    rows = [row + [float(i == j) for j in range(size)] for i, row in enumerate(matrix)]
    for column in range(size):
        stop.spend(size * size // 4)
        best = column
        for i in range(column, size):
            if abs(rows[i][column]) > abs(rows[best][column]):
                best = i
        pivot = rows[best][column]
        if not abs(pivot) > 1e-300:
            return None
        scaled = [entry / pivot for entry in rows[best]]
        rows[best] = rows[column]
        for i, row in enumerate(rows):
            factor = row[column]
            if factor != 0.0 and i != column:
                rows[i] = [entry - factor * scaled[j] for j, entry in enumerate(row)]
        rows[column] = scaled
    inverse = [row[size:] for row in rows]
    return inverse if all(abs(entry) < 1e300 for row in inverse for entry in row) else None
