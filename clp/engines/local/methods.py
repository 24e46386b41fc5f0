"""The selection rules of local search: which move to make next.

`MinConflicts` is after Minton, Johnston, Philips and Laird, "Minimizing conflicts: a heuristic
repair method for constraint satisfaction and scheduling problems" (1992). `Breakout` is after
Morris, "The breakout method for escaping from local minima" (1993). Our moves also include swaps,
and a constraint counts by how far it is from holding.

`Annealing` is after Kirkpatrick, Gelatt and Vecchi, "Optimization by simulated annealing" (1983).
`Tabu` is after Glover, "Tabu search, part I" (1989), with no long-term memory.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Final, final

from clp.engines.local.graph import Graph, Node
from clp.engines.local.moves import Move, Neighbourhood, random_move

WALK: Final = 0.02
"""The share of steps that are a random move of a node in conflict."""
SUSPECTS: Final = 6
"""How many nodes in conflict breakout and tabu search look at for one move."""


class Method:
    def __init__(self, graph: Graph, cost: Node | None) -> None:
        self.graph = graph
        self.moves = Neighbourhood(graph, cost)
        self.least = graph.violation  # since the restart
        self.stalled = 0  # steps since then
        self.patience = 0

    def restart(self, patience: int) -> None:
        """It is stuck after this many steps in a row that do not lessen the violation."""
        self.patience = patience
        self.least = self.graph.violation
        self.stalled = 0

    def is_stuck(self) -> bool:
        return self.stalled > self.patience

    def run(self, limit: int) -> int:
        """Take steps until a solution, or until it is stuck, and say how many."""
        graph = self.graph
        steps = 0
        while steps < limit and graph.violation > 0 and not self.is_stuck():
            steps += 1
            self.step()
            self.stalled += 1
            if graph.violation < self.least:
                self.least = graph.violation
                self.stalled = 0
        return steps

    def step(self) -> None:
        raise NotImplementedError

    def walks(self, share: float) -> bool:
        graph = self.graph
        if graph.random() >= share:
            return False
        random_move(graph, graph.suspect()).make(graph)
        return True

    def best_move(self, suspects: int) -> Move | None:
        graph = self.graph
        chosen = [graph.suspect() for _ in range(suspects)]
        if graph.random() < 0.1:  # a move that changes no violation may open the way for one
            chosen.append(graph.any_free())
        for x in dict.fromkeys(chosen):
            self.moves.explore(x)
        return self.moves.take_best()


@final
class MinConflicts(Method):
    """A node in conflict makes its best move, unless that is for the worse (Minton et al. 1992)."""

    def step(self) -> None:
        if not self.walks(WALK):
            move = self.best_move(1)
            if move is not None and move.violation <= self.graph.violation:
                move.make(self.graph)


@final
class Breakout(Method):
    """At a local minimum, the violated constraints gain weight (Morris 1993)."""

    def restart(self, patience: int) -> None:
        self.graph.soften()
        super().restart(4 * patience)

    def step(self) -> None:
        graph = self.graph
        if not self.walks(WALK):
            move, before = self.best_move(SUSPECTS), graph.violation
            if move is not None and move.violation <= before:
                move.make(graph)
            if graph.violation == before:
                graph.harden()


@final
class Tabu(Method):
    """The best move is made, even for the worse, and may not be taken back for a while."""

    def restart(self, patience: int) -> None:
        self.moves.tabu.clear()
        super().restart(patience)

    def step(self) -> None:
        moves = self.moves
        moves.now += 1
        moves.aspiration = self.least
        move = None if self.walks(WALK / 10) else self.best_move(SUSPECTS)
        if move is not None:
            self._forbid(move.x)
            if move.partner is not None:
                self._forbid(move.partner)
            move.make(self.graph)

    def _forbid(self, x: Node) -> None:
        moves = self.moves
        kept = {value: end for value, end in moves.tabu.get(x, {}).items() if end > moves.now}
        kept[x.value] = moves.now + 2 + self.graph.below(10 + len(self.graph.violated) // 2)
        moves.tabu[x] = kept


COLDEST: Final = 0.08
STEPS_PER_UNIT: Final = 40


@final
class Annealing(Method):
    """A random move for the worse is made with a chance that falls as the temperature does.

    Each run cools from the scale of the model's own moves to where no such move is made.
    """

    def __init__(self, graph: Graph, cost: Node | None) -> None:
        super().__init__(graph, cost)
        self.temperature = 1.0
        self.cooling = 1.0

    def restart(self, patience: int) -> None:
        super().restart(patience)
        rises = sorted([rise for _ in range(64) if (rise := self._probe()) > 0]) or [1.0]
        self.temperature = max(rises[len(rises) // 2] / 3, 2 * COLDEST)
        self.cooling = math.pow(COLDEST / self.temperature, 1 / (STEPS_PER_UNIT * patience))

    def _probe(self) -> float:
        graph = self.graph
        before, move = graph.violation, random_move(graph, graph.any_free())
        rise = move.make(graph) - before
        move.make(graph)
        return float(max(min(rise, 1 << 60), 0))

    def is_stuck(self) -> bool:
        return self.temperature < COLDEST and self.stalled > STEPS_PER_UNIT * self.patience

    def step(self) -> None:
        graph = self.graph
        x = graph.suspect() if graph.random() < 0.7 else graph.any_free()
        before, move = graph.violation, random_move(graph, x)
        rise = min(move.make(graph) - before, 1 << 60)
        if rise > 0 and graph.random() >= math.exp(-rise / self.temperature):
            move.make(graph)
        if self.temperature >= COLDEST:
            self.temperature *= self.cooling


METHODS: Final[dict[str, Callable[[Graph, Node | None], Method]]] = {
    "min_conflicts": MinConflicts,
    "breakout": Breakout,
    "tabu": Tabu,
    "annealing": Annealing,
}
