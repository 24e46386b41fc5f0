"""Unification. Binding an attributed variable only makes its hooks due; the machine runs them."""

from __future__ import annotations

import math
from typing import Final

from mypy_extensions import i64

from clp.kernel.stop import poll_limits
from clp.kernel.trail import Trail
from clp.terms.pairing import PairWalk
from clp.terms.term import String, Struct, Term, Var, bind, deref
from clp.terms.walk import occurs_in

FLAT_STEPS: Final = 100_000
"""How far down its last arguments a term is followed before it is suspected of being cyclic."""


def unify(left: Term, right: Term, trail: Trail) -> bool:
    """Make two terms equal. After a failure, the caller undoes what was bound."""
    left = deref(left)
    right = deref(right)
    if isinstance(left, Struct) and isinstance(right, Struct):
        return _unify_flat(left, right, trail)
    return _unify_leaves(left, right, trail)


def unify_with_occurs_check(left: Term, right: Term, trail: Trail) -> bool:
    walk = PairWalk()
    walk.pending.extend([right, left])
    return _unify_pending(walk, trail, True)


def same_atomic(left: Term, right: Term) -> bool:
    """Whether left, an atomic term, is identical to right."""
    if isinstance(left, int):
        return isinstance(right, int) and left == right
    if isinstance(left, str):
        return isinstance(right, str) and left == right
    if isinstance(left, String):
        return isinstance(right, String) and left.text == right.text
    if isinstance(left, float):
        if not isinstance(right, float):
            return False
        if left == right:
            return math.copysign(1.0, left) == math.copysign(1.0, right)
        return math.isnan(left) and math.isnan(right)
    return type(left) is type(right) and bool(left == right)


def _unify_leaves(left: Term, right: Term, trail: Trail) -> bool:
    """Unify dereferenced terms that are not both compound."""
    if left is right:
        return True
    if isinstance(left, Var):
        if isinstance(right, Var) and _outlives(left, right):
            bind(right, left, trail)
        else:
            bind(left, right, trail)
        return True
    if isinstance(right, Var):
        bind(right, left, trail)
        return True
    return same_atomic(left, right)


def _outlives(left: Var, right: Var) -> bool:
    """Of two variables, the one with attributes stays unbound, and otherwise the older."""
    if (left.attributes is None) != (right.attributes is None):
        return right.attributes is None
    return left.stamp < right.stamp


def _unify_flat(left: Struct, right: Struct, trail: Trail) -> bool:
    """Unify without a stack for as long as only last arguments are compound on both sides."""
    steps: i64 = 0
    while left is not right:
        if not left.has(right.name, right.arity):
            return False
        poll_limits(left.arity)
        index: i64 = 0
        while True:
            if index == left.arity:
                return True
            a = deref(left.arg(index))
            b = deref(right.arg(index))
            index += 1
            if isinstance(a, Struct) and isinstance(b, Struct):
                steps += 1
                if index == left.arity and steps < FLAT_STEPS:
                    left = a
                    right = b
                    break
                if a is not b:
                    walk = PairWalk()
                    walk.enter(left, right)
                    return _unify_pending(walk, trail, False)
            elif not _unify_leaves(a, b, trail):
                return False
    return True


def _unify_pending(walk: PairWalk, trail: Trail, occurs_check: bool) -> bool:
    while walk.advance():
        left = walk.left
        right = walk.right
        if isinstance(left, Struct) and isinstance(right, Struct):
            if not left.has(right.name, right.arity):
                return False
            if left is not right:
                walk.enter(left, right)
        elif occurs_check and (_would_cycle(left, right) or _would_cycle(right, left)):
            return False
        elif not _unify_leaves(left, right, trail):
            return False
    return True


def _would_cycle(var: Term, value: Term) -> bool:
    return isinstance(var, Var) and isinstance(value, Struct) and occurs_in(var, value)


def unifier(left: Term, right: Term, trail: Trail) -> list[tuple[Var, Term]] | None:
    """The bindings that would make two terms equal, or None. Binds nothing and runs no hook."""
    boundary = trail.boundary
    bottom = trail.top
    woken = trail.take_woken()
    trail.protect()
    bindings: list[tuple[Var, Term]] | None = None
    if unify(left, right, trail):
        bindings = []
        entry = trail.top
        while entry is not bottom and entry.below is not None:
            var = entry.owner
            if isinstance(var, Var):
                bindings.append((var, var.ref))
            entry = entry.below
    trail.undo(bottom.height)
    trail.boundary = boundary
    for item in woken:
        trail.wake(item)
    return bindings
