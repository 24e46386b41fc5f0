"""Unifying terms, comparing them and testing their types.

The compiler inlines many of these. They are defined here so that they can also be meta-called.
"""

from __future__ import annotations

from fractions import Fraction

from mypy_extensions import i64

from clp.machine.compiler.guards import ORDER_TESTS, TYPE_TESTS, order_of, type_of
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms import lists, order, unify, walk
from clp.terms.errors import domain_error, type_error
from clp.terms.expect import expect_atom
from clp.terms.term import String, Struct, Term, Var, binary, deref, is_atom, struct, unary


def _has_type(test: str, term: Term) -> bool:
    types: i64 = TYPE_TESTS[test]
    return type_of(term) & types != 0


def _in_order(test: str, left: Term, right: Term) -> bool:
    outcomes: i64 = ORDER_TESTS[test]
    return order_of(left, right) & outcomes != 0


@builtin("var/1", safe=True)
def is_var_term(m: Machine, term: Term) -> bool:
    """var(@Term): Term is an unbound variable."""
    return _has_type("var", term)


@builtin("nonvar/1", safe=True)
def is_nonvar_term(m: Machine, term: Term) -> bool:
    """nonvar(@Term): Term is not an unbound variable."""
    return _has_type("nonvar", term)


@builtin("atom/1", safe=True)
def is_atom_term(m: Machine, term: Term) -> bool:
    """atom(@Term): Term is an atom."""
    return _has_type("atom", term)


@builtin("integer/1", safe=True)
def is_integer_term(m: Machine, term: Term) -> bool:
    """integer(@Term): Term is an integer."""
    return _has_type("integer", term)


@builtin("float/1", safe=True)
def is_float_term(m: Machine, term: Term) -> bool:
    """float(@Term): Term is a float."""
    return _has_type("float", term)


@builtin("number/1", safe=True)
def is_number_term(m: Machine, term: Term) -> bool:
    """number(@Term): Term is an integer, a rational or a float."""
    return _has_type("number", term)


@builtin("atomic/1", safe=True)
def is_atomic_term(m: Machine, term: Term) -> bool:
    """atomic(@Term): Term is neither a variable nor a compound."""
    return _has_type("atomic", term)


@builtin("compound/1", safe=True)
def is_compound_term(m: Machine, term: Term) -> bool:
    """compound(@Term): Term is a compound."""
    return _has_type("compound", term)


@builtin("callable/1", safe=True)
def is_callable_term(m: Machine, term: Term) -> bool:
    """callable(@Term): Term is an atom or a compound."""
    return _has_type("callable", term)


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


@builtin("string/1", safe=True)
def is_string(m: Machine, term: Term) -> bool:
    """string(@Term): Term is a string."""
    return isinstance(term, String)


@builtin("rational/1", safe=True)
def is_rational(m: Machine, term: Term) -> bool:
    """rational(@Term): Term is an integer or a rational."""
    return isinstance(term, int) or type(term) is Fraction


@builtin("is_list/1", safe=True)
def is_list(m: Machine, term: Term) -> bool:
    """is_list(@Term): Term is a list that ends in []."""
    return lists.is_list(term)


@builtin("ground/1", safe=True)
def ground(m: Machine, term: Term) -> bool:
    """ground(@Term): Term holds no unbound variable."""
    return walk.is_ground(term)


@builtin("cyclic_term/1", safe=True)
def cyclic_term(m: Machine, term: Term) -> bool:
    """cyclic_term(@Term): Some part of Term contains itself."""
    return walk.is_cyclic(term)


@builtin("acyclic_term/1", safe=True)
def acyclic_term(m: Machine, term: Term) -> bool:
    """acyclic_term(@Term): Term is finite."""
    return not walk.is_cyclic(term)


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


@builtin("memberchk/2", safe=True)
def memberchk(m: Machine, item: Term, items: Term) -> bool:
    """memberchk(?Item, ?List): Unify Item with the first element of List that allows it."""
    trail = m.trail
    boundary = trail.boundary
    height = trail.top.height
    while isinstance(items, Struct) and items.is_cons():
        m.stop.spend(1)
        element = deref(items.first)
        if isinstance(item, int) and isinstance(element, int):
            if item == element:
                return True
        else:
            trail.protect()
            unified = m.unify(item, element)
            trail.boundary = boundary
            if unified and not trail.has_woken:
                return True
            trail.undo(height)
            if unified:  # constraints have a say, and only the machine can run them
                found = binary("->", binary("=", item, element), "true")
                later = struct("memberchk", item, items.second)
                trail.wake(binary(":", "system", binary(";", found, later)))
                return True
        items = deref(items.second)
    if isinstance(items, Var):
        return m.unify(items, lists.make_list([item], Var()))
    if not is_atom(items, "[]"):
        raise type_error("list", items)
    return False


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
