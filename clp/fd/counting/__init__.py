"""Constraints on how often values occur: differences, cardinalities, bins and circuits."""
