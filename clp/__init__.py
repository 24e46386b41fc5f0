"""Constraint logic programming for Python: a small Prolog with native-speed solvers."""

from clp.embed.answer import Answer
from clp.embed.errors import PrologError
from clp.embed.live.session import Session
from clp.embed.prolog import Prolog
from clp.embed.propagators import ENTAILED, IntVariable
from clp.embed.query import Query
from clp.embed.values import Domain, Interval, String, Term, Variable

__all__ = [
    "ENTAILED",
    "Answer",
    "Domain",
    "IntVariable",
    "Interval",
    "Prolog",
    "PrologError",
    "Query",
    "Session",
    "String",
    "Term",
    "Variable",
    "load_ipython_extension",
]


def load_ipython_extension(shell: object) -> None:
    """What `%load_ext clp` calls."""
    from clp.cli.notebook import register

    register(shell)
