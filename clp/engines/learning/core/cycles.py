"""Finding that bounds push each other round a cycle, as x < y, y < x do, without going round."""

from __future__ import annotations

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import MASK, MAX_SUM
from clp.engines.learning.core.propagator import Network
from clp.engines.learning.core.stack import grown


@final
class Cycles:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.trail = network.trail
        self.visited = vec[i64]()
        self.stamp: i64 = 0

    def _driver(self, side: i64) -> i64:
        """What pushed the side last, if that was at this level."""
        trail = self.trail
        event = trail.latest[side]
        if event < 0 or trail.level_of[event] < trail.level or trail.source[event] < 0:
            return -1
        trail.work += 4
        return self.network.propagators[trail.source[event]].driver(side, trail.data[event])

    def check(self, position: i64) -> bool:
        """Go back from an event. False, as a conflict, on meeting a cycle whose gaps add up."""
        trail = self.trail
        self.stamp += 1
        if len(self.visited) < 2 * trail.variables:
            self.visited = grown(self.visited, 2 * trail.variables)
        side = trail.literal[position] & MASK
        while self.visited[side] != self.stamp:
            self.visited[side] = self.stamp
            side = self._driver(side)
            if side < 0:
                return True
        start = side
        total: i64 = 0
        while True:
            event, driver = trail.latest[side], self._driver(side)
            source = self.network.propagators[trail.source[event]]
            total += source.explain_gap(side, trail.data[event], driver)
            side = driver
            if side == start or total < -MAX_SUM or total > MAX_SUM:
                break
        if side == start and total > 0:
            return trail.fail()
        trail.reason.size = 0
        return True
