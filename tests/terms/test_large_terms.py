"""Deep, shared and cyclic terms through every walk."""

from itertools import pairwise

import pytest

from clp.kernel.trail import Trail
from clp.terms.copy import copy_term
from clp.terms.order import compare, is_variant
from clp.terms.term import String, Var, binary, deref, unary
from clp.terms.unify import unifier, unify, unify_with_occurs_check
from clp.terms.walk import is_cyclic, term_variables


def nested(grow, depth):
    term = leaf = Var()
    for _ in range(depth):
        term = grow(term)
    return term, leaf


@pytest.mark.parametrize(
    ("grow", "depth"),
    [
        (lambda t: binary("f", t, 1), 20_000),
        (lambda t: binary("f", 1, t), 20_000),
        (lambda t: binary("f", t, t), 200),
    ],
    ids=["left", "right", "shared"],
)
def test_deep_and_shared_terms(grow, depth):
    term, leaf = nested(grow, depth)
    copy = copy_term(term)
    assert term_variables(term) == [leaf]
    assert is_variant(term, copy) and compare(term, copy) == -1 and not is_cyclic(term)
    assert unify(term, copy, Trail()) and compare(term, copy) == 0


def test_cyclic_terms_of_different_periods_are_equal():
    trail, x, y = Trail(), Var(), Var()
    assert not unify_with_occurs_check(x, unary("f", x), trail)
    assert unify(x, unary("f", x), trail) and unify(y, unary("f", unary("f", y)), trail)
    assert unify(x, y, trail) and compare(x, y) == 0 and is_cyclic(copy_term(y))


def test_standard_order():
    terms = [Var(), Var(), 1.0, 1, 2, String("b"), "a", unary("z", 1), binary("a", 1, 1)]
    assert [compare(a, b) for a, b in pairwise(terms)] == [-1] * 8


def test_a_unifier_binds_nothing():
    x = Var()
    assert unifier(unary("f", x), unary("f", 1), Trail()) == [(x, 1)]
    assert deref(x) is x
