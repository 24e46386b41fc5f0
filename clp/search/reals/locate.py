"""Finding the solutions of real constraints by bisection, each isolated one once."""

# Not compiled: the contractors do the work.

from __future__ import annotations

from collections.abc import Iterator
from typing import Final, final

from clp.fd.variable import IntVar
from clp.interval.newton import Root
from clp.search.reals.boxes import Box, BoxSpace, hull_of
from clp.search.reals.pruning import contractor_of, is_narrow, smear_order

SKEW: Final = 0.043
"""Roots are often at round numbers, and one that lies on a cut is followed on both sides."""
CLOSER_LOOKS: Final = 5
DOUBLE_ROOT_BLUR: Final = 1e-7
"""Rounding scatters boxes about a double root, by the square root of the machine's precision."""
MAX_CLUSTER: Final = 20_000
MAX_UNDERDETERMINED_CLUSTER: Final = 200
"""More touching boxes than this are taken for a continuum of solutions, and come one by one."""


@final
class _Node:
    def __init__(self, box: Box, turn: int) -> None:
        self.box = box
        self.turn = turn  # the variable to split first, under round robin
        self.is_leaf = False
        self.root: Root | None = None


@final
class Locator:
    """A root that Newton isolates comes at once, and is recognised if another box finds it again.
    Any other narrow box is first merged with all the narrow boxes that touch it."""

    def __init__(self, space: BoxSpace, precision: float, order: str) -> None:
        self.space = space
        self.precision = precision
        self.order = order  # smear, round_robin or widest_first
        self.contractor = contractor_of(space)
        self.pending = [_Node(space.box(), 0)]
        self.regions: list[Box] = []  # each holds one root, which has been given
        self.continuum: Box | None = None
        reals = [x for x in space.variables if not isinstance(x, IntVar)]
        self.is_determined = len(space.network.equations()) >= len(reals)
        self.max_cluster = MAX_CLUSTER if self.is_determined else MAX_UNDERDETERMINED_CLUSTER

    def boxes(self) -> Iterator[tuple[Box, Box, bool]]:
        """Each box, a region around it with no other solution, and whether the box is proved to
        hold one. The store is left as it was."""
        while self.pending:
            node = self.pending.pop()
            if not self._is_new_leaf(node):
                continue
            root = node.root
            if root is not None and self.space.network.equations():
                self.regions.append([root.region[x] for x in self.space.variables])
                yield node.box, self.regions[-1], root.is_solution
            elif self.continuum is not None and self._touch(self.continuum, node.box, 0.0):
                self.continuum = hull_of(self.continuum, node.box)
                yield node.box, node.box, root is not None and root.is_solution
            else:
                for box, is_proved in self._cluster(node):
                    yield box, box, is_proved

    def _is_new_leaf(self, node: _Node) -> bool:
        """Contract a node. If it is still wide, its halves join the pending nodes."""
        if not node.is_leaf:
            if not (self._survives_contractor(node) and self._survives_store(node)):
                return False
            node.is_leaf = True
            if node.root is not None:
                node.box = [node.root.box[x] for x in self.space.variables]
            elif self.is_determined and self._is_empty(node.box, CLOSER_LOOKS):
                return False
        for region in self.regions:
            if all(part.covers(node.box[index]) for index, part in enumerate(region)):
                return False
        return True

    def _survives_contractor(self, node: _Node) -> bool:
        """False if the contractor alone has refuted the node, or split it."""
        box = self.contractor.contract(node.box)
        if box is not None:
            node.box = box
            is_wide = self.contractor.is_complete and not is_narrow(box[: self.space.listed])
            if not (is_wide and self._split(node)):
                return True
        self.space.count(box is not None)
        return False

    def _survives_store(self, node: _Node) -> bool:
        """A proof ends the splitting of a narrow box: Newton narrows it as far as rounding lets."""
        space = self.space
        is_solved = self.is_determined and bool(space.network.equations())
        if is_solved and self.contractor.is_complete and is_narrow(node.box):
            node.root = space.prove_at_once(node.box)
            if node.root is not None and node.root.is_solution:
                space.count(True)
                return True
        mark = space.store.mark()
        try:
            if not space.contract(node.box):
                return False
            node.box = space.box()
            is_final = self.precision == 0.0 and is_solved and is_narrow(node.box)
            root = space.network.prove() if is_final else None
            if root is None and self._split(node):
                return False
            node.root = root or space.network.prove()
            return True
        finally:
            space.store.back_to(mark)

    def _is_empty(self, box: Box, depth: int) -> bool:
        """Near a multiple root, narrow boxes survive that still narrower ones refute."""
        space = self.space
        mark = space.store.mark()
        try:
            if not space.contract(box):
                return True
            box = space.box()
        finally:
            space.store.back_to(mark)
        order = space.widest_first(box, list(range(space.listed)))
        halves = space.halves(box, order[-space.listed], 0.0) if depth > 0 and order else []
        return bool(halves) and all(self._is_empty(half, depth - 1) for half in halves)

    def _split(self, node: _Node) -> bool:
        count = self.space.listed
        order = [(node.turn + step) % count for step in range(count)]
        skew = 0.0
        if self.order == "widest_first":
            order = self.space.widest_first(node.box, order)
        elif self.order == "smear" and count > 1 and self.is_determined:
            order, skew = smear_order(self.space, self.contractor, node.box) or order, SKEW
        for index in order:
            halves = self.space.halves(node.box, index, self.precision, skew)
            if halves:
                self.pending += [_Node(halves[1], index + 1), _Node(halves[0], index + 1)]
                return True
        return False

    def _cluster(self, first: _Node) -> list[tuple[Box, bool]]:
        members = [first]
        hull = first.box
        index = len(self.pending) - 1
        while index >= 0 and len(members) <= self.max_cluster:
            node = self.pending[index]
            if not self._touch(hull, node.box, 0.25):
                index -= 1
                continue
            del self.pending[index]
            if self._is_new_leaf(node):
                if self._touch(hull, node.box, 0.25):
                    members.append(node)
                    hull = hull_of(hull, node.box)
                else:
                    self.pending.insert(index, node)
            index = len(self.pending) - 1
        found = [(node.box, node.root is not None and node.root.is_solution) for node in members]
        is_one = len(members) <= self.max_cluster and self._is_blur(hull)
        if is_one and not any(proved for _, proved in found):
            return [(hull, False)]
        if len(members) > 1:
            self.continuum = hull
        return found

    def _is_blur(self, hull: Box) -> bool:
        """Whether a cluster is narrow enough to be one root that rounding or splitting smeared."""
        boxes, share = (4.0, 1e-3) if self.is_determined else (1.0, 1e-5)
        return all(
            part.width() <= max(boxes * self.precision, share * (1.0 + abs(part.middle())))
            for part in hull[: self.space.listed]
        )

    def _touch(self, cluster: Box, box: Box, share: float) -> bool:
        """Rounding leaves gaps at the edge of a cluster, which a share of its width bridges."""
        for index in range(self.space.listed):
            a, b = cluster[index], box[index]
            gap = max(self.precision, share * a.width())
            if share > 0.0 and self.is_determined:
                gap = max(gap, DOUBLE_ROOT_BLUR * abs(a.middle()))
            if isinstance(self.space.variables[index], IntVar):
                gap = 0.0
            if b.lo > a.hi + gap or b.hi < a.lo - gap:
                return False
        return True
