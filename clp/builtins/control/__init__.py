"""Calling goals, and limits on them."""
