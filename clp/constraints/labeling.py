"""Labeling: the solver's search as one nondeterministic built-in."""

from __future__ import annotations

from typing import Final, final

from clp.constraints.coroutines import Coroutines
from clp.constraints.expressions import expression_variable
from clp.constraints.links import linked_variable, not_an_integer, term_of
from clp.constraints.symbols import is_symbolic, symbol_link
from clp.machine.core import Instruction, Machine, Step
from clp.machine.natives import control
from clp.search import branching
from clp.search.branching import Brancher, Labeling, Selector
from clp.search.depth_first import EXHAUSTED, SUSPENDED, DepthFirst
from clp.search.optimum import UndeterminedError, least_value
from clp.terms.errors import domain_error, instantiation_error, type_error
from clp.terms.lists import list_items, make_list
from clp.terms.term import NIL, Struct, Term, Var, binary, cons, unary

SELECTORS: Final = ("leftmost", "ff", "ffc", "min", "max")
ORDERS: Final = ("up", "down")
SPLITS: Final = {"step": branching.STEP, "enum": branching.ENUM, "bisect": branching.BISECT}


@final
class _Search(Instruction):
    """The alternative of labeling's choicepoint, which follows the search down the trail."""

    def __init__(self, search: DepthFirst) -> None:
        super().__init__()
        self.search = search

    def run(self, m: Machine) -> Step:
        search = self.search
        outcome = search.advance()
        if search.has_more():
            m.choice.height = m.trail.top.height
            m.choice.stamp = m.trail.protect()
        else:
            m.pop()
        if outcome == SUSPENDED:
            rest = _Start(search.brancher)
            rest.next = m.continuation
            m.continuation = rest
        return None if outcome == EXHAUSTED else m.proceed()


@final
class _Start(Instruction):
    """Searches from the present node, and then goes on to `next`."""

    def __init__(self, brancher: Brancher) -> None:
        super().__init__()
        self.brancher = brancher

    def run(self, m: Machine) -> Step:
        m.continuation = self.next
        search = _Search(DepthFirst(m.store, self.brancher))
        m.push(search)
        return search


def _labeling(m: Machine, xs: Term, selector: Selector, split: int, up: bool) -> Labeling:
    labeling = Labeling([], selector, split, up)
    for item in list_items(xs):
        link = symbol_link(item)
        if link is not None:
            labeling.variables.append(link.x)
            labeling.orders[link.x] = link.order
        elif isinstance(item, Var):
            x = linked_variable(item)
            if x is None and item.link() is not None:
                raise not_an_integer(item)
            if x is None or not x.is_bounded():
                raise instantiation_error("only a variable with finite bounds can be labeled")
            labeling.variables.append(x)
        elif not (isinstance(item, int) or is_symbolic(m, item)):
            raise type_error("integer", item)
    return labeling


def _selector(name: str) -> Selector:
    if name == "ff":
        return branching.FirstFail()
    if name == "ffc":
        return branching.MostConstrained()
    if name == "min":
        return branching.SmallestMinimum()
    return branching.LargestMaximum() if name == "max" else branching.Leftmost()


def _one_of(names: list[str], given: list[Term], options: Term) -> str:
    """The option of a group that was given, or the group's first."""
    chosen = [option for option in given if isinstance(option, str) and option in names]
    if len(chosen) > 1:
        repeats = chosen[0] == chosen[1]
        kind = "nonrepeating_labeling_options" if repeats else "consistent_labeling_options"
        raise domain_error(kind, options, f"{chosen[0]} and {chosen[1]} cannot both be given")
    return chosen[0] if chosen else names[0]


@control("labeling/2")
def labeling(m: Machine, options: Term, xs: Term) -> Step:
    """labeling(+Options, +Xs): Give each of Xs a value, and all other solutions on backtracking."""
    given = list_items(options)
    objectives: list[Struct] = []
    for option in given:
        if isinstance(option, Struct) and (option.has("min", 1) or option.has("max", 1)):
            objectives.append(option)
        elif isinstance(option, Var):
            raise instantiation_error()
        elif not (option in SELECTORS or option in ORDERS or option in SPLITS):
            raise domain_error("labeling_option", option)
    selector = _selector(_one_of(list(SELECTORS), given, options))
    split = SPLITS[_one_of(list(SPLITS), given, options)]
    brancher = _labeling(m, xs, selector, split, _one_of(list(ORDERS), given, options) == "up")
    if objectives:
        others = make_list([option for option in given if option is not objectives[0]])
        return _in_order(m, objectives[0], brancher, others, xs)
    start = _Start(brancher)
    start.next = m.continuation
    return start


def _in_order(m: Machine, option: Struct, brancher: Brancher, others: Term, xs: Term) -> Step:
    """All solutions by value of the objective: those at the optimum, and then the rest alike."""
    objective = expression_variable(m, option.first, 1 if option.name == "min" else -1)
    if objective is None or not m.store.propagate():
        return None
    cost = term_of(m, objective)
    again = binary("labeling", cons(unary("min", cost), others), xs)
    m.module = m.program.system
    if m.trail.has_woken:
        return m.call(again)
    try:
        best = least_value(objective, brancher, Coroutines(m))
    except UndeterminedError:
        raise instantiation_error("labeling must fix the expression to optimise") from None
    if best is None:
        return None
    optimal = binary(",", binary("=", cost, best), binary("labeling", others, xs))
    return m.call(binary(";", optimal, binary(",", binary("#>", cost, best), again)))


@control("label/1", "labeling/1")
def label(m: Machine, xs: Term) -> Step:
    """label(+Xs): As labeling/2 with no options: from left to right, least values first.
    labeling(+Xs): The same as label/1."""
    start = _Start(_labeling(m, xs, branching.Leftmost(), branching.STEP, True))
    start.next = m.continuation
    return start


@control("indomain/1")
def indomain(m: Machine, x: Term) -> Step:
    """indomain(?X): Give X each of its values in turn, from the least."""
    return label(m, cons(x, NIL))
