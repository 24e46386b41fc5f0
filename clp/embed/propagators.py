"""Python functions as constraints."""

from __future__ import annotations

import enum
import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any, TypeAlias

from clp.constraints.variables.links import int_variable
from clp.constraints.variables.residuals import residual_goals
from clp.embed.conversion import Exporter, Importer
from clp.embed.errors import thrown_for
from clp.embed.predicates import define, parameters_of
from clp.embed.values import Domain
from clp.fd.domain import of_values
from clp.fd.user.callback import Callback
from clp.fd.user.events import EVENTS
from clp.fd.variable import IntVar
from clp.kernel import store
from clp.machine.core import Machine
from clp.machine.natives import Native
from clp.machine.program import Module
from clp.terms.errors import instantiation_error, representation_error
from clp.terms.lists import is_list, list_items, make_list
from clp.terms.term import Term, Var, binary, callable_term
from clp.terms.walk import is_ground

MAX_NESTING = 32

Events: TypeAlias = str | Mapping[str, str]
"""The event that wakes a propagator, for all its parameters or by their names."""


class _Outcome(enum.Enum):
    ENTAILED = "entailed"


ENTAILED = _Outcome.ENTAILED
"""What a propagator returns when all the values that are left satisfy its constraint."""


class _Emptied(BaseException):
    """A domain has lost its last value. `except Exception` must not hide that."""


class IntVariable:
    """An integer variable, for the length of one call of a propagator.

    A method that would leave it no value ends the call, and the constraint fails.
    """

    def __init__(self, variable: IntVar, is_open: list[bool]) -> None:
        self._variable = variable
        self._is_open = is_open

    @property
    def min(self) -> Any:
        """The least value, or -math.inf."""
        return self._x().min if self._x().has_min() else -math.inf

    @property
    def max(self) -> Any:
        """The greatest value, or math.inf."""
        return self._x().max if self._x().has_max() else math.inf

    @property
    def value(self) -> int | None:
        """Its value if it has only one."""
        return self._x().min if self._x().is_fixed() else None

    @property
    def domain(self) -> Domain:
        return Domain(self._x().domain().ranges())

    def __iter__(self) -> Iterator[int]:
        return iter(self.domain)

    def __contains__(self, value: int) -> bool:
        return self._x().contains(operator.index(value))

    def at_least(self, bound: float) -> None:
        _check(bound == -math.inf or (bound != math.inf and self._x().at_least(math.ceil(bound))))

    def at_most(self, bound: float) -> None:
        _check(bound == math.inf or (bound != -math.inf and self._x().at_most(math.floor(bound))))

    def remove(self, value: int) -> None:
        _check(self._x().remove(operator.index(value)))

    def fix(self, value: int) -> None:
        _check(self._x().fix(operator.index(value)))

    def keep(self, values: Iterable[int]) -> None:
        """Remove all other values."""
        _check(self._x().restrict(of_values([operator.index(value) for value in values])))

    def __repr__(self) -> str:
        return f"IntVariable({self.domain if self._is_open[0] else 'closed'})"

    def _x(self) -> IntVar:
        if not self._is_open[0]:
            raise RuntimeError("an IntVariable is valid only while its propagator is being called")
        return self._variable


def _check(has_values: bool) -> None:
    if not has_values:
        raise _Emptied


class _Pruner:
    def __init__(self, name: str, function: Callable[..., Any]) -> None:
        self.name = name
        self.function = function

    def __str__(self) -> str:
        return f"the Python propagator {self.name}"

    def __call__(self, args: list[Any]) -> int:
        is_open = [True]

        def handed(arg: Any) -> Any:
            if isinstance(arg, IntVar):
                return IntVariable(arg, is_open)
            return [handed(item) for item in arg] if isinstance(arg, list) else arg[0]

        try:
            outcome = self.function(*map(handed, args))
            if outcome is ENTAILED:
                return store.ENTAILED
            return store.NOT_AT_FIXPOINT if outcome is None or outcome else store.FAILED
        except _Emptied:
            return store.FAILED
        except Exception as raised:
            raise thrown_for(raised) from None
        finally:
            is_open[0] = False


def _argument(m: Machine, term: Term, depth: int = 0) -> Any:
    """A variable, a list of arguments, or any other value in a tuple of its own."""
    if isinstance(term, int | Var):
        return int_variable(m, term)
    if depth > MAX_NESTING:
        raise representation_error("nesting", "the lists of a propagator nest too deeply")
    if is_list(term):
        return [_argument(m, item, depth + 1) for item in list_items(term)]
    if not is_ground(term):
        raise instantiation_error("a propagator takes variables only alone or in lists")
    return (Exporter().value(term),)


def _events_by_place(function: Callable[..., Any], on: Events) -> list[str]:
    """The event of each positional parameter."""
    import inspect

    names = [
        each.name
        for each in inspect.signature(function).parameters.values()
        if each.kind not in (each.KEYWORD_ONLY, each.VAR_KEYWORD)
    ]
    if isinstance(on, str):
        return [on] * len(names)
    for name in on:
        if name not in names:
            raise ValueError(f"on= names {name!r}, but the parameters are {', '.join(names)}")
    return [on.get(name, "domain") for name in names]


def propagator_definer(on: Events) -> Callable[[Module, str, Any], None]:
    for event in on.values() if isinstance(on, Mapping) else [on]:
        if not isinstance(event, str) or event not in EVENTS:
            raise ValueError(f"{event!r} is not an event; use one of {', '.join(EVENTS)}")
    return partial(define_propagator, on=on)


def define_propagator(
    module: Module, name: str, function: Callable[..., Any], on: Events = "domain"
) -> None:
    pruner = _Pruner(name, function)
    by_place = _events_by_place(function, on)

    def post(m: Machine, *args: Term) -> bool:
        events = by_place[: len(args)]
        constraint: Callback[IntVar] = Callback(pruner, [_argument(m, arg) for arg in args], events)
        return constraint.post(m.store) and m.store.propagate()

    for arity in parameters_of(function)[1]:
        define(module, name, arity, Native(post, True))


@residual_goals(Callback)
def _goal(c: Callback[Term]) -> list[Term]:
    def term(arg: Any) -> Term:
        if isinstance(arg, tuple):
            return Importer().term(arg[0])
        return make_list([term(item) for item in arg]) if isinstance(arg, list) else arg

    return [binary(":", "user", callable_term(c.prune.name, [term(arg) for arg in c.args]))]
