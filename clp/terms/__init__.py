"""Prolog terms: their classes, unification, order and copying."""
