"""Integer domains, variables and propagators. Importing it registers every kind of constraint."""

from clp.fd import (
    boolean,
    cumulative,
    distinct,
    element,
    extremum,
    functions,
    linear,
    reified,
)

__all__ = [
    "boolean",
    "cumulative",
    "distinct",
    "element",
    "extremum",
    "functions",
    "linear",
    "reified",
]
