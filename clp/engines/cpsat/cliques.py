"""Variables that differ pairwise. Without its presolve, CP-SAT cannot count them against values."""

from __future__ import annotations

from collections.abc import Iterator

from clp.engines.model import Model
from clp.fd.arithmetic.relations import NE, Linear
from clp.fd.counting.all_different import AllDifferent
from clp.kernel.constraint import Ref
from clp.kernel.stop import Stop

LEAST_CLIQUE = 5


def implied_all_different(model: Model, stop: Stop) -> Iterator[AllDifferent[Ref]]:
    """Greedy cliques of the graph of X #\\= Y, which share no edge."""
    apart: dict[Ref, set[Ref]] = {}
    for c in model.constraints:
        if isinstance(c, Linear) and len(c.xs) == 2 and c.relation == NE and c.total == 0:
            x, y = c.xs
            if x != y and c.scales[0] == -c.scales[1] != 0:
                apart.setdefault(x, set()).add(y)
                apart.setdefault(y, set()).add(x)
    for first in sorted(apart, key=lambda x: -len(apart[x])):
        while len(apart[first]) >= LEAST_CLIQUE - 1:
            clique, candidates = [first], apart[first]
            while candidates:
                stop.spend(len(candidates))
                clique.append(min(candidates))
                candidates = candidates & apart[clique[-1]]
            for x in clique:
                apart[x].difference_update(clique)
            if len(clique) >= LEAST_CLIQUE:
                yield AllDifferent(clique, "value")
