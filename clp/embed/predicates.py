"""Python functions as predicates."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from clp.embed.conversion import Exporter, Importer
from clp.embed.errors import thrown_for
from clp.machine.core import Machine, Step
from clp.machine.natives import Native
from clp.machine.program import Module
from clp.machine.solutions import attempts
from clp.runtime.definitions import CORE
from clp.terms.errors import instantiation_error, type_error
from clp.terms.term import Term, Var, conjunction

CHECKED_TYPES: dict[str, tuple[str, tuple[type, ...]]] = {
    "int": ("integer", (int,)),
    "float": ("number", (int, float)),
    "str": ("text", (str,)),
    "list": ("list", (list,)),
}
"""For an annotation, the type that an error names, and the classes that pass."""


def parameters_of(function: Callable[..., Any]) -> tuple[list[str], range, str]:
    """The names of its parameters' types, how many it can take, and the name of its result's."""
    import inspect

    signature = inspect.signature(function)
    parameters = list(signature.parameters.values())
    if any(each.kind is each.VAR_POSITIONAL for each in parameters):
        raise TypeError("a predicate has a fixed number of arguments, so it cannot take *args")
    positional = [each for each in parameters if each.kind <= each.POSITIONAL_OR_KEYWORD]
    required = sum(each.default is each.empty for each in positional)

    def named(annotation: Any) -> str:
        return str(getattr(annotation, "__name__", annotation)).partition("[")[0]

    types = [named(each.annotation) for each in positional]
    return types, range(required, len(positional) + 1), named(signature.return_annotation)


def define(module: Module, name: str, arity: int, native: Native) -> None:
    if (name, arity) in CORE:
        raise ValueError(f"{name}/{arity} is built in and cannot be redefined")
    module.define(name, arity, native)


def define_predicate(module: Module, name: str, function: Callable[..., Any]) -> None:
    types, counts, result = parameters_of(function)
    for count in counts:
        if result != "None":
            define(module, name, count + 1, Native(_Call(function, types[:count], ""), False))
    for count in counts:
        if result in ("None", "bool"):
            define(module, name, count, Native(_Call(function, types[:count], result), False))


class _Call:
    """If `test` is the result type bool or None, the predicate has no argument for the result."""

    def __init__(self, function: Callable[..., Any], types: list[str], test: str) -> None:
        self.function = function
        self.types = types
        self.is_test = test != ""
        self.is_boolean = test == "bool"

    def __call__(self, m: Machine, *args: Term) -> Step:
        exporter = Exporter()
        inputs = [_input(exporter, *pair) for pair in zip(args, self.types, strict=False)]
        try:
            result = self.function(*inputs)
            succeeds = self.is_test and (bool(result) if self.is_boolean else True)
        except Exception as raised:
            raise thrown_for(raised) from None
        if self.is_test:
            return m.proceed() if succeeds else None
        if isinstance(result, Iterator):
            return attempts(m, _each_result(m, exporter, result, args[-1]))
        return m.proceed() if _gives(m, exporter, result, args[-1]) else None


def _input(exporter: Exporter, term: Term, annotation: str) -> Any:
    if isinstance(term, Var) and annotation not in ("Variable", "Interval", "Any", "object"):
        raise instantiation_error()
    value = exporter.value(term)
    if annotation in CHECKED_TYPES and not isinstance(value, CHECKED_TYPES[annotation][1]):
        raise type_error(CHECKED_TYPES[annotation][0], term)
    return value


def _gives(m: Machine, exporter: Exporter, result: object, output: Term) -> bool:
    if result is None:
        return False
    importer = Importer(exporter.variables)
    try:
        term = importer.term(result)
    except (TypeError, ValueError) as raised:
        raise thrown_for(raised) from None
    if importer.declarations:
        m.trail.wake(conjunction(importer.declarations))
    return m.unify(output, term)


def _each_result(
    m: Machine, exporter: Exporter, results: Iterator[object], output: Term
) -> Iterator[bool]:
    while True:
        try:
            result = next(results)
        except StopIteration:
            return
        except Exception as raised:
            raise thrown_for(raised) from None
        yield _gives(m, exporter, result, output)
