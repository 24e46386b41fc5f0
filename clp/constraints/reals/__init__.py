"""Goals over the reals: comparisons, roots, optima and their proofs."""
