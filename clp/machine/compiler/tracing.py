"""The ports of a traced call. None of this is reached while tracing is off.

A traced call keeps a choicepoint for its Fail port only as long as it has others, so tracing leaves
determinism as it is.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from clp.kernel.trail import Box
from clp.machine.compiler.instructions import Otherwise
from clp.machine.compiler.procedure import Retry
from clp.machine.core import Finalizer, Instruction, Machine, Step
from clp.machine.program import Module, Program
from clp.terms.term import Struct, Term, callable_term

_UNSEEN: Final = frozenset(["true", "call", "trace", "notrace", "nodebug", "tracing"])


def switch_tracer(program: Program, tracer: Callable[..., bool] | None) -> None:
    """Have tracer(machine, port, depth, goal) told of each port. It returns True to skip a call."""
    if tracer is program.tracer:
        return
    program.tracer = tracer
    program.epoch += 1
    program.forget_code()  # traced clauses inline nothing


def traced(entry: Instruction, home: Module, name: str, arity: int) -> Instruction:
    """The entry of a predicate, with its ports."""
    if home is home.program.system and name in _UNSEEN:
        return entry
    return _Call(entry, home, name, arity)


@final
class _Calls:
    """The traced calls of one query."""

    def __init__(self) -> None:
        self.running = Box(None)
        self.running.stamp = -1  # as if older than every choicepoint, so that all restore it
        self.skipped: _Activation | None = None


@final
class _Activation(Finalizer):
    """One call, and the alternative of the choicepoint beneath all that it makes."""

    def __init__(self, goal: Term, parent: _Activation | None) -> None:
        super().__init__()
        self.goal: Term = goal
        self.parent = parent
        self.depth: int = 1 if parent is None else parent.depth + 1
        self.has_exited = False

    def report(self, m: Machine, port: str) -> None:
        calls = m.part(_Calls)
        skipped = calls.skipped
        if skipped is not None and (self.depth > skipped.depth or port == "Redo"):
            return
        calls.skipped = None
        tracer = m.program.tracer
        if tracer is not None and tracer(m, port, self.depth, self.goal):
            calls.skipped = self if port == "Call" or port == "Redo" else None

    def run(self, m: Machine) -> Step:
        m.finalize("fail")
        self.report(m, "Fail")
        return _resume(m, False)

    def finish(self, m: Machine, reason: Term) -> None:
        if isinstance(reason, Struct) and not self.has_exited:
            self.report(m, "Exception")


def _running(m: Machine) -> _Activation | None:
    running = m.part(_Calls).running.value
    return running if isinstance(running, _Activation) else None


def _resume(m: Machine, after_exit: bool) -> Step:
    """Backtrack, and report the Redo of the call that has an alternative."""
    alternative = m.backtrack()
    owner = _running(m)
    call = owner
    while call is not None and call.has_exited:
        call.has_exited = False
        call = call.parent
    if owner is not None and not isinstance(alternative, (_Activation, _Redo)):
        if after_exit or isinstance(alternative, (Retry, Otherwise)):
            owner.report(m, "Redo")
    return alternative


@final
class _Redo(Instruction):
    def run(self, m: Machine) -> Step:
        m.pop()
        return _resume(m, True)


@final
class _Exit(Instruction):
    def __init__(self, call: _Activation) -> None:
        super().__init__()
        self.call = call

    def run(self, m: Machine) -> Step:
        call = self.call
        call.has_exited = True
        if m.choice.alternative is call:
            m.finalize("exit")
            m.cut(m.choice)
        elif not isinstance(m.choice.alternative, _Redo):
            m.push(_Redo())
        m.part(_Calls).running.set(m.trail, call.parent)
        call.report(m, "Exit")
        return self.next


@final
class _Call(Instruction):
    def __init__(self, entry: Instruction, home: Module, name: str, arity: int) -> None:
        super().__init__()
        self.next = entry
        self.home = home
        self.name = name
        self.arity = arity

    def run(self, m: Machine) -> Step:
        goal = self.home.qualify(callable_term(self.name, m.args[: self.arity]))
        call = _Activation(goal, _running(m))
        call.report(m, "Call")
        m.push_finalizer(call)
        m.part(_Calls).running.set(m.trail, call)
        leave = _Exit(call)
        leave.next = m.continuation
        m.continuation = leave
        return self.next
