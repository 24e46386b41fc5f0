"""Compiling clauses, and the instructions that they become."""
