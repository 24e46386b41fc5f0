"""Constraint logic programming for Python."""
