"""How far values are from satisfying a global constraint: 0 if they do, and more if worse."""

from __future__ import annotations

from collections.abc import Sequence

from clp.fd.extensional.table import Rows
from clp.fd.scheduling.rectangles import collide
from clp.fd.scheduling.setups import Setups, overrun


def _negative(values: list[int]) -> int:
    return sum([-value for value in values if value < 0])


def _overlap(a: int, a_size: int, b: int, b_size: int) -> int:
    """The least shift that would part two segments which meet."""
    return max(min(a + a_size - b, b + b_size - a), 1)


def table(values: list[int], rows: Rows) -> int:
    """The least number of values to change."""
    least = len(values) + 1
    for row in rows:
        misses = 0
        for index, value in enumerate(values):
            misses += 0 if row[index] == value else 1
        least = min(least, misses)
    return least


def automaton(values: list[int], sources: Sequence[int], sinks: Sequence[int], arcs: Rows) -> int:
    """The least number of values to change."""
    never = len(values) + 1
    costs = dict.fromkeys(sources, 0)
    for value in values:
        reached: dict[int, int] = {}
        for arc in arcs:
            cost = costs.get(arc[0], never) + (0 if arc[1] == value else 1)
            if cost < reached.get(arc[2], never):
                reached[arc[2]] = cost
        costs = reached
    return min([never, *[costs.get(sink, never) for sink in sinks]])


def circuit(successors: list[int]) -> int:
    """The number of nodes off the path from the first, and one more if that does not close."""
    visited = [False] * len(successors)
    missed = len(successors)
    node = 1
    while 1 <= node <= len(successors) and not visited[node - 1]:
        visited[node - 1] = True
        missed -= 1
        node = successors[node - 1]
    return missed + (0 if node == 1 else 1)


def assignment(xs: list[int], ys: list[int]) -> int:
    return len([x for i, x in enumerate(xs) if not (1 <= x <= len(ys) and ys[x - 1] == i + 1)])


def lex(xs: list[int], ys: list[int], strict: bool) -> int:
    for index, x in enumerate(xs):
        if x != ys[index]:
            return max(x - ys[index], 0)
    return 1 if strict else 0


def serialized(starts: list[int], durations: list[int]) -> int:
    tasks = sorted([(start, durations[index]) for index, start in enumerate(starts)])
    total = _negative(durations)
    for index, (start, duration) in enumerate(tasks):
        later = index + 1
        while later < len(tasks) and tasks[later][0] < start + duration:
            total += _overlap(start, duration, tasks[later][0], tasks[later][1])
            later += 1
    return total


def sequenced(starts: list[int], durations: list[int], presences: list[int], setups: Setups) -> int:
    strays = _negative(presences) + _negative([1 - presence for presence in presences])
    return strays + _negative(durations) + overrun(starts, durations, presences, setups)


def cumulative(starts: list[int], durations: list[int], uses: list[int], limit: int) -> int:
    """The area of the load above the limit."""
    changes: dict[int, int] = {}
    for index, start in enumerate(starts):
        end = start + max(durations[index], 0)
        changes[start] = changes.get(start, 0) + uses[index]
        changes[end] = changes.get(end, 0) - uses[index]
    total = _negative([*durations, *uses, limit])
    load = since = 0
    for time in sorted(changes):
        if load > max(limit, 0):
            total += (load - limit) * (time - since)
        load += changes[time]
        since = time
    return total


def disjoint2(xs: list[int], widths: list[int], ys: list[int], heights: list[int]) -> int:
    total = _negative([*widths, *heights])
    for i in range(len(xs)):
        ax, aw, ay, ah = xs[i], widths[i], ys[i], heights[i]
        for j in range(i):
            bx, bw, by, bh = xs[j], widths[j], ys[j], heights[j]
            if collide(ax, aw, ay, ah, bx, bw, by, bh):
                total += min(_overlap(ax, aw, bx, bw), _overlap(ay, ah, by, bh))
    return total
