"""Ending propagation that converges slowly."""
