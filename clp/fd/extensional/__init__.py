"""Constraints given by listing: tables, automata, elements and lexicographic order."""
