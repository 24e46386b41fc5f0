"""Which labeled variables a neighbourhood frees. Each kind sees one structure that models have."""

from __future__ import annotations

from collections import Counter
from random import Random
from typing import Final, final

from clp.engines.learning.encoding.flat import Flat
from clp.fd.counting.circuit import Circuit

MAX_FANOUT: Final = 12
"""A step through a constraint reaches no more of its variables than this."""


class Chooser:
    """Variables are known by their places in the list of labeled ones."""

    def __init__(self, size: int, random: Random) -> None:
        self.size = size
        self.random = random

    def choose(self, count: int, values: list[int], costly: list[int]) -> list[int]:
        """About that many, given their values, and the model's variables that add to the cost."""
        raise NotImplementedError


@final
class AtRandom(Chooser):
    def choose(self, count: int, values: list[int], costly: list[int]) -> list[int]:
        return self.random.sample(range(self.size), count)


@final
class Runs(Chooser):
    """A few runs of neighbours in the list, which is often a sequence in time or space."""

    def choose(self, count: int, values: list[int], costly: list[int]) -> list[int]:
        runs = self.random.randint(1, 3)
        chosen: list[int] = []
        for _ in range(runs):
            length = (count + runs - 1) // runs
            start = min(max(self.random.randint(1 - length, self.size - 1), 0), self.size - length)
            chosen += range(start, start + length)
        return chosen


@final
class SameValue(Chooser):
    """All that have one of a few values: the items of some bins, or the events of some periods."""

    def choose(self, count: int, values: list[int], costly: list[int]) -> list[int]:
        groups: dict[int, list[int]] = {}
        for place, value in enumerate(values):
            groups.setdefault(value, []).append(place)
        keys = sorted(groups)
        if self.random.random() < 0.3:
            start = self.random.randrange(len(keys))
            keys = keys[start:] + keys[:start]
        else:
            self.random.shuffle(keys)
        chosen: list[int] = []
        for key in keys:
            group = groups[key]
            room = max(count - len(chosen), count // 2)
            chosen += group if len(group) <= room else self.random.sample(group, room)
            if len(chosen) >= count:
                break
        return chosen


@final
class Connected(Chooser):
    """Those that constraints lead to, from a costly variable or from any. Small constraints are
    followed more readily."""

    def __init__(self, size: int, random: Random, flat: Flat) -> None:
        super().__init__(size, random)
        labeled = flat.model.labeled()
        domains = flat.domains
        self.labeled = labeled
        self.places = {ref: place for place, ref in enumerate(labeled)}
        self.scopes: dict[int, list[list[int]]] = {}
        for constraint in flat.model.constraints:
            scope = [int(x) for x in dict.fromkeys(constraint.variables()) if domains[x].size() > 1]
            for x in scope:
                self.scopes.setdefault(x, []).append(scope)

    def choose(self, count: int, values: list[int], costly: list[int]) -> list[int]:
        random = self.random.random
        chosen: list[int] = []
        seen: set[int] = set()
        reached: list[int] = []
        for step in range(40 * count):
            if len(chosen) >= count:
                break
            if not reached or step % (8 * count) == 0:
                is_guided = len(costly) > 0 and random() < 0.7
                scope = [self.random.choice(costly if is_guided else self.labeled)]
            else:
                x = reached[int(random() * len(reached))]
                scopes = self.scopes.get(x, [[x]])
                scope = min(
                    scopes[int(random() * len(scopes))],
                    scopes[int(random() * len(scopes))],
                    key=len,
                )
                if len(scope) > MAX_FANOUT and random() * len(scope) > 4 * MAX_FANOUT:
                    continue
            start = int(random() * len(scope))
            for offset in range(min(len(scope), MAX_FANOUT)):
                x = scope[(start + offset) % len(scope)]
                if x not in seen:
                    seen.add(x)
                    reached.append(x)
                    if x in self.places:
                        chosen.append(self.places[x])
        return chosen[:count]


@final
class Grid(Chooser):
    """Some rows of a pattern, some columns, or where the two cross. The rows or the columns may be
    neighbours, as the days of a roster are."""

    def __init__(
        self, size: int, random: Random, width: int, by_rows: bool, is_block: bool
    ) -> None:
        super().__init__(size, random)
        self.width = width
        self.by_rows = by_rows
        self.is_block = is_block

    def _lines(self, total: int, share: float, are_neighbours: bool) -> list[int]:
        count = min(max(int(share * total + self.random.random()), 2), total)
        if not are_neighbours:
            return self.random.sample(range(total), count)
        start = min(max(self.random.randint(1 - count, total - 1), 0), total - count)
        return list(range(start, start + count))

    def choose(self, count: int, values: list[int], costly: list[int]) -> list[int]:
        share, height = count / self.size, self.size // self.width
        across = share ** (0.3 + 0.4 * self.random.random()) if self.is_block else 1.0
        are_neighbours = self.is_block or self.random.random() < 0.5
        if self.by_rows:
            rows = self._lines(height, share / across, are_neighbours)
            columns = self._lines(self.width, across, False)
        else:
            rows = self._lines(height, across, False)
            columns = self._lines(self.width, share / across, are_neighbours)
        return [row * self.width + column for row in rows for column in columns]


@final
class Paths(Chooser):
    """A few stretches of a circuit."""

    def __init__(self, size: int, random: Random, nodes: list[int]) -> None:
        super().__init__(size, random)
        self.nodes = nodes

    def choose(self, count: int, values: list[int], costly: list[int]) -> list[int]:
        paths = self.random.randint(1, 4)
        chosen: list[int] = []
        for _ in range(paths):
            place = self.random.choice(self.nodes)
            for _ in range((count + paths - 1) // paths):
                chosen.append(place)
                place = self.nodes[values[place] - 1]
        return chosen


def _grid_width(flat: Flat, places: dict[int, int]) -> int:
    """The width that most constraints on a whole row or a whole column agree on, or 0."""
    size = len(places)
    votes: Counter[int] = Counter()
    for constraint in flat.model.constraints:
        line = sorted({places[x] for x in constraint.variables() if x in places})
        if 3 <= len(line) < size:
            stride = line[1] - line[0]
            if line == list(range(line[0], line[-1] + 1, stride)):
                width = len(line) if stride == 1 else stride
                is_whole = line[0] % width == 0 if stride == 1 else len(line) * width == size
                if size % width == 0 and is_whole:
                    votes[width] += len(line)
    return votes.most_common(1)[0][0] if votes else 0


def choosers(flat: Flat, random: Random) -> list[Chooser]:
    """Those that suit the model."""
    places = {ref: place for place, ref in enumerate(flat.model.labeled())}
    size = len(places)
    found: list[Chooser] = [AtRandom(size, random), Runs(size, random), SameValue(size, random)]
    found.append(Connected(size, random, flat))
    width = _grid_width(flat, places)
    if width > 0:
        for by_rows in (False, True):
            found += [Grid(size, random, width, by_rows, is_block) for is_block in (False, True)]
    for c in flat.model.constraints:
        if isinstance(c, Circuit) and all(x in places for x in c.successors):
            found.append(Paths(size, random, [places[x] for x in c.successors]))
    return found
