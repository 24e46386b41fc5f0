"""catch/3, and unwinding the choicepoints to the one that takes a ball."""

from __future__ import annotations

from collections.abc import Callable
from typing import final

from clp.kernel.trail import Cell
from clp.machine.core import Choice, Finalizer, Instruction, Machine, Step
from clp.machine.program import Module
from clp.terms.errors import Thrown
from clp.terms.term import Term, binary, unary

Solver = Callable[[Machine, Term], bool]
"""Runs a goal to its first solution."""


@final
class Catcher(Instruction):
    """Marks the choicepoint of a catch/3. It is active until the goal exits."""

    def __init__(self, pattern: Term, recovery: Term, module: Module) -> None:
        super().__init__()
        self.pattern = pattern
        self.recovery = recovery
        self.module = module
        self.active = Cell(1)

    def run(self, m: Machine) -> Step:
        m.pop()
        return None


@final
class _Exit(Instruction):
    def __init__(self, catcher: Catcher) -> None:
        super().__init__()
        self.catcher = catcher

    def run(self, m: Machine) -> Step:
        if m.choice.alternative is self.catcher:
            m.pop()
        else:
            self.catcher.active.set(m.trail, 0)
        return self.next


def call_catching(m: Machine, goal: Term, pattern: Term, recovery: Term) -> Step:
    catcher = Catcher(pattern, recovery, m.module)
    m.push(catcher)
    leave = _Exit(catcher)
    leave.next = m.continuation
    m.continuation = leave
    return m.call(goal)


@final
class _Recover(Instruction):
    def __init__(self, catcher: Catcher) -> None:
        super().__init__()
        self.catcher = catcher

    def run(self, m: Machine) -> Step:
        m.module = self.catcher.module
        return m.call(self.catcher.recovery)


def _takes(m: Machine, pattern: Term, ball: Term, attachments: Term, solve: Solver) -> bool:
    """Unify the newest catch/3's pattern with the ball, whose constraints have their say."""
    if attachments is None:
        return m.unify(pattern, ball)
    if not m.unify(pattern, ball):
        return False
    m.backtrack()
    # An error may have cut propagation short. If it was bound to fail, the ball stays plain.
    solve(m, attachments)
    try:
        return solve(m, binary("=", pattern, ball))
    except Thrown:
        m.backtrack()
        m.pop()
        raise


def unwind(m: Machine, ball: Term, attachments: Term, base: Choice, solve: Solver) -> Step:
    """Pop choicepoints down to a catch/3 that takes the ball, and give its recovery.

    None if there is none above the base. The ball must be a lasting copy, together with the goal
    that restores its constraints, if it has any. Once memory is exhausted nothing is caught, or a
    program could go on growing between errors.
    """
    # Undoing makes a catch/3 that has exited active again, so they are told apart first.
    active: set[Catcher] = set()
    scanned: Choice | None = m.choice
    if m.limits.memory.tolerated and m.limits.memory.is_exhausted():
        scanned = None
    while m.choice is not base:
        while scanned is not None and scanned is not base and not active:
            if isinstance(scanned.alternative, Catcher) and scanned.alternative.active.value == 1:
                active.add(scanned.alternative)
            scanned = scanned.below
        alternative = m.choice.alternative
        if isinstance(alternative, Finalizer):
            m.backtrack()
            if attachments is not None:
                solve(m, attachments)
            try:
                m.finalize(unary("exception", ball))
            except (Thrown, MemoryError):
                pass  # the first ball wins
            continue
        if isinstance(alternative, Catcher) and alternative in active:
            active.clear()
            m.backtrack()
            if _takes(m, alternative.pattern, ball, attachments, solve):
                m.pop()
                return _Recover(alternative)
            m.backtrack()
        m.pop()
    return None
