"""Products."""

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from clp.engines.learning.core.propagator import CHEAP, Network, Propagator


@final
class Product(Propagator):
    """z = x * y, with none negative and no overflow. Bounds consistent over the reals, O(1)."""

    def __init__(self, network: Network, x: i64, y: i64, z: i64) -> None:
        super().__init__(network, CHEAP)
        self.x = x
        self.y = y
        self.z = z
        for side in (x, y, z):
            self.watch(side)
            self.watch(side ^ 1)

    def _follows(self, side: i64, value: i64, one: i64, other: i64) -> bool:
        """Raise a bound, because of the lower bounds of two sides."""
        trail = self.trail
        if value <= trail.lower[side]:
            return True
        trail.because(one, trail.lower[one])
        trail.because(other, trail.lower[other])
        return trail.conclude(side, value)

    def _divide(self, x: i64, y: i64) -> bool:
        trail, z = self.trail, self.z
        least = trail.lower[y]
        if least > 0 and not self._follows(x ^ 1, -(trail.upper(z) // least), z ^ 1, y):
            return False
        most = trail.upper(y)
        return most == 0 or self._follows(x, (trail.lower[z] + most - 1) // most, z, y ^ 1)

    def propagate(self) -> bool:
        trail, x, y, z = self.trail, self.x, self.y, self.z
        trail.work += 20
        return (
            self._follows(z, trail.lower[x] * trail.lower[y], x, y)
            and self._follows(z ^ 1, -trail.upper(x) * trail.upper(y), x ^ 1, y ^ 1)
            and self._divide(x, y)
            and self._divide(y, x)
        )
