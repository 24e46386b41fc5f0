"""Prolog exceptions, and the ISO error terms."""

from __future__ import annotations

from clp.terms.term import Struct, Term, Var, binary, struct, unary


class Thrown(Exception):
    """A ball on its way to catch/3."""

    def __init__(self, ball: Term) -> None:
        super().__init__()
        self.ball = ball
        self.attachments: Term = None  # a goal that gives a copied ball its constraints back
        # What messages say beyond the ball. No program sees these.
        self.backtrace: list[object] = []  # see clp.machine.compiler.backtrace
        self.comparison = ""  # the inlined comparison that raised it
        self.is_about_constrained = False  # arithmetic met a solver's variable with no value


def error(formal: Term, advice: str = "") -> Thrown:
    """error(Formal, context(Predicate, Advice)). The machine fills in the predicate."""
    context: Struct = binary("context", Var(), advice if advice else Var())
    return Thrown(binary("error", formal, context))


def instantiation_error(advice: str = "") -> Thrown:
    return error("instantiation_error", advice)


def uninstantiation_error(culprit: Term) -> Thrown:
    return error(unary("uninstantiation_error", culprit))


def type_error(expected: Term, culprit: Term, advice: str = "") -> Thrown:
    return error(binary("type_error", expected, culprit), advice)


def domain_error(domain: Term, culprit: Term, advice: str = "") -> Thrown:
    return error(binary("domain_error", domain, culprit), advice)


def existence_error(kind: str, culprit: Term, advice: str = "") -> Thrown:
    return error(binary("existence_error", kind, culprit), advice)


def permission_error(action: str, kind: str, culprit: Term, advice: str = "") -> Thrown:
    return error(struct("permission_error", action, kind, culprit), advice)


def representation_error(limit: str, advice: str = "") -> Thrown:
    return error(unary("representation_error", limit), advice)


def evaluation_error(cause: str) -> Thrown:
    return error(unary("evaluation_error", cause))


def resource_error(resource: str, advice: str = "") -> Thrown:
    return error(unary("resource_error", resource), advice)


def mistyped(expected: str, culprit: Term, advice: str = "") -> Thrown:
    """The error for a dereferenced term that is not of a type: unbound, or of another type."""
    if isinstance(culprit, Var):
        return instantiation_error(advice)
    return type_error(expected, culprit, advice)
