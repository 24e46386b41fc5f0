"""Taking terms apart, building, copying and changing them."""

from __future__ import annotations

import zlib
from typing import Final, final

from mypy_extensions import i64

from clp.machine.copying import detach, reattach
from clp.machine.core import Machine, Step
from clp.machine.natives import builtin, control
from clp.machine.solutions import Solutions
from clp.runtime.text_values import atomic_text
from clp.terms import copy, walk
from clp.terms.errors import domain_error, instantiation_error, mistyped, type_error
from clp.terms.expect import expect_atom, expect_compound, expect_integer, expect_natural
from clp.terms.lists import check_partial_list, list_items, make_list
from clp.terms.term import (
    String,
    Struct,
    Term,
    Var,
    compound,
    deref,
    is_number,
    replace_arg,
    unary,
)

VARIABLE_BYTES: Final = 160
"""About the size of a new variable, with what holds it."""


def fresh_variables(m: Machine, count: int) -> list[Term]:
    m.limits.memory.reserve(count * VARIABLE_BYTES)
    variables: list[Term] = []
    for _ in range(count):
        m.stop.spend(1)
        variables.append(Var())
    return variables


def _with_arguments(term: Struct) -> Struct:
    if term.arity == 0:
        raise domain_error("compound_non_zero_arity", term)
    return term


def _expect_atomic(term: Term) -> Term:
    if isinstance(term, Var) or isinstance(term, Struct):
        raise mistyped("atomic", term)
    return term


@builtin("functor/3", safe=True)
def functor(m: Machine, term: Term, name: Term, arity: Term) -> bool:
    """functor(?Term, ?Name, ?Arity): Term has this name and this number of arguments."""
    if isinstance(term, Struct):
        return m.unify(name, _with_arguments(term).name) and m.unify(arity, int(term.arity))
    if not isinstance(term, Var):
        return m.unify(name, term) and m.unify(arity, 0)
    _expect_atomic(name)
    count = expect_natural(arity)
    if count == 0:
        return m.unify(term, name)
    return m.unify(term, compound(expect_atom(name), fresh_variables(m, count)))


@builtin("compound_name_arity/3", safe=True)
def compound_name_arity(m: Machine, term: Term, name: Term, arity: Term) -> bool:
    """compound_name_arity(?Term, ?Name, ?Arity): As functor/3, for compounds alone, f() too."""
    if isinstance(term, Var):
        return m.unify(term, compound(expect_atom(name), fresh_variables(m, expect_natural(arity))))
    whole = expect_compound(term)
    return m.unify(name, whole.name) and m.unify(arity, int(whole.arity))


@builtin("=../2", safe=True)
def univ(m: Machine, term: Term, parts: Term) -> bool:
    """=..(?Term, ?List): List holds the name of Term, and then its arguments."""
    if not isinstance(term, Var):
        check_partial_list(parts)
        if isinstance(term, Struct):
            return m.unify(parts, make_list([term.name, *_with_arguments(term).args()]))
        return m.unify(parts, make_list([term]))
    items = list_items(parts)
    if not items:
        raise domain_error("non_empty_list", parts)
    if len(items) == 1:
        return m.unify(term, _expect_atomic(items[0]))
    return m.unify(term, compound(expect_atom(items[0]), items[1:]))


@builtin("compound_name_arguments/3", safe=True)
def compound_name_arguments(m: Machine, term: Term, name: Term, args: Term) -> bool:
    """compound_name_arguments(?Term, ?Name, ?Args): The compound Term has this name and Args."""
    if isinstance(term, Var):
        return m.unify(term, compound(expect_atom(name), list_items(args)))
    whole = expect_compound(term)
    return m.unify(name, whole.name) and m.unify(args, make_list(whole.args()))


@final
class _Arguments(Solutions):
    def __init__(self, position: Var, term: Struct, value: Term) -> None:
        super().__init__()
        self.position = position
        self.term = term
        self.value = value
        self.tried: i64 = 0

    def attempt(self, m: Machine) -> bool:
        argument = self.term.arg(self.tried)
        self.tried += 1
        self.more = self.tried < self.term.arity
        return m.unify(self.value, argument) and m.unify(self.position, int(self.tried))


