"""Unifying terms, and comparing them.

The compiler inlines many of these. They are defined here so that they can also be meta-called.
"""

from __future__ import annotations

from mypy_extensions import i64

from clp.machine.compiler.guards import ORDER_TESTS, order_of
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms import lists, order, unify, walk
from clp.terms.errors import domain_error
from clp.terms.expect import expect_atom
from clp.terms.term import Struct, Term, Var, binary, deref, unary


def _in_order(test: str, left: Term, right: Term) -> bool:
    outcomes: i64 = ORDER_TESTS[test]
    return order_of(left, right) & outcomes != 0


@builtin("==/2", safe=True)
def identical(m: Machine, left: Term, right: Term) -> bool:
    """==(@A, @B): A and B are identical."""
    return _in_order("==", left, right)


@builtin("\\==/2", safe=True)
def not_identical(m: Machine, left: Term, right: Term) -> bool:
    """\\==(@A, @B): A and B are not identical."""
    return _in_order("\\==", left, right)


@builtin("@</2", safe=True)
def before(m: Machine, left: Term, right: Term) -> bool:
    """@<(@A, @B): A comes before B in the standard order."""
    return _in_order("@<", left, right)


@builtin("@=</2", safe=True)
def not_after(m: Machine, left: Term, right: Term) -> bool:
    """@=<(@A, @B): A does not come after B in the standard order."""
    return _in_order("@=<", left, right)


@builtin("@>/2", safe=True)
def after(m: Machine, left: Term, right: Term) -> bool:
    """@>(@A, @B): A comes after B in the standard order."""
    return _in_order("@>", left, right)


@builtin("@>=/2", safe=True)
def not_before(m: Machine, left: Term, right: Term) -> bool:
    """@>=(@A, @B): A does not come before B in the standard order."""
    return _in_order("@>=", left, right)


@builtin("compare/3", safe=True)
def compare(m: Machine, result: Term, left: Term, right: Term) -> bool:
    """compare(?Order, @A, @B): Order is <, = or >, as A stands to B in the standard order."""
    if not isinstance(result, Var) and expect_atom(result) not in ("<", "=", ">"):
        raise domain_error("order", result)
    sign = order.compare(left, right)
    return m.unify(result, "=" if sign == 0 else "<" if sign < 0 else ">")


@builtin("=@=/2", safe=True)
def variant(m: Machine, left: Term, right: Term) -> bool:
    """=@=(@A, @B): A and B are equal up to a renaming of their variables."""
    return order.is_variant(left, right)


@builtin("\\=@=/2", safe=True)
def not_variant(m: Machine, left: Term, right: Term) -> bool:
    """\\=@=(@A, @B): No renaming of variables makes A and B equal."""
    return not order.is_variant(left, right)


@builtin("same_term/2", safe=True)
def same_term(m: Machine, left: Term, right: Term) -> bool:
    """same_term(@A, @B): A and B are identical and, if compound, are one object."""
    return left is right or (not isinstance(left, Struct) and order.identical(left, right))


@builtin("=/2", safe=True)
def equal(m: Machine, left: Term, right: Term) -> bool:
    """=(?A, ?B): Unify A and B."""
    return m.unify(left, right)


@builtin("unify_with_occurs_check/2", safe=True)
def unify_with_occurs_check(m: Machine, left: Term, right: Term) -> bool:
    """unify_with_occurs_check(?A, ?B): Unify A and B, unless that would make a cyclic term."""
    return unify.unify_with_occurs_check(left, right, m.trail)


@builtin("\\=/2", safe=True)
def not_unifiable(m: Machine, left: Term, right: Term) -> bool:
    """\\=(@A, @B): A and B do not unify."""
    if isinstance(left, int) and isinstance(right, int):
        return left != right
    trail = m.trail
    boundary = trail.boundary
    height = trail.top.height
    trail.protect()
    unified = m.unify(left, right)
    undecided = unified and trail.has_woken
    trail.undo(height)
    trail.boundary = boundary
    if undecided:  # constraints have a say, and only the machine can run them
        trail.wake(unary("\\+", binary("=", left, right)))
    return undecided or not unified


@builtin("?=/2", safe=True)
def decided(m: Machine, left: Term, right: Term) -> bool:
    """?=(@A, @B): A and B are identical, or can never be."""
    return not unify.unifier(left, right, m.trail)


@builtin("unifiable/3", safe=True)
def unifiable(m: Machine, left: Term, right: Term, result: Term) -> bool:
    """unifiable(@A, @B, -Bindings): Bindings lists the Var=Value that would unify A and B."""
    bindings = unify.unifier(left, right, m.trail)
    if bindings is None:
        return False
    return m.unify(result, lists.make_list([binary("=", var, value) for var, value in bindings]))


@builtin("subsumes_term/2", safe=True)
def subsumes_term(m: Machine, general: Term, specific: Term) -> bool:
    """subsumes_term(@General, @Specific): Specific is an instance of General."""
    variables = walk.term_variables(specific)
    trail = m.trail
    boundary = trail.boundary
    height = trail.top.height
    trail.protect()
    holds = m.unify(general, specific) and _are_distinct_variables(variables)
    trail.undo(height)
    trail.boundary = boundary
    return holds


def _are_distinct_variables(variables: list[Var]) -> bool:
    values = [deref(var) for var in variables]
    return len({value for value in values if isinstance(value, Var)}) == len(values)
