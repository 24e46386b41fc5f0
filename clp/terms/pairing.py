"""A walk over two terms side by side, which unification and comparison share."""

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from clp.kernel.stop import poll_limits
from clp.terms.term import Struct, Term, deref
from clp.terms.walk import SMALL


@final
class PairWalk:
    """Steps through corresponding subterms, from left to right.

    Two compounds that were entered together are assumed equal from then on (union-find), which
    ends the walk on cyclic terms and keeps it linear on shared ones.
    """

    def __init__(self) -> None:
        self.left: Term = None
        self.right: Term = None
        self.pending: list[Term] = []
        self.visited: i64 = 0
        self.merged: dict[Struct, Struct] | None = None

    def enter(self, left: Struct, right: Struct) -> None:
        """Add the arguments of two compounds of the same arity."""
        poll_limits(left.arity)
        self.visited += 1
        if self.visited > SMALL and not self._merge(left, right):
            return
        index: i64 = left.arity - 1
        while index >= 0:
            self.pending.append(right.arg(index))
            self.pending.append(left.arg(index))
            index -= 1

    def advance(self) -> bool:
        """Move `left` and `right` to the next pair, dereferenced, if there is one."""
        if not self.pending:
            return False
        self.left = deref(self.pending.pop())
        self.right = deref(self.pending.pop())
        return True

    def _merge(self, left: Struct, right: Struct) -> bool:
        merged = self.merged
        if merged is None:
            merged = self.merged = {}
        left = _root(merged, left)
        right = _root(merged, right)
        if left is right:
            return False
        merged[left] = right
        return True


def _root(merged: dict[Struct, Struct], start: Struct) -> Struct:
    root = start
    while (parent := merged.get(root)) is not None:
        root = parent
    while start is not root:
        parent = merged[start]
        merged[start] = root
        start = parent
    return root
