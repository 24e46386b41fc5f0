"""Testing the type of a term.

The compiler inlines many of these. They are defined here so that they can also be meta-called.
"""

from __future__ import annotations

from fractions import Fraction

from mypy_extensions import i64

from clp.machine.compiler.guards import TYPE_TESTS, type_of
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms import lists, walk
from clp.terms.term import String, Term


def _has_type(test: str, term: Term) -> bool:
    types: i64 = TYPE_TESTS[test]
    return type_of(term) & types != 0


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
