"""Setup times between neighbours on a machine, and what they imply for tasks further apart."""

from __future__ import annotations

from typing import TypeAlias

from clp.kernel.stop import poll_limits

Setups: TypeAlias = tuple[tuple[int, ...], ...]
"""setups[i][j] >= 0 passes between task i and task j if j is the next. Empty if there are none."""


def least_gaps(setups: Setups, lengths: list[int]) -> list[list[int]]:
    """gaps[i][j] passes between tasks i and j if j is any later one, given the least lengths.

    They are shortest paths, by Floyd and Warshall. O(n^3). All are 0 if there are no setups.
    """
    count = len(lengths)
    if not setups:
        return [[0] * count] * count
    gaps = [list(row) for row in setups]
    longest = max([max(row) for row in gaps])
    for k in range(count):
        onward = gaps[k]
        for row in gaps:
            poll_limits(1 + count // 8)
            through = row[k] + lengths[k]
            if through < longest:
                for j in range(count):
                    if through + onward[j] < row[j]:
                        row[j] = through + onward[j]
    return gaps


def least_rest(gaps: list[list[int]], task: int) -> int:
    """The time after the task in which no other starts."""
    row = gaps[task]
    return min(row[:task] + row[task + 1 :]) if len(row) > 1 else 0


def overrun(starts: list[int], durations: list[int], presences: list[int], setups: Setups) -> int:
    """By how much, in all, present tasks start before the machine is ready for them."""
    tasks = sorted([(x, durations[i], i) for i, x in enumerate(starts) if presences[i] == 1])
    total = 0
    for place in range(1, len(tasks)):
        start, duration, i = tasks[place - 1]
        following, _, j = tasks[place]
        total += max(start + duration + (setups[i][j] if setups else 0) - following, 0)
    return total
