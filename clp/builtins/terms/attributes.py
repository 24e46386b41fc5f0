"""Attributed variables, and the goals that state what is attached to variables."""

from __future__ import annotations

from clp.kernel.trail import ALWAYS, Box
from clp.machine.copying import attachments
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.machine.run import Run, solve_once
from clp.terms.copy import Copier, copy_term
from clp.terms.errors import mistyped, uninstantiation_error
from clp.terms.expect import expect_atom
from clp.terms.lists import list_items, make_list
from clp.terms.term import (
    NIL,
    Attributes,
    Struct,
    Term,
    Var,
    binary,
    deref,
    is_atom,
    set_attributes,
    struct,
)
from clp.terms.walk import attributed_variables, term_variables


def _named(term: Term) -> dict[str, Term]:
    attributes = term.attributes if isinstance(term, Var) else None
    return {} if attributes is None else attributes.named


def _set_named(m: Machine, var: Var, named: dict[str, Term]) -> None:
    link = var.link()
    set_attributes(var, Attributes(link, named) if named or link is not None else None, m.trail)


@builtin("put_attr/3", safe=True)
def put_attr(m: Machine, var: Term, module: Term, value: Term) -> bool:
    """put_attr(-Var, +Module, +Value): Attach Value; binding Var calls Module:attr_unify_hook/2."""
    if not isinstance(var, Var):
        raise uninstantiation_error(var)
    named = _named(var).copy()
    named[expect_atom(module)] = value
    _set_named(m, var, named)
    return True


@builtin("get_attr/3", safe=True)
def get_attr(m: Machine, var: Term, module: Term, value: Term) -> bool:
    """get_attr(+Var, +Module, -Value): Var is a variable with this attribute."""
    found = _named(var).get(expect_atom(module))
    return found is not None and m.unify(value, found)


@builtin("del_attr/2", safe=True)
def del_attr(m: Machine, var: Term, module: Term) -> bool:
    """del_attr(+Var, +Module): Remove an attribute, if Var has it."""
    name = expect_atom(module)
    if isinstance(var, Var) and name in _named(var):
        _set_named(m, var, {key: value for key, value in _named(var).items() if key != name})
    return True


@builtin("del_attrs/1", safe=True)
def del_attrs(m: Machine, var: Term) -> bool:
    """del_attrs(+Var): Remove all that put_attr/3 has attached to Var."""
    if isinstance(var, Var) and _named(var):
        _set_named(m, var, {})
    return True


@builtin("get_attrs/2", safe=True)
def get_attrs(m: Machine, var: Term, chain: Term) -> bool:
    """get_attrs(+Var, -Attributes): All that put_attr/3 attached, as att(Module, Value, More)."""
    if not attvar(m, var):
        return False
    found: Term = NIL
    for module, value in reversed(list(_named(var).items())):
        found = struct("att", module, value, found)
    return m.unify(chain, found)


@builtin("put_attrs/2", safe=True)
def put_attrs(m: Machine, var: Term, chain: Term) -> bool:
    """put_attrs(-Var, +Attributes): Replace the attributes by a chain as get_attrs/2 gives it."""
    if not isinstance(var, Var):
        raise uninstantiation_error(var)
    named: dict[str, Term] = {}
    rest = chain
    while not is_atom(rest, NIL):
        m.stop.spend(1)
        if not (isinstance(rest, Struct) and rest.has("att", 3)):
            raise mistyped("attributes", rest)
        named[expect_atom(rest.first)] = rest.second
        rest = deref(rest.arg(2))
    _set_named(m, var, named)
    return True


@builtin("attvar/1", safe=True)
def attvar(m: Machine, term: Term) -> bool:
    """attvar(@Term): Term is a variable with an attribute or a constraint."""
    return isinstance(term, Var) and term.attributes is not None


@builtin("term_attvars/2", safe=True)
def term_attvars(m: Machine, term: Term, variables: Term) -> bool:
    """term_attvars(+Term, -Vars): The attributed variables in Term and in their attributes."""
    return m.unify(variables, make_list(list(attributed_variables(term))))


def residual_goals(m: Machine, term: Term) -> list[Term]:
    """Goals, on the variables themselves, that state all that is attached to a term."""
    variables, constraints = attachments(term)
    values = [value for var in variables for value in _named(var).values()]
    if not values:
        return constraints
    same = Copier()
    for var in term_variables(make_list([term, *variables, *values])):
        same.renaming[var] = var
    # A hook may remove attributes so as to state a goal once only. That is undone afterwards.
    scope = Run(m, "true", m.program.system)
    try:
        scope.advance()
        goals: list[Term] = []
        for var in variables:
            for module in _named(var):
                if deref(var) is var and module in _named(var):
                    goals += _attribute_goals(m, var, module)
        return constraints + [same.copy(goal) for goal in goals]
    finally:
        scope.close(undo=True)


def _attribute_goals(m: Machine, var: Var, name: str) -> list[Term]:
    module = m.program.module(name)
    value = _named(var)[name]
    goals = Var()
    if module.own_or_imported("attribute_goals", 3) is not None:
        if solve_once(m, struct("attribute_goals", var, goals, NIL), module):
            return list_items(goals)
    return [struct("put_attr", var, name, value)]


@builtin("copy_term/3", safe=True)
def copy_term_with_goals(m: Machine, term: Term, copy: Term, goals: Term) -> bool:
    """copy_term(+Term, -Copy, -Goals): Copy has no attributes; calling Goals puts them back."""
    stated = binary("-", term, make_list(residual_goals(m, term)))
    return m.unify(binary("-", copy, goals), copy_term(stated))


@builtin("$attributed/2", safe=True)
def attributed(m: Machine, old: Term, new: Term) -> bool:
    """'$attributed'(-Old, +New): Swap the list to which variables are added as they get
    attributes, until backtracking. With `none`, none is kept."""
    box = m.trail.attributed
    if box is None:
        box = m.trail.attributed = Box(None)
        box.stamp = ALWAYS
    before = box.value
    box.set(m.trail, None if is_atom(new, "none") else new)
    return m.unify(old, "none" if before is None else before)
