"""Any goal on integers or symbols as a constraint."""

from __future__ import annotations

from typing import final

from clp.constraints.variables.links import int_variable
from clp.constraints.variables.residuals import residual_goals
from clp.constraints.variables.strength import consistency_option, read_strength
from clp.constraints.variables.symbols import Symbols, is_name, is_symbolic, symbol_variable
from clp.fd.user.predicate import Predicate, Relation, post_relation
from clp.fd.variable import IntVar
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.machine.program import Module, strip_module
from clp.machine.run import new_machine, solve_once
from clp.terms.copy import copy_term, lasting_copy
from clp.terms.errors import instantiation_error
from clp.terms.expect import expect_callable
from clp.terms.lists import list_items, make_list
from clp.terms.term import NIL, Struct, Term, binary, callable_term, struct
from clp.terms.walk import attributed_variables


@final
class _Tester:
    """The machine for a query's tests. On the query's own, backtracking would empty the queues."""

    def __init__(self) -> None:
        self.machine: Machine | None = None


@final
class _Goal:
    def __init__(self, m: Machine, module: Module, goal: Term, coded: list[int]) -> None:
        self.m = m
        self.module = module
        self.name = goal.name if isinstance(goal, Struct) else str(goal)
        self.args = goal.args() if isinstance(goal, Struct) else []
        self.tester: _Tester = m.part(_Tester)
        self.coded = coded  # the places of the values that stand for symbols
        self.symbols: Symbols = m.part(Symbols)

    def accepts(self, values: list[int]) -> bool:
        machine = self.tester.machine
        if machine is None:
            machine = self.tester.machine = new_machine(self.m.program, self.m.limits)
        machine.nesting = self.m.nesting  # both use the one C stack
        args: list[Term] = [*self.args, *values]
        for at in self.coded:
            args[len(self.args) + at] = self.symbols.terms[values[at]]
        goal = callable_term(self.name, args)
        return solve_once(machine, goal, self.module, undo=True)


@builtin("fd_relation/3", safe=True)
def fd_relation(m: Machine, xs: Term, goal: Term, options: Term) -> bool:
    """fd_relation(+Xs, :Goal, +Options): Goal succeeds with the values of Xs as further arguments.
    The option consistency(C) chooses the pruning: domain (the default) or bounds."""
    strength = read_strength(options, "domain", ("bounds", "domain"))
    module, goal = strip_module(goal, m.module)
    expect_callable(goal)
    variables: list[IntVar] = []
    coded: list[int] = []
    for at, item in enumerate(list_items(xs)):
        if is_name(item) or is_symbolic(m, item):
            coded.append(at)
            variables.append(symbol_variable(m, item))
        else:
            variables.append(int_variable(m, item))
    if attributed_variables(goal):
        raise instantiation_error("Goal holds a constrained variable; pass it in the list instead")
    test = _Goal(m, module, lasting_copy(goal), coded)
    name = f"fd_relation/3 on {test.name}/{len(test.args) + len(variables)}"
    predicate = Predicate(name, test.accepts, test)
    return post_relation(m.store, predicate, variables, strength) and m.store.propagate()


@builtin("fd_relation/2", safe=True)
def fd_relation_by_default(m: Machine, xs: Term, goal: Term) -> bool:
    """fd_relation(+Xs, :Goal): As fd_relation/3 with consistency(domain)."""
    return fd_relation(m, xs, goal, NIL)


@residual_goals(Relation)
def _relation(c: Relation[Term]) -> list[Term]:
    test = c.predicate.source
    assert isinstance(test, _Goal)
    goal = binary(":", test.module.name, copy_term(callable_term(test.name, test.args)))
    return [struct("fd_relation", make_list(c.xs), goal, consistency_option(c.strength))]
