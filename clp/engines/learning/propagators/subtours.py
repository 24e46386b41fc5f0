"""Cuts that keep a fractional circuit from falling apart.

They are those of Dantzig, Fulkerson and Johnson, "Solution of a large-scale traveling-salesman
problem" (1954). The sets are the cuts of the phases of Stoer and Wagner, "A simple min-cut
algorithm" (1997): every one that is too light, and not only the lightest.
"""

from __future__ import annotations

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.stack import filled
from clp.engines.learning.propagators.rows import Row, Rows
from clp.simplex.sparse import floats

LIGHT: Final = 1.98
"""A circuit crosses the border of a set at least twice."""


def _light_sets(size: i64, weights: vec[float]) -> list[list[int]]:
    ties = floats(size * size)
    for i in range(size):
        for j in range(size):
            ties[i * size + j] = weights[i * size + j] + weights[j * size + i]
    members = [[node] for node in range(int(size))]
    alive = vec[i64](range(size))
    pull, joined = floats(size), filled(size)
    found: list[list[int]] = []
    for count in range(size, 1, -1):
        for place in range(count):
            pull[place] = 0.0
            joined[place] = 0
        last: i64 = 0
        before: i64 = 0
        for _ in range(count - 1):
            joined[last] = 1
            best: i64 = -1
            for place in range(count):
                if joined[place] == 0:
                    pull[place] = pull[place] + ties[alive[last] * size + alive[place]]
                    if best < 0 or pull[place] > pull[best]:
                        best = place
            before, last = last, best
        kept, merged = alive[before], alive[last]
        if pull[last] < LIGHT:
            found.append(members[merged].copy())
        members[kept] += members[merged]
        for node in range(size):
            ties[kept * size + node] = ties[kept * size + node] + ties[merged * size + node]
            ties[node * size + kept] = ties[kept * size + node]
        alive[last] = alive[count - 1]
    return found


def subtour_cuts(rows: Rows, arcs: list[int], weights: vec[float]) -> list[Row]:
    """Rows that say of sets of nodes that fewer arcs than nodes lie within each."""
    size = round(len(arcs) ** 0.5)
    rows.trail.work += size**3 // 3 + 20 * len(arcs)
    cuts: dict[frozenset[int], Row] = {}
    for nodes in _light_sets(size, weights):
        inside = frozenset(nodes if 2 * len(nodes) <= size else set(range(size)) - set(nodes))
        terms: list[tuple[int, int]] = []
        ordered = sorted(inside)
        constant = rows.count([arcs[i * size + j] for i in ordered for j in ordered], 1, terms)
        load = sum([weights[i * size + j] for i in ordered for j in ordered])
        if constant is not None and load > len(inside) - 0.995:
            cuts[inside] = rows.row(terms, len(inside) - 1 - constant, False, False)
    return list(cuts.values())
