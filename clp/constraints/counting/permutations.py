"""Circuits and inverse permutations."""

# Not compiled: it only reads arguments, once for each constraint.

from __future__ import annotations

from clp.constraints.arithmetic.comparisons import expect_same_length
from clp.constraints.variables.links import int_variables
from clp.constraints.variables.residuals import residual_goals
from clp.fd.counting.circuit import Circuit, post_circuit
from clp.fd.counting.inverse import Assignment, post_assignment
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.lists import list_items, make_list
from clp.terms.term import Term, Var, binary, unary


@builtin("circuit/1", safe=True)
def circuit(m: Machine, successors: Term) -> bool:
    """circuit(+Successors): Going from each node I, counted from 1, to the I-th of Successors
    makes one cycle through all the nodes."""
    return post_circuit(m.store, int_variables(m, successors)) and m.store.propagate()


@residual_goals(Circuit)
def _circuit(c: Circuit[Term]) -> list[Term]:
    return [unary("circuit", make_list(c.successors))]


@builtin("assignment/2", safe=True)
def assignment(m: Machine, xs: Term, ys: Term) -> bool:
    """assignment(?Xs, ?Ys): Xs and Ys are inverse permutations of 1..N: the I-th of Xs is J
    exactly if the J-th of Ys is I. One of the lists may be unbound."""
    known, other = (ys, xs) if isinstance(xs, Var) else (xs, ys)
    if isinstance(other, Var) and not m.unify(other, make_list([Var() for _ in list_items(known)])):
        return False
    forward = int_variables(m, xs)
    expect_same_length(len(forward), list_items(ys), "a permutation is as long as its inverse")
    return post_assignment(m.store, forward, int_variables(m, ys)) and m.store.propagate()


@residual_goals(Assignment)
def _assignment(c: Assignment[Term]) -> list[Term]:
    return [binary("assignment", make_list(c.xs), make_list(c.ys))]
