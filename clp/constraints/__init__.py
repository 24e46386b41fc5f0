"""The bridge from terms to the solver and back. Importing it registers its predicates."""

from clp.constraints import (
    comparisons,
    connectives,
    counting,
    dialects,
    fd_sets,
    global_constraints,
    graphs,
    labeling,
    reflection,
    relations,
    scheduling,
    sequences,
    strength,
    zcompare,
)

__all__ = [
    "comparisons",
    "connectives",
    "counting",
    "dialects",
    "fd_sets",
    "global_constraints",
    "graphs",
    "labeling",
    "reflection",
    "relations",
    "scheduling",
    "sequences",
    "strength",
    "zcompare",
]
