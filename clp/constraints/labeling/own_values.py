"""The option value(Goal) of labeling.

The goal only advises. Each decision made from its answers is later refuted, and the values that it
passes over are searched too, so no goal can lose or repeat a solution.
"""

# Not compiled: its time goes to the user's goal.

from __future__ import annotations

from collections.abc import Callable

from clp.constraints.labeling.search_options import unknown
from clp.constraints.variables.symbols import symbol_link
from clp.fd.domain import Domain
from clp.fd.variable import IntVar
from clp.machine.core import Machine
from clp.machine.program import Module, strip_module
from clp.machine.run import Run
from clp.search.advice import Divider
from clp.terms.errors import instantiation_error, mistyped
from clp.terms.lists import is_list, list_items, make_list
from clp.terms.term import Struct, Term, Var, deref, struct

MAX_PARTS = 256
"""An enumerator with more answers than this is called again, on the values that are left."""


def value_choice(m: Machine, goal: Term) -> Divider | Callable[[IntVar], int | None]:
    module = m.module
    if _is_enumerator(goal, module):
        return Divider(lambda x, others: _parts(m, module, goal, x, others))
    return lambda x: _preferred(m, module, goal, x)


def _is_enumerator(goal: Term, module: Module) -> bool:
    """Whether it takes SICStus's four further arguments, and not two."""
    module, closure = strip_module(goal, module)
    if isinstance(closure, Struct) and closure.has(">>", 2):
        parameters = deref(closure.first)
        if isinstance(parameters, Struct) and parameters.has("/", 2):
            parameters = deref(parameters.second)
        return is_list(parameters) and len(list_items(parameters)) == 4
    name, arity = (closure.name, closure.arity) if isinstance(closure, Struct) else (closure, 0)
    if not isinstance(name, str):
        return False
    short, long = module.lookup(name, arity + 2), module.lookup(name, arity + 4)
    if long is None or long.module.is_library or long.module is module.program.system:
        return False
    if short is not None and not short.module.is_library:
        if short.module is not module.program.system:
            advice = f"both {name}/{arity + 2} and {name}/{arity + 4} would fit; rename one"
            raise unknown("value_selector", goal, advice)
    return True


def _preferred(m: Machine, module: Module, goal: Term, x: IntVar) -> int | None:
    """The first Value of call(Goal, X, Value) that X can still take."""
    chosen, link = Var(), symbol_link(x.owner)
    domain = x.domain()  # the goal may narrow x
    run = Run(m, struct("call", goal, deref(x.owner), chosen), module)
    try:
        while run.advance():
            value = deref(chosen)
            if isinstance(value, Var):
                raise instantiation_error("the goal of value/1 must give a value")
            if link is not None:
                value = None if isinstance(value, Struct) else link.symbols.find(value)
            elif not isinstance(value, int):
                raise mistyped("integer", value, "the goal of value/1 must give an integer")
            if value is not None and domain.contains(value):
                return int(value)
        return None
    finally:
        run.close(undo=True)


def _parts(m: Machine, module: Module, goal: Term, x: IntVar, others: list[IntVar]) -> list[Domain]:
    """The domain of X after each answer of call(Goal, X, Rest, BB0, BB)."""
    rest = make_list([deref(other.owner) for other in others])
    run = Run(m, struct("call", goal, deref(x.owner), rest, "bounds", Var()), module)
    parts: list[Domain] = []
    try:
        while len(parts) < MAX_PARTS and run.advance():
            parts.append(x.domain())
        return parts
    finally:
        run.close(undo=True)
