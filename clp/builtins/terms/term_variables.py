"""Finding and numbering the variables of a term, and measuring its size."""

from __future__ import annotations

from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms import walk
from clp.terms.errors import domain_error, instantiation_error, type_error
from clp.terms.expect import expect_atom, expect_integer
from clp.terms.lists import list_items, make_list
from clp.terms.term import String, Struct, Term, Var, deref, is_number, unary


@builtin("term_variables/2", safe=True)
def term_variables(m: Machine, term: Term, result: Term) -> bool:
    """term_variables(@Term, -Vars): Vars lists the variables of Term, from left to right."""
    return m.unify(result, make_list([var for var in walk.term_variables(term)]))


@builtin("term_variables/3", safe=True)
def term_variables_with_tail(m: Machine, term: Term, result: Term, tail: Term) -> bool:
    """term_variables(@Term, -Vars, ?Tail): As term_variables/2, with Vars ending in Tail."""
    return m.unify(result, make_list([var for var in walk.term_variables(term)], tail))


@builtin("nonground/2", safe=True)
def nonground(m: Machine, term: Term, result: Term) -> bool:
    """nonground(@Term, -Var): Var is the first variable of Term."""
    var = walk.VariableWalk(term).next()
    return var is not None and m.unify(result, var)


def _compounds(m: Machine, term: Term) -> list[Struct]:
    """Each compound in a term, once however often it is shared."""
    seen: dict[Struct, None] = {}
    pending: list[Term] = [term]
    while pending:
        m.stop.spend(1)
        term = deref(pending.pop())
        if isinstance(term, Struct) and term not in seen:
            seen[term] = None
            pending.extend(term.args())
    return list(seen)


def _singletons(m: Machine, term: Term) -> list[Var]:
    """A variable inside a shared compound appears as often as the compound does."""
    root = unary("", term)
    seen: set[int] = set()
    repeated: list[Term] = []
    for part in _compounds(m, root):
        for argument in part.args():
            argument = deref(argument)
            if isinstance(argument, Var) or isinstance(argument, Struct):
                if id(argument) in seen:
                    repeated.append(argument)
                seen.add(id(argument))
    others = set(walk.term_variables(make_list(repeated)))
    return [var for var in walk.term_variables(root) if var not in others]


@builtin("term_singletons/2", safe=True)
def term_singletons(m: Machine, term: Term, result: Term) -> bool:
    """term_singletons(@Term, -Vars): Vars lists the variables that appear once in Term."""
    return m.unify(result, make_list([var for var in _singletons(m, term)]))


@builtin("numbervars/1", safe=True)
def numbervars_from_zero(m: Machine, term: Term) -> bool:
    """numbervars(?Term): As numbervars(Term, 0, _)."""
    return _number_variables(m, term, 0, Var(), "[]")


@builtin("numbervars/3", safe=True)
def numbervars(m: Machine, term: Term, start: Term, end: Term) -> bool:
    """numbervars(?Term, +Start, -End): Bind the variables of Term to '$VAR'(Start) and onwards."""
    return _number_variables(m, term, expect_integer(start), end, "[]")


@builtin("numbervars/4", safe=True)
def numbervars_with_options(m: Machine, term: Term, start: Term, end: Term, options: Term) -> bool:
    """numbervars(?Term, +Start, -End, +Options): As numbervars/3, with functor_name(Name),
    singletons(true) and attvar(bind, skip or error)."""
    return _number_variables(m, term, expect_integer(start), end, options)


def _number_variables(m: Machine, term: Term, number: int, end: Term, options: Term) -> bool:
    settings = {"functor_name": "$VAR", "singletons": "false", "attvar": "error"}
    for option in list_items(options):
        if isinstance(option, Var):
            raise instantiation_error()
        if isinstance(option, Struct) and option.arity == 1 and option.name in settings:
            settings[option.name] = expect_atom(option.first)
    name, attvar = settings["functor_name"], settings["attvar"]
    if attvar not in ("bind", "skip", "error"):
        raise domain_error("numbervar_attvar_option", attvar)
    alone = set(_singletons(m, term) if settings["singletons"] == "true" else [])
    for var in walk.term_variables(term):
        if var.attributes is not None and attvar != "bind":
            if attvar == "error":
                raise type_error("free_of_attvar", term)
        elif var in alone:
            m.unify(var, unary(name, "_"))
        else:
            m.unify(var, unary(name, number))
            number += 1
    return m.unify(end, number)


@builtin("term_size/2", safe=True)
def term_size(m: Machine, term: Term, size: Term) -> bool:
    """term_size(@Term, -Cells): Term takes this many words, counted as SWI-Prolog stores it."""
    cells = _leaf_cells(term)
    for part in _compounds(m, term):
        cells += 1 + int(part.arity) + sum([_leaf_cells(deref(arg)) for arg in part.args()])
    return m.unify(size, cells)


def _leaf_cells(term: Term) -> int:
    if isinstance(term, String):
        return 3 + (len(term.text) + 1) // 8
    if isinstance(term, int):
        bits = term.bit_length()
        return 0 if bits <= 56 else 3 if bits < 64 else 3 + (bits + 63) // 64
    return 3 if is_number(term) else 0
