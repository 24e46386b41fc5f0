"""Prolog variables as variables of the solver: domains, symbols and residual goals."""
