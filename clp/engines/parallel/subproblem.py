"""A part of a search tree as plain data, and what is asked and answered about it."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from clp.fd.domain import Domain


class Step(NamedTuple):
    """A variable, by number, keeps only the values of a set. If the step is open, its other values
    are still to be searched, under the steps before this one."""

    variable: int
    values: Domain
    is_open: bool

    def other_side(self) -> Step:
        return Step(self.variable, self.values.complement(), False)


Subproblem = list[Step]
"""A depth-first search in mid-course: the node after all the steps, and then each open side."""


def compacted(steps: Subproblem) -> Subproblem:
    """With one step a variable in each run of closed steps, so that refutations do not pile up."""
    result: Subproblem = []
    places: dict[int, int] = {}
    for step in steps:
        if step.is_open:
            places.clear()
        elif (place := places.setdefault(step.variable, len(result))) < len(result):
            result[place] = step._replace(values=step.values.intersection(result[place].values))
            continue
        result.append(step)
    return result


def divided(steps: Subproblem, count: int) -> list[Subproblem]:
    """With up to `count` of its highest open sides as subproblems, in the order of search."""
    closed: Subproblem = []
    parts: list[Subproblem] = []
    for step in steps:
        if step.is_open and len(parts) < count:
            parts.append(compacted([*closed, step.other_side()]))
            step = step._replace(is_open=False)
        closed.append(step)
    return [compacted(closed), *reversed(parts)]


class Task(NamedTuple):
    """Search a subproblem for about `seconds`, or until `wanted` solutions or `nodes` nodes.

    With an objective, only solutions below `best` count, and `guide` is the one at `best`. A
    `trusted` search takes each that it finds as the new bound, and reports only the last.
    """

    subproblem: Subproblem
    seconds: float
    wanted: int
    nodes: int
    best: int | None = None
    guide: tuple[int, ...] | None = None
    trusted: bool = True
    latest: float = math.inf  # the seconds up to which a slow start may overrun


class Result(NamedTuple):
    """Each solution has the labeled values, and then the cost if there is an objective.

    The cost is None where the constraints alone do not give one. A trusted search stops there.
    """

    solutions: list[tuple[Any, ...]]
    remaining: list[Subproblem]
    nodes: int
    failures: int
