"""The bridge from terms to the solver and back. Importing it registers its predicates."""

from clp.constraints import (
    comparisons,
    connectives,
    dialects,
    fd_sets,
    global_constraints,
    labeling,
    reflection,
    scheduling,
    zcompare,
)

__all__ = [
    "comparisons",
    "connectives",
    "dialects",
    "fd_sets",
    "global_constraints",
    "labeling",
    "reflection",
    "scheduling",
    "zcompare",
]
