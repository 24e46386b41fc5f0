"""Lambda expressions, as in library(yall)."""

from __future__ import annotations

from clp.machine.compiler.compilation import COMPILER
from clp.machine.core import Machine, Step
from clp.machine.natives import control
from clp.machine.program import strip_module
from clp.terms.copy import Copier
from clp.terms.errors import domain_error
from clp.terms.lists import list_items
from clp.terms.term import NIL, Struct, Term, binary, deref, struct
from clp.terms.walk import SMALL, occurs_in, term_variables, tree_size


def _copier_sharing(free: Term) -> Copier:
    copier = Copier()
    for var in term_variables(free):
        copier.renaming[var] = var
    return copier


def localize_parameters(clause: Term, libraries: set[str]) -> None:
    """Give new variables to the parameters of each lambda that SWI-Prolog would compile.

    It does so once library(yall) is loaded, as clpfd loads it, and if it knows the caller by then.
    """
    has_macros = not libraries.isdisjoint(["clpfd", "clp/clpfd", "apply_macros"])
    if not (has_macros or "yall" in libraries) or tree_size(clause, SMALL) >= SMALL:
        return
    callers = ["call", "maplist"] if has_macros else ["call"]
    if "apply" in libraries:
        callers += ["maplist", "foldl", "include", "exclude", "partition", "convlist", "scanl"]
    pending = [clause.second] if isinstance(clause, Struct) and clause.has(":-", 2) else []
    while pending:
        term = deref(pending.pop())
        if isinstance(term, Struct) and not term.has("=", 2):
            closure = deref(term.first)
            if term.name in callers and isinstance(closure, Struct) and closure.has(">>", 2):
                term.first = _localized(closure)
            pending += term.args()


def _localized(closure: Struct) -> Term:
    copier = _copier_sharing(closure)
    parameters = deref(closure.first)
    if isinstance(parameters, Struct):
        free = parameters.first if parameters.has("/", 2) else NIL
        for var in term_variables(parameters):
            if not occurs_in(var, free):
                del copier.renaming[var]
    return copier.copy(closure)


def _apply(m: Machine, body: Term, extra: list[Term]) -> Step:
    if m.trail.has_woken or not extra:
        return m.call(struct("call", body, *extra) if extra else body)
    return COMPILER.extended(m, body, extra, m.module)


@control(">>/2", ">>/3", ">>/4", ">>/5", ">>/6", ">>/7", ">>/8", ">>/9", safe=True)
def lambda_(m: Machine, parameters: Term, body: Term, *args: Term) -> Step:
    """+Parameters >> :Body: A goal that takes arguments through call/N, as in [X,Y]>>(Y is 2*X).
    Each call works on a copy, but for the variables of Free in Free/Parameters>>Body."""
    m.module, parameters = strip_module(parameters, m.module)
    listed = parameters
    if isinstance(parameters, Struct) and parameters.has("/", 2):
        copier = _copier_sharing(parameters.first)
        listed = deref(parameters.second)
    else:
        copier = Copier()
    names = list_items(listed)
    if len(names) > len(args):
        raise domain_error("lambda_parameters", binary(">>", parameters, body))
    copies = [copier.copy(name) for name in names]
    body = copier.copy(body)
    for index, copy in enumerate(copies):
        if not m.unify(copy, args[index]):
            return None
    return _apply(m, body, list(args[len(names) :]))


@control("//2", "//3", "//4", "//5", "//6", "//7", "//8", "//9", safe=True)
def shared(m: Machine, free: Term, body: Term, *args: Term) -> Step:
    """+Free / :Body: The same as Free/[]>>Body."""
    return _apply(m, _copier_sharing(free).copy(body), list(args))
