"""Constraints that the user's code defines."""
