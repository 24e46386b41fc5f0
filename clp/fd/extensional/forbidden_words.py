"""An automaton's language by the words that must not occur, where a few of those say it all.

Such a language is strictly locally testable, as most rules of rosters are. Clauses that forbid the
words need no variables for the states, so what an engine learns is about the sequence itself.

A word is minimal forbidden if it occurs in no accepted sequence, though it does without its first
symbol, and also without its last. The two ends of a sequence count as symbols.
"""

# Not compiled: it runs once for each automaton.

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from clp.fd.arithmetic.relations import EQ
from clp.fd.decomposition import Scope
from clp.kernel.constraint import Ref

MAX_STEPS = 100_000
"""Arcs and words that the search may read, which keeps it to a few hundredths of a second."""
MAX_LENGTH = 32
LITERALS_PER_ARC = 4
"""Beyond this many in the clauses for one position, a table of the arcs is the smaller."""

States: TypeAlias = frozenset[int]
Pair: TypeAlias = tuple[States, States]
"""The states after a word, and those after the word without its first symbol."""


class Pattern(NamedTuple):
    """Consecutive values, one from each set, perhaps only at an end of the sequence."""

    at_start: bool
    sets: tuple[frozenset[int], ...]
    at_end: bool


class Language(NamedTuple):
    """The sequences over the alphabet in which none of the patterns occurs."""

    alphabet: frozenset[int]
    forbidden: tuple[Pattern, ...]


class _TooManyError(Exception):
    """The words are too many or too long, or have no end."""


def _closure(seeds: Iterable[int], edges: Iterable[tuple[int, int]]) -> set[int]:
    heads: dict[int, list[int]] = {}
    for tail, head in edges:
        heads.setdefault(tail, []).append(head)
    reached = set(seeds)
    pending = list(reached)
    while pending:
        news = set(heads.get(pending.pop(), ())) - reached
        reached |= news
        pending += news
    return reached


