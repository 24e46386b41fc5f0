"""fd_relation/2,3 and singleton_consistent/1."""

from __future__ import annotations

from typing import Final, final

from clp.constraints.coroutines import Coroutines
from clp.constraints.links import int_variables
from clp.constraints.residuals import consistency_option, phrases
from clp.constraints.strength import read_strength
from clp.constraints.symbols import discrete_variables
from clp.fd.predicate import Predicate, post_relation
from clp.fd.singleton import enforce_singleton
from clp.machine.core import Machine, Step
from clp.machine.natives import builtin, control
from clp.machine.program import Module, strip_module
from clp.machine.run import new_machine, solve_once
from clp.terms.copy import copy_term, lasting_copy
from clp.terms.errors import instantiation_error, resource_error
from clp.terms.expect import expect_callable
from clp.terms.lists import make_list
from clp.terms.term import NIL, Struct, Term, binary, callable_term, struct, unary
from clp.terms.walk import attributed_variables

MAX_TRIALS: Final = 10_000_000
"""The most values of one variable that singleton_consistent/1 is willing to try."""


@final
class _Tester:
    """The machine for a query's tests. On the query's own, backtracking would empty the queues."""

    def __init__(self) -> None:
        self.machine: Machine | None = None


@final
class _Goal:
    def __init__(self, m: Machine, module: Module, goal: Term) -> None:
        self.m = m
        self.module = module
        self.name = goal.name if isinstance(goal, Struct) else str(goal)
        self.args = goal.args() if isinstance(goal, Struct) else []
        self.tester: _Tester = m.part(_Tester)

    def accepts(self, values: list[int]) -> bool:
        machine = self.tester.machine
        if machine is None:
            machine = self.tester.machine = new_machine(self.m.program, self.m.limits)
        machine.nesting = self.m.nesting  # both use the one C stack
        goal = callable_term(self.name, [*self.args, *values])
        return solve_once(machine, goal, self.module, undo=True)


@builtin("fd_relation/3", safe=True)
def fd_relation(m: Machine, xs: Term, goal: Term, options: Term) -> bool:
    """fd_relation(+Xs, :Goal, +Options): Goal succeeds with the values of Xs as further arguments.
    The option consistency(C) chooses the pruning: domain (the default) or bounds."""
    strength = read_strength(options, "domain", ("bounds", "domain"))
    module, goal = strip_module(goal, m.module)
    expect_callable(goal)
    variables = int_variables(m, xs)
    if attributed_variables(goal):
        raise instantiation_error("Goal holds a constrained variable; pass it in the list instead")
    test = _Goal(m, module, lasting_copy(goal))
    name = f"fd_relation/3 on {test.name}/{len(test.args) + len(variables)}"
    predicate = Predicate(name, test.accepts, test)
    return post_relation(m.store, predicate, variables, strength) and m.store.propagate()


@builtin("fd_relation/2", safe=True)
def fd_relation_by_default(m: Machine, xs: Term, goal: Term) -> bool:
    """fd_relation(+Xs, :Goal): As fd_relation/3 with consistency(domain)."""
    return fd_relation(m, xs, goal, NIL)


@phrases("relation")
def _relation(predicate: Predicate, terms: list[Term], strength: str) -> list[Term]:
    test = predicate.source
    assert isinstance(test, _Goal)
    goal = binary(":", test.module.name, copy_term(callable_term(test.name, test.args)))
    return [struct("fd_relation", make_list(terms), goal, consistency_option(strength))]


@control("singleton_consistent/1", "contracting/1", safe=True)
def singleton_consistent(m: Machine, xs: Term) -> Step:
    """singleton_consistent(+Xs): Remove each value of Xs that fails when it is tried alone, until
    all that remain survive.
    contracting(+Xs): The same, by the name that it has in SWI-Prolog."""
    variables = discrete_variables(m, xs)
    for x in variables:
        if not x.is_bounded():
            raise instantiation_error("each variable needs a finite domain")
        if x.size() > MAX_TRIALS:
            raise resource_error("domain_size", f"a variable has over {MAX_TRIALS} values to try")
    if not (m.store.propagate() and enforce_singleton(m.store, variables, Coroutines(m).run_woken)):
        return None
    if m.trail.has_woken:
        return m.call(binary(":", "system", unary("singleton_consistent", xs)))
    return m.proceed()
