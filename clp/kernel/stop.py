"""The counted stop check that the run loop, the propagation queue and the search share."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clp.kernel.limits import Limits

PERIOD: Final = 4096


@final
class Stop:
    """Counts work, and enforces the limits once in every `period` units of it."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.period: i64 = PERIOD
        self.fuel: i64 = PERIOD
        self.earlier: i64 = 0

    def spent(self) -> int:
        """All the work so far."""
        return int(self.earlier + self.period - self.fuel)

    def spend(self, work: i64) -> None:
        """Account for work, where a unit is about one inference or one cheap propagation."""
        fuel = self.fuel - work
        self.fuel = fuel
        if fuel < 0:
            self.check()

    def check(self) -> None:
        self.earlier += self.period - self.fuel
        self.fuel = self.period
        self.limits.enforce()