class _Search:
    """Over the states that lie on a path from a source to a sink."""

    def __init__(
        self, sources: tuple[int, ...], sinks: tuple[int, ...], arcs: tuple[tuple[int, ...], ...]
    ) -> None:
        self.states = frozenset(
            _closure(sources, [(arc[0], arc[2]) for arc in arcs])
            & _closure(sinks, [(arc[2], arc[0]) for arc in arcs])
        )
        self.sources = self.states.intersection(sources)
        self.sinks = self.states.intersection(sinks)
        self.arcs: dict[int, list[tuple[int, int]]] = {}
        for tail, label, head in arcs:
            if tail in self.states and head in self.states:
                self.arcs.setdefault(label, []).append((tail, head))
        self.labels = sorted(self.arcs)
        self.steps = 0

    def _spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise _TooManyError

    def _after(self, states: States, label: int) -> States:
        self._spend(2 + len(self.arcs[label]) // 4)
        return frozenset([head for tail, head in self.arcs[label] if tail in states])

    def _before(self, states: States, label: int) -> States:
        self._spend(2 + len(self.arcs[label]) // 4)
        return frozenset([tail for tail, head in self.arcs[label] if head in states])

    def _successors(self, pair: Pair) -> Iterator[tuple[int, Pair]]:
        """Once the two sets are equal they stay so, and the first symbol no longer matters."""
        for label in self.labels if pair[0] else ():
            whole, rest = self._after(pair[0], label), self._after(pair[1], label)
            if whole != rest:
                yield label, (whole, rest)

    def _cannot_end(self, pair: Pair) -> bool:
        return pair[0].isdisjoint(self.sinks) and not pair[1].isdisjoint(self.sinks)

    def words(self) -> Iterator[tuple[bool, tuple[int, ...], bool]]:
        """The minimal forbidden words, each between whether it is at the start and at the end."""
        firsts = [self.sources, *[self._after(self.states, label) for label in self.labels]]
        pairs = list(dict.fromkeys((first, self.states) for first in firsts))
        numbers = {pair: number for number, pair in enumerate(pairs)}
        moves: list[list[tuple[int, int]]] = []
        for pair in pairs:  # which grows
            moves.append([])
            for label, following in self._successors(pair):
                if numbers.setdefault(following, len(pairs)) == len(pairs):
                    pairs.append(following)
                moves[-1].append((label, numbers[following]))
        # Equivalent states can keep the two sets apart for ever, without forbidding anything.
        fruitful = _closure(
            [at for at, pair in enumerate(pairs) if not pair[0] or self._cannot_end(pair)],
            [(head, tail) for tail, each in enumerate(moves) for _, head in each],
        )
        beginnings: list[tuple[int, ...]] = [(), *[(label,) for label in self.labels]]
        for beginning, first in zip(beginnings, firsts, strict=True):
            pending = [(beginning, numbers[first, self.states])]
            while pending:
                word, at = pending.pop()
                self._spend(1 + len(moves[at]))
                if len(word) > MAX_LENGTH:
                    raise _TooManyError
                if not pairs[at][0] or self._cannot_end(pairs[at]):
                    yield not beginning, word, bool(pairs[at][0])
                pending += [((*word, label), to) for label, to in moves[at] if to in fruitful]

    def widened(self, at_start: bool, word: tuple[int, ...], at_end: bool) -> Pattern:
        """From left to right, each place takes all the labels with which it is still forbidden."""
        completing = [self.sinks if at_end else self.states]
        for label in reversed(word[1:]):
            completing.append(self._before(completing[-1], label))
        reached = self.sources if at_start else self.states
        sets = []
        for _ in word:
            viable = completing.pop()
            heads = {label: self._after(reached, label) for label in self.labels}
            sets.append(frozenset(label for label in heads if heads[label].isdisjoint(viable)))
            reached = frozenset().union(*[heads[label] for label in sets[-1]])
        return Pattern(at_start, tuple(sets), at_end)

    def patterns(self, most_literals: int) -> tuple[Pattern, ...]:
        found: dict[tuple[bool, int, bool], list[Pattern]] = {}
        for at_start, word, at_end in self.words():
            alike = found.setdefault((at_start, len(word), at_end), [])
            self._spend(len(alike))
            if not any(all(map(frozenset.__contains__, each.sets, word)) for each in alike):
                alike.append(self.widened(at_start, word, at_end))
                most_literals -= 0 if at_start or at_end else len(word)
                if most_literals < 0:
                    raise _TooManyError
        return tuple(pattern for alike in found.values() for pattern in alike)


@lru_cache(maxsize=32)
def local_language(
    sources: tuple[int, ...], sinks: tuple[int, ...], arcs: tuple[tuple[int, ...], ...]
) -> Language | None:
    """None if no short list of patterns is found."""
    if len(arcs) > MAX_STEPS // 10:
        return None
    search = _Search(sources, sinks, arcs)
    if not search.states:
        return Language(frozenset(), (Pattern(True, (), False),))
    try:
        return Language(frozenset(search.labels), search.patterns(LITERALS_PER_ARC * len(arcs)))
    except _TooManyError:
        return None


def forbid(scope: Scope, xs: list[Ref], language: Language) -> None:
    """Keep the sequence within the language, by a clause for each place of each pattern."""
    alphabet = language.alphabet
    memberships: dict[tuple[Ref, frozenset[int]], Ref] = {}

    def among(x: Ref, values: frozenset[int]) -> Ref:
        if (x, values) not in memberships:
            memberships[x, values] = scope.any_of([scope.equals(x, v) for v in sorted(values)])
        return memberships[x, values]

    if not alphabet and xs:
        scope.clause([])
        return
    for x in xs:
        scope.linear([1] * len(alphabet), [scope.equals(x, v) for v in sorted(alphabet)], EQ, 1)
    for at_start, sets, at_end in language.forbidden:
        last = len(xs) - len(sets)
        for start in range(last + 1):
            if (at_start and start > 0) or (at_end and start < last):
                continue
            true, false = [], []
            for x, values in zip(xs[start : start + len(sets)], sets, strict=True):
                if len(values) * 2 <= len(alphabet):
                    false.append(among(x, values))
                elif values != alphabet:
                    true.append(among(x, alphabet - values))
            scope.clause(true, false)
