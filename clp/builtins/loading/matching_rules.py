"""Rules written with =>, whose heads match without binding the call."""

# Not compiled: it runs only while such rules are loaded.

from __future__ import annotations

from clp.machine.clauses import Clause
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.machine.program import strip_module
from clp.runtime.definitions import arity_of, name_of
from clp.runtime.sources import source_module
from clp.terms.errors import existence_error
from clp.terms.lists import make_list
from clp.terms.term import (
    Struct,
    Term,
    Var,
    binary,
    callable_term,
    compound,
    conjunction,
    deref,
    unary,
)

NO_MATCH = "$no_matching_rule"


@builtin("ssu_translate_rule/2", safe=True)
def ssu_translate_rule(m: Machine, rule: Term, clauses: Term) -> bool:
    """ssu_translate_rule(+Rule, -Terms): Terms are what loading Head, Guard => Body amounts to."""
    if not (isinstance(rule, Struct) and rule.has("=>", 2)):
        return False
    head = deref(rule.first)
    guards: list[Term] = []
    if isinstance(head, Struct) and head.has(",", 2):
        guards.append(head.second)
        head = head.first
    module, head = strip_module(head, source_module(m))
    name = name_of(head)
    seen: set[Var] = set()
    pending: list[tuple[Var, Term]] = []

    def general(args: list[Term]) -> list[Term]:
        """The arguments, with a new variable for each that needs a test."""
        result: list[Term] = []
        for arg in map(deref, args):
            if isinstance(arg, Var) and arg not in seen:
                seen.add(arg)
                result.append(arg)
            else:
                pending.append((Var(), arg))
                result.append(pending[-1][0])
        return result

    head = binary(":", module.name, callable_term(name, general(_args(head))))
    tests: list[Term] = []
    for var, pattern in pending:  # grows while we go
        if isinstance(pattern, Struct):
            shape = compound(pattern.name, general(pattern.args()))
            tests += [unary("nonvar", var), binary("=", var, shape)]
        else:
            tests.append(binary("==", var, pattern))
    clause = binary(":-", head, conjunction([*tests, *guards, "!", rule.second]))
    return m.unify(clauses, make_list([clause, unary(":-", unary("$close_rules", head))]))


def _args(head: Term) -> list[Term]:
    return head.args() if isinstance(head, Struct) else []


@builtin("$close_rules/1", safe=True)
def close_rules(m: Machine, head: Term) -> bool:
    """Make the predicate's last clause the one that reports that no rule matched."""
    module, head = strip_module(head, m.module)
    predicate = module.lookup(name_of(head), arity_of(head))
    clauses = [] if predicate is None else predicate.clauses.living()
    if predicate is None or not clauses:
        return False
    for clause in clauses[-2:]:
        if isinstance(clause.body, Struct) and clause.body.name == NO_MATCH:
            predicate.clauses.erase(clause)
    goal = callable_term(predicate.name, [Var() for _ in range(predicate.arity)])
    predicate.clauses.add(
        Clause(goal, unary(NO_MATCH, goal), module.name, clauses[-1].source), False
    )
    return True


@builtin("$no_matching_rule/1", safe=True)
def no_matching_rule(m: Machine, goal: Term) -> bool:
    """Raise the error of a call that no => rule matches."""
    raise existence_error("matching_rule", m.module.qualify(goal))
