"""The built-in predicates, one file a topic. Importing the package registers them all."""

from clp.builtins import (
    control,
    term_output,
)

__all__ = [
    "control",
    "term_output",
]
