"""Flags, clocks and dates."""
