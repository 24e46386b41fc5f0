"""Built-ins with several solutions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import final

from clp.machine.core import Instruction, Machine, Step
from clp.terms.term import Term


class Solutions(Instruction):
    """The alternative of a built-in's choicepoint. A subclass defines `attempt`."""

    def __init__(self) -> None:
        super().__init__()
        self.more = True

    def attempt(self, m: Machine) -> bool:
        """Try the next solution. Clear `more` with the last, so that no choicepoint stays."""
        raise NotImplementedError

    def start(self, m: Machine) -> Step:
        m.push(self)
        return self

    def run(self, m: Machine) -> Step:
        found = self.attempt(m)
        if not self.more:
            m.pop()
        return m.proceed() if found else None


@final
class _Each(Solutions):
    def __init__(self, pattern: Term, first: Term, rest: Iterator[Term]) -> None:
        super().__init__()
        self.pattern = pattern
        self.upcoming = first
        self.rest = rest

    def attempt(self, m: Machine) -> bool:
        term = self.upcoming
        self.upcoming = next(self.rest, None)
        self.more = self.upcoming is not None
        return m.unify(self.pattern, term)


@final
class _Attempts(Solutions):
    def __init__(self, outcomes: Iterator[bool]) -> None:
        super().__init__()
        self.outcomes = outcomes

    def attempt(self, m: Machine) -> bool:
        outcome = next(self.outcomes, None)
        self.more = outcome is not None
        return outcome is True


def attempts(m: Machine, outcomes: Iterator[bool]) -> Step:
    """The step that runs a generator, which makes a solution and yields whether that worked.

    Each is undone before the generator goes on.
    """
    return _Attempts(outcomes).start(m)


def each(m: Machine, pattern: Term, terms: Iterable[Term]) -> Step:
    """The step that unifies the pattern with each term in turn.

    The terms are taken one ahead of need, with the bindings that held at the call. They must not
    hold new variables that two of them share.
    """
    rest = iter(terms)
    first = next(rest, None)
    return None if first is None else _Each(pattern, first, rest).start(m)
