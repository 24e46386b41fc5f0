"""Sums, operations and connectives."""
