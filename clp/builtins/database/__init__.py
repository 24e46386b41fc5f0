"""Clauses, declarations and modules."""
