"""The bridge from terms to the solver and back. Importing it registers its predicates."""

from clp.constraints import (
    comparisons,
    connectives,
    dialects,
    global_constraints,
    labeling,
    reflection,
    scheduling,
)

__all__ = [
    "comparisons",
    "connectives",
    "dialects",
    "global_constraints",
    "labeling",
    "reflection",
    "scheduling",
]
