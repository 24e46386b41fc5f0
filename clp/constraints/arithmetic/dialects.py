"""The spellings of SICStus Prolog and ECLiPSe."""

# Not compiled: these only restate their arguments.

from __future__ import annotations

import math

from clp.constraints.arithmetic.comparisons import unequal
from clp.constraints.arithmetic.connectives import post_formula
from clp.constraints.arithmetic.reals import constrain_between, mentions_reals, real_link
from clp.constraints.variables.domains import alternatives, read_domain
from clp.constraints.variables.links import constrain
from clp.constraints.variables.membership import ins, members_of, opens_list
from clp.constraints.variables.symbols import constrain_to_symbols, symbol_link
from clp.fd.domain import union_of
from clp.machine.arithmetic.evaluation import evaluate
from clp.machine.core import Machine
from clp.machine.natives import builtin
from clp.terms.errors import domain_error
from clp.terms.lists import list_items
from clp.terms.term import Struct, Term, Var, binary, deref, is_number
from clp.terms.walk import is_cyclic


@builtin("domain/3", safe=True)
def domain(m: Machine, xs: Term, low: Term, high: Term) -> bool:
    """domain(+Xs, +Low, +High): The same as Xs ins Low..High."""
    return ins(m, xs, binary("..", low, high))


@builtin("##/2", safe=True)
def differ(m: Machine, left: Term, right: Term) -> bool:
    """?X ## ?Y: The same as X #\\= Y."""
    return unequal(m, left, right)


@builtin("#<=>/2", safe=True)
def equivalent(m: Machine, left: Term, right: Term) -> bool:
    """?P #<=> ?Q: The same as P #<==> Q."""
    return post_formula(m, binary("#<==>", left, right))


@builtin("#=>/2", safe=True)
def implies(m: Machine, left: Term, right: Term) -> bool:
    """?P #=> ?Q: The same as P #==> Q."""
    return post_formula(m, binary("#==>", left, right))


@builtin("#<=/2", safe=True)
def implied(m: Machine, left: Term, right: Term) -> bool:
    """?P #<= ?Q: The same as P #<== Q. After use_module(library(fd)) it is #=< instead."""
    return post_formula(m, binary("#<==", left, right), has_arrow=True)


def _evaluated(m: Machine, part: Term) -> Term:
    """A range with the values of its bounds, which may be expressions."""
    if isinstance(part, Struct) and part.name in ("+", "-") and not is_cyclic(part):
        first, *others = alternatives(part)
        part = part if others else first
    if not (isinstance(part, Struct) and part.has("..", 2)):
        return part
    return binary("..", *[_bound(m, deref(bound)) for bound in part.args()])


def _bound(m: Machine, term: Term) -> Term:
    if term == "nan" or (isinstance(term, float) and math.isnan(term)):
        raise domain_error("bound", term, "a bound cannot be NaN")
    if isinstance(term, Struct) and term.has("-", 1) and deref(term.first) == "inf":
        return -math.inf
    return term if term in ("inf", "sup") or is_number(term) else evaluate(m, term)


def _real_range(parts: list[Term], targets: list[Term]) -> tuple[Term, Term] | None:
    """The bounds, if the domain is one range, and it or one of the variables is real."""
    only = parts[0] if len(parts) == 1 else None
    if not (isinstance(only, Struct) and only.has("..", 2)):
        return None
    low, high = only.args()
    if not (mentions_reals(only) or any(map(real_link, targets))):
        return None
    if low == "sup":
        raise domain_error("bound", low)
    return -math.inf if low == "inf" else low, math.inf if high in ("inf", "sup") else high


@builtin("::/2", "#::/2", safe=True)
def declare(m: Machine, xs: Term, values: Term) -> bool:
    """?Xs :: +Domain: Xs, a variable or a list, ranges over Low..High, over a list of integers and
    ranges, or over a list of symbols. A float bound makes them reals.
    ?Xs #:: +Domain: The same as ::/2."""
    targets = members_of(xs)
    parts = [
        _evaluated(m, part) for part in (list_items(values) if opens_list(values) else [values])
    ]
    has_symbol = any(not (is_number(part) or isinstance(part, Struct | Var)) for part in parts)
    reals = _real_range(parts, targets)
    if reals is not None:
        posted = all(constrain_between(m, deref(x), *reals) for x in targets)
    elif opens_list(values) and (has_symbol or any(map(symbol_link, targets))):
        posted = all(constrain_to_symbols(m, deref(x), parts) for x in targets)
    else:
        integers = union_of([read_domain(m, part) for part in parts])
        posted = all(constrain(m, x, integers) for x in targets)
    return posted and m.store.propagate()
