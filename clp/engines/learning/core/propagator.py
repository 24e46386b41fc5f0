"""What a propagator of the learning engine does, and how it is woken."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from clp.engines.learning.core.literals import MASK, SHIFT
from clp.engines.learning.core.stack import Stack, Stacks
from clp.engines.learning.core.trail import Trail

CHEAP: Final = 0
COSTLY: Final = 1
LAST: Final = 2


class Propagator:
    """It prunes with its own `number` as the source, and explains that only if it is asked.

    Make it at the root. It first runs at the next fixpoint.
    """

    def __init__(self, network: Network, cost: i64) -> None:
        self.trail = network.trail
        self.network = network
        self.queue = network.queues[cost]
        self.is_queued = False
        self.is_brief = False  # whether its explanations are cheap enough to shorten nogoods with
        self.origin = network.origin
        self.number: i64 = len(network.propagators)

    def watch(self, side: i64, tag: i64 = 0) -> None:
        if not self.trail.is_fixed(side):
            self.network.subscribers.own(side).push((tag << SHIFT) | self.number)

    def schedule(self) -> None:
        if not self.is_queued:
            self.is_queued = True
            self.queue.numbers.push(self.number)

    def notify(self, tag: i64, old: i64, new: i64) -> bool:
        """The lower bound of a watched side has risen. It may prune; False is a conflict."""
        self.schedule()
        return True

    def propagate(self) -> bool:
        """Called when it has been notified of every event. False is a conflict."""
        raise NotImplementedError

    def explain(self, side: i64, value: i64, data: i64, position: i64) -> None:
        """Write literals that were true before the position, and that imply side >= value.

        The value is at most the one that it gave with this data.
        """
        raise NotImplementedError

    def driver(self, side: i64, data: i64) -> i64:
        """A side whose lower bound pushes this one's step for step, or -1."""
        return -1

    def explain_gap(self, side: i64, data: i64, driver: i64) -> i64:
        """Write true literals under which side >= driver + gap, and give the gap."""
        raise NotImplementedError

    def origin_of(self, data: i64) -> i64:
        return self.origin


@final
class Queue:
    """First in, first out."""

    def __init__(self) -> None:
        self.numbers = Stack()
        self.head: i64 = 0

    def take(self) -> i64:
        """-1 if it is empty."""
        if self.head == self.numbers.size:
            self.head = self.numbers.size = 0
            return -1
        self.head += 1
        return self.numbers.items[self.head - 1]


@final
class Network:
    """The propagators over one trail."""

    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.propagators = vec[Propagator]()
        self.subscribers = Stacks()  # by side: a tag and a propagator's number, packed
        self.queues = vec[Queue]([Queue(), Queue(), Queue()])
        self.origin: i64 = 0  # the constraint of the model that is being stated

    def add(self, propagator: Propagator) -> None:
        """Call it before making another."""
        assert propagator.number == len(self.propagators) and self.trail.level == 0
        if propagator.number > MASK:
            raise OverflowError
        self.propagators = append(self.propagators, propagator)
        propagator.schedule()

    def notify(self, side: i64, old: i64, new: i64) -> i64:
        """The number of a propagator that met a conflict, or -1."""
        subscribers = self.subscribers.of(side)
        self.trail.work += 2 * subscribers.size
        for index in range(subscribers.size):
            entry = subscribers.items[index]
            if not self.propagators[entry & MASK].notify(entry >> SHIFT, old, new):
                return entry & MASK
        return -1

    def take(self) -> i64:
        """The number of the next propagator to run, cheapest first, or -1."""
        for cost in range(len(self.queues)):
            number = self.queues[cost].take()
            if number >= 0:
                self.propagators[number].is_queued = False
                return number
        return -1

    def clear(self) -> None:
        while self.take() >= 0:
            pass
