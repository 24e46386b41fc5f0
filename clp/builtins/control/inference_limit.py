"""Running a goal under a limit on its work."""

from __future__ import annotations

from typing import final

from clp.builtins.system.deadlines import Budget
from clp.machine.catching import call_catching
from clp.machine.core import Finalizer, Instruction, Machine, Step
from clp.machine.natives import control
from clp.terms.expect import expect_natural
from clp.terms.term import Term, binary, unary


@final
class _Close(Finalizer):
    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self.budget = budget

    def finish(self, m: Machine, reason: Term) -> None:
        self.budget.close()


@final
class _Reopen(Instruction):
    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self.budget = budget

    def run(self, m: Machine) -> Step:
        m.pop()
        self.budget.open()
        return None


@final
class _Leave(Instruction):
    def __init__(self, close: _Close, result: Term) -> None:
        super().__init__()
        self.close = close
        self.result = result

    def run(self, m: Machine) -> Step:
        budget = self.close.budget
        budget.close()
        m.continuation = self.next
        outcome = "inference_limit_exceeded" if budget.is_spent else "true"
        if m.choice.alternative is self.close:
            m.finalize("exit")
            if not budget.is_spent:
                outcome = "!"
        else:
            m.push(_Reopen(budget))
        return m.proceed() if m.unify(self.result, outcome) else None


@control("call_with_inference_limit/3", safe=True)
def call_with_inference_limit(m: Machine, goal: Term, limit: Term, result: Term) -> Step:
    """call_with_inference_limit(:Goal, +Limit, -Result): Run Goal with Limit inferences for each
    solution. Result is ! (the last solution), true or inference_limit_exceeded."""
    ball = unary("inference_limit_exceeded", int(m.choice.depth))  # tells nested limits apart
    budget = Budget(m, expect_natural(limit), ball)
    close = _Close(budget)
    m.push_finalizer(close)
    leave = _Leave(close, result)
    leave.next = m.continuation
    m.continuation = leave
    budget.open()
    return call_catching(m, binary(":", m.module.name, goal), ball, "true")
