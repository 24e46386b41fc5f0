"""Outward-rounded arithmetic, real variables and their contractors."""

from clp.interval import comparison

__all__ = ["comparison"]
