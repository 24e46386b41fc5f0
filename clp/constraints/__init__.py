"""The bridge from terms to the solver and back. Importing it registers its predicates."""

from clp.constraints import comparisons, connectives, global_constraints, labeling, reflection

__all__ = ["comparisons", "connectives", "global_constraints", "labeling", "reflection"]
