"""At most one of some literals holds."""

from __future__ import annotations

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import MASK, SHIFT, negation
from clp.engines.learning.core.propagator import CHEAP, Network, Propagator
from clp.engines.learning.core.trail import BY_LITERAL


@final
class AtMostOne(Propagator):
    """As a clause for each pair would, in linear space."""

    def __init__(self, network: Network, literals: vec[i64]) -> None:
        super().__init__(network, CHEAP)
        self.literals = literals
        for index in range(len(literals)):
            self.watch(literals[index] & MASK, index)

    def _exclude_all_but(self, chosen: i64) -> bool:
        trail, literals = self.trail, self.literals
        trail.work += len(literals)
        for index in range(len(literals)):
            if index != chosen:
                if not trail.imply(negation(literals[index]), BY_LITERAL, literals[chosen]):
                    return False
        return True

    def notify(self, tag: i64, old: i64, new: i64) -> bool:
        return not old < self.literals[tag] >> SHIFT <= new or self._exclude_all_but(tag)

    def propagate(self) -> bool:
        for index in range(len(self.literals)):
            if self.trail.holds(self.literals[index]):
                return self._exclude_all_but(index)
        return True
