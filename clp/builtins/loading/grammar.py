"""Grammar rules."""

from __future__ import annotations

from typing import Final

from clp.kernel.stop import poll_limits
from clp.machine.compiler.compilation import COMPILER
from clp.machine.core import Machine, Step
from clp.machine.natives import builtin, control
from clp.machine.program import strip_module
from clp.runtime.text_values import codes
from clp.terms.errors import instantiation_error, permission_error, representation_error, type_error
from clp.terms.expect import expect_callable
from clp.terms.lists import is_list, list_items, make_list, skip_list
from clp.terms.term import (
    NIL,
    String,
    Struct,
    Term,
    Var,
    binary,
    compound,
    deref,
    is_atom,
    struct,
    unary,
)
from clp.terms.walk import is_cyclic

SEQUENCES: Final = (",", "->", "*->")
CHOICES: Final = (";", "|")


def _are_terminals(body: Term) -> bool:
    if isinstance(body, Struct):
        return body.is_cons()
    return isinstance(body, String) or is_atom(body, NIL)


def _is_partial(body: Term) -> bool:
    return isinstance(body, Struct) and isinstance(skip_list(body)[1], Var)


def _terminals(body: Term, rest: Term) -> Term:
    if isinstance(body, String):
        body = codes(body.text)
    if not is_list(body):
        raise type_error("list_or_partial_list", body)
    return make_list(list_items(body), rest)


def _is_nonterminal(body: Term) -> bool:
    if isinstance(body, Struct):
        if body.arity == 2 and (body.name in SEQUENCES or body.name in CHOICES or body.name == ":"):
            return False
        return not (body.is_cons() or body.has("\\+", 1) or body.has("{}", 1))
    return isinstance(body, str) and body != "!" and body != NIL and body != "{}"


def _extended(goal: Term, before: Term, after: Term) -> Term:
    goal = expect_callable(goal)
    if isinstance(goal, Struct):
        return compound(goal.name, [*goal.args(), before, after])
    assert isinstance(goal, str)
    return binary(goal, before, after)


def translate_body(body: Term, before: Term, after: Term) -> Term:
    """The goal that holds if the body describes the list from `before` up to `after`."""
    if is_cyclic(body):
        raise representation_error("acyclic_term")
    pending: list[tuple[Var, Term, Term, Term]] = []
    whole = _later(pending, body, before, after)
    while pending:
        place, body, before, after = pending.pop()
        poll_limits(8)
        place.ref = _translate(pending, deref(body), before, after)
    return deref(whole)


def _later(pending: list[tuple[Var, Term, Term, Term]], body: Term, start: Term, end: Term) -> Var:
    """A variable that will be bound to the translation of a part."""
    place = Var()
    pending.append((place, body, start, end))
    return place


def _translate(
    pending: list[tuple[Var, Term, Term, Term]], body: Term, before: Term, after: Term
) -> Term:
    if isinstance(body, Var):
        return struct("phrase", body, before, after)
    if _is_partial(body):
        return binary(":", "lists", struct("append", body, after, before))
    if _are_terminals(body):
        return binary("=", before, _terminals(body, after))
    if _is_nonterminal(body):
        return _extended(body, before, after)
    nothing = binary("=", after, before)
    if isinstance(body, str):
        return binary(",", "!", nothing) if body == "!" else nothing
    if not isinstance(body, Struct):
        raise type_error("callable", body)
    if body.name == "{}":
        return binary(",", body.first, nothing)
    if body.name == "\\+":
        return binary(",", unary("\\+", _later(pending, body.first, before, Var())), nothing)
    if body.name == ":":
        return binary(":", body.first, _later(pending, body.second, before, after))
    if body.name in CHOICES:
        left = _later(pending, body.first, before, after)
        return binary(";", left, _later(pending, body.second, before, after))
    middle = Var()
    left = _later(pending, body.first, before, middle)
    return binary(body.name, left, _later(pending, body.second, middle, after))


def _head(head: Term, before: Term, after: Term) -> Term:
    head = deref(head)
    if isinstance(head, Struct) and head.has(":", 2):
        return binary(":", head.first, _extended(head.second, before, after))
    if not _is_nonterminal(expect_callable(head)):
        raise permission_error("define", "dcg_nonterminal", head)
    return _extended(head, before, after)


@builtin("dcg_translate_rule/2", safe=True)
def dcg_translate_rule(m: Machine, rule: Term, clause: Term) -> bool:
    """dcg_translate_rule(+Rule, -Clause): Clause is the translation of Head --> Body."""
    if not (isinstance(rule, Struct) and rule.has("-->", 2)):
        return False
    head = deref(rule.first)
    body = deref(rule.second)
    before: Term = Var()
    after = Var()
    if isinstance(head, Struct) and head.has(",", 2):
        rest = Var()
        pushback = translate_body(head.second, after, rest)
        goal = binary(",", translate_body(body, before, rest), pushback)
        return m.unify(clause, binary(":-", _head(head.first, before, after), goal))
    # Terminals at the start go into the head, where indexing sees them.
    start = before
    if _are_terminals(body) and not (is_atom(body, NIL) or _is_partial(body)):
        return m.unify(clause, _head(head, _terminals(body, after), after))
    if isinstance(body, Struct) and body.has(",", 2):
        first = deref(body.first)
        if _are_terminals(first) and not _is_partial(first):
            start = _terminals(first, before)
            body = body.second
    translated = translate_body(body, before, after)
    return m.unify(clause, binary(":-", _head(head, start, after), translated))


@builtin("dcg_translate_body/4", safe=True)
def dcg_translate_body(m: Machine, body: Term, before: Term, after: Term, goal: Term) -> bool:
    """dcg_translate_body(+Body, ?List, ?Rest, -Goal): Goal is the translation of a rule's Body."""
    return m.unify(goal, translate_body(body, before, after))


@control("call_dcg/3", safe=True)
def call_dcg(m: Machine, body: Term, before: Term, after: Term) -> Step:
    """call_dcg(:Body, ?State0, ?State): As phrase/3, for a state that need not be a list."""
    m.module, body = strip_module(body, m.module)
    if isinstance(body, Var):
        raise instantiation_error()
    if _is_nonterminal(body):
        return COMPILER.extended(m, body, [before, after], m.module)
    return m.call(translate_body(body, before, after))


@control("phrase/2", "phrase/3", safe=True)
def phrase(m: Machine, body: Term, before: Term, after: Term = NIL) -> Step:
    """phrase(:Body, ?List): The grammar rule body Body describes List.
    phrase(:Body, ?List, ?Rest): Body describes the part of List before Rest."""
    for part in (before, after):
        if isinstance(part, String) or not (isinstance(part, Var) or _are_terminals(part)):
            raise type_error("list", part)
    return call_dcg(m, body, before, after)
