"""Searching over boxes of reals."""
