"""Integer domains, variables and propagators. Importing it registers every kind of constraint."""

from clp.fd import (
    boolean,
    creep,
    cumulative,
    disjunctive,
    distinct,
    element,
    extremum,
    functions,
    linear,
    rectangles,
    reified,
    three_way,
)

__all__ = [
    "boolean",
    "creep",
    "cumulative",
    "disjunctive",
    "distinct",
    "element",
    "extremum",
    "functions",
    "linear",
    "rectangles",
    "reified",
    "three_way",
]
