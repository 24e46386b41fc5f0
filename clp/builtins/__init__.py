"""The built-in predicates, one file a topic. Importing the package registers them all."""

from clp.builtins import control

__all__ = ["control"]
