"""Deadlines that throw a ball into a goal: after some seconds, or after some work."""

# Not compiled: it subclasses Deadline, which is not.

from __future__ import annotations

from clp.builtins.system.timing import seconds_of
from clp.kernel.limits import Deadline
from clp.machine.core import Machine
from clp.terms.errors import Thrown
from clp.terms.term import Term


class Alarm(Deadline):
    """Throws once, so that a goal that catches the ball may go on to tidy up."""

    def __init__(self, seconds: Term) -> None:
        length = seconds_of(seconds)
        super().__init__(length)
        self.has_rung = False
        if length <= 0:
            self.expire()

    def expire(self) -> None:
        if not self.has_rung:
            self.has_rung = True
            raise Thrown("time_limit_exceeded")


class Budget(Deadline):
    """Throws a ball, once, when a machine has done a given amount of work since `open`."""

    def __init__(self, m: Machine, work: int, ball: Term) -> None:
        super().__init__(0)  # already due, so that every stop check asks it
        self.m = m
        self.work = work
        self.ball = ball
        self.end = 0
        self.is_spent = False

    def open(self) -> None:
        self.end = self.m.stop.spent() + self.work
        self.m.limits.deadlines.append(self)
        self.expire()

    def close(self) -> None:
        if self in self.m.limits.deadlines:
            self.m.limits.deadlines.remove(self)

    def expire(self) -> None:
        if self.is_spent:
            return
        stop = self.m.stop
        left = self.end - stop.spent()
        if left < 0:
            self.is_spent = True
            raise Thrown(self.ball)
        if left < stop.fuel:  # bring the next check forward
            stop.earlier -= stop.fuel - left
            stop.fuel = left
