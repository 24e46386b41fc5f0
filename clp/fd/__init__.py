"""Integer domains, variables and propagators. Importing it registers every kind of constraint."""

from clp.fd import (
    boolean,
    creep,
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
    "creep",
    "cumulative",
    "distinct",
    "element",
    "extremum",
    "functions",
    "linear",
    "reified",
]
