"""Running a goal under a time limit."""

from __future__ import annotations

from typing import final

from clp.builtins.system.deadlines import Alarm
from clp.machine.core import Finalizer, Instruction, Machine, Step
from clp.machine.natives import control
from clp.terms.term import Term, unary


@final
class _Disarm(Finalizer):
    def __init__(self, alarm: Alarm) -> None:
        super().__init__()
        self.alarm = alarm

    def finish(self, m: Machine, reason: Term) -> None:
        m.limits.deadlines.remove(self.alarm)


@final
class _InTime(Instruction):
    def run(self, m: Machine) -> Step:
        m.finalize("exit")
        return self.next


@control("call_with_time_limit/2", safe=True)
def call_with_time_limit(m: Machine, seconds: Term, goal: Term) -> Step:
    """call_with_time_limit(+Seconds, :Goal): Run Goal once, or throw time_limit_exceeded."""
    alarm = Alarm(seconds)
    m.push_finalizer(_Disarm(alarm))
    m.limits.deadlines.append(alarm)
    leave = _InTime()
    leave.next = m.continuation
    m.continuation = leave
    return m.call(unary("once", goal))
