"""Branching, traversal, optimisation and limits."""
