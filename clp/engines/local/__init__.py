"""Local search: one incremental violation count, and the rules that pick moves by it."""

from clp.engines.local.engine import LocalSearch

__all__ = ["LocalSearch"]
