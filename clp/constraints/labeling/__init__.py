"""Labeling: its options, and the search that they choose."""
