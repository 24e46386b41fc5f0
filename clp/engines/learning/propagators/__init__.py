"""Propagators that can say why they pruned."""
