"""Expressions, comparisons and formulas."""