@control("arg/3", safe=True)
def arg(m: Machine, position: Term, term: Term, value: Term) -> Step:
    """arg(?N, +Term, ?Value): Value is the Nth argument of Term, counting from 1."""
    whole = expect_compound(term)
    if isinstance(position, Var):
        return _Arguments(position, whole, value).start(m) if whole.arity > 0 else None
    index = _index(position, whole)
    return m.proceed() if index >= 0 and m.unify(value, whole.arg(index)) else None


def _index(position: Term, term: Struct) -> i64:
    """The 0-based index of an argument, or -1 if the term has none there."""
    number = expect_natural(position)
    return i64(number) - 1 if number <= int(term.arity) else -1


@builtin("setarg/3", safe=True)
def setarg(m: Machine, position: Term, term: Term, value: Term) -> bool:
    """setarg(+N, +Term, +Value): Replace the Nth argument of Term, until backtracking."""
    whole = expect_compound(term)
    index = _index(position, whole)
    if index >= 0:
        replace_arg(whole, index, value, m.trail)
    return index >= 0


@builtin("nb_setarg/3", safe=True)
def nb_setarg(m: Machine, position: Term, term: Term, value: Term) -> bool:
    """nb_setarg(+N, +Term, +Value): Replace the Nth argument of Term by a copy, for good."""
    is_constant = not (isinstance(value, Struct) or isinstance(value, Var))
    return _replace_for_good(position, term, value if is_constant else copy.lasting_copy(value))


@builtin("nb_linkarg/3", safe=True)
def nb_linkarg(m: Machine, position: Term, term: Term, value: Term) -> bool:
    """nb_linkarg(+N, +Term, +Value): As nb_setarg/3, without copying Value."""
    return _replace_for_good(position, term, value)


def _replace_for_good(position: Term, term: Term, value: Term) -> bool:
    whole = expect_compound(term)
    index = _index(position, whole)
    if index >= 0:
        whole.set_arg(index, value)
    return index >= 0


@builtin("copy_term/2", "duplicate_term/2", safe=True)
def copy_term(m: Machine, term: Term, result: Term) -> bool:
    """copy_term(+Term, -Copy): Copy is Term with new variables, which are constrained alike.
    duplicate_term(+Term, -Copy): As copy_term/2; setarg/3 on Copy leaves Term as it is."""
    goals: list[Term] = []
    duplicate = detach(term, goals)
    if not goals:
        return m.unify(result, duplicate)
    goals.append(compound("=", [result, duplicate]))
    reattach(m, goals)
    return True


@builtin("copy_term_nat/2", safe=True)
def copy_term_nat(m: Machine, term: Term, result: Term) -> bool:
    """copy_term_nat(+Term, -Copy): Copy is Term with new variables, free of all constraints."""
    return m.unify(result, copy.copy_term(term))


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


@builtin("term_hash/2", safe=True)
def term_hash(m: Machine, term: Term, result: Term) -> bool:
    """term_hash(@Term, -Hash): Hash is a 24-bit hash of a ground Term, the same in every run;
    it stays unbound if Term is not ground."""
    if not walk.is_ground(term):
        return True
    # Equal cyclic terms may be laid out differently, so only their roots count.
    if isinstance(term, Struct) and walk.is_cyclic(term):
        term = term.name
    known: dict[Struct, int] = {}
    pending: list[Struct] = [term] if isinstance(term, Struct) else []
    while pending:
        m.stop.spend(1)
        part = pending[-1]
        args = [deref(arg) for arg in part.args()]
        waiting = [arg for arg in args if isinstance(arg, Struct) and arg not in known]
        if waiting:
            pending.extend(waiting)
        else:
            text = f"{part.name}{[_hash(arg, known) for arg in args]}"
            known[pending.pop()] = _hash(text, known)
    return m.unify(result, _hash(term, known) & 0xFFFFFF)


def _hash(term: Term, known: dict[Struct, int]) -> int:
    if isinstance(term, Struct):
        return known[term]
    has_text = isinstance(term, str) or isinstance(term, String) or is_number(term)
    text = type(term).__name__ + (atomic_text(term) if has_text else "")
    return zlib.crc32(text.encode(errors="replace"))
