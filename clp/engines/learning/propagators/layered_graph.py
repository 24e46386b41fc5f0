"""Sequences that an automaton accepts.

The pruning is that of Pesant, "A regular language membership constraint for finite sequences of
variables" (2004), made anew at each run. The explanations are the minimal ones of Gange, Stuckey
and Szymanek, "MDD propagators with explanation" (2011).
"""

from __future__ import annotations

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import MASK, negation
from clp.engines.learning.core.propagator import COSTLY, Network, Propagator
from clp.engines.learning.core.stack import filled


@final
class Transitions:
    """States and labels count from 0. The arcs with label k are from starts[k] to starts[k + 1]."""

    def __init__(self, arcs: list[tuple[int, int, int]], states: i64, labels: i64) -> None:
        """Each arc is (label, tail, head)."""
        arcs = sorted(set(arcs))
        self.states = states
        self.labels = labels
        self.tails = vec[i64]([arc[1] for arc in arcs])
        self.heads = vec[i64]([arc[2] for arc in arcs])
        self.starts = filled(labels + 1)
        for index, arc in enumerate(arcs):
            self.starts[arc[0] + 1] = index + 1
        for label in range(labels):
            assert self.starts[label + 1] > self.starts[label]


@final
class LayeredGraph(Propagator):
    """choices[k * labels + label] says that item k has it. Domain consistent, O(n * arcs)."""

    def __init__(
        self,
        network: Network,
        transitions: Transitions,
        sources: vec[i64],
        sinks: vec[i64],
        choices: vec[i64],
    ) -> None:
        super().__init__(network, COSTLY)
        length = len(choices) // transitions.labels
        self.transitions = transitions
        self.sources = sources
        self.sinks = sinks
        self.choices = choices
        self.length = length
        # By layer and state: the stamp, if a source reaches it, and if it reaches a sink.
        self.reached = filled((length + 1) * transitions.states)
        self.useful = filled((length + 1) * transitions.states)
        self.stamp: i64 = 0
        for choice in choices:
            self.watch(negation(choice) & MASK)

    def _mark_useful(self, position: i64, forced: i64) -> None:
        """By the choices that were open before the position. A forced one is alone in its layer."""
        trail, arcs, useful = self.trail, self.transitions, self.useful
        states, labels, tails, heads = arcs.states, arcs.labels, arcs.tails, arcs.heads
        self.stamp += 1
        stamp = self.stamp
        for state in self.sinks:
            useful[self.length * states + state] = stamp
        for state in self.sources:
            self.reached[state] = stamp
        forced_layer = forced // labels
        for layer in range(self.length - 1, -1, -1):
            here = layer * states
            for label in range(labels):
                choice = layer * labels + label
                if choice != forced:
                    if layer == forced_layer or trail.was_false(self.choices[choice], position):
                        continue
                trail.work += arcs.starts[label + 1] - arcs.starts[label]
                for arc in range(arcs.starts[label], arcs.starts[label + 1]):
                    if useful[here + states + heads[arc]] == stamp:
                        useful[here + tails[arc]] = stamp

    def _leads_on(self, layer: i64, label: i64) -> bool:
        """Whether an arc with the label goes from a reached state to a useful one."""
        arcs, here = self.transitions, layer * self.transitions.states
        for arc in range(arcs.starts[label], arcs.starts[label + 1]):
            if self.reached[here + arcs.tails[arc]] == self.stamp:
                if self.useful[here + arcs.states + arcs.heads[arc]] == self.stamp:
                    return True
        return False

    def _follow(self, layer: i64, label: i64) -> None:
        arcs, reached, stamp = self.transitions, self.reached, self.stamp
        here = layer * arcs.states
        self.trail.work += arcs.starts[label + 1] - arcs.starts[label]
        for arc in range(arcs.starts[label], arcs.starts[label + 1]):
            if reached[here + arcs.tails[arc]] == stamp:
                reached[here + arcs.states + arcs.heads[arc]] = stamp

    def propagate(self) -> bool:
        trail, labels = self.trail, self.transitions.labels
        self._mark_useful(trail.size, -1)
        for layer in range(self.length):
            for label in range(labels):
                choice = layer * labels + label
                if trail.is_false(self.choices[choice]):
                    continue
                if self._leads_on(layer, label):
                    self._follow(layer, label)
                elif not trail.imply(negation(self.choices[choice]), self.number, choice):
                    return False
        return True

    def explain(self, side: i64, value: i64, data: i64, position: i64) -> None:
        """A closed choice is named only if opening it would make a path through the pruned one."""
        trail, labels = self.trail, self.transitions.labels
        self._mark_useful(position, data)
        for layer in range(self.length):
            if layer == data // labels:
                self._follow(layer, data % labels)
                continue
            for label in range(labels):
                choice = self.choices[layer * labels + label]
                if trail.was_false(choice, position) and self._leads_on(layer, label):
                    trail.because_of(negation(choice))
                else:
                    self._follow(layer, label)
